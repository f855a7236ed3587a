"""The topics, and the one way to get a question."""

import warnings
from collections.abc import Callable, Iterable
from functools import partial
from typing import Literal, NamedTuple, cast

from kmlearn.core.cohort import Cohort, check_cohort
from kmlearn.core.errors import DataError, check_choice, check_whole
from kmlearn.data.typed_list import parse
from kmlearn.practice.dice import Dice
from kmlearn.practice.own_data import own_problem
from kmlearn.practice.problem import Problem, Question
from kmlearn.practice.settings import FIELDS, SETTINGS, Settings
from kmlearn.practice.topics.appraise import appraise
from kmlearn.practice.topics.bias_direction import bias_direction
from kmlearn.practice.topics.coding import coding
from kmlearn.practice.topics.competing_risks import competing_risks
from kmlearn.practice.topics.dropout_claims import dropout_claims
from kmlearn.practice.topics.figures import compare_curves, read_curve
from kmlearn.practice.topics.find_mistake import find_mistake, ten_patients
from kmlearn.practice.topics.greenwood import greenwood
from kmlearn.practice.topics.hazard import hazard
from kmlearn.practice.topics.immortal_time import immortal_time
from kmlearn.practice.topics.incidence_table import half_done_incidence_table, incidence_table
from kmlearn.practice.topics.judge_curve import judge_curve
from kmlearn.practice.topics.judge_dropout import judge_dropout
from kmlearn.practice.topics.judge_effect import judge_effect
from kmlearn.practice.topics.judge_immortal_time import judge_immortal_time
from kmlearn.practice.topics.judge_logrank import judge_logrank
from kmlearn.practice.topics.judge_trial import judge_trial
from kmlearn.practice.topics.life_table import life_table_row
from kmlearn.practice.topics.logrank import logrank_sums
from kmlearn.practice.topics.logrank_claims import logrank_claims
from kmlearn.practice.topics.logrank_table import half_done_logrank_table, logrank_table
from kmlearn.practice.topics.median import median
from kmlearn.practice.topics.read_output import read_output
from kmlearn.practice.topics.reading_claims import reading_claims
from kmlearn.practice.topics.risk_set import risk_set
from kmlearn.practice.topics.survival import delayed_entry, survival_at, ties
from kmlearn.practice.topics.table import table

LARGEST_SEED = 999_999_999
MAX_QUESTIONS = 2000

Field = Literal["medicine", "engineering", "social_science"]


_Maker = Callable[[Dice, Settings], Problem]


class Topic(NamedTuple):
    """`make` draws a question. Seed 0 is the first that a student meets, and `make_first` can give it another form."""

    title: str
    make: _Maker
    make_first: _Maker | None = None


def _medicine_first(title: str, make: _Maker) -> Topic:
    """Make a topic whose first question is set in medicine, unless another field is asked for."""

    def make_first(dice: Dice, settings: Settings) -> Problem:
        return make(dice, FIELDS["medicine"] if settings is SETTINGS else settings)

    return Topic(title, make, make_first)


# A default run takes them in this order, so a new one goes last.
TOPICS = {
    "coding": Topic("From a story to times and statuses", coding),
    "risk_set": Topic("The risk set", risk_set),
    "survival_at": Topic("Survival at a time", survival_at),
    "table": Topic("Filling in the table", table),
    "ties": Topic("Ties", ties),
    "find_mistake": Topic("Find the mistake", find_mistake, ten_patients),
    "median": Topic("The median", median),
    "greenwood": Topic("Greenwood's standard error", greenwood),
    "reading_claims": Topic("Claims about a curve", reading_claims),
    "bias_direction": Topic("The direction of bias", bias_direction),
    "dropout_claims": Topic("Claims about dropout", dropout_claims),
    "delayed_entry": Topic("Delayed entry", delayed_entry),
    "life_table": Topic("A life-table row", life_table_row),
    "logrank": Topic("Expected events", logrank_sums),
    "logrank_claims": Topic("Claims about a p-value", logrank_claims),
    "competing_risks": Topic("Competing risks", competing_risks),
    "read_curve": Topic("Reading a figure", read_curve),
    "compare_curves": Topic("Comparing two curves", compare_curves),
    "read_output": Topic("Reading what R prints", read_output),
    "hazard": Topic("The hazard", hazard),
    "immortal_time": Topic("Immortal time", immortal_time),
    "logrank_table": Topic("The log-rank table", logrank_table, half_done_logrank_table),
    "incidence_table": Topic("The cumulative incidence table", incidence_table, half_done_incidence_table),
    "judge_curve": _medicine_first("What a curve shows", judge_curve),
    "judge_dropout": _medicine_first("What dropout does", judge_dropout),
    "judge_logrank": _medicine_first("What a log-rank test shows", judge_logrank),
    "judge_immortal_time": _medicine_first("Spotting immortal time", judge_immortal_time),
    "judge_effect": _medicine_first("The size of an effect", judge_effect),
    "judge_trial": _medicine_first("Is the comparison fair?", judge_trial),
    "appraise": _medicine_first("Reading a paper", appraise),
}


def question(
    topic: str, seed: int = 0, *, cohort: Cohort | str | None = None, setting: Field | None = None
) -> Question:
    """A practice question. A topic and a seed give the same one on every machine and in every release.

    Parameters
    ----------
    topic : str
        coding, risk_set, survival_at, table, ties, find_mistake, median, greenwood, reading_claims,
        bias_direction, dropout_claims, delayed_entry, life_table, logrank, logrank_claims, competing_risks,
        read_curve, compare_curves, read_output, hazard, immortal_time, logrank_table, incidence_table,
        judge_curve, judge_dropout, judge_logrank, judge_immortal_time, judge_effect, judge_trial or appraise.
    seed : int
        Picks the numbers. Seed 0 of logrank_table and of incidence_table has its first rows already worked.
    cohort : Cohort or str
        Your own data, of up to 30 subjects, for risk_set, survival_at, ties, delayed_entry, table or median.
        A warning, and `.cautions`, name the mistakes that these data cannot tell apart.
    setting : {'medicine', 'engineering', 'social_science'}
        The field of the story. The numbers and the answer stay as they are.

    Returns
    -------
    Question
        Show it, or read its `.text`. `.check(answer)` marks an answer, and `.hints` and `.solution` help.

    Examples
    --------
    >>> question("find_mistake", seed=0).check([13, "3/16"]).correct
    True
    """
    title, make, make_first = TOPICS[check_choice("topic", topic, TOPICS)]
    seed = check_seed(seed)
    settings, dice = (
        SETTINGS if setting is None else FIELDS[check_choice("setting", setting, FIELDS)],
        Dice(f"{topic}/{seed}"),
    )
    if cohort is not None:
        cohort = parse(cohort) if isinstance(cohort, str) else check_cohort(cohort)
        problem = own_problem(topic, dice, cohort, settings[0], settings[0].noun if setting else "subject")
        if problem.cautions:
            warnings.warn(" ".join(problem.cautions), stacklevel=2)
    elif seed == 0 and make_first:
        problem = make_first(dice, settings)
    else:
        problem = make(dice, settings)
    return Question(topic, seed, title, problem, partial(question, cohort=cohort, setting=setting))


def check_seed(seed: object) -> int:
    return check_whole("seed", seed, 0, LARGEST_SEED)


def check_topics(topics: object) -> tuple[str, ...]:
    """One name or several, each kept once."""
    names = list(topics) if isinstance(topics, Iterable) and not isinstance(topics, str) else [topics]
    if not names:
        raise DataError("The list of topics is empty. Name at least one, such as 'survival_at'.")
    return tuple(dict.fromkeys(check_choice("topic", name, TOPICS) for name in names))


def different_questions(
    topic: str, count: int, seed: int, setting: str | None, fits: Callable[[Question], object] = bool
) -> list[Question]:
    """Draw questions from the seed upwards, passing over any that is a repeat or does not fit."""
    found: dict[str, Question] = {}
    while len(found) < count:
        if fits(drawn := question(topic, seed, setting=cast("Field | None", setting))):
            found.setdefault(drawn.text, drawn)
        seed = (seed + 1) % (LARGEST_SEED + 1)
    return list(found.values())


def check_total(total: int) -> None:
    if total > MAX_QUESTIONS:
        raise DataError(
            f"That makes {total:,} questions, and the limit is {MAX_QUESTIONS:,}. Ask for fewer versions or topics."
        )

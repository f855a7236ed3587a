"""Ask for the Kaplan-Meier estimate of S(t): with censoring alone, with ties, and with delayed entry."""

from collections.abc import Sequence
from fractions import Fraction

from kmlearn.core import words
from kmlearn.core.text import listing
from kmlearn.practice.dice import Dice
from kmlearn.practice.explanations import survival_diagnoses, wrong_survivals
from kmlearn.practice.pencil import Subject, until
from kmlearn.practice.problem import Problem
from kmlearn.practice.sample import Sample, are_apart, draw_tied, draw_untied
from kmlearn.practice.settings import Settings
from kmlearn.practice.working import survival_blank, survival_lines

# Data are drawn again until these mistakes give different numbers, so a change here changes the questions.
ALWAYS = ("censored_stay_at_risk", "censored_dropped", "censoring_as_event", "complement", "last_factor")
_USUAL = (*ALWAYS, "risk_set_after", "codes_swapped")
_AT_TIES = ("censored_leave_first", "ties_as_one")
CENSORED_HINT = (
    "A censored subject counts in the number at risk up to the time of censoring, but not after it."
)
_METHOD = (
    "The estimate is a product. It has one factor, 1 − dᵢ/nᵢ, for each event time up to and including t. "
    "Here dᵢ is the number of events at that time, and nᵢ is the number at risk."
)


def survival_at(dice: Dice, settings: Settings) -> Problem:
    setting, on_event, size = dice.pick(settings), dice.between(1, 3) == 1, dice.between(7, 11)
    while True:
        sample = Sample(setting, draw_untied(dice, size, size // 3 + dice.between(0, 1)))
        t = _draw_time(dice, sample, on_event)
        mistakes = (*_USUAL, "event_at_t_left_out") if on_event else _USUAL
        if t and (problem := _ask_if_clear(sample, t, mistakes, CENSORED_HINT)):
            return problem


def ties(dice: Dice, settings: Settings) -> Problem:
    setting = dice.pick(settings)
    while True:
        sample = Sample(setting, draw_tied(dice, dice.between(8, 11), dice.between(3, 4)))
        t = _draw_time(dice, sample, on_event=False)
        hint = (
            "Events at the same time go together into one factor. "
            "A subject censored at an event time still counts as at risk at that time."
        )
        if t and (problem := _ask_if_clear(sample, t, (*_USUAL, *_AT_TIES), hint)):
            return problem


def delayed_entry(dice: Dice, settings: Settings) -> Problem:
    setting = dice.pick(settings)
    while True:
        subjects = draw_untied(dice, dice.between(7, 9), dice.between(2, 3))
        taken = {subject.time for subject in subjects}
        for i in dice.several(range(2, len(subjects)), 3):
            # Books differ on entry exactly at an event time, so no question turns on it.
            entry = dice.pick([time for time in range(1, subjects[i].time) if time not in taken])
            subjects[i] = Subject(subjects[i].time, subjects[i].event, entry)
        sample = Sample(setting, subjects)
        t = _draw_time(dice, sample, on_event=False)
        hint = (
            "A subject is at risk at an event time only after entering the study, and only until leaving it."
        )
        if t and (
            problem := _ask_if_clear(sample, t, (*_USUAL, "entry_ignored", "censored_as_survivors"), hint)
        ):
            return problem


def _draw_time(dice: Dice, sample: Sample, on_event: bool) -> int | None:
    """Pick a time within follow-up, with two to four factors and a censoring before the last of them."""
    subjects = sample.subjects
    events = sorted({subject.time for subject in subjects if subject.event})
    first_censored = min(subject.time for subject in subjects if not subject.event)
    taken = {time for subject in subjects for time in (subject.time, subject.entry)}
    times = [
        t
        for t in range(events[1], subjects[-1].time)
        if (t in events if on_event else t not in taken)
        and len(passed := [time for time in events if time <= t]) <= 4
        and first_censored < passed[-1]
    ]
    return dice.pick(times) if times else None


def _ask_if_clear(sample: Sample, t: int, mistakes: Sequence[str], hint: str) -> Problem | None:
    """Make the question, unless two of the mistakes, or one and the right answer, give nearly the same number."""
    wrong: dict[str, Fraction] = {}
    for mistake in mistakes:  # one at a time, since most samples are turned down after a few
        wrong |= wrong_survivals(sample, t, [mistake])
        if not are_apart(wrong.values()):
            return None
    right = sample.survival(t)
    if right == 0 or not are_apart([right, *wrong.values()]):
        return None
    return ask_survival(sample, t, wrong, hint)


def ask_survival(sample: Sample, t: int, wrong: dict[str, Fraction], hint: str) -> Problem:
    right = sample.survival(t)
    setting, rows, given = sample.setting, until(sample.rows, t), sample.presented
    factors = " × ".join(f"{row.n - row.d}/{row.n}" for row in rows)
    if sample.cohort.has_entry:
        given.append(
            f"Some {setting.plural} entered the study late. “Entry” is when follow-up began, and “Exit” is when it "
            "ended. Both are counted from the same time 0."
        )
    return Problem(
        given=given,
        ask=f"Find the Kaplan-Meier estimate of S({t}), the probability that a {setting.noun} is still "
        f"{setting.free} after {sample.moment(t)}.",
        blanks=[survival_blank(sample, t)],
        key=[words.in_full(right)],
        diagnoses=survival_diagnoses(sample, t, wrong),
        hints=[
            _METHOD,
            f"The event times up to {t} are {listing([str(row.time) for row in rows])}. {hint}",
            f"At those event times, the numbers at risk are {listing([str(row.n) for row in rows])}.",
        ],
        working=survival_lines(sample, t),
        praise=f"The estimate is Ŝ({t}) = {factors} = {words.in_full(right)}.",
        cohort=sample.cohort,
        time=t,
    )

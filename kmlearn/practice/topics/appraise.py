"""Show an invented paper. Ask what can be said of its conclusion, and where the evidence for that is."""

from collections.abc import Sequence
from typing import NamedTuple

from kmlearn.core import words
from kmlearn.practice.answers import LETTERS, Choice
from kmlearn.practice.dice import Dice
from kmlearn.practice.marking import Blank, Diagnosis
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Setting, Settings, with_unwanted_event
from kmlearn.practice.statements import Statement
from kmlearn.practice.topics.arms import p_as_printed
from kmlearn.practice.topics.invented_study import EARLY, LATE, InventedStudy
from kmlearn.practice.topics.judge_effect import ratio_as_printed
from kmlearn.practice.topics.paper_figure import journal_chart, truth_chart
from kmlearn.practice.topics.paper_findings import finding, support, treatment_word, truth
from kmlearn.practice.topics.papers import FLAWED, SOUND, Flaw, Paper, study_for

_SUPPORTED = Statement(
    "The study gives good support to the conclusion.",
    "the methods, the figure and the confidence interval show no problem with the conclusion",
)
_BIASED = Statement(
    "The result may be biased, even if the study is very large.",
    "the groups are formed after time 0, or the censoring is very uneven, or many competing events are censored in a "
    "claim about risk",
)
_IMPRECISE = Statement(
    "The data are too few to support the conclusion.",
    "the conclusion depends on a very small number at risk, or on a wide confidence interval",
)
_CONTRADICTED = Statement(
    "The data are good, and they contradict the conclusion.",
    "the study is fair and precise, and its curves show something different from the conclusion",
)
_WHAT_TO_ASK = {
    _BIASED: "Look at how the groups were formed, and at who was censored. Would a larger study repeat the problem?",
    _IMPRECISE: "A gap between two curves can be due to chance. Look at the numbers at risk and at the confidence "
    "interval.",
    _CONTRADICTED: "Read the numbers from the curves, and compare them with the words of the conclusion.",
}
_NOWHERE = "Nowhere, because the paper passes these checks."
_PLACES_OFFERED = 4


class _Place(NamedTuple):
    """Where a flaw shows, the judgement that it leads to, and the mistake of a student who overlooks it.

    The places in `hints_too` also give some sign of this flaw, so they are never offered beside it as wrong.
    """

    text: str
    judgement: Statement
    mistake: str
    hints_too: tuple[Flaw, ...]


_PLACES: dict[Flaw, _Place] = {
    "groups": _Place(
        "In the way that the two groups were formed.",
        _BIASED,
        "grouped_by_the_future",
        ("crossing", "dropout"),
    ),
    "competing": _Place(
        "In the reason that the abstract gives for censoring.",
        _BIASED,
        "competing_event_as_censoring",
        ("dropout", "tail"),
    ),
    "dropout": _Place(
        f"In the numbers censored before {EARLY} {{units}}.",
        _BIASED,
        "dropout_is_harmless",
        ("tail", "competing"),
    ),
    "axis": _Place(
        "In the numbers on the vertical axis.", _CONTRADICTED, "cut_axis_means_large_effect", ("interval",)
    ),
    "tail": _Place(
        f"In the numbers at risk at {LATE} {{units}}.",
        _IMPRECISE,
        "tail_gap_means_large_effect",
        ("interval", "dropout", "crossing"),
    ),
    "crossing": _Place(
        "In whether the two curves cross.", _CONTRADICTED, "large_p_means_equal", ("interval",)
    ),
    "interval": _Place(
        "In the width of the confidence interval.",
        _IMPRECISE,
        "interval_with_1_means_no_effect",
        ("tail", "crossing"),
    ),
}
_HINTS = (
    "Read the conclusion first. Then find the number, or the part of the figure, on which the conclusion depends.",
    f"Look for bias. When were the groups formed? Why were subjects censored? Were the numbers censored before "
    f"time {EARLY} similar in the two groups?",
    "Look at the precision. How many are at risk at the time in the conclusion? What would each end of the "
    "confidence interval mean?",
    "Compare the conclusion with the curves. Where does the vertical axis start? Do the curves cross?",
)


def appraise(dice: Dice, settings: Settings) -> Problem:
    setting = dice.pick(with_unwanted_event(settings))
    # A sound paper gets the places that a flawed one would get, so the list does not tell which this is.
    suspect = dice.pick(list(FLAWED))
    paper = dice.pick(SOUND) if dice.between(1, 4) == 1 else FLAWED[suspect]
    others = [flaw for flaw in FLAWED if flaw != suspect and flaw not in _PLACES[suspect].hints_too]
    places = dice.shuffled([suspect, *dice.several(others, _PLACES_OFFERED - 1), None])
    judgements = dice.shuffled([_SUPPORTED, _BIASED, _IMPRECISE, _CONTRADICTED])
    study = study_for(paper, dice, setting.units)

    def letters_for(place: Flaw | None) -> tuple[str, str]:
        return LETTERS[judgements.index(_judgement(place))], LETTERS[places.index(place)]

    lists = [
        Choice([each.text for each in judgements], ask="1. What can you say about the authors' conclusion?"),
        Choice(
            [_place_text(place, setting) for place in places], ask="2. Where does the paper show a problem?"
        ),
    ]
    right = letters_for(paper.flaw)
    reason = finding(paper.flaw, paper, study, setting) if paper.flaw else support(paper, study, setting)
    revealed = truth(paper, study, setting)
    return Problem(
        given=_abstract(paper, study, setting, dice),
        ask="Judge the conclusion from the abstract and the figure, and say where your evidence is.",
        blanks=[Blank("the judgement", lists[0], right[0]), Blank("the evidence", lists[1], right[1])],
        key=[each.lettered[LETTERS.index(letter)] for each, letter in zip(lists, right, strict=True)],
        diagnoses=[
            *_wrong_judgements(judgements, paper, study, setting),
            *_wrong_places(places, paper, study, setting),
        ],
        hints=_HINTS,
        working=[f"{_judgement(paper.flaw).text} {reason}", revealed],
        praise=f"{reason} {revealed}",
        figure=journal_chart(study, setting, is_axis_cut=paper.flaw == "axis"),
        truth=truth_chart(study),
        combinations=[letters_for(place) for place in places],
    )


def _judgement(flaw: Flaw | None) -> Statement:
    return _PLACES[flaw].judgement if flaw else _SUPPORTED


def _place_text(flaw: Flaw | None, setting: Setting) -> str:
    return _PLACES[flaw].text.format(units=setting.units) if flaw else _NOWHERE


def _abstract(paper: Paper, study: InventedStudy, setting: Setting, dice: Dice) -> list[str]:
    treatment, plural = treatment_word(setting), setting.plural
    if study.design.by_switching:
        groups = (
            f"The {plural} that switched to the new {treatment} in the first {EARLY} {setting.units} form the new "
            "group, and all the others form the usual group."
        )
    else:
        groups = dice.pick(
            (
                f"At the start, each was assigned at random to the new {treatment} or the usual {treatment}.",
                f"Each was assigned at random to the new or the usual {treatment} at the start, and was counted in "
                f"that group even after a later change of {treatment}.",
            )
        )
    methods = [
        f"We studied {words.number(sum(study.sizes))} {plural}.",
        groups,
        f"The outcome is the time {setting.span}.",
    ]
    if study.competing_events:
        methods.append(
            f"In all, {study.competing_events} {plural} {setting.competing_event}, and we censored them at that time."
        )
    ratio, lower, upper = ratio_as_printed(study.comparison)
    conclusions = {
        "lower hazard": f"The new {treatment} lowers the hazard of {setting.event}.",
        "large gap": f"As the figure shows, the new {treatment} gives a large increase in the proportion of "
        f"{setting.plural} still {setting.free} at {LATE} {setting.units}.",
        "no difference": f"The choice of {treatment} makes no large difference at any time.",
        "risk": f"With the usual {treatment}, the risk of {setting.event} by {LATE} {setting.units} is about "
        f"{round(100 * (1 - study.curves[1](LATE)))}%.",
    }
    return [
        "This abstract and its figure are invented.",
        f"Methods. {' '.join(methods)} We regard a gap between the curves as large if it is 10 percentage points or "
        "more.",
        f"Results. The hazard ratio of new against usual was {ratio:.2f} (95% confidence interval {lower:.2f} to "
        f"{upper:.2f}, log-rank {p_as_printed(study.comparison.p_value)}).",
        f"Conclusion. {conclusions[paper.conclusion]}",
    ]


def _wrong_judgements(
    judgements: Sequence[Statement], paper: Paper, study: InventedStudy, setting: Setting
) -> list[Diagnosis]:
    def reply(chosen: Statement) -> str:
        """Say what the judgement would need. Then point to the paper's own flaw, or show that it has none."""
        said = f"Your answer to part 1 fits a different paper, such as one in which {chosen.condition}."
        if paper.flaw is None:
            checks = [flaw for flaw, place in _PLACES.items() if place.judgement == chosen]
            found = " ".join(finding(check, paper, study, setting) for check in checks)
            return f"{said} Now look at this paper. {found}"
        kind = "a problem" if chosen == _SUPPORTED else "a problem of another kind"
        return f"{said} This paper has {kind}. {_WHAT_TO_ASK[_judgement(paper.flaw)]}"

    overlooked = _PLACES[paper.flaw].mistake if paper.flaw else None
    return [
        Diagnosis(overlooked if each == _SUPPORTED else None, {0: letter}, reply(each))
        for letter, each in zip(LETTERS, judgements, strict=False)
        if each != _judgement(paper.flaw)
    ]


def _wrong_places(
    places: Sequence[Flaw | None], paper: Paper, study: InventedStudy, setting: Setting
) -> list[Diagnosis]:
    def reply(place: Flaw | None) -> str:
        if place is None:
            return "In part 2, one of the other four places does show a problem. Check each of them in turn."
        return f"The place that you chose in part 2 shows no problem. {finding(place, paper, study, setting)}"

    return [
        Diagnosis(None, {1: letter}, reply(place))
        for letter, place in zip(LETTERS, places, strict=False)
        if place != paper.flaw
    ]

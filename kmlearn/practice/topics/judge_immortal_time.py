"""Ask which analyses have immortal time, and where one subject belongs in a landmark analysis."""

from kmlearn.core import words
from kmlearn.practice.dice import Dice
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Setting, Settings
from kmlearn.practice.statements import Statement, decide
from kmlearn.scene.model import Table

# The keys say whether analysis 1 and analysis 2 have immortal time.
_ANALYSES = {
    (True, False): Statement(
        "Analysis 1 only.", "analysis 1 decides its groups after its curves start, and analysis 2 does not"
    ),
    (False, True): Statement(
        "Analysis 2 only.", "analysis 2 decides its groups after its curves start, and analysis 1 does not"
    ),
    (True, True): Statement("Both analyses.", "both analyses decide their groups after their curves start"),
    (False, False): Statement(
        "Neither analysis.", "both analyses already know their groups at the start of their curves"
    ),
}

_PROGRAMME = Statement(
    "In the programme group.",
    "the subject joins before the landmark and is still followed after the landmark",
)
_COMPARISON = Statement(
    "In the comparison group.", "the subject is still followed after the landmark, and has not joined by then"
)
_LEFT_OUT = Statement("In neither of the groups.", "follow-up ends before the landmark")


def judge_immortal_time(dice: Dice, settings: Settings) -> Problem:
    return dice.pick((_two_analyses, _landmark))(dice, dice.pick(settings))


def _story(setting: Setting, size: int) -> str:
    return (
        f"{setting.opening(size)} Some {setting.plural} join {setting.programme} during follow-up. "
        f"A {setting.noun} can join only if the event has not yet happened."
    )


def _two_analyses(dice: Dice, setting: Setting) -> Problem:
    flawed = dice.pick(list(_ANALYSES))
    while True:
        deadlines = [dice.pick((3, 6, 9, 12)) for _ in flawed]
        starts = [
            dice.pick(range(0, deadline, 3)) if is_flawed else deadline + dice.pick((0, 0, 3))
            for is_flawed, deadline in zip(flawed, deadlines, strict=True)
        ]
        if (starts[0], deadlines[0]) != (starts[1], deadlines[1]):
            break
    unit, facts, reasons = setting.unit, [], []
    for number, (start, deadline) in enumerate(zip(starts, deadlines, strict=True), 1):
        facts.append(
            f"Analysis {number} starts at {unit} {start}, and its groups are known at {unit} {deadline}."
        )
        if start < deadline:
            reasons.append(
                f"In analysis {number}, a {setting.noun} that joins between {unit} {start} and {unit} {deadline} "
                "is counted in the programme group while still waiting to join. "
                "That waiting time is immortal, because an event in it would have prevented joining."
            )
        else:
            reasons.append(
                f"In analysis {number}, the groups are known when the curves start, so no time is immortal."
            )
    table = Table(
        ["", "Analysis 1", "Analysis 2"],
        [
            ["The curves start at", *(f"{unit} {start}" for start in starts)],
            [
                "The programme group is those that joined by",
                *(f"{unit} {deadline}" for deadline in deadlines),
            ],
        ],
        words_first=True,
    )
    overlooked = [
        statement
        for says, statement in _ANALYSES.items()
        if any(is_flawed and not said for is_flawed, said in zip(flawed, says, strict=True))
    ]
    return decide(
        [
            _story(setting, 50 * dice.between(4, 16)),
            f"Two analyses each compare a programme group with all the other {setting.plural}. "
            f"Each analysis uses only the {setting.plural} that are still at risk when its curves start.",
            table,
        ],
        "Which analysis has immortal time bias?",
        list(_ANALYSES.values()),
        _ANALYSES[flawed],
        facts=" ".join(facts),
        reason=" ".join(reasons),
        hints=[
            "There is immortal time when a group is decided by something that happens after the curves start.",
            "For each analysis, compare the two times. Is every group already known when the curves start?",
        ],
        mistakes=dict.fromkeys(overlooked, "grouped_by_the_future"),
    )


def _landmark(dice: Dice, setting: Setting) -> Problem:
    true_one, landmark = dice.pick((_PROGRAMME, _COMPARISON, _LEFT_OUT)), dice.between(6, 12)
    end = dice.between(3, landmark - 1) if true_one == _LEFT_OUT else landmark + dice.between(4, 14)
    joined = (
        dice.between(landmark + 1, end - 1)
        if true_one == _COMPARISON
        else dice.between(1, min(end, landmark) - 1)
    )
    ending = dice.pick((setting.had_event, setting.lost))
    noun, unit = setting.noun, setting.unit
    reasons = {
        _PROGRAMME: f"At the landmark, this {noun} is still at risk and has already joined.",
        _COMPARISON: f"At the landmark, this {noun} is still at risk and has not yet joined. "
        "Joining later does not change the group.",
        _LEFT_OUT: f"This {noun} is no longer at risk at the landmark, and so is left out of the analysis.",
    }
    return decide(
        [
            _story(setting, 50 * dice.between(4, 16)),
            f"One {noun} joined the programme at {unit} {joined}, and {ending} at {unit} {end}.",
        ],
        f"A landmark analysis at {words.duration(landmark, setting.units)} compares a programme group with a "
        f"comparison group. Where does this {noun} belong?",
        list(reasons),
        true_one,
        facts=f"The landmark is {unit} {landmark}. This {noun} joined at {unit} {joined}, and follow-up ended at "
        f"{unit} {end}.",
        reason=reasons[true_one],
        hints=[
            f"A landmark analysis uses only the {setting.plural} that are still at risk at the landmark.",
            "The groups depend only on what has happened by the landmark.",
        ],
        mistakes={_PROGRAMME: "grouped_by_the_future"} if true_one == _COMPARISON else {},
    )

"""Ask to which group the waiting time before a treatment belongs."""

from dataclasses import replace

from kmlearn.core import words
from kmlearn.practice.answers import COUNT
from kmlearn.practice.choices import Claim, choose, length_picker
from kmlearn.practice.dice import Dice
from kmlearn.practice.numeric import Wrong, one_number
from kmlearn.practice.pencil import Subject
from kmlearn.practice.problem import Problem
from kmlearn.practice.sample import Sample, draw_untied
from kmlearn.practice.settings import Setting, Settings
from kmlearn.scene.model import Table


def immortal_time(dice: Dice, settings: Settings) -> Problem:
    setting, ask = dice.pick(settings), dice.pick((_time_at_risk, _risk_set, _fair_groups))
    while not (problem := ask(dice, setting)):
        pass
    return problem


def _records(dice: Dice, setting: Setting) -> tuple[list[tuple[Subject, int]], list[str | Table]]:
    """Draw subjects, each with the time of joining a programme (0 for never), and write them out."""
    subjects = draw_untied(dice, 7, 2)
    free = [[t for t in range(1, s.time) if all(t != other.time for other in subjects)] for s in subjects]
    joined = dice.several(range(2, 7), 4)
    waits = [dice.pick(free[i]) if i in joined else 0 for i in range(7)]
    story, table = Sample(setting, subjects).presented
    assert isinstance(table, Table)
    given = f"{story} Some {setting.plural} join {setting.programme} during follow-up, and then stay in it."
    rows = [["Joins at", *(str(wait or "never") for wait in waits)], *table.rows]
    return list(zip(subjects, waits, strict=True)), [given, replace(table, rows=rows)]


def _time_at_risk(dice: Dice, setting: Setting) -> Problem | None:
    records, given = _records(dice, setting)
    never, waited = sum(s.time for s, wait in records if not wait), sum(wait for _, wait in records)
    wrong: Wrong = {
        "grouped_by_the_future": (
            never,
            f"You counted only the {setting.plural} that never joined. The others were also outside the programme "
            f"while they waited to join, for {waited} {setting.units} in total.",
        )
    }
    steps = [
        f"Every {setting.noun} is outside the programme from time 0 until joining it.",
        f"Add the whole times of the {setting.plural} that never join. Then add the waiting times of the others.",
        f"The {setting.plural} that never join give {never} {setting.units}, and the waiting times give {waited}. "
        f"The total is {never} + {waited} = {never + waited} {setting.units}.",
    ]
    problem = one_number(
        f"What is the total time at risk outside the programme, in {setting.units}?",
        "Time at risk",
        COUNT,
        never + waited,
        wrong,
        steps,
    )
    return problem and replace(problem, given=given)


def _risk_set(dice: Dice, setting: Setting) -> Problem | None:
    records, given = _records(dice, setting)
    t = dice.pick([s.time for s, _ in records if s.event])
    waits = [wait for s, wait in records if s.time >= t]
    when = words.duration(t, setting.units)
    never, waiting = waits.count(0), sum(wait > t for wait in waits)
    wrong: Wrong = {
        "grouped_by_the_future": (
            never,
            f"You left out {words.counted(waiting, setting.noun)} that joined the programme later. "
            f"At {when}, a {setting.noun} that has not yet joined is still outside the programme.",
        )
    }
    steps = [
        f"The group of each {setting.noun} at {when} must depend only on what has happened by then.",
        f"Find the {setting.plural} with a time of {t} or longer. Count those that have not joined by {when}.",
        f"Of the {setting.plural} at risk at {when}, the number that never join is {never}, and the number still "
        f"waiting to join is {waiting}. So the answer is {never} + {waiting} = {never + waiting}.",
    ]
    problem = one_number(
        f"There is an event at {when}. How many {setting.plural} are then at risk and outside the programme?",
        "Number",
        COUNT,
        never + waiting,
        wrong,
        steps,
    )
    return problem and replace(problem, given=given)


def _fair_groups(dice: Dice, setting: Setting) -> Problem | None:
    size, landmark = 50 * dice.between(4, 16), dice.between(3, 12)
    when = words.duration(landmark, setting.units)
    plural, short_or_long = setting.plural, length_picker(size, landmark)
    claims = [
        Claim(
            short_or_long(
                f"Start at {when}. Compare those that have joined by then with the others.",
                f"Start the curves at {when}. Compare the {plural} that have joined by then with all the others.",
            ),
            f"This is a landmark analysis. It uses only the {plural} that are still at risk at {when}, and their "
            "groups depend only on what has already happened. So neither group has immortal time.",
            holds=True,
            formerly=f"Take those still followed at {when}, grouped by whether they are on it by then.",
        ),
        Claim(
            short_or_long(
                "Start at time 0. Compare those that join at any time with all the others.",
                "Start the curves at time 0. "
                f"Compare the {plural} that join at any time in the study with all the others.",
            ),
            f"A {setting.noun} that has the event while waiting can never join, and is counted among the others. "
            "So the programme group cannot have an event during its waiting time. That time is immortal.",
            "grouped_by_the_future",
            formerly="Compare, from time 0, those ever put on it with the rest.",
        ),
        Claim(
            short_or_long(
                f"Start at time 0. Compare those that join within {when} with the others.",
                f"Start the curves at time 0. Compare the {plural} that join in the first {when} with all the others.",
            ),
            f"The groups are still decided after the curves start. A {setting.noun} that has the event before "
            "joining is counted among the others, so the waiting time of the programme group is still immortal.",
            "grouped_by_the_future",
            formerly=f"Compare, from time 0, those put on it within {when} with the rest.",
        ),
        Claim(
            short_or_long(
                "Leave out the waiting times. Compare those that join with those that never do.",
                f"Leave out the time spent waiting to join. Compare the {plural} that join with those that never join.",
            ),
            "The waiting times were spent outside the programme, with no event. If they are left out, "
            "the hazard outside the programme is overestimated.",
            "waiting_time_dropped",
            formerly="Count those put on it only from then, and compare them with those who never are.",
        ),
    ]
    given = (
        f"{setting.opening(size)} Some {plural} join {setting.programme} during follow-up. "
        f"A {setting.noun} can join only if the event has not yet happened."
    )
    hints = [
        f"For each comparison, ask at what time you know the group of each {setting.noun}.",
        "Time at risk must not be put in a group because of something that happens later.",
    ]
    return choose([given], "Which comparison avoids immortal time bias?", dice.shuffled(claims), hints)

"""The tasks of lesson 1: from dates to a time and a status, and three wrong ways to treat censored patients."""

from fractions import Fraction

from kmlearn.core.curve import curve_of
from kmlearn.data.typed_list import parse
from kmlearn.explainers.tasks.table import Cell, table_to_fill
from kmlearn.explainers.tasks.task import Task

_CALENDAR = {
    "cohort": parse("9 30 6+ 14 21 4 15 5", unit="months"),
    "enrolled": (0, 2, 3, 5, 8, 10, 13, 16),
    "closing_date": 24,
    "view": "calendar",
}
_RECORDED = parse("9 22+ 6+ 14 16+ 4 11+ 5", unit="months")


def calendar() -> dict[str, Task]:
    return {
        "guess": Task(
            "Patient 7 joins the study at month 13. The patient has had no relapse when the study closes at "
            "month 24. What should the report give as this patient's time to relapse?",
            "More than 11 months",
            wrong={
                "Exactly 11 months": (
                    "censoring_as_event",
                    "That would mean that patient 7 had a relapse on the day that the study closed. But the "
                    "patient was still well on that day.",
                ),
                "More than 24 months": (
                    "calendar_time",
                    "That counts from the day that the study opened. But patient 7 was not in the study for the "
                    "first 13 of those months.",
                ),
                "Nothing: leave the patient out": (
                    "censored_dropped",
                    "That would waste something that we know. Patient 7 had no relapse for 11 months.",
                ),
            },
            why="The study followed patient 7 for 24 − 13 = 11 months, and saw no relapse. So any relapse comes "
            "after more than 11 months. We say that the time is censored, and we write it as 11+.",
            start=_CALENDAR,
            predict=True,
        ),
        "time": Task(
            "Patient 5 joins the study at month 8. Look at the patient's line. "
            "For how many months does the study follow patient 5?",
            24 - 8,
            wrong={
                24: (
                    "calendar_time",
                    "That counts from the day that the study opened. Count from month 8, when patient 5 joined.",
                ),
                21: "Patient 5 has a relapse 21 months after joining. But the study has closed by then, so it "
                "does not follow the patient for that long.",
                29: "Month 29 is the date of a relapse that the study never sees. Count the months from the start "
                "of the patient's line until the study closes.",
            },
            hint="The study closes at month 24. Subtract the month at which patient 5 joined.",
            why="The study follows patient 5 for 24 − 8 = 16 months and sees no relapse, so the time is 16+. "
            "In the picture, every line has now moved left to start at 0. The axis shows the time since each "
            "patient joined, which is the time that we analyse. The dashed line still marks the closing "
            "date. It is now bent, because a patient who joined later had less time before the study closed.",
            start=_CALENDAR,
            then={"aligned": 1},
            label="Number of months",
        ),
        "earlier": Task(
            "A patient is censored if the study sees no relapse in that patient. Suppose that the study had "
            "closed earlier, at month 20 (the left dashed line). Select every patient who would be censored.",
            {2, 3, 5, 7, 8},
            wrong={
                8: "Patient 8 has a relapse at month 21. A study that closed at month 20 would not see it.",
                3: "Patient 3 moved away at month 9, and had had no relapse. So patient 3 is censored too.",
                4: "Patient 4 has a relapse at month 19, so the study sees that relapse before it closes.",
                1: "Patient 1 has a relapse at month 9, so the study sees that relapse.",
                6: "Patient 6 has a relapse at month 14, so the study sees that relapse.",
            },
            hint="Select each patient whose line has no diamond before month 20.",
            why="Patients 2, 5, 7 and 8 are still well at month 20, and patient 3 has moved away. The earlier "
            "closing date has changed patient 8 from a patient with a relapse into a censored patient.",
            start=_CALENDAR,
            then={"closing_date": 20},
            highlight=20,
        ),
        "later": Task(
            "Now suppose that the study stayed open for longer, until month 34 (the right dashed line). The grey lines "
            "show what it would see. Select every patient who would still be censored.",
            {3},
            wrong={
                2: "Patient 2 has a relapse at month 32, and the longer study would see that relapse.",
                5: "Patient 5 has a relapse at month 29, and the longer study would see that relapse.",
                7: "Patient 7 has a relapse at month 28, and the longer study would see that relapse.",
            },
            hint="Select only the patients whose relapse the study would never see, however long it waited.",
            why="Patients 2, 5 and 7 were censored only because the study closed, so a longer study sees their "
            "relapses. Patient 3 moved away, and the hospital lost contact. Waiting longer does not tell us what "
            "happened to patient 3.",
            start=_CALENDAR,
            then={"closing_date": 34},
            highlight=34,
        ),
    }


def shortcuts() -> dict[str, Task]:
    begin = {"cohort": _RECORDED, "show_table": False}
    return {
        "sketch": Task(
            "In the lower chart, sketch the proportion of patients that you think have had no relapse, "
            "from 0 to 22 months. Start at 1.",
            curve_of(_RECORDED),
            why="The Kaplan-Meier curve falls at each relapse (a diamond). It stays level when a patient is "
            "censored (a ring), because no relapse was seen then. You will learn the size of each fall in lesson 2.",
            start=begin | {"step": 0},
            then={"step": -1},
            predict=True,
        ),
        "dropped": Task(
            "One analyst leaves the four censored patients out of the data. Another analyst counts each "
            "censoring as a relapse. Where will their curves lie, compared with this Kaplan-Meier curve?",
            "Both curves will be lower",
            wrong={
                "Both curves will be higher": "Both analysts finish with data in which every patient has a "
                "relapse. Does that make relapse seem more common, or less common?",
                "Only the first will be lower": (
                    "censoring_as_event",
                    "The second analyst adds four relapses that nobody saw. Each added relapse makes the curve "
                    "fall.",
                ),
                "Only the second will be lower": (
                    "censored_dropped",
                    "The first analyst removes only patients who had no relapse. Every patient who remains in "
                    "the data has a relapse.",
                ),
            },
            why="Both curves fall to 0, because every patient in each analysis has a relapse. The brown curve "
            "keeps only the patients with a relapse. The pink curve adds four relapses that nobody saw.",
            start=begin | {"step": -1},
            then={"show_wrong_curves": True},
            charts=[1],
        ),
        "survivors": Task(
            "A third analyst assumes that no censored patient ever has a relapse. According to this analyst, "
            "what proportion of the eight patients have had no relapse by 12 months?",
            Fraction(5, 8),
            wrong={
                0.375: "Three patients had a relapse by 12 months, and three were still followed with no relapse. "
                "This analyst also counts patients 3 and 7, who were censored earlier, as having no relapse.",
                0.5: "Patient 4 has a relapse at 14 months. At 12 months, that relapse has not happened yet.",
            },
            hint="Count the patients who have no diamond before 12 months, and divide by 8.",
            why="Three relapses were seen by 12 months, so the analyst counts 5 of the 8 patients. This is the "
            "highest proportion that is possible. "
            "It is correct only if patients 3 and 7 both stayed well until 12 months, and we do not know that.",
            start=begin | {"step": 0},
            hides=("cursor", "counted"),
            charts=[0],
            highlight=12,
            label="Proportion, such as 1/8",
        ),
    }


def endpoints() -> dict[str, Task]:
    from_opening = (
        "You gave the month in which the time ended. Subtract the month in which the patient joined."
    )
    no_event = "The study saw no event in patient C, so the status is 0."
    rows: list[list[str | Cell]] = [
        [
            "A",
            Cell(17 - 2, wrong={17: ("calendar_time", from_opening)}),
            Cell(1, wrong={0: "Patient A died, and death is the event for overall survival."}),
            Cell(
                8 - 2,
                wrong={
                    8: ("calendar_time", from_opening),
                    15: "Patient A's PFS ends at progression, because progression came first.",
                },
            ),
            Cell(1, wrong={0: "Patient A had progression, which is an event for PFS."}),
        ],
        [
            "B",
            Cell(
                24 - 5,
                wrong={
                    24: ("calendar_time", from_opening),
                    9: "Patient B's progression does not end overall survival.",
                },
            ),
            Cell(
                0,
                wrong={1: ("censoring_as_event", "Patient B did not die, so overall survival is censored.")},
            ),
            Cell(14 - 5, wrong={14: ("calendar_time", from_opening)}),
            Cell(1, wrong={0: "Patient B had progression, which is an event for PFS."}),
        ],
        [
            "C",
            Cell(
                19 - 7,
                wrong={
                    19: ("calendar_time", from_opening),
                    17: (
                        "followed_to_close",
                        "Patient C was last seen at month 19, so count from month 7 to month 19.",
                    ),
                },
            ),
            Cell(0, wrong={1: ("censoring_as_event", no_event)}),
            Cell(
                19 - 7,
                wrong={
                    19: ("calendar_time", from_opening),
                    0: "Patient C had no progression and did not die, so PFS is censored at the last scan.",
                },
            ),
            Cell(0, wrong={1: ("censoring_as_event", no_event)}),
        ],
    ]
    table = Task(
        "The first table gives calendar months in a trial that closed at month 24. For each patient, find the time "
        "and the status (1 or 0) for overall survival (OS) and for progression-free survival (PFS). "
        "Patient C's last scan was at month 19.",
        table_to_fill(["Patient", "OS time", "OS status", "PFS time", "PFS status"], rows),
        table=[
            ["Patient", "Joined", "Progression", "Follow-up ended"],
            ["A", 2, 8, "died at 17"],
            ["B", 5, 14, "alive at 24"],
            ["C", 7, "none", "alive at 19"],
        ],
        why="Every time is counted from the month at which the patient joined. Patient A had both events. Patient "
        "B had a progression but did not die, so only overall survival is censored. Patient C had neither event, "
        "so both times are censored at 19 − 7 = 12 months.",
        start=_CALENDAR,
        charts=[],
    )
    return {"table": table}


def incomplete_data() -> dict[str, Task]:
    begin = {"view": "kinds", "visits": (6, 12, 18)}
    return {
        "truncation": Task(
            "One study recruits its patients at month 6, and accepts only patients who have had no relapse. "
            "A patient had a relapse at month 3. What do the study's data say about that patient?",
            "Nothing at all",
            wrong={
                "The relapse came before month 6": "That would be left censoring. The study could record that "
                "only if the patient were in the study. Would the study accept this patient?",
                "The relapse came after month 6": "The relapse came at month 3. Would the study accept a patient "
                "who has already had a relapse?",
            },
            why="The study never recruits this patient, so the patient is missing from the data. This is left "
            "truncation. With left censoring, the patient would be in the data, and only the exact time would be "
            "unknown.",
            start=begin | {"event_time": 3},
            charts=[],
        ),
        "interval": Task(
            "In another study, a patient's scan at month 6 shows no relapse. The next scan, at month 12, shows a "
            "relapse. Which kind of incomplete data is this?",
            "Interval censoring",
            wrong={
                "Right censoring": "With right censoring, we know only that the event comes after some time. Here "
                "we also know that the relapse came by month 12.",
                "Left censoring": "With left censoring, we know only that the event came before some time. Here "
                "we also know that the relapse came after month 6.",
                "Left truncation": "With truncation, a patient is missing from the data. This patient is in the "
                "data.",
            },
            why="The study knows that the relapse came after month 6 and by month 12. The time lies in an interval "
            "between two visits, so it is interval censored.",
            start=begin | {"event_time": 9},
            charts=[],
        ),
    }

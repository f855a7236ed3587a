"""Lesson 10: checking how a file was read, and writing its results."""

import math
from collections.abc import Sequence
from typing import Any

from kmlearn.core import words
from kmlearn.data.datasets import dataset
from kmlearn.data.typed_list import parse
from kmlearn.explainers.tasks.table import Cell, sentence_to_fill
from kmlearn.explainers.tasks.target import Target
from kmlearn.explainers.tasks.task import Task

# Each list is one column of a file, with its heading first.
Columns = Sequence[Sequence[str | int]]

_WARD: Columns = [["Months", 3, 5, 7, 8, 10, 12, 13, 15, 16, 18], ["Status", 2, 2, 2, 2, 2, 1, 2, 1, 2, 1]]
_TWO_OUTCOMES: Columns = [
    ["Months", 2, 4, 5, 7, 9, 11, 12, 14, 17, 20],
    ["Relapse", 1, 0, 1, 1, 1, 0, 1, 1, 0, 1],
    ["Outcome", 0, 1, 0, 1, 0, 1, 1, 0, 1, 1],
]
_FAILED_PUMPS: Columns = [["Months", 3, 6, 9], ["Status", 1, 1, 1], ["Count", 2, 3, 3]]
_ALL_PUMPS: Columns = [["Months", 3, 6, 9, 12], ["Status", 1, 1, 1, 0], ["Count", 2, 3, 3, 2]]
_TWO_YEARS: Columns = [["Months", 3, 6, 8, 11, 15, 19, 24, 24, 24], ["Censor", 1, 1, 0, 1, 1, 1, 0, 0, 0]]

_CLINIC = "2 4 4 5+ 7 9+ 11 14 14 17+ 20+ 22+ 24+"
_CLINIC_TABLE = [
    ["Month", "At risk", "Deaths", "Ŝ", "95% CI"],
    ["2", "13", "1", "0.92", "0.57 to 0.99"],
    ["4", "12", "2", "0.77", "0.44 to 0.92"],
    ["7", "9", "1", "0.68", "0.36 to 0.87"],
    ["11", "7", "1", "0.59", "0.27 to 0.81"],
    ["14", "6", "2", "0.39", "0.13 to 0.65"],
]


def _reading(columns: Columns, **options: Any) -> dict[str, Any]:
    """The settings with which a DataLoader reads these columns."""
    lines = (",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))
    return {"source": "".join(lines), "options": options}


def _deaths_found(loader: Any) -> str:
    count = _events(loader)
    if math.isnan(count):
        return "The file cannot be read with these choices."
    return f"With these choices, the program counts {words.counted(int(count), 'death')}."


def _events(loader: Any) -> float:
    return loader.cohort.total_events if loader.is_read else math.nan


def status_codes() -> dict[str, Task]:
    return {
        "guess": Task(
            "In this file, status 2 means that the patient died. What will a program do if it takes status 1 as "
            "the death instead?",
            "Draw a believable curve that is wrong",
            wrong={
                "Stop, and say that the codes are wrong": "The program cannot find the mistake, because a study with 3 "
                "deaths is just as possible as a study with 7 deaths.",
                "Draw the same curve, but upside down": "A survival curve always starts at 1, and it can never rise.",
            },
            why="The picture now shows the curve with the codes swapped. The program counts the 3 censored "
            "patients as deaths, and it censors the 7 patients who died. So no patient seems to die before month "
            "12. Nothing in the picture warns you of the mistake.",
            start=_reading(_WARD, event_value=2),
            then={"options": {"event_value": 1}},
            table=_WARD,
            predict=True,
        ),
        "swapped": Task(
            "This file is from a study of the time until death. Its author says that 4 of the 10 patients died. "
            "In the first menu, choose the column that records a death. In the second menu, choose the code "
            "for a death.",
            Target("The number of events", _events, at_least=4, at_most=4, sentence=_deaths_found),
            wrong={
                (lambda loader: _events(loader) == 6): (
                    "codes_swapped",
                    "These choices give 6 deaths and 4 censored times, but 4 patients died. You have the right "
                    "column, but its two codes are swapped.",
                ),
                (lambda loader: loader.options.get("event") == "Relapse"): "You chose the column "
                "“Relapse”, which says whether the disease came back. A relapse is not a death.",
            },
            hint="In the table, look for a column in which one value appears exactly 4 times.",
            why="In this file, outcome 0 means a death, and outcome 1 means a censored time. Many files from "
            "clinical trials use these codes. You found the mistake only because you knew the number of deaths.",
            start=_reading(_TWO_OUTCOMES, time="Months", event="Relapse"),
            solution={"options": {"time": "Months", "event": "Outcome", "event_value": 0}},
            controls=("choose_column_event", "choose_status"),
            table=_TWO_OUTCOMES,
        ),
        "count": Task(
            "In this file, Count is the number of pumps that failed at each time. Two more pumps were still "
            "running at 12 months, but they are missing from the file, so this curve is wrong. What is the correct "
            "estimate of S(9)?",
            2 / 10,
            wrong={
                0: (
                    "censored_dropped",
                    "The curve falls to 0 only because the file has no pump that kept running. The 2 missing "
                    "pumps must be counted too.",
                ),
                2 / 8: "Divide by the number of all the pumps. The file has 8 pumps, and 2 more are missing.",
                2 / 5: "The three entries in the file stand for more than three pumps. Add up their counts.",
                8 / 10: (
                    "complement",
                    "That is the proportion of pumps that failed. S(9) is the proportion that were still running "
                    "after 9 months.",
                ),
            },
            hint="Find how many pumps there were in all. How many of them were still running after 9 months?",
            why="There were 2 + 3 + 3 + 2 = 10 pumps, and 2 of them lasted longer than 9 months. So the estimate is "
            "2/10. The picture now includes those 2 pumps, censored at 12 months, and the curve stops at 0.2.",
            start=_reading(_FAILED_PUMPS, event_value=1),
            then=_reading(_ALL_PUMPS, event_value=1),
            table=_FAILED_PUMPS,
            highlight=9,
            label="Your estimate of S(9)",
        ),
        "censor": Task(
            "A study followed each patient for at most 24 months. Its file does not say whether 0 or 1 means a "
            "death. Look for a clue in the data. How many patients probably died?",
            5,
            wrong={
                4: (
                    "codes_swapped",
                    "You took 0 as a death. Then all three patients who reached 24 months died at "
                    "exactly that time. That is possible, but it is very unlikely.",
                ),
                6: "You counted every patient whose time is under 24 months. But a patient can also be censored "
                "before the end. Use the row “Censor”.",
            },
            hint="Look at the patients whose time is 24 months. What probably ended their follow-up?",
            why="Three patients have a time of exactly 24 months, so they were almost certainly alive when "
            "follow-up ended. They all have 0. The heading “Censor” suggests that 1 means censored, but here 0 means "
            "censored. So the 5 patients with 1 died. A clue is not a proof, so ask the file's author before you "
            "report a result.",
            start=_reading(_TWO_YEARS, event_value=1),
            table=_TWO_YEARS,
            charts=[],
            label="Number of deaths",
        ),
    }


def results_sentence() -> dict[str, Task]:
    clinic = {"cohort": parse(_CLINIC, unit="months")}
    next_row = (
        "next_row_read",
        "That number is from the row for month 14, but those deaths have not happened yet at month 12. Use the "
        "last row at or before month 12.",
    )
    return {
        "median": Task(
            "Use the table to fill in A, B and C. Nobody was censored before month 2.\n\n"
            "“Of [A] patients, [B] died. The median survival time was [C] months.”",
            sentence_to_fill(
                {
                    "A": Cell(
                        13,
                        wrong={
                            47: "Do not add the numbers at risk, because the same patient is at risk in several "
                            "rows. In this study, every patient is at risk in the first row."
                        },
                    ),
                    "B": Cell(
                        7,
                        wrong={5: "The table has 5 rows, but some rows have 2 deaths. Add up the deaths."},
                    ),
                    "C": Cell(
                        14,
                        wrong={
                            11: "At month 11 the estimate is 0.59, which is still above 0.5. The median is the "
                            "first time at which the estimate is 0.5 or lower.",
                            7: (
                                "median_of_times",
                                "Month 7 is the middle one of the times of death, which leaves out the censored "
                                "patients. Find the first time at which Ŝ is 0.5 or lower.",
                            ),
                        },
                    ),
                }
            ),
            why="“Of 13 patients, 7 died. The median survival time was 14 months.” All 13 patients are at risk in "
            "the first row, and the deaths add up to 7. The estimate first falls below 0.5 at month 14.",
            start=clinic,
            table=_CLINIC_TABLE,
            charts=[],
        ),
        "interval": Task(
            "Fill in the next sentence of the same report.\n\n"
            "“The estimated probability of surviving past 12 months was [A] (95% CI [B] to [C]).”",
            sentence_to_fill(
                {
                    "A": Cell(
                        0.59,
                        wrong={
                            0.39: next_row,
                            0.41: (
                                "complement",
                                "That is 1 − Ŝ, the estimated probability of death by month 12. The sentence is "
                                "about survival.",
                            ),
                            6 / 13: (
                                "at_risk_as_survivors",
                                "That is the proportion of patients who are still at risk. It treats the two "
                                "patients who were censored earlier as if they had died. Use the column Ŝ.",
                            ),
                        },
                    ),
                    "B": Cell(0.27, wrong={0.13: next_row}),
                    "C": Cell(0.81, wrong={0.65: next_row}),
                }
            ),
            why="The curve is flat from month 11 until month 14, so the row for month 11 applies at month 12. In "
            "percentages: “Estimated survival at 12 months was 59% (95% CI 27% to 81%).” The wide interval tells "
            "the reader that 13 patients give only a rough estimate.",
            start=clinic,
            table=_CLINIC_TABLE,
            highlight=12,
        ),
        "comparison": Task(
            "In this trial of 23 patients, the median time to relapse was 31 weeks with extra chemotherapy "
            "(“maintenance”), and 23 weeks without it. The log-rank test (lesson 8) gave p = 0.065. Which conclusion "
            "should you write?",
            "Maintenance may delay relapse, but the gap could be chance",
            wrong={
                "Maintenance probably has no effect, since p is above 0.05": (
                    "large_p_means_equal",
                    "A p-value above 0.05 does not show that there is no effect. A trial of 23 patients can easily "
                    "miss a real effect.",
                ),
                "Maintenance very probably delays relapse by about 8 weeks": "The medians differ by 8 weeks in these "
                "23 patients. But with p = 0.065, the trial does not give strong evidence of any difference.",
                "Maintenance may have no effect, and the chance of that is 6.5%": "A p-value is not the probability "
                "that there is no effect. It is calculated by assuming that there is no effect.",
            },
            why="If maintenance had no effect, about 6.5% of such trials would give a log-rank statistic at least this "
            "large. The test compares the whole curves, and not the two medians. So report both medians with their "
            "confidence intervals, give the p-value, and say that the trial was too small to settle the question.",
            start={"cohort": dataset("aml")},
        ),
    }

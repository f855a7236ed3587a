"""The tasks of lesson 6: risk sets with delayed entry, and curves that start at a later time."""

from fractions import Fraction

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import estimate
from kmlearn.core.risk_sets import FollowUp
from kmlearn.data.datasets import dataset
from kmlearn.explainers.course.dropout import LARGE_STUDY, large_study_estimate
from kmlearn.explainers.course.product_table import ProductRow, product_table
from kmlearn.explainers.course.shared import WORKED, just_before
from kmlearn.explainers.tasks.task import Task
from kmlearn.simulate.catalogue import scenario

_TIMELINES, _CURVE = [0], [1]
_SIX = Cohort([2, 5, 7, 6, 9, 4], [1, 1, 0, 1, 1, 0], entry=[0, 0, 1, 3, 4.5, 0], unit="years")


def _channing_men() -> Cohort:
    records = dataset("channing")
    return records.select(records.time > records.entry).by_group()["men"]


def entry_ignored() -> dict[str, Task]:
    late = scenario("delayed_entry")
    large_study = LARGE_STUDY | {
        "scenario": "delayed_entry",
        "time": 12,
        "views": ("study", "hidden", "analyses"),
    }
    return {
        "guess": Task(
            "The curve shows the true survival from diagnosis. Each patient has a first appointment at a clinic "
            "between 0 and 12 months after diagnosis. The clinic records only the patients who come, and it "
            "counts them as at risk from diagnosis. What will the clinic's estimate be at 12 months? Mark your "
            "guess on the dashed line.",
            large_study_estimate(late, 12),
            wrong={
                late.truth(12): (
                    "entry_ignored",
                    "You marked a value near the truth, but the clinic's estimate is different. "
                    "The clinic would find the true value if it had followed "
                    "every patient from diagnosis.",
                )
            },
            why=f"The true probability of surviving past 12 months is {words.decimals(late.truth(12))}, so the "
            "clinic's estimate is far too high. Patients who die before their first visit are never in the "
            "clinic's records. So the clinic counts its patients' early months of survival, but it misses many of "
            "the deaths in those months.",
            start=large_study | {"view": "study"},
            hides=("estimate", "gap", "cursor"),
            predict=True,
            at_time=12,
            within=0.06,
            label="Or type your guess",
        ),
        "remedy": Task(
            "The clinic's curve is marked “entry ignored”. One patient first comes to the clinic 8 months after "
            "diagnosis, and dies 20 months after diagnosis. "
            "To correct the estimate, when should this patient count as at risk?",
            "From month 8 to month 20",
            wrong={
                "From month 0 to month 20": (
                    "entry_ignored",
                    "The patient was alive in the first 8 months. But if the patient had died then, the clinic "
                    "would never have known. Counting those months is the mistake that makes the estimate too high.",
                ),
                "From month 0 to month 12": "The clinic did follow the patient for 12 months. But time is counted "
                "from diagnosis, so this choice would move the death from month 20 to month 12.",
                "From month 8 to month 28": "The death is 20 months after diagnosis, and not 20 months after the "
                "first visit.",
                "Never, because the patient came late": "After the first visit, the clinic would record this "
                "patient's death, so those months are useful. Also, every patient in this study came late, so no "
                "data would remain.",
            },
            why="The clinic could record this patient's death only after month 8. In the new curve, marked “from "
            "entry”, every patient is at risk only after the first visit. The new curve is close to the true curve.",
            start=large_study | {"view": "analyses", "analyses": ("entry_ignored",)},
            then={"analyses": ("entry_ignored", "kaplan_meier")},
            hides=("cursor",),
        ),
    }


def late_entry() -> dict[str, Task]:
    return {
        "risk_set": Task(
            "Each timeline starts when the patient enters the study. The vertical line is at 2 years after "
            "diagnosis. Select every patient who is at risk at 2 years.",
            {1, 2, 3, 6},
            wrong={
                4: (
                    "entry_ignored",
                    "Patient 4 enters the study at 3 years. If patient 4 had died at 2 years, the study would never "
                    "have known. So patient 4 is not in this risk set.",
                ),
                5: (
                    "entry_ignored",
                    "Patient 5 does not enter the study until 4.5 years, and so is not yet at risk at 2 years.",
                ),
                3: "Patient 3 entered late, at 1 year. But that is before 2 years, so patient 3 is at risk.",
                1: ("risk_set_after", "Patient 1 dies at 2 years, and so is in the risk set at 2 years."),
                6: (
                    "censored_dropped",
                    "Patient 6 is censored later, at 4 years, and so is at risk at 2 years.",
                ),
            },
            hint="Select each timeline that starts before the vertical line and reaches it.",
            why="These four patients have entered the study and are still followed at 2 years. One of the four "
            "dies, so the factor is 3/4, and Ŝ(2) = 3/4.",
            start=just_before(1, _SIX, stop_at_censorings=False),
            then=WORKED,
            charts=_TIMELINES,
        ),
        "grows": Task(
            "The estimate is 3/4 after the death at 2 years. The next death is at 5 years, where the vertical line "
            "is now. Count the risk set at 5 years, and then calculate Ŝ(5).",
            Fraction(9, 16),
            wrong={
                3
                / 4
                * 1
                / 2: "You counted only two patients at risk. Patients 4 and 5 have entered the study by "
                "5 years, so they are at risk too.",
                3 / 4 * 4 / 5: (
                    "censored_stay_at_risk",
                    "You kept patient 6 in the risk set, but patient 6 was censored at 4 years.",
                ),
                3 / 4: (
                    "last_factor",
                    "That is the factor for 5 years alone. Multiply the factor by the previous estimate.",
                ),
                5 / 6 * 3 / 4: (
                    "entry_ignored",
                    "You used 5/6 as the first factor, as if all six patients were at risk at 2 years. "
                    "Only four patients had entered by then.",
                ),
            },
            hint="The number at risk, nᵢ, is the number of timelines that reach the vertical line. "
            "Multiply the previous estimate, 3/4, by the factor 1 − dᵢ/nᵢ.",
            why="Patient 1 has died and patient 6 has been censored, but patients 4 and 5 have entered. So four "
            "patients are at risk again, and Ŝ(5) = 3/4 × 3/4 = 9/16. Delayed entry changes how we count the risk "
            "set, and the rest of the method stays the same.",
            start=just_before(2, _SIX, stop_at_censorings=False),
            then=WORKED,
            label="Your estimate Ŝ(5)",
        ),
        "zero": Task(
            "This curve is for 96 men in a retirement home. It falls to 0 at the age of 781 months (65 years), "
            "although 94 of the men lived longer. The table shows the first three deaths. Why is the estimate 0?",
            "The whole risk set at that age died",
            wrong={
                "Most of the men were censored by that age": (
                    "censoring_as_event",
                    "No man was censored by 781 months, and a censoring never lowers the curve. Use the table to "
                    "calculate the factor for 781 months.",
                ),
                "The men who entered later are in no risk set at any age": "Those men are counted after they enter, so "
                "24 men are at risk at 869 months. Use the table to calculate the factor for 781 months.",
            },
            why="Only one man was at risk at 781 months, and he died. So that factor is 1 − 1/1 = 0. Every later "
            "estimate is a product that includes this 0, so the curve stays at 0, however many men enter later. "
            "You will see how to avoid this problem later in the lesson.",
            table=[["Age (months)", "At risk", "Deaths"], [777, 2, 1], [781, 1, 1], [869, 24, 1]],
            start={"cohort": _channing_men(), "stop_at_censorings": False, "step": 2},
            charts=_CURVE,
            highlight=781,
        ),
    }


def entry_table() -> dict[str, Task]:
    entries, times, died = [0, 0, 2, 5, 6, 7, 5], [4, 9, 7, 13, 11, 14, 8], [1, 0, 1, 0, 1, 0, 0]
    exits = [str(time) if is_death else f"{time}+" for time, is_death in zip(times, died, strict=True)]
    records = [[str(row + 1), str(entries[row]), exits[row]] for row in range(len(times))]
    rows = [
        ProductRow(
            4,
            3,
            wrong_at_risk={
                7: (
                    "entry_ignored",
                    "Patients 4, 5, 6 and 7 have not entered by 4 months, so they are not at risk.",
                ),
            },
        ),
        ProductRow(
            7,
            5,
            wrong_at_risk={
                6: "Patient 6 enters at exactly 7 months, and so is not yet at risk at 7 months.",
            },
        ),
        ProductRow(
            11,
            3,
            wrong_at_risk={
                5: (
                    "censored_stay_at_risk",
                    "Patients 2 and 7 were censored at 9 and 8 months, so they are not at risk at 11 months.",
                ),
            },
        ),
    ]
    return {
        "alone": Task(
            "These times are in months from diagnosis. A + marks a censored time. Fill in the table.",
            product_table(rows),
            why="The risk set is patients 1, 2 and 3 at 4 months. It is patients 2, 3, 4, 5 and 7 at 7 months, and "
            "patients 4, 5 and 6 at 11 months. So Ŝ(11) = 2/3 × 4/5 × 2/3 = 16/45, which is about 0.356.",
            table=[["Patient", "Entry time", "Exit time"], *records],
            start={"cohort": Cohort(times, died, entry=entries, unit="months")},
            charts=[],
        )
    }


def later_start() -> dict[str, Task]:
    men = _channing_men()
    at_90 = words.decimals(estimate(FollowUp(men, start=840))(1080), 2)
    return {
        "factors": Task(
            "These six patients have deaths at 2, 5, 6 and 9 years. The shading runs from 3 to 6 years. Start the "
            "curve at 3 years. For a patient who is alive at 3 years, estimate the probability of surviving past "
            "6 years.",
            Fraction(1, 2),
            wrong={
                3 / 8: (
                    "condition_ignored",
                    "You included the factor for the death at 2 years. A patient who is alive at 3 years has already "
                    "survived past 2 years, so leave that factor out.",
                ),
                2 / 3: (
                    "last_factor",
                    "That is the factor for 6 years alone. The patient must also survive past 5 years.",
                ),
                3 / 4: (
                    "event_at_t_left_out",
                    "That is the factor for 5 years alone. To survive past 6 years, the patient must also survive "
                    "the death time at exactly 6 years, so include its factor.",
                ),
            },
            hint="Find the factor for each death from 3 years up to and including 6 years, and multiply the factors.",
            why="Four patients are at risk at 5 years, and three patients are at risk at 6 years. So the estimate "
            "is 3/4 × 2/3 = 1/2. The death at 2 years is before the start, so its factor is left out.",
            start=just_before(1, _SIX, start=3, stop_at_censorings=False),
            then=WORKED | {"step": 2},
            hides=("cursor",),
            charts=_TIMELINES,
            highlight=(3, 6),
        ),
        "meaning": Task(
            "The curve for the men of Channing House now starts at 840 months (70 years). At 1080 months (90 years), "
            f"the curve is at {at_90}. Which probability does {at_90} estimate?",
            "That a man alive at 70 lives past 90",
            wrong={
                "That a newborn boy lives past 90": (
                    "condition_ignored",
                    "This curve has no factors for ages under 70, so it cannot count the boys and men who die "
                    "younger. The probability for a newborn boy is lower.",
                ),
                "That a man alive at 70 dies by 90": (
                    "complement",
                    "The curve shows survival. The probability of dying by 90 is 1 minus the value of the curve.",
                ),
                "That a man alive at 80 lives past 90": "That probability uses only the factors from 80 to 90 years. "
                "This curve starts at 70, so its value at 90 includes the factors from 70 to 80 years too.",
            },
            why="The curve starts at 1 at the age of 70, so every value is conditional on being alive at 70. A report "
            f"should say so: “For men like these who are alive at 70, the estimated probability of living past 90 "
            f"is {at_90}.”",
            # The death at 1080 months is the fifth from the last.
            start={"cohort": men, "start": 840, "stop_at_censorings": False, "step": -5},
            charts=_CURVE,
            highlight=1080,
        ),
    }

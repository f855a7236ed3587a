"""The tasks of lesson 7: the actuarial life table, and life expectancy."""

from fractions import Fraction

from kmlearn.core.cohort import Cohort
from kmlearn.explainers.course.shared import treated
from kmlearn.explainers.tasks.table import Cell, Numbers, table_to_fill
from kmlearn.explainers.tasks.task import Task

_KAPLAN_MEIER_MARKS = ("curve", "censored")


def _registry() -> Cohort:
    """Invent 200 patients who have the lesson's yearly counts, spread evenly through each year."""
    times, events = [3.0] * 59, [False] * 59
    for year, (deaths, withdrawals) in enumerate([(38, 20), (33, 20), (12, 18)]):
        for count, is_death in ((deaths, True), (withdrawals, False)):
            times += [year + (i + 0.5) / count for i in range(count)]
            events += [is_death] * count
    return Cohort(times, events, unit="years")


def registry() -> dict[str, Task]:
    guess = Task(
        "Of the 200 patients, 83 were seen to die within 3 years, 58 withdrew, and 59 were known to be alive at "
        "3 years. What is the probability of surviving for 3 years? Mark your guess on the dashed line.",
        0.8 * 0.75 * 0.85,
        wrong={
            117 / 200: (
                "censored_as_survivors",
                "Your guess fits the fraction 117/200, which counts all 58 withdrawn patients as survivors. But some "
                "of those patients probably died after they withdrew.",
            ),
            59 / 200: (
                "censoring_as_event",
                "Your guess fits the fraction 59/200, which counts all 58 withdrawn patients as deaths. But those "
                "patients were alive when they withdrew.",
            ),
        },
        why="The squares show the life table's estimates, which use only the yearly counts. The solid curve is the "
        "Kaplan-Meier estimate, for which we invented exact dates that are spread evenly through each year. "
        "With those dates, the two methods give almost the same answer, so one line lies on top of the other.",
        start={"cohort": _registry(), "view": "table", "width": 1, "step": 0},
        then={"step": 3},
        hides=_KAPLAN_MEIER_MARKS,
        omits="current",
        predict=True,
        at_time=3,
        within=0.07,
        label="Or type a guess from 0 to 1",
    )
    return {"guess": guess}


def _effective_number(n: int, w: int) -> Cell:
    return Cell(
        n - w // 2,
        wrong={
            n: (
                "withdrawals_in_full",
                f"You counted the {w} withdrawals as at risk for the whole interval. Count each one as a half.",
            ),
            n - w: (
                "withdrawals_left_out",
                f"You counted the {w} withdrawals as never at risk in the interval. Count each one as a half.",
            ),
        },
    )


def _row(name: str, n: int, d: int, w: int, survival_before: Fraction) -> list[str | Cell]:
    """Make the boxes for n′, q, p and Ŝ in one row of a life table. `w` must be even."""
    q = Fraction(d, n - w // 2)
    swapped = "You gave p, the probability of no event. q is the probability of the event, which is d/n′."
    by_n = (
        f"You divided by {n}, the number at the start. To find q, divide by the effective number at risk, n′."
    )
    alone = "You gave p, which is for this interval alone. Multiply p by Ŝ from the row above."
    return [
        name,
        _effective_number(n, w),
        Cell(
            q,
            wrong={1 - q: ("p_and_q_swapped", swapped), Fraction(d, n): ("withdrawals_in_full", by_n)},
            follows=lambda row, above: d / row["n′"],
        ),
        Cell(1 - q, follows=lambda row, above: 1 - row["q"]),
        Cell(survival_before * (1 - q), wrong={1 - q: ("last_factor", alone)}, follows=_next_survival),
    ]


def _next_survival(row: Numbers, above: Numbers) -> Fraction:
    return Fraction(above["Ŝ"] * row["p"])


def _three_kinds_of_interval() -> Cohort:
    """Invent 20 patients. One interval of 10 weeks has only relapses, one only withdrawals, and one has both."""
    relapses = [2, 4, 6, 8, 27, 28, 29]
    withdrawals = [12, 14, 16, 18, 21, 22, 23, 24, 25, 26, 30, 30, 30]
    return Cohort(relapses + withdrawals, [True] * len(relapses) + [False] * len(withdrawals), unit="weeks")


def actuarial() -> dict[str, Task]:
    begin = {"cohort": treated(), "view": "table", "width": 10}
    return {
        "guess": Task(
            "At the start, 21 children are at risk. In the first 10 weeks, 4 children relapse and 2 withdraw. We "
            "do not know in which weeks. Which is the fairest estimate of the probability of a relapse in these "
            "10 weeks?",
            "4/20",
            wrong={
                "4/21": (
                    "withdrawals_in_full",
                    "That counts the 2 withdrawn children as at risk for all 10 weeks. But the study followed "
                    "them for only part of that time.",
                ),
                "4/19": (
                    "withdrawals_left_out",
                    "That counts the 2 withdrawn children as never at risk. But the study followed them for part "
                    "of the 10 weeks.",
                ),
                "6/21": (
                    "censoring_as_event",
                    "That counts the 2 withdrawals as relapses. But those children were well when they withdrew.",
                ),
            },
            why="We assume that a withdrawn child was followed for half of the interval, on average. So each "
            "withdrawn child counts as a half.\n\n"
            "The effective number at risk is n′ = 21 − 2/2 = 20, and the probability of a relapse is q = 4/20 = "
            "0.2.\n\n"
            "The probability of no relapse is p = 1 − q = 0.8. So the estimate Ŝ falls from 1 to 0.8.\n\n"
            "The solid curve is the Kaplan-Meier estimate, from the real weeks. A relapse or a withdrawal at exactly "
            "week 10 counts in the next interval.",
            start=begin | {"step": 0},
            then={"step": 1},
            hides=_KAPLAN_MEIER_MARKS,
            highlight=(0, 10),
            predict=True,
        ),
        "row": Task(
            "At week 10, 15 children are at risk. In the shaded interval, 3 relapse and 4 withdraw. "
            "Count each withdrawal as a half to "
            "find the effective number at risk (n′). Find the probability of a relapse (q) and of no relapse (p). "
            "Then multiply p by the Ŝ in the row above.",
            table_to_fill(
                ["Weeks", "n′", "q", "p", "Ŝ"],
                [["0 to 10", "20", "0.200", "0.800", "0.800"], _row("10 to 20", 15, 3, 4, Fraction(4, 5))],
            ),
            why="The effective number at risk is n′ = 15 − 4/2 = 13. So q = 3/13, and p = 10/13. A child must "
            "stay free of relapse in the first interval and also in the second. So we multiply: Ŝ = 0.8 × 10/13 ≈ "
            "0.615.",
            start=begin | {"step": 1},
            then={"step": 2},
            hides=(*_KAPLAN_MEIER_MARKS, "current"),
            highlight=(10, 20),
        ),
        "narrow": Task(
            "Here are 20 invented patients. Each square is the life table's estimate at the end of an interval. "
            "The solid curve is the Kaplan-Meier estimate. Its falls are relapses, and its rings are withdrawals. "
            "Find the first square that is not on the solid curve. Which kind of interval ends at that square?",
            "One with relapses and withdrawals",
            wrong={
                "One with relapses but no withdrawals": "Look at the square at week 10. With no withdrawals, both "
                "methods use the proportion of the patients who have no relapse, which is 16/20.",
                "One with withdrawals but no relapses": "Look at weeks 10 to 20. With no relapses, both methods "
                "multiply by 1, so both estimates stay level.",
            },
            why="At week 20, 12 patients are at risk. Of these, 6 withdraw, and then 3 relapse. "
            "Kaplan-Meier knows that the "
            "withdrawals came first, so its probability of a relapse is 3/6. The life table does not know the "
            "order. It counts each withdrawal as a half, and gets 3/9. (The ring at week 30 belongs to the next "
            "interval.)",
            start=begin | {"cohort": _three_kinds_of_interval(), "step": 3},
            hides="current",
        ),
        "early": Task(
            "An interval begins with 1000 patients, and 300 of them withdraw on its first day. The life table still "
            "counts each withdrawal as a half, so it uses n′ = 850. What happens to its estimate of survival?",
            "It is too high",
            wrong={
                "It is too low": "The table counts time at risk that the withdrawn patients never had, so n′ is "
                "too large. What does a larger n′ do to q = d/n′, and then to p = 1 − q?",
                "It is about right": "The half is right for patients who are followed for half of the interval. "
                "These patients were followed for much less than half.",
            },
            why="Only about 700 patients were really at risk, so n′ = 850 is too large. "
            "Then q = d/n′ is too small, and the estimate of survival, 1 − q, is too high. The life table works best "
            "when the withdrawals are spread evenly through the interval.",
            start={"view": "withdrawals", "withdrawal_time": 0.1},
            charts=[],
        ),
    }


def life_table_by_hand() -> dict[str, Task]:
    ages = ["Ages", "Alive at start", "Deaths", "Years lived"]
    return {
        "table": Task(
            "A registry follows 130 patients after a heart operation. The first table gives the number at risk at "
            "the start of each year (n), the deaths (d) and the withdrawals (w). Complete the life table. You can "
            "type fractions.",
            table_to_fill(
                ["Year", "n′", "q", "p", "Ŝ"],
                [
                    ["1", "120", "0.1", "0.9", "0.900"],
                    _row("2", 98, 18, 16, Fraction(9, 10)),
                    _row("3", 64, 18, 8, Fraction(18, 25)),
                ],
            ),
            table=[["Year", "n", "d", "w"], [1, 130, 12, 20], [2, 98, 18, 16], [3, 64, 18, 8]],
            why="In year 2, n′ = 98 − 16/2 = 90 and q = 18/90 = 0.2, so Ŝ = 0.9 × 0.8 = 0.72. In year 3, "
            "n′ = 64 − 8/2 = 60 and q = 18/60 = 0.3, so Ŝ = 0.72 × 0.7 = 0.504. We estimate that about half of "
            "such patients survive for 3 years.",
            charts=[],
        ),
        "years_lived": Task(
            "This invented life table follows 200 people from age 70. All of them die before age 100. Assume that "
            "each death happens in the middle of its interval. Find the total years lived during each interval. Count "
            "both the survivors and the people who die.",
            table_to_fill(
                ages,
                [
                    ["70 to 80", "200", "100", _years_lived(200, 100)],
                    ["80 to 90", "100", "70", _years_lived(100, 70)],
                    ["90 to 100", "30", "30", _years_lived(30, 30)],
                ],
            ),
            why="Each person who survives an interval lives 10 years in it, and each person who dies lives 5. "
            "So the totals are 100 × 10 + 100 × 5 = 1500, then 30 × 10 + 70 × 5 = 650, and then 30 × 5 = 150.",
            charts=[],
        ),
        "expectancy": Task(
            "Here is the finished table. What is the life expectancy at age 80?",
            (650 + 150) // 100,
            wrong={
                4: "You divided by all 200 people. Only the 100 people who reach age 80 count here.",
                88: "That is the average age at death of the people who reach 80. Life expectancy is the number "
                "of further years that they live.",
                6.5: "You used only the years lived from 80 to 90. Add the years lived from 90 to 100.",
                11.5: "That is the life expectancy at age 70. Use only the rows from age 80 onwards.",
            },
            table=[
                ages,
                ["70 to 80", 200, 100, 1500],
                ["80 to 90", 100, 70, 650],
                ["90 to 100", 30, 30, 150],
            ],
            hint="Add the years lived after age 80. Then divide by the number of people who are alive at 80.",
            why="The 100 people who reach age 80 live for another 650 + 150 = 800 years in total. So the life "
            "expectancy at 80 is 800/100 = 8 years.",
            charts=[],
            label="Number of years",
        ),
        "current": Task(
            "A newspaper says that life expectancy at birth was 81 years in 2020. Most of the babies who were born in "
            "2020 are still alive. What does the number 81 tell you about those babies?",
            "Their average length of life, if death rates stay as in 2020",
            wrong={
                "Their average length of life, whatever death rates do later": "That would need a cohort life table, "
                "which cannot be finished until all of those babies have died. Death rates may change before then.",
                "Nothing: it is the average age of the people who died in 2020": "That average depends on how many old "
                "and young people the country has. A life table uses only the probability of dying at each age.",
            },
            why="The number comes from a current life table. Each q in that table comes from the deaths at one age "
            "in 2020. If death rates fall in the future, the babies will live longer than 81 years, on average.",
            charts=[],
        ),
    }


def _years_lived(alive: int, deaths: int) -> Cell:
    """Make the box for the years lived in an interval of 10 years."""
    only_deaths = (
        "You counted only the people who die. Add 10 years for each person who survives the interval."
    )
    return Cell(
        10 * (alive - deaths) + 5 * deaths,
        wrong={
            10
            * alive: "You counted 10 years for every person. A person who dies lives only 5 years of the interval.",
            10 * (alive - deaths): "You counted only the survivors. Add 5 years for each person who dies.",
        }
        | ({5 * deaths: only_deaths} if alive > deaths else {}),
    )

"""Show the log-rank test, one event time after another."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.comparison import Comparison, comparison_of
from kmlearn.core.errors import DataError
from kmlearn.core.logrank import LogRank, compare_groups
from kmlearn.core.result import Result
from kmlearn.core.risk_sets import FollowUp
from kmlearn.scene import palette, shapes
from kmlearn.scene.axes import axis_over
from kmlearn.scene.curve_panel import at_risk_rows, axis_for, curves_chart, group_curves, with_counts
from kmlearn.scene.model import Axis, Chart, Formula, Line, Mark, Scene, Table
from kmlearn.scene.result_tables import chi_square_words

MAX_GROUPS_SHOWN = 6
CURVES_HEIGHT, SUM_HEIGHT = 180, 100


def weights_name(rho: float) -> str:
    """Name the weights that a test gives to its event times."""
    names: dict[float, str] = {0: "equal (log-rank)", 1: "Peto's (early events count more)"}
    return names.get(rho) or f"survival to the power {words.number(rho)}"


def name_of_test(rho: float) -> str:
    """Name the test that uses these weights."""
    if rho == 0:
        return "log-rank test"
    return "test with Peto's weights" if rho == 1 else "weighted test"


class GroupCurves:
    """A cohort's curves and its test. If no test can be made, `obstacle` says why."""

    def __init__(self, cohort: Cohort, rho: float) -> None:
        if len(cohort.groups) > MAX_GROUPS_SHOWN:
            raise DataError(
                f"The cohort has {len(cohort.groups):,} groups, and this picture can show at most {MAX_GROUPS_SHOWN}. "
                "Combine some of the groups, or test them all with km.logrank."
            )
        self.cohort, self.curves, self.x = cohort, group_curves(cohort), axis_for(cohort)
        self.test: LogRank | None = None
        self.obstacle = ""
        self.chart = curves_chart(self.curves, self.x, height=CURVES_HEIGHT)
        self.counts = at_risk_rows(self.curves, self.x)
        try:
            self.test = compare_groups(FollowUp(cohort), rho)
        except DataError as error:
            self.obstacle = str(error)
        self.results: list[Result] = [cohort] if self.test is None else [cohort, self.test]

    @cached_property
    def comparison(self) -> Comparison | None:
        """The sizes of the effect at their default time, if there are two groups that can be compared."""
        return comparison_of(self.test) if self.test is not None and len(self.test.groups) == 2 else None

    @property
    def has_cautions(self) -> bool:
        return any(result.cautions for result in self.results)

    @property
    def last(self) -> int:
        return len(self.test.terms.time) if self.test else 0

    def scene(self, step: int) -> Scene:
        if self.test is None:
            return Scene(
                f"LogRankLab({words.describe(self.cohort)}; no test)",
                self.obstacle,
                [with_counts(self.chart, self.counts)],
                results=self.results,
            )
        return _Step(self, self.test, step).scene()


class _Step:
    def __init__(self, groups: GroupCurves, test: LogRank, step: int) -> None:
        self.groups, self.test, self.terms, self.step = groups, test, test.terms, step
        self.running = self.terms.excess.cumsum(axis=1)
        self.names = [words.clipped(name, 16) for name in test.groups]
        self.time = float(self.terms.time[step - 1]) if step else max(0, groups.x.low)
        self.finished = step == groups.last

    def scene(self) -> Scene:
        groups, chart = self.groups, self.groups.chart
        marks = {"cursor": self._cursor(chart.y), **chart.marks}
        curves = replace(chart, x=chart.x.bare(), marks=marks)
        excess = self.running[0, self.step - 1] if self.step else 0
        numbers = f"O − E for {self.names[0]} {words.sign(excess, places=3)} {words.signed(excess)}"
        numbers += f"; {chi_square_words(self.test)}" if self.finished else ""
        summary = f"LogRankLab({words.describe(groups.cohort)}; step {self.step} of {groups.last}: {numbers})"
        tables = [self._now_table(), self._sums_table()] if self.step else [self._sums_table()]
        return Scene(
            summary,
            self._sentence(),
            [curves, with_counts(self._sum_chart(numbers), groups.counts)],
            self._formulas(),
            tables,
            results=groups.results,
            prompt="" if self.step else "Select Next to go to the first event time.",
        )

    def _cursor(self, y: Axis) -> Line:
        """Mark the event time of this step. Step 0 has no event time, so its line is empty."""
        return shapes.upright(self.time if self.step else np.nan, y)

    def _sum_chart(self, numbers: str) -> Chart:
        x, drawn = self.groups.x, self.running[: 1 if len(self.names) == 2 else None]
        y = axis_over(min(0, drawn.min()), max(0, drawn.max()), "O − E so far", 5, 0.1)
        marks: dict[str, Mark] = {
            "zero": Line([x.low, x.high], [0, 0], "muted", 1, guide=True),
            "cursor": self._cursor(y),
        }
        styles = list(self.groups.curves)
        for group, sums in enumerate(drawn):
            name = self.test.groups[group]
            colour, dash = palette.series(styles.index(name)) if name in styles else ("muted", "solid")
            corners = shapes.staircase(
                self.terms.time[: self.step], sums[: self.step], 0, max(0, x.low), self.time
            )
            marks[f"sum {group}"] = Line(*corners, colour, 2, dash, name=name)
        return Chart(
            x, y, marks, f"The running total of observed minus expected events. {numbers}.", SUM_HEIGHT
        )

    def _now_table(self) -> Table:
        i = self.step - 1
        d, n, expected = (
            np.append(x[:, i], x[:, i].sum())
            for x in (self.terms.events, self.terms.at_risk, self.terms.expected)
        )
        rows = [
            [
                name,
                words.number(d[g]),
                words.number(n[g] - d[g]),
                words.number(n[g]),
                words.decimals(expected[g]),
            ]
            for g, name in enumerate([*self.names, "all"])
        ]
        caption = f"At {words.moment(self.time, self.groups.cohort.unit)}"
        colours = {"event": "event", "at risk": "at-risk"}
        return Table(
            ["group", "event", "no event", "at risk", "expected"],
            rows,
            caption,
            None,
            colours,
            words_first=True,
        )

    def _sums_table(self) -> Table:
        terms, so_far = self.terms, slice(self.step)
        observed, expected = (x[:, so_far] @ terms.weight[so_far] for x in (terms.events, terms.expected))
        variance = terms.variance[:, so_far].sum(axis=1)
        rows = [
            [
                name,
                words.decimals(o) if self.test.rho else words.number(o),
                words.decimals(e),
                words.signed(o - e),
                words.decimals(v),
            ]
            for name, o, e, v in zip(self.names, observed, expected, variance, strict=True)
        ]
        totals = "Weighted totals" if self.test.rho else "Totals"
        caption = f"{totals} so far: observed events O, expected events E and variance V"
        return Table(["group", "O", "E", "O − E", "V"], rows, caption, words_first=True)

    def _formulas(self) -> list[Formula]:
        if self.step == 0:
            return [
                [
                    "Expected events in a group = ",
                    ("events in all groups", "event"),
                    " × ",
                    ("the group's proportion of the risk set", "at-risk"),
                ]
            ]
        if not self.finished:
            return self._formulas_of_this_time()
        return [*self._formulas_of_the_test(), *self._formulas_of_this_time()]

    def _formulas_of_this_time(self) -> list[Formula]:
        terms, i = self.terms, self.step - 1
        d, n, own = (
            words.number(count)
            for count in (terms.events[:, i].sum(), terms.at_risk[:, i].sum(), terms.at_risk[0, i])
        )
        expected: Formula = [
            f"Expected events in {self.names[0]} at this time = ",
            (d, "event"),
            " × ",
            (f"{own}/{n}", "at-risk"),
            f" {words.equals(terms.expected[0, i])}",
        ]
        variance = f"This row adds {words.decimals(terms.variance[0, i])} to the variance V."
        if self.test.rho:
            variance += f" The weight of this time is {words.chance(terms.weight[i])}."
        return [expected, [variance]]

    def _formulas_of_the_test(self) -> list[Formula]:
        test = self.test
        statistic = f"{words.sign(test.statistic, places=2)} {words.decimals(test.statistic, 2)}"
        if len(self.names) > 2:
            formulas: list[Formula] = [[f"χ² {statistic}, which combines the O − E of all the groups"]]
        else:
            excess, variance = self.running[0, -1], test.variance[0, 0]
            working = f"({words.decimals(excess)})² / {words.decimals(variance)}"
            formulas = [[f"χ² = (O − E)² / V {words.sign(excess, variance, places=3)} {working} {statistic}"]]
        if not test.rho:
            simple = words.decimals(test.simple_statistic, 2)
            formulas.append([f"Many books add up (O − E)²/E over the groups instead, which gives {simple}."])
        return formulas

    def _sentence(self) -> str:
        if self.step == 0:
            return (
                "The null hypothesis is that the groups have the same survival function. If that is true, a group "
                "with half of the subjects at risk is expected to have half of the events at that time."
            )
        if self.finished:
            return (
                f"The {name_of_test(self.test.rho)} gives {chi_square_words(self.test)}. {self._conclusion()}"
            )
        terms, i = self.terms, self.step - 1
        excess = terms.excess[0, i]
        move = "stays at" if abs(excess) < 1e-12 else "rises to" if excess > 0 else "falls to"
        return (
            f"At {words.moment(self.time, self.groups.cohort.unit)}, the group {self.names[0]} has "
            f"{words.counted(terms.events[0, i], 'event')}. Under the null hypothesis, the expected number is "
            f"{words.decimals(terms.expected[0, i])}. So the group's {'weighted' if self.test.rho else 'running'} "
            f"total of observed minus expected events {move} {words.signed(self.running[0, i])}."
        )

    def _conclusion(self) -> str:
        if self.groups.has_cautions:
            return "Read the caution before you draw a conclusion from this result."
        if self.test.p_value < 0.05:
            return (
                "If the groups had the same survival function, a chi-square this large would be rare. "
                "So the data are evidence that the survival functions differ."
            )
        return (
            "Chance alone could give a chi-square this large, so the result is not statistically significant. "
            "This does not show that the groups have the same survival function."
        )

"""Each result as a line that sums it up and a table of finished text."""

from dataclasses import replace
from functools import singledispatch
from typing import Any

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.comparison import Comparison
from kmlearn.core.curve import Curve, QuantileRule
from kmlearn.core.hazard import CumulativeHazard
from kmlearn.core.incidence import Incidence
from kmlearn.core.intervals import IntervalMethod
from kmlearn.core.life_table import LifeTable
from kmlearn.core.logrank import LogRank
from kmlearn.core.result import Result
from kmlearn.core.text import listing
from kmlearn.core.tipping import TippingPoint
from kmlearn.scene.effect_table import effect_table
from kmlearn.scene.markup import caution_lines, printable, table_text
from kmlearn.scene.model import Table
from kmlearn.simulate.repeats import Repeats
from kmlearn.simulate.scenario import Scenario

WITHHELD = "not given (see the caution)"
_FOUR_DECIMALS = frozenset(
    {"survival", "std_err", "lower_95", "upper_95", "hazard", "incidence", "q", "p", "expected", "variance"}
    | {"truth", "limit", "mean", "bias", "spread", "coverage", "p_value"}
)


def result_table(result: Result, most_rows: int | None = 24) -> Table:
    """Write a result as a table of finished text. A long table keeps only its first and last rows."""
    if isinstance(result, Comparison):
        return effect_table(result)
    columns = result.as_columns()
    rows = len(next(iter(columns.values())))

    def cells(part: slice) -> list[tuple[str, ...]]:
        texts = ([_cell(name, value) for value in column[part].tolist()] for name, column in columns.items())
        return list(zip(*texts, strict=True))

    if most_rows is None or rows <= most_rows:
        return Table(list(columns), cells(slice(None)), headline(result))
    shown = [*cells(slice(5)), ("…",) * len(columns), *cells(slice(-5, None))]
    return Table(list(columns), shown, f"{headline(result)} Showing 10 of {rows:,} rows.".strip())


def result_text(result: Result, most_rows: int | None = 24, before: str = "", after: str = "") -> str:
    """Write a result as plain text, with any words to go before and after its headline.

    The cautions stand between the headline and the numbers, where a long table cannot bury them.
    """
    table = result_table(result, most_rows)
    top = printable(f"{before} {table.caption} {after}".strip())
    lines = [top, *caution_lines(result.cautions), table_text(replace(table, caption=""))]
    return "\n".join(filter(None, lines))


def _cell(name: str, value: Any) -> str:
    if isinstance(value, str):
        return words.clipped(value, 60)
    return words.decimals(value, 4) if name in _FOUR_DECIMALS else words.number(value)


def quantile_words(curve: Curve, p: float = 0.5, rule: QuantileRule = "first") -> str:
    """Write a quantile as a view shows it. One that a caution undercuts is withheld."""
    if is_undercut(curve, p):
        return WITHHELD
    time, unit = curve.quantile(p, rule), curve.cohort.unit
    if time is None:
        return f"not reached, so its estimate is longer than {words.duration(curve.last_time, unit)}"
    return words.duration(time, unit)


def quantile_interval_words(curve: Curve, p: float = 0.5, method: IntervalMethod = "log-log") -> str:
    """Write a quantile's 95% confidence interval. It is withheld whenever the quantile is."""
    if is_undercut(curve, p):
        return WITHHELD
    limits = curve.quantile_interval(p, method=method)
    if limits[0] is None and curve(curve.last_time) == 0:
        return words.UNDEFINED
    lower, upper = ("not reached" if limit is None else words.number(limit) for limit in limits)
    return lower if limits[0] is None else f"{lower} to {upper}"


def is_undercut(curve: Curve, p: float = 0.5) -> bool:
    """Say whether the curve's cautions begin before the curve has settled this quantile."""
    time = curve.quantile(p, "midpoint")  # the later of the two rules
    return (curve.last_time if time is None else time) >= curve.undercut_from


def given_words(curve: Curve) -> str:
    """Write the condition of a curve with late entry or a start: it describes only those who reach its beginning."""
    begin = curve.start or float(curve.cohort.entry.min())
    if not begin:
        return ""
    return f", among the subjects who reach {words.moment(begin, curve.cohort.unit)} without the event"


def chi_square_words(test: LogRank) -> str:
    freedom = words.counted(test.df, "degree of freedom", "degrees of freedom")
    return f"chi-square {words.decimals(test.statistic, 2)} on {freedom}, {words.p_value(test.p_value)}"


@singledispatch
def headline(result: Result) -> str:
    """Write the line that sums up a result."""
    return ""


@headline.register
def _cohort(cohort: Cohort) -> str:
    unit = f" Time is in {cohort.unit}." if cohort.unit else ""
    return f"Cohort of {words.describe(cohort)}.{unit} {cohort.note or ''}".strip()


@headline.register
def _curve(curve: Curve) -> str:
    cohort = curve.cohort
    pooled = f", {len(cohort.groups)} groups together" if len(cohort.groups) > 1 else ""
    size = words.counted(curve.follow_up.counted.sum(), "subject")
    events = words.counted(curve.events.sum(), "event")
    median = quantile_words(curve)
    return f"Kaplan-Meier estimate from {size} with {events}{pooled}{given_words(curve)}. The median is {median}."


@headline.register
def _hazard(hazard: CumulativeHazard) -> str:
    return "Nelson-Aalen estimate of the cumulative hazard."


@headline.register
def _incidence(incidence: Incidence) -> str:
    competing = listing(incidence.competing_causes[:10]) or "none"
    return f"Cumulative incidence of {incidence.cause} (Aalen-Johansen). Competing causes: {competing}."


@headline.register
def _life_table(table: LifeTable) -> str:
    return (
        "Life table. Each row estimates survival to just before the end of its interval. "
        "A subject who withdraws during an interval counts as half a subject at risk."
    )


@headline.register
def _logrank(test: LogRank) -> str:
    weighted = ""
    if test.rho == 1:
        weighted = ", with Peto's weights"
    elif test.rho:
        weighted = f", weighted by the pooled survival estimate to the power {words.number(test.rho)}"
    if test.strata > 1:
        weighted += f", in {test.strata:,} strata"
    return f"Log-rank test{weighted}: {chi_square_words(test)}."


@headline.register
def _tipping_point(tipping: TippingPoint) -> str:
    censored = (
        f"the {words.counted(tipping.of, 'censoring')} of the group “{words.clipped(tipping.group, 30)}”"
    )
    if tipping.before is not None:
        censored += f" before {words.moment(tipping.before, tipping.cohort.unit)}"
    if tipping.count == 0:
        return f"There is no tipping point, because the result is not significant: {words.p_value(tipping.p_value)}."
    if tipping.count is None:
        found = f"The result never tips, even if all of {censored} become events"
    else:
        found = f"The result tips when the first {tipping.count:,} of {censored} become events"
    return f"{found}: {words.p_value(tipping.p_value)}. This is a harsh what-if, and not an estimate."


@headline.register
def _scenario(scenario: Scenario) -> str:
    return f"Scenario {scenario.name}. {scenario.story}"


@headline.register
def _repeats(repeats: Repeats) -> str:
    return (
        f"{words.counted(len(repeats.estimates), 'study', 'studies')}. "
        "The coverage is the proportion of their 95% confidence intervals that contain the true value."
    )

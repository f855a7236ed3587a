"""Write the methods and the results as a paper would. Nothing that a caution undercuts is stated."""

import math
from collections.abc import Mapping

from kmlearn.core import words
from kmlearn.core.cautions import FEW_AT_RISK
from kmlearn.core.cohort import Cohort
from kmlearn.core.comparison import Comparison
from kmlearn.core.curve import Curve
from kmlearn.core.logrank import LogRank
from kmlearn.core.text import listing
from kmlearn.scene.effect_table import ratio_cells
from kmlearn.scene.result_tables import given_words, is_undercut, quantile_interval_words

# With more groups than this, the table gives each group's figures and the sentences do not repeat them.
_MAX_GROUPS_IN_WORDS = 4


def methods(
    cohort: Cohort, test: LogRank | None, comparison: Comparison | None, chosen_time: float | None
) -> str:
    """Say how the figures of the report were worked out. `chosen_time` is a time that came from the data."""
    sentences = [
        "We estimated the survival function by the Kaplan-Meier method, with pointwise 95% confidence intervals (CI) "
        "from Greenwood's formula on the log-log scale."
    ]
    if cohort.has_entry:
        sentences.append(
            "To allow for delayed entry, each subject was counted as at risk only after entering."
        )
    else:
        sentences.append("We estimated the median follow-up by the reverse Kaplan-Meier method.")
    if test is not None and has_p_value(test):
        sentences.append("We compared the groups by the log-rank test.")
    if comparison is not None and not math.isnan(comparison.hazard_ratio):
        kind = "cause-specific hazard ratio" if cohort.competing.any() else "hazard ratio"
        sentences.append(
            f"We estimated the {kind} (HR) by Cox's proportional hazards model, with Efron's method for ties."
        )
    if chosen_time is not None:
        sentences.append(
            f"The time of the comparison, {words.moment(chosen_time, cohort.unit)}, was chosen from the data, as the "
            f"last recorded time after which at least {FEW_AT_RISK} subjects were still followed in each group."
        )
    sentences.append("The analysis assumes that censoring is non-informative.")
    return " ".join(sentences)


def results(
    curves: Mapping[str, Curve], time: float | None, test: LogRank | None, comparison: Comparison | None
) -> str:
    """State the counts, the medians, the survival at a time, and the comparison."""
    size = sum(int(curve.follow_up.counted.sum()) for curve in curves.values())
    events = sum(int(curve.events.sum()) for curve in curves.values())
    sentences = [f"Of {words.counted(size, 'subject')}, {words.number(events)} had the event."]
    if len(curves) <= _MAX_GROUPS_IN_WORDS:
        if medians := [_median(name, curve) for name, curve in curves.items() if not is_undercut(curve)]:
            sentences.append(f"The median time to the event was {listing(medians)}.")
        if time is not None:
            sentences += _survival_at(curves, time)
    if comparison is not None and not math.isnan(comparison.hazard_ratio):
        first, second = (words.clipped(name, 60) for name in comparison.groups)
        value, interval = ratio_cells(comparison)
        sentences.append(
            f"The HR of the group “{first}” against the group “{second}” was {value} (95% CI {interval})."
        )
    if test is not None and has_p_value(test):
        sentences.append(f"The log-rank test gave {words.p_value(test.p_value)}.")
    return " ".join(sentences)


def has_p_value(test: LogRank) -> bool:
    """Say whether the cautions allow the test's p-value to be reported."""
    return not (test.few_expected or test.is_undercut)


def survival_cell(curve: Curve, time: float) -> str | None:
    """Write S(time) as a percentage with its interval. Return None where the curve does not support that."""
    value = curve(time)
    if time >= curve.undercut_from or time < curve.cohort.entry.min() or math.isnan(value):
        return None
    if value in (0, 1):  # Greenwood's formula gives no interval there
        return words.percent(value)
    lower, upper = map(words.percent, curve.interval_at(time))
    return f"{words.percent(value)} (95% CI {lower} to {upper})"


def _median(name: str, curve: Curve) -> str:
    time, interval = curve.median(), quantile_interval_words(curve)
    value = "not reached" if time is None else words.duration(time, curve.cohort.unit)
    limits = "" if curve.quantile_interval()[0] is None else f" (95% CI {interval})"
    return f"{value}{limits}{_whose(name, curve)}"


def _survival_at(curves: Mapping[str, Curve], time: float) -> list[str]:
    cells = {name: survival_cell(curve, time) for name, curve in curves.items()}
    parts = [f"{cell}{_whose(name, curves[name])}" for name, cell in cells.items() if cell]
    when = words.moment(time, next(iter(curves.values())).cohort.unit)
    return [f"At {when}, the estimated proportion without the event was {listing(parts)}."] if parts else []


def _whose(name: str, curve: Curve) -> str:
    return (f" in the group “{words.clipped(name, 60)}”" if name else "") + given_words(curve)

"""How large the difference between two groups is: the hazard ratio, and the differences in survival and in mean."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from kmlearn.core import cautions, cox, words
from kmlearn.core.arrays import Array
from kmlearn.core.cautions import FEW_AT_RISK, Caution
from kmlearn.core.cohort import Cohort, takes_a_cohort
from kmlearn.core.curve import Curve, checked_follow_up, estimate
from kmlearn.core.errors import DataError, check_number
from kmlearn.core.intervals import z_for
from kmlearn.core.logrank import LogRank, compare_groups
from kmlearn.core.result import Result
from kmlearn.core.risk_sets import FollowUp
from kmlearn.core.rounding import just_after
from kmlearn.core.text import listing


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result):
    """The first of two `groups` against the second.

    The differences are read at `time`, among the subjects who get as far as `start`. A measure that the data
    cannot support is NaN, and `cautions` says why.
    """

    groups: tuple[str, ...]
    time: float | None
    start: float
    test: LogRank
    curves: tuple[Curve, Curve]

    @property
    def p_value(self) -> float:
        """The p-value of the log-rank test."""
        return self.test.p_value

    @property
    def hazard_ratio(self) -> float:
        """Cox's estimate of the first group's hazard divided by the second group's, with Efron's rule for ties."""
        return math.exp(self._log_ratio[0])

    def hazard_ratio_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Give the confidence interval of the hazard ratio, by Wald's method on the log scale.

        Parameters
        ----------
        level : float
            The confidence level.

        Returns
        -------
        tuple of float
            The lower and upper limits.

        Examples
        --------
        >>> import kmlearn as km
        >>> trial = km.compare(km.dataset("lung"), time=365)
        >>> [round(limit, 2) for limit in trial.hazard_ratio_interval()]
        [1.23, 2.36]
        """
        lower, upper = np.exp(_symmetric_interval(*self._log_ratio, level))
        return float(lower), float(upper)

    @property
    def difference(self) -> float:
        """The first group's S(time) minus the second group's."""
        first, second = self.curves
        return first(self._readable_time) - second(self._readable_time)

    def difference_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Give the confidence interval of the difference in S(time), from Greenwood's standard errors.

        Parameters
        ----------
        level : float
            The confidence level.

        Returns
        -------
        tuple of float
            The lower and upper limits, kept between −1 and 1. They are NaN if a curve has reached 0.

        Examples
        --------
        >>> import kmlearn as km
        >>> trial = km.compare(km.dataset("lung"), time=365)
        >>> [round(limit, 2) for limit in trial.difference_interval()]
        [-0.34, -0.05]
        """
        errors = [curve.std_err_at(self._readable_time) for curve in self.curves]
        std_err = math.nan if self._groups_at_height(0) else math.hypot(*errors)
        lower, upper = np.clip(_symmetric_interval(self.difference, std_err, level), -1, 1)
        return float(lower), float(upper)

    @property
    def mean_difference(self) -> float:
        """The first group's mean time without the event, up to `time`, minus the second group's."""
        if math.isnan(time := self._readable_time):
            return math.nan
        first, second = self.curves
        return first.restricted_mean(time) - second.restricted_mean(time)

    def mean_difference_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Give the confidence interval of the difference in the mean up to `time`.

        Parameters
        ----------
        level : float
            The confidence level.

        Returns
        -------
        tuple of float
            The lower and upper limits. Neither is larger in size than the period from `start` to `time`.

        Examples
        --------
        >>> import kmlearn as km
        >>> trial = km.compare(km.dataset("lung"), time=365)
        >>> [round(limit) for limit in trial.mean_difference_interval()]
        [-85, -27]
        """
        if math.isnan(time := self._readable_time):
            return _symmetric_interval(math.nan, math.nan, level)
        std_err = math.hypot(*(curve.restricted_mean_std_err(time) for curve in self.curves))
        longest = time - self.start
        lower, upper = np.clip(_symmetric_interval(self.mean_difference, std_err, level), -longest, longest)
        return float(lower), float(upper)

    def as_columns(self) -> dict[str, Array]:
        measures = ("hazard_ratio", "difference", "mean_difference")
        lower, upper = np.array([getattr(self, f"{name}_interval")() for name in measures]).T
        return {
            "measure": np.array(measures, dtype=object),
            "time": np.array([np.nan, self.time, self.time], dtype=float),
            "estimate": np.array([getattr(self, name) for name in measures]),
            "lower_95": lower,
            "upper_95": upper,
        }

    @cached_property
    def _log_ratio(self) -> tuple[float, float]:
        if self.test.is_undercut:
            return math.nan, math.nan
        return cox.log_hazard_ratio(self.test.terms.at_risk, self.test.terms.events)

    @cached_property
    def _readable_time(self) -> float:
        """The time of the differences, or NaN if there is none or a caution undercuts it."""
        if self.time is None or self.time >= _undercut_from(self.test, self.curves):
            return math.nan
        return self.time

    def _groups_at_height(self, height: float) -> list[str]:
        return [
            words.clipped(name, 30)
            for name, curve in zip(self.groups, self.curves, strict=True)
            if curve(self._readable_time) == height
        ]

    def _find_cautions(self) -> list[Caution]:
        of_each_curve = {
            name: cautions.of_risk_sets(curve.follow_up)
            for name, curve in zip(self.groups, self.curves, strict=True)
        }
        sentences = [*self._ratio_cautions(), *self._difference_cautions()]
        return [*self.test._cautions, *cautions.named(of_each_curve), *map(Caution, sentences)]

    def _ratio_cautions(self) -> list[str]:
        if self.test.is_undercut:
            return []
        if math.isnan(self.hazard_ratio):
            terms = self.test.terms
            events = terms.events[:, (terms.at_risk > 0).all(axis=0)].sum(axis=1)
            spared = words.clipped(self.groups[events.argmin()], 30)
            return [
                f"There is no finite hazard ratio, because the group {spared} has no event "
                "while both groups are at risk."
            ]
        if self.test.follow_up.cohort.competing.any():
            return [
                "Because of the competing events, the hazard ratio compares the rates of the event among the subjects "
                "who are still at risk. It does not say which group has the higher risk of the event in the end."
            ]
        return []

    def _difference_cautions(self) -> list[str]:
        if math.isnan(time := self._readable_time):
            return [self._why_no_differences()]
        when, found = words.moment(time, self.curves[0].cohort.unit), []
        if at_zero := self._groups_at_height(0):
            found.append(
                f"By {when} the curve of {listing(at_zero)} has reached 0, where it has no standard error. "
                "So the difference in survival has no confidence interval. Choose an earlier time."
            )
        elif min(_at_risk(curve, time) for curve in self.curves) < FEW_AT_RISK:
            found.append(
                f"At {when}, at least one group has fewer than {FEW_AT_RISK} subjects at risk. "
                "So the confidence intervals of the differences in survival and in restricted mean may be too narrow."
            )
        at_one = self._groups_at_height(1)
        is_before_any_risk = time == 0 and len(at_one) == len(self.groups)
        if at_one and not is_before_any_risk:
            found.append(
                f"By {when} there is no event in {listing(at_one)}, so the formulas treat that survival as certain. "
                "It is not certain, and the two differences are less precise than they seem."
            )
        if self.test.strata > 1:
            found.append(
                "Only the hazard ratio and the p-value compare subjects within strata. "
                "The two differences compare the whole groups, so they can still be confounded."
            )
        return found

    def _why_no_differences(self) -> str:
        opening = "The differences in survival and in restricted mean are not given, because"
        if _undercut_from(self.test, self.curves) < np.inf:
            return f"{opening} they would be read from curves that have a caution."
        return (
            f"{opening} there is no time at which both groups have had an event "
            f"and still have {FEW_AT_RISK} subjects at risk."
        )


@takes_a_cohort
def compare(
    cohort: Cohort, *, time: float | None = None, strata: ArrayLike | None = None, start: float | None = None
) -> Comparison:
    """Measure how much two groups differ: the first of `cohort.groups` against the second.

    Parameters
    ----------
    cohort : Cohort
        The subjects, in exactly two groups.
    time : float
        When the curves are compared. By default, the last time at which each group has already had an event,
        still has at least 10 subjects at risk without the event, and has no caution that undercuts its curve. If
        there is no such time, the two differences are NaN.
    strata : sequence
        One value for each row. The hazard ratio and the test then compare only subjects with the same value.
    start : float
        Compare only the follow-up from this time on. With delayed entry, the curves begin no earlier than the
        time by which both groups have a subject.

    Returns
    -------
    Comparison
        It has `hazard_ratio`, `difference` in S(time) and `mean_difference` up to that time, a method for the
        confidence interval of each, the log-rank `p_value`, and `cautions`.

    References
    ----------
    Cox, D. R. (1972). Regression models and life-tables. Journal of the Royal Statistical Society B, 34, 187-220.

    Efron, B. (1977). The efficiency of Cox's likelihood function for censored data. Journal of the American
    Statistical Association, 72, 557-565.

    Examples
    --------
    >>> import kmlearn as km
    >>> trial = km.compare(km.dataset("leukaemia"))
    >>> trial.groups, round(trial.hazard_ratio, 2), trial.time, round(trial.difference, 2)
    (('6-MP', 'placebo'), 0.21, 7.0, 0.24)
    """
    follow_up = checked_follow_up(cohort, start=start)
    if len(cohort.groups) != 2:
        raise DataError(
            f"compare needs exactly two groups, and this cohort has {len(cohort.groups):,}. Name each row's group "
            "with Cohort(..., group=[...]), or keep two of the groups with cohort.select(...)."
        )
    return comparison_of(compare_groups(follow_up, 0, strata), time)


def comparison_of(test: LogRank, time: float | None = None) -> Comparison:
    """Add the sizes of the effect to a log-rank test of two groups."""
    start, curves = _curves_from_common_start(test.follow_up)
    if time is None:
        time = _last_sound_time(curves, _undercut_from(test, curves))
    else:
        time = _checked_time(time, start, curves)
    return Comparison(test.groups, time, start, test, curves)


def _curves_from_common_start(follow_up: FollowUp) -> tuple[float, tuple[Curve, Curve]]:
    """Estimate both curves from one time on. A curve that began later would have had less time to fall."""
    groups = [FollowUp(group, start=follow_up.start) for group in follow_up.cohort.by_group().values()]
    both_entered = max(float(group.cohort.entry[group.counted > 0].min()) for group in groups)
    start = max(both_entered, follow_up.start or 0)
    if both_entered > 0 and both_entered == start:
        # Those who enter at the start are not at risk at that very time, so no event at it may count.
        groups = [FollowUp(group.cohort.select(group.cohort.time > start), start=start) for group in groups]
    first, second = map(estimate, groups)
    return start, (first, second)


def _undercut_from(test: LogRank, curves: tuple[Curve, Curve]) -> float:
    of_rows = (caution.undercuts_from for caution in cautions.of_rows(test.follow_up))
    return min(*of_rows, *(curve.undercut_from for curve in curves))


def _last_sound_time(curves: tuple[Curve, Curve], before: float) -> float | None:
    """Find the last time at which both groups have had an event and still have enough subjects at risk."""
    times = np.union1d(*(curve.sets.at_exits().time for curve in curves))
    is_sound = times < before
    for curve in curves:
        counts = curve.risk_table(times)
        # Stopping at the very event that leaves too few would pick a moment when that curve has just fallen.
        remaining = counts["at_risk"] - np.diff(counts["events_before"], append=curve.events.sum())
        is_sound &= (remaining >= FEW_AT_RISK) & (counts["events_before"] > 0) & (curve(times) > 0)
    return float(times[is_sound][-1]) if is_sound.any() else None


def _checked_time(time: float, start: float, curves: tuple[Curve, Curve]) -> float:
    time, end = check_number("time", time), min(curve.known_until for curve in curves)
    if time < start:
        raise DataError(
            f"time is {time:g}, but the curves are compared from {start:g} on. Give a later time."
        )
    if time > just_after(end):
        raise DataError(
            f"time is {time:g}, but the follow-up of one group ends at {end:g}, and nothing is known of its curve "
            f"after that. Give {end:g} or less."
        )
    return time


def _at_risk(curve: Curve, time: float) -> int:
    return int(curve.risk_table([time])["at_risk"][0])


def _symmetric_interval(value: float, std_err: float, level: float) -> tuple[float, float]:
    # A standard error of 0 means that there is no information, and not that there is certainty.
    margin = z_for(level) * (std_err or math.nan)
    return value - margin, value + margin

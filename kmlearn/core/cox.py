"""Cox's estimate of the hazard ratio of two groups, with Efron's rule for tied events.

Suppose that the first group's hazard is r times the second group's. An event among n₁ + n₂ subjects at risk then
falls in the first group with the chance r n₁ / (r n₁ + n₂). Cox's estimate is the ratio r for which these chances
add up to the number of events that the first group really had.

When d events are tied, their order is not known. Efron's rule takes them one after another, and after each one it
removes a d-th of every subject who has the event at that time from the risk set.
"""

import math

import numpy as np

from kmlearn.core.arrays import Array

# Tied events up to this number are added one by one. An integral stands for the rest of a larger tie.
_MAX_EXACT_TIES = 64
_MAX_LOG_RATIO = 80.0


def log_hazard_ratio(at_risk: Array, events: Array) -> tuple[float, float]:
    """Return the logarithm of the ratio and its standard error. Both are NaN if no finite ratio fits the data.

    Each array has the two groups on its first axis, and the event times of all strata on its second.

    >>> estimate, std_err = log_hazard_ratio(np.array([[2, 1], [1, 1]]), np.array([[1, 0], [0, 1]]))
    >>> round(math.exp(estimate), 4)  # 2r/(2r + 1) + r/(r + 1) = 1 gives r = 1/√2
    0.7071
    """
    # A time at which only one group is at risk says nothing about the ratio.
    shared = (at_risk > 0).all(axis=0)
    n, d = at_risk[:, shared].astype(float), events[:, shared].astype(float)
    if not d.sum(axis=1).all():
        return math.nan, math.nan

    # Newton's method. A step that would leave the range known to hold the answer halves that range instead.
    low, high, estimate = -_MAX_LOG_RATIO, _MAX_LOG_RATIO, 0.0
    for _ in range(200):
        expected, information = _expected_events(n, d, math.exp(estimate))
        excess = d[0].sum() - expected
        step = excess / information if information > 0 else math.inf
        if abs(step) < 1e-11 or high - low < 1e-11:
            break
        if excess > 0:
            low = estimate
        else:
            high = estimate
        estimate = estimate + step if low < estimate + step < high else (low + high) / 2
    return estimate, 1 / math.sqrt(information) if information > 0 else math.inf


def _expected_events(n: Array, d: Array, ratio: float) -> tuple[float, float]:
    """Return the number of events that the first group expects under this ratio, and its variance."""
    tied = d.sum(axis=0)
    # What each group loses from its weight in the risk set after each tied event, and what it has at the end.
    weights = np.array([[ratio], [1.0]])
    loses, keeps = weights * d / tied, weights * (n - d)

    exact = np.minimum(tied, _MAX_EXACT_TIES).astype(np.intp)
    slot = np.repeat(np.arange(len(tied)), exact)
    to_come = np.arange(len(slot)) - np.repeat(exact.cumsum() - exact, exact) + 1
    left = keeps[:, slot] + to_come * loses[:, slot]
    chances = left / left.sum(axis=0)
    expected, variance = chances[0].sum(), (chances[0] * chances[1]).sum()

    if (large := tied > _MAX_EXACT_TIES).any():
        more_expected, more_variance = _rest_of_large_ties(loses[:, large], keeps[:, large], tied[large])
        expected, variance = expected + more_expected, variance + more_variance
    return float(expected), float(variance)


def _rest_of_large_ties(loses: Array, keeps: Array, tied: Array) -> tuple[float, float]:
    """Add up the terms that are not taken one by one, in a time that does not depend on their number.

    With k events to come, the first group's chance is `share + gap / (offset + k)`. The sums of 1/x and 1/x² over
    a run of x follow from the Euler-Maclaurin formula, to about nine digits.
    """
    share, other_share = loses / loses.sum(axis=0)
    offset = keeps.sum(axis=0) / loses.sum(axis=0)
    gap = (keeps[0] * other_share - keeps[1] * share) / loses.sum(axis=0)
    terms = tied - _MAX_EXACT_TIES
    low, high = offset + _MAX_EXACT_TIES + 0.5, offset + tied + 0.5
    inverses = np.log1p(terms / low) + (high**-2 - low**-2) / 24
    squares = terms / (low * high) + (high**-3 - low**-3) / 12
    expected = terms * share + gap * inverses
    variance = terms * share * other_share + gap * (other_share - share) * inverses - gap**2 * squares
    return expected.sum(), variance.sum()

"""The Kaplan-Meier estimator, as in lesson 2.

At each event time, n subjects are at risk and d of them have the event. The chance of getting past that
time is 1 - d/n, and the chance of getting past all of them so far is the product.

    >>> import numpy as np
    >>> survival(n=np.array([10, 9, 4]), d=np.array([1, 1, 1])).round(3).tolist()
    [0.9, 0.8, 0.6]

The censored appear in neither formula. They count in n for as long as they are seen, and then they leave.
"""

import numpy as np

from kmlearn.core.arrays import Array, ratio


def survival(n: Array, d: Array) -> Array:
    """S(t_i) = (1 - d_1/n_1) × ... × (1 - d_i/n_i)"""
    factors = 1 - ratio(d, n)
    return factors.cumprod(axis=-1)


def greenwood_terms(n: Array, d: Array) -> Array:
    """d / (n (n - d)): what each event time adds to the uncertainty."""
    return ratio(d, np.multiply(n, n - d, dtype=float))


def std_err(s: Array, n: Array, d: Array) -> Array:
    """Greenwood's formula: S times the square root of the sum of the terms so far."""
    return s * np.sqrt(greenwood_terms(n, d).cumsum(axis=-1))

"""Redistribution to the right: the same curve, reached by passing on the weight of the censored.

Everybody starts with a weight of 1/n. At an event the curve falls by the subject's weight. A censored
subject's weight is shared equally among those who are still at risk.
"""

from collections.abc import Sequence
from fractions import Fraction

from kmlearn.core.steps import Step, readable


def weights(steps: Sequence[Step]) -> list[Fraction | float]:
    """The weight of each subject still at risk: at the start, and then after each step.

    The steps must include the censorings, and nobody may enter late.
    """
    history = [readable(Fraction(1, steps[0].at_risk))]
    for step in steps:
        weight, heirs = history[-1], step.at_risk - step.events - step.censored
        history.append(readable(weight + step.censored * weight / heirs) if heirs else weight)
    return history

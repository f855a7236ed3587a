"""Simulate a trial whose two arms lose patients for different reasons, and work out where its result lands."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.cohort import Cohort
from kmlearn.core.logrank import p_values, terms_of
from kmlearn.core.risk_sets import count_risk_sets
from kmlearn.simulate.catalogue import POPULATION
from kmlearn.simulate.limits import LargeStudy
from kmlearn.simulate.losses import Leaving, Loss
from kmlearn.simulate.population import DRAWS, Population, uniforms
from kmlearn.simulate.repeats import OnProgress, check_size, chunks
from kmlearn.simulate.study import UNIT
from kmlearn.simulate.trials import LEVEL

MONTHS = 30
# A cohort sorts its groups by name. With these names, every comparison is of the drug against the control.
DRUG, CONTROL = "active drug", "control"

_PATIENTS = Population(**{name: parameter.default for name, parameter in POPULATION.items()})
_MIDPOINTS = (np.arange(600) + 0.5) * MONTHS / 600


@dataclass(frozen=True)
class Findings:
    """The proportions of trials with a log-rank p under 0.05, by the arm that looks better."""

    benefit: float
    harm: float


@dataclass(frozen=True)
class DropoutTrial:
    """`hazard_ratio` is what a very large trial would find if nobody dropped out of either arm."""

    hazard_ratio: float
    drug_dropout: Leaving
    control_dropout: Leaving

    @cached_property
    def arms(self) -> dict[str, LargeStudy]:
        """Each arm's patients and its way of losing them."""
        return {
            DRUG: LargeStudy(_treated_patients(self.hazard_ratio), self.drug_dropout),
            CONTROL: LargeStudy(_PATIENTS, self.control_dropout),
        }

    def hazard_ratio_limit(self) -> float:
        """Give the value that Cox's hazard ratio approaches as the trial grows."""
        drug, control = map(_expected, self.arms.values())
        ratio = 1.0
        for _ in range(8):  # the weights depend on the ratio only a little, so this settles quickly
            ratio = _weighted_quotient(drug, control, ratio)
        return ratio

    def sample(self, n: int, seed: int) -> Cohort:
        """Simulate one trial with n patients in each arm. A seed gives the same patients in every such trial."""
        time, event = self._follow_up(n, seed, range(1))
        return Cohort(time[0], event[0], group=np.repeat([DRUG, CONTROL], n), unit=UNIT)

    def repeat(self, n: int, trials: int, seed: int, progress: OnProgress | None = None) -> Findings:
        """Simulate many trials, and count those that find a benefit and those that find harm."""
        check_size(2 * n, trials)
        benefits = harms = 0
        for run in chunks(trials, 2 * n, progress):
            time, event = self._follow_up(n, seed, run)
            on_drug = np.broadcast_to(np.arange(2 * n) < n, time.shape)
            terms = terms_of([count_risk_sets(time, event, arm) for arm in (on_drug, ~on_drug)], rho=0)
            excess = terms.excess[0].sum(axis=-1)[p_values(terms) < LEVEL]
            benefits += int((excess < 0).sum())
            harms += int((excess > 0).sum())
        return Findings(benefits / trials, harms / trials)

    def _follow_up(self, n: int, seed: int, run: range) -> tuple[Array, Array]:
        """Give the times and events of some trials, each with its drug arm first."""
        draws = np.split(uniforms(seed, run.start, len(run), 2 * n, DRAWS), 2, axis=1)
        records = [
            arm.loss.records(arm.population.patients(part))
            for arm, part in zip(self.arms.values(), draws, strict=True)
        ]
        time = np.concatenate([each.time for each in records], axis=-1)
        event = np.concatenate([each.event for each in records], axis=-1)
        return np.minimum(time, MONTHS), event & (time <= MONTHS)


@lru_cache(64)
def _treated_patients(hazard_ratio: float) -> Population:
    """Multiply every patient's hazard by the one factor that gives the whole arm this hazard ratio.

    The factor is a little further from 1 than the ratio, because the arm that does better keeps more sick patients.
    """
    control = _expected(LargeStudy(_PATIENTS, Loss()))

    def treated(log_factor: float) -> Population:
        factor = math.exp(log_factor)
        return replace(
            _PATIENTS, sick_hazard=factor * _PATIENTS.sick_hazard, well_hazard=factor * _PATIENTS.well_hazard
        )

    def error(log_factor: float) -> float:
        drug = _expected(LargeStudy(treated(log_factor), Loss()))
        return math.log(_weighted_quotient(drug, control, hazard_ratio) / hazard_ratio)

    # The secant method. It starts from a factor of 1, whose quotient is 1, and from the ratio itself.
    before, error_before, now = 0.0, -math.log(hazard_ratio), math.log(hazard_ratio)
    while abs(error_now := error(now)) > 1e-9:
        slope = (error_now - error_before) / (now - before)
        before, error_before, now = now, error_now, now - error_now / slope
    return treated(now)


class _Expected(NamedTuple):
    """The density of one arm's recorded events, and its proportion at risk, through the trial."""

    events: Array
    at_risk: Array


@lru_cache(16)  # the control arm stays the same while the drug's effect is changed
def _expected(arm: LargeStudy) -> _Expected:
    return _Expected(
        arm.total(arm.loss.event_density, _MIDPOINTS), arm.total(arm.loss.in_risk_set, _MIDPOINTS)
    )


def _weighted_quotient(first: _Expected, second: _Expected, ratio: float) -> float:
    """Cox's equation for two arms of one size says that this quotient equals the ratio."""
    weight = 1 / (ratio * first.at_risk + second.at_risk)
    return float(weight @ (first.events * second.at_risk) / (weight @ (second.events * first.at_risk)))

"""Where each analysis lands as the study grows, from the mathematics and not from simulation."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce

import numpy as np

from kmlearn.core.arrays import Array, ratio
from kmlearn.simulate.losses import LateEntry, Loss
from kmlearn.simulate.population import HealthClass, Population

ByClass = Callable[[HealthClass, Array], Array]

FOREVER = 1e8  # months: at the lowest hazard allowed, nobody lasts this long


@cache
def _quadrature() -> tuple[Array, Array, Array]:
    """Gauss-Legendre nodes and weights on 0 to 1, and pieces short enough for every rate that is allowed."""
    nodes, weights = np.polynomial.legendre.leggauss(6)
    return (nodes + 1) / 2, weights / 2, np.geomspace(1e-3, FOREVER, 240)


@dataclass(frozen=True)
class LargeStudy:
    """A study with infinitely many patients. Each analysis of `core.analyses` has a method of the same name."""

    population: Population
    loss: Loss

    def total(self, by_class: ByClass, t: Array) -> Array:
        """Average a function over the health classes, by their proportions at the start."""
        return reduce(np.add, (health.share * by_class(health, t) for health in self.population.classes))

    def truth(self, t: Array) -> Array:
        return self.total(self.loss.truth, t)

    def sick_share(self, t: Array, among: Loss) -> Array:
        """Give the proportion of the risk set that is sick. It is NaN where nobody is left."""
        everybody = self.total(among.in_risk_set, t)
        sick = self.total(lambda health, t: health.sick * among.in_risk_set(health, t), t)
        return np.where(everybody > 0, ratio(sick, everybody), np.nan)

    def kaplan_meier(self, t: Array) -> Array:
        # Entry is unrelated to health, so the risk sets that respect it are fair samples.
        return self.truth(t) if isinstance(self.loss, LateEntry) else self.entry_ignored(t)

    def entry_ignored(self, t: Array) -> Array:
        return self._product(self.loss.event_density, self.loss.in_risk_set, t)

    def censored_as_survivors(self, t: Array) -> Array:
        return 1 - self._recorded_events(t)

    def censored_dropped(self, t: Array) -> Array:
        ever = self._recorded_events(np.array(FOREVER))
        return np.maximum(1 - self._recorded_events(t) / ever, 0) if ever else np.full(t.shape, np.nan)

    def censored_as_events(self, t: Array) -> Array:
        return self.total(self.loss.in_risk_set, t)

    def stratified(self, t: Array) -> Array:
        return self.total(
            lambda health, t: np.where(self._present(health, t), self.class_curve(health, t), np.nan), t
        )

    def weighted(self, t: Array) -> Array:
        def restored(health: HealthClass, t: Array) -> Array:
            return self.class_curve(health, t) * self._present(health, t)

        return self._product(
            lambda health, t: self.loss.noticed * health.hazard * restored(health, t), restored, t
        )

    def one_minus_km(self, t: Array) -> Array:
        return 1 - self.kaplan_meier(t)

    def cumulative_incidence(self, t: Array) -> Array:
        return self.truth(t)

    def class_curve(self, health: HealthClass, t: Array) -> Array:
        return np.exp(-self.loss.noticed * health.hazard * t)

    def _present(self, health: HealthClass, t: Array) -> Array:
        """Whether the class still has anybody followed, up to and including its last moment."""
        return self.loss.followed(health, t * (1 - 1e-12) - 1e-12) > 0

    def _recorded_events(self, t: Array) -> Array:
        return self._integral(lambda u: self.total(self.loss.event_density, u), t)

    def _product(self, events: ByClass, at_risk: ByClass, t: Array) -> Array:
        """Give the limit of a product-limit estimate: exp(−∫ events / at risk), for as long as anybody is followed."""
        survival = np.exp(-self._integral(lambda u: ratio(self.total(events, u), self.total(at_risk, u)), t))
        return np.where((t == 0) | (self.total(self._present, t) > 0), survival, np.nan)

    def _integral(self, function: Callable[[Array], Array], t: Array) -> Array:
        """Integrate a function from 0 to each time."""
        nodes, weights, pieces = _quadrature()
        edges = np.unique(np.concatenate([[0], pieces, self.loss.corners, t.ravel()]))
        edges = edges[edges <= t.max(initial=0)]
        widths = np.diff(edges)
        areas = function(edges[:-1, None] + widths[:, None] * nodes) @ weights * widths
        return np.concatenate([[0], areas.cumsum()])[edges.searchsorted(t)]

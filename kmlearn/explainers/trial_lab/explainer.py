"""TrialLab: switch on dropout in each arm of a trial, and see what happens to its result."""

from dataclasses import replace
from typing import Any, Literal

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.comparison import Comparison, comparison_of
from kmlearn.core.errors import DataError, check_choice
from kmlearn.core.logrank import compare_groups
from kmlearn.core.risk_sets import FollowUp
from kmlearn.core.tipping import TippingPoint, tipping_point_of
from kmlearn.explainers import traits
from kmlearn.explainers.base import action, when_set
from kmlearn.explainers.tasks.tutored import Tutored
from kmlearn.explainers.trial_lab import as_published, one_trial, repeated, tipping
from kmlearn.explainers.trial_lab.dropout import PATTERNS, story
from kmlearn.scene.axes import on_grid, picking_step
from kmlearn.scene.controls import Button, ControlRow, row
from kmlearn.scene.model import Controls, Scene
from kmlearn.simulate.dropout_trial import MONTHS, DropoutTrial, Findings

TrialView = Literal["trial", "repeat", "published", "tipping"]
VIEWS: dict[TrialView, str] = {
    "trial": "One trial",
    "repeat": "Many trials",
    "published": "What a reader sees",
    "tipping": "Tipping point",
}
_VIEWS_OF_REAL_DATA: tuple[TrialView, ...] = ("published", "tipping")
SIZES = (50, 100, 200, 400, 1000, 2000)
LOWEST_RATIO, HIGHEST_RATIO = 0.5, 1.5


def _as_two_groups(name: str, value: object) -> Cohort:
    cohort = traits.as_cohort(name, value)
    if len(cohort.groups) != 2:
        raise DataError(
            f"A trial has two arms, and these data have {words.counted(len(cohort.groups), 'group')}. "
            "Give each row the name of its arm, or keep only two of the groups."
        )
    return cohort


def _compared(cohort: Cohort) -> Comparison:
    return comparison_of(compare_groups(FollowUp(cohort), rho=0))


def _tipping_point(cohort: Cohort, group: str, before: float | None) -> TippingPoint:
    return tipping_point_of(FollowUp(cohort), group, before)


class TrialLab(Tutored):
    """Switch on dropout in each arm of a trial, watch the hazard ratio, and find where a result tips."""

    cohort = traits.Trait[Cohort | None](
        None,
        _as_two_groups,
        "Cohort",
        "Real data with two groups, in place of a simulated trial.",
        optional=True,
    )
    view = traits.choice(
        "trial",
        VIEWS,
        "One trial beside the truth, many trials, the figure of a paper, or the tipping point.",
    )
    hazard_ratio = traits.number(
        1, LOWEST_RATIO, HIGHEST_RATIO, "The drug's true effect, if nobody drops out."
    )
    drug_dropout = traits.choice("none", PATTERNS, "Who drops out of the drug arm.")
    control_dropout = traits.choice("none", PATTERNS, "Who drops out of the control arm.")
    n = traits.whole(400, "The patients in each arm of one trial.", SIZES[0], SIZES[-1])
    seed = traits.whole(2, "The seed of the simulated patients.")
    group = traits.Trait[str | None](
        None,
        lambda _, value: str(value),
        "str",
        "The group whose censorings are changed into events. By default, the group that did better.",
        optional=True,
    )
    before = traits.optional_number(
        "Only censorings before this time are changed. In a simulation, 30 months."
    )
    changed = traits.whole(0, "How many censorings are changed into events.")

    def __init__(self, cohort: Cohort | None = None, **settings: Any) -> None:
        if cohort is not None:
            settings.setdefault("view", "tipping")
        super().__init__(cohort=cohort, **settings)

    @property
    def _trial(self) -> DropoutTrial:
        patterns = PATTERNS[self.drug_dropout], PATTERNS[self.control_dropout]
        return self._cached("trial", DropoutTrial, self.hazard_ratio, *(each.rates for each in patterns))

    @property
    def _data(self) -> Cohort:
        if self.cohort is not None:
            return self.cohort
        return self._cached("sample", DropoutTrial.sample, self._trial, self.n, self.seed)

    @property
    def _comparison(self) -> Comparison:
        return self._cached("comparison", _compared, self._data)

    @property
    def _group_to_change(self) -> str:
        test = self._comparison.test
        better = test.groups[(test.observed - test.expected).argmin()]
        return better if self.group is None else check_choice("group", self.group, test.groups)

    @property
    def _changed_before(self) -> float | None:
        """In a simulation, those who are censored because the trial ends are no suspects."""
        return MONTHS if self.before is None and self.cohort is None else self.before

    @property
    def _tipping(self) -> TippingPoint:
        return self._cached(
            "tipping", _tipping_point, self._data, self._group_to_change, self._changed_before
        )

    @when_set("cohort")
    def _forget_the_choices(self) -> None:
        self.group = self.before = None
        if self.cohort is not None and self.view not in _VIEWS_OF_REAL_DATA:
            self.view = "tipping"

    @when_set("cohort", "hazard_ratio", "drug_dropout", "control_dropout", "n", "seed", "group", "before")
    def _undo_the_changes(self) -> None:
        self.changed = 0

    def _settle(self) -> None:
        if self.cohort is not None:
            check_choice("With real data, view", self.view, _VIEWS_OF_REAL_DATA)
        if self.view == "tipping":
            self.changed = min(self.changed, self._tipping.of)

    def _scene(self) -> Scene:
        if self.view == "tipping":
            return tipping.scene(self._tipping, self.changed)
        if self.view == "published":
            return as_published.scene(self._comparison)
        told = story(self.hazard_ratio, self.drug_dropout, self.control_dropout)
        if self.view == "repeat":
            return repeated.scene(
                self._trial, self._cached("repeats", self._repeat, self._trial, self.seed), told
            )
        return one_trial.scene(self._trial, self._comparison, told)

    def _repeat(self, trial: DropoutTrial, seed: int) -> dict[int, Findings]:
        return repeated.simulate(trial, seed, self.on_progress)

    def _controls(self) -> Controls:
        views = VIEWS if self.cohort is None else {view: VIEWS[view] for view in _VIEWS_OF_REAL_DATA}
        tabs = [row(self._tabs({str(view): title for view, title in views.items()}))]
        if self.view == "tipping":
            return Controls(tabs, self._tipping_controls())
        return Controls(tabs, self._simulation_controls() if self.cohort is None else [])

    def _simulation_controls(self) -> list[ControlRow]:
        titles = {name: pattern.title for name, pattern in PATTERNS.items()}
        dropout = row(
            self._menu("Who drops out of the drug arm?", "drug_dropout", titles),
            self._menu("Who drops out of the control arm?", "control_dropout", titles),
        )
        # Thousands of trials take too long to redo at every position of a drag.
        effect = self._slider(
            "True HR", "hazard_ratio", LOWEST_RATIO, HIGHEST_RATIO, 0.05, live=self.view != "repeat"
        )
        if self.view == "repeat":
            return [dropout, row(effect)]
        size = self._menu("Patients in each arm", "n", {n: f"{n:,}" for n in sorted({*SIZES, self.n})})
        return [dropout, row(effect, size, Button("New patients", ("reseed",)))]

    def _tipping_controls(self) -> list[ControlRow]:
        last = float(self._data.time.max())
        step = picking_step(last or 1)
        past_the_end = on_grid(last + step, step, 0, last + 2 * step)
        group = self._menu("Group", "group", {name: words.clipped(name, 30) for name in self._data.groups})
        before = self._slider("Only those censored before", "before", 0, past_the_end, step)
        return [
            row(
                Button("One fewer", ("change_more", -1), key="one_fewer"),
                Button("One more", ("change_more", 1), "primary", key="one_more"),
                self._slider("Changes", "changed", 0, max(1, self._tipping.of), 1),
            ),
            row(
                replace(group, value=self._group_to_change),
                replace(before, value=past_the_end if self._changed_before is None else self._changed_before),
            ),
        ]

    @action
    def _change_more(self, more: int) -> None:
        self.changed = max(0, self.changed + more)

    @action
    def _reseed(self) -> None:
        self.seed += 1

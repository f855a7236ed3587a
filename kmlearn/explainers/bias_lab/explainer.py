"""BiasLab's settings, actions and controls. The other modules of this package draw its views."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from kmlearn.core.cohort import Cohort
from kmlearn.core.errors import DataError, check_choice, check_number
from kmlearn.core.text import listing
from kmlearn.explainers import traits
from kmlearn.explainers.base import action, when_set
from kmlearn.explainers.bias_lab import (
    arriving,
    bounds,
    by_hand,
    classes,
    hidden,
    one_study,
    repeated,
    side_by_side,
    ten_patients,
    two_worlds,
)
from kmlearn.explainers.bias_lab.common import FIRST_SEED, GRID, HORIZON, STYLES, TIME_STEP, Situation, style
from kmlearn.explainers.tasks.tutored import Tutored
from kmlearn.scene.axes import on_grid, picking_step
from kmlearn.scene.controls import (
    Button,
    Checkbox,
    Control,
    ControlRow,
    Drag,
    Menu,
    Slider,
    row,
    stops,
)
from kmlearn.scene.model import Controls, Scene
from kmlearn.simulate import catalogue
from kmlearn.simulate.repeats import Repeats
from kmlearn.simulate.scenario import Scenario, ScenarioName

VIEWS = {
    "study": "One study",
    "hidden": "What the study missed",
    "repeat": "Repeat the study",
    "classes": "Sick and healthy",
    "analyses": "Compare analyses",
    "bounds": "Best and worst case",
    "worlds": "Two worlds",
    "by_hand": "Choose who drops out",
    "ten_patients": "Ten patients",
}
GUESSES = {"too high": "Too high", "too low": "Too low", "right": "About right"}
SIZES = (20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000)
K_STOPS = (0, 0.1, 0.2, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 7, 10, 20, math.inf)
_SWITCH_NAMES = {"delayed_entry": "Delay", "competing_event": "Other deaths"}
STUDIES = 1000


def _check_analyses(name: str, value: Any) -> tuple[str, ...]:
    listed = value if isinstance(value, list | tuple) else [value]
    return tuple(check_choice(name, analysis, STYLES) for analysis in listed)


def _check_views(name: str, value: Any) -> tuple[str, ...]:
    listed = value if isinstance(value, list | tuple) else [value]
    return tuple(check_choice(name, view, VIEWS) for view in listed)


def _check_k(name: str, value: Any) -> float:
    return math.inf if isinstance(value, float) and value == math.inf else check_number(name, value)


class BiasLab(Tutored):
    """Simulate dropout and other problems of a study, and compare the estimate with the true curve."""

    scenario = traits.choice(
        "random_loss", catalogue.RECIPES, "How patients are lost. The constructor also takes a `km.scenario`."
    )
    cohort = traits.Trait[Cohort | None](
        None,
        traits.as_cohort,
        "Cohort or str",
        "Real data, for which only the bounds are shown.",
        optional=True,
    )
    view = traits.choice("study", VIEWS, "What is shown. Not every view fits every scenario.")
    views = traits.Trait[tuple[str, ...] | None](
        None,
        _check_views,
        "sequence of str",
        "The views that have a tab, beside the one on show. By default, all that fit the scenario.",
        optional=True,
    )
    censoring = traits.flag(True, "False switches the loss off.")
    strength = traits.optional_number("The scenario's first parameter. By default, the scenario's own.")
    time = traits.optional_number("When the curves are read. By default, 12 months.")
    n = traits.whole(200, "The patients in a study.", SIZES[0], SIZES[-1])
    seed = traits.whole(FIRST_SEED, "The seed of the study.")
    revealed = traits.flag(True, "False asks for a guess before it shows the estimate.")
    analysis = traits.Trait[str | None](
        None,
        partial(check_choice, choices=STYLES),
        "str",
        "The analysis that the view 'repeat' uses.",
        optional=True,
    )
    analyses = traits.Trait[tuple[str, ...] | None](
        None,
        _check_analyses,
        "sequence of str",
        "The analyses that the view 'analyses' draws.",
        optional=True,
    )
    k = traits.Trait[float](
        1, _check_k, "float", "The hazard of censored subjects, as a multiple of the hazard of the others."
    )
    studies = traits.whole(
        STUDIES,
        f"In the view 'repeat', up to {arriving.MAX_STUDIES} are drawn one by one. A larger number shows all 1,000.",
        1,
        STUDIES,
    )
    leaves = traits.Trait[by_hand.Leaves](
        (),
        by_hand.as_leaves,
        "dict",
        "In the view 'by_hand', the month in which each patient drops out, as in {3: 2}.",
    )
    weighted = traits.flag(False, "In the view 'by_hand', a block goes only to patients of the same class.")
    _patient = 1
    _own_rates: Mapping[str, Mapping[str, float]] = {}
    _population: Mapping[str, float] = {}
    _wording: Mapping[str, Mapping[str, Any]] = {}
    _guess_said, _met = "", frozenset[str]()

    def __init__(self, scenario: str | Scenario | Cohort = "random_loss", **settings: Any) -> None:
        if isinstance(scenario, Scenario):
            self._keep_rates_and_words(scenario)
            scenario = scenario.name
        is_data = not isinstance(scenario, str) or scenario.lstrip()[:1].isdigit()
        given = {"cohort" if is_data else "scenario": scenario, **settings}
        if given.get("cohort") is not None and given.get("view", "study") == "study":
            given["view"] = "bounds"
        super().__init__(**given)
        unused = [
            name
            for name in settings
            if name not in ("cohort", "time", "k", "tasks") and settings[name] != "bounds"
        ]
        if self.cohort is not None and unused:
            warnings.warn(
                f"Real data have no known truth, so the lab shows only the view 'bounds', and {listing(unused)} "
                f"{'is' if len(unused) == 1 else 'are'} not used.",
                stacklevel=3,
            )

    def _keep_rates_and_words(self, scenario: Scenario) -> None:
        self._own_rates = {scenario.name: dict(scenario.parameters)}
        self._population = {name: scenario.parameters[name] for name in catalogue.POPULATION}
        # The unit serves for every scenario, and the story only for its own.
        self._wording = {name: {"unit": scenario.unit} for name in catalogue.RECIPES} | {
            scenario.name: scenario.wording
        }

    @action
    def _use_scenario(self, scenario: Scenario) -> None:
        """Show a scenario that has its own rates. A task needs this, because the trait takes only a name."""
        self._keep_rates_and_words(scenario)
        self.update(scenario=scenario.name, strength=None)

    @property
    def arguments(self) -> dict[str, Any]:
        if self.cohort is not None:
            return {"cohort": self.cohort, "time": self.time, "k": self.k}
        own = catalogue.scenario(self.scenario, **self._given)
        is_own = own.wording or own.parameters != catalogue.scenario(self.scenario).parameters
        return super().arguments | ({"scenario": own} if is_own else {})

    @property
    def _recipe(self) -> catalogue.Recipe:
        return catalogue.RECIPES[self.scenario]

    @property
    def _given(self) -> dict[str, Any]:
        defaults = {name: parameter.default for name, parameter in self._recipe.parameters.items()}
        return {
            **defaults,
            **self._population,
            **self._own_rates.get(self.scenario, {}),
            **self._wording.get(self.scenario, {}),
        }

    @property
    def _fitting_views(self) -> list[str]:
        if self.cohort is not None:
            return ["bounds"]
        censored = "stratified" in self._recipe.analyses
        fits = {
            "classes": censored,
            "bounds": censored,
            "by_hand": censored,
            "worlds": self.scenario == "random_loss",
            "ten_patients": self.scenario == "competing_event",
        }
        return [view for view in VIEWS if fits.get(view, True)]

    @property
    def _views_with_a_tab(self) -> dict[str, str]:
        wanted = VIEWS if self.views is None else (*self.views, self.view)
        return {view: VIEWS[view] for view in self._fitting_views if view in wanted}

    @property
    def _time_range(self) -> tuple[float, float]:
        """The last time that can be picked, and the step."""
        if self.cohort is None:
            return HORIZON, TIME_STEP
        last = float(self.cohort.time.max()) or 1.0
        return last, picking_step(last)

    @when_set()
    def _forget_guess(self) -> None:
        self._guess_said = ""

    @when_set("cohort")
    def _leave_the_old_data(self) -> None:
        self.time = None
        self._fit_view()

    @when_set("scenario")
    def _leave_the_old_scenario(self) -> None:
        if self.cohort is not None:
            self.cohort = self.time = None
        self.strength = self.analysis = self.analyses = None
        self._fit_view()

    @when_set("scenario", "revealed")
    def _ask_where_it_shows(self) -> None:
        if self.cohort is None and not self.revealed and self.time is not None:
            self.time = one_study.time_to_ask(self._situation())

    def _fit_view(self) -> None:
        if self.view not in self._fitting_views:
            self.view = self._fitting_views[0]

    def _settle(self) -> None:
        fitting, (last, step) = self._recipe.analyses, self._time_range
        self.strength = self._strength
        self.analysis = self.analysis or fitting[0]
        self.analyses = fitting if self.analyses is None else self.analyses
        for name in (self.analysis, *(self.analyses or ())):
            check_choice(f"For {self.scenario}, the analysis", name, fitting)
        if self.view not in self._fitting_views:
            raise DataError(
                f"The view {self.view!r} does not fit here. Choose {listing(self._fitting_views, 'or')}."
            )
        if self.time is None:
            self.time = on_grid(0.4 * last, step, 0, last)
            self._ask_where_it_shows()
        check_number("time", self.time, 0, last)
        if self.revealed:
            self._met |= {self.scenario}

    @property
    def _strength(self) -> float:
        if self.strength is not None:
            return self.strength
        return self._given[dial.parameter] if (dial := self._recipe.dial) else 0

    def _situation(self) -> Situation:
        dial = self._recipe.dial
        strength: dict[str, Any] = {dial.parameter: self._strength} if dial else {}
        chosen = catalogue.scenario(self.scenario, **self._given | strength)
        chosen = chosen if self.censoring else chosen.without_loss()
        return Situation(chosen, chosen.sample(self.n, self.seed), self.time or 0)

    def _scene(self) -> Scene:
        scene = self._view_scene()
        return replace(scene, sentence=f"{self._guess_said}\n{scene.sentence}".strip())

    def _view_scene(self) -> Scene:
        if self.cohort is not None:
            return bounds.scene(self.cohort, self.time or 0, self.k)
        situation = self._situation()
        if not self.revealed:
            return one_study.question_scene(situation)
        match self.view:
            case "hidden":
                return hidden.scene(situation)
            case "by_hand":
                return by_hand.scene(by_hand.Dropout(self.leaves, self.weighted, situation.time))
            case "repeat" if self.studies <= arriving.MAX_STUDIES:
                return arriving.scene(situation, self._repeats(situation), self.studies)
            case "repeat":
                return repeated.scene(situation, self._repeats(situation), str(self.analysis))
            case "classes":
                return classes.scene(situation)
            case "analyses":
                return side_by_side.scene(situation, self.analyses or ())
            case "bounds":
                return bounds.scene(situation.study.cohort, situation.time, self.k, situation)
            case "ten_patients":
                return ten_patients.scene(situation.time)
            case "worlds":
                return two_worlds.scene(situation)
        return one_study.scene(situation)

    def _repeats(self, situation: Situation) -> Repeats:
        def run(*_: object) -> Repeats:
            times = np.union1d(GRID, situation.time)
            return situation.scenario.repeat(
                self.n, STUDIES, times, self.seed, analysis=self.analysis, progress=self.on_progress
            )

        off_grid = None if situation.time in GRID else situation.time
        studies = (self.scenario, self.censoring, self.strength, self.n, self.seed)
        return self._cached("repeats", run, *studies, self.analysis, off_grid)

    def _dragged(self, drag: Drag) -> None:
        if drag.key == "ends":
            self._patient = drag.index + 1
            clicked = HORIZON if self._patient in dict(self.leaves) else by_hand.EARLY
            return self._follow_until(clicked if drag.is_click else drag.value)
        last, step = self._time_range
        self.update(time=on_grid(drag.value, step, 0, last))

    @action
    def _take_patient(self, patient: int) -> None:
        self._patient = patient

    @action
    def _follow_until(self, month: float) -> None:
        self.update(leaves=by_hand.followed_until(self.leaves, self._patient, month))

    @action
    def _look_at(self, view: str) -> None:
        """Change the view. The repeated studies start from the first, so that the student sees them arrive."""
        self.update(view=view, studies=1 if view == "repeat" != self.view else self.studies)

    @action
    def _run_more(self, count: int) -> None:
        self.update(studies=self.studies + count if self.studies + count <= arriving.MAX_STUDIES else STUDIES)

    @action
    def _choose(self, scenario: ScenarioName) -> None:
        """Change the scenario, and ask for a guess if it is new. The chosen analyses stay if they still fit."""
        is_like = catalogue.RECIPES[scenario].analyses == self._recipe.analyses
        self.update(
            scenario=scenario, revealed=scenario in self._met, analyses=self.analyses if is_like else None
        )
        # The guess is about the estimate, so the first thing to see after it is the estimate.
        if not self.revealed and self.view == "hidden" and "study" in self._views_with_a_tab:
            self.view = "study"

    @action
    def _guess(self, guess: str) -> None:
        self._guess_said, self.revealed = one_study.guess_words(self._situation(), guess), True

    @action
    def _tick(self, analysis: str, ticked: bool) -> None:
        wanted = {*(self.analyses or ()), analysis} - (set() if ticked else {analysis})
        self.update(analyses=[name for name in self._recipe.analyses if name in wanted])

    @action
    def _reseed(self) -> None:
        self.update(seed=self.seed + 1)

    def _controls(self) -> Controls:
        time = self._slider("Read at time", "time", 0, *self._time_range)
        k = row(stops("Hazard multiplier k", ("set", "k"), self.k, K_STOPS))
        if self.cohort is not None:
            return Controls(under=[row(time), k])
        size = self._menu("Number of patients", "n", {n: f"{n:,}" for n in sorted({*SIZES, self.n})})
        study: list[Control] = [time, size, Button("New sample", ("reseed",))]
        if not self.revealed:
            guesses = [Button(label, ("guess", guess)) for guess, label in GUESSES.items()]
            skip = Button("Just show me", ("set", "revealed", True))
            # The buttons follow the words, because the words end with the question.
            return Controls([self._scenario_row()], [row(time)], [row(*guesses, skip)])
        tabs = row(Menu("", ("look_at",), self.view, self._views_with_a_tab, "tabs", key="view"))
        if self.view == "ten_patients":
            return Controls([], [tabs, row(time)])
        if self.view == "by_hand":
            return Controls([], [tabs, *self._dropout_rows(), row(time)])
        names = {name: style(self._recipe.analyses, name).name for name in self._recipe.analyses}
        if self.view == "repeat" and "analyses" in self._views_with_a_tab:
            study.append(self._menu("Analysis", "analysis", names))
        under = [tabs, row(*study)]
        if self.view == "repeat" and self.studies <= arriving.MAX_STUDIES:
            runs = {"One more study": 1, "Ten more": 10, f"All {STUDIES:,}": STUDIES}
            under.insert(1, row(*(Button(label, ("run_more", count)) for label, count in runs.items())))
        if self.view == "bounds":
            under.append(k)
        if self.view == "analyses":
            ticked = self.analyses or ()
            under.append(
                row(*(Checkbox(label, ("tick", name), name in ticked) for name, label in names.items()))
            )
        return Controls([self._scenario_row()], under)

    def _dropout_rows(self) -> list[ControlRow]:
        patients = {row + 1: f"{row + 1}, {by_hand.class_of(row)}" for row in range(len(by_hand.SICK))}
        true_time = float(by_hand.TRUE_TIMES[self._patient - 1])
        until = dict(self.leaves).get(self._patient, true_time)
        return [
            row(
                Menu("Patient", ("take_patient",), self._patient, patients, key="patient"),
                Slider(
                    "Followed until month",
                    ("follow_until",),
                    until,
                    TIME_STEP,
                    true_time,
                    TIME_STEP,
                    key="followed_until",
                ),
                self._checkbox("Give blocks only to the same class", "weighted"),
            )
        ]

    def _scenario_row(self) -> ControlRow:
        titles = {name: recipe.title for name, recipe in catalogue.RECIPES.items()}
        menu = Menu("Scenario", ("choose",), self.scenario, titles, key="scenario")
        if (dial := self._recipe.dial) is None:
            return row(menu)
        most = max(dial.most(self._given), self._given[dial.parameter])
        # A thousand studies take too long to redo at every position of a drag.
        strength = self._slider(
            dial.label,
            "strength",
            0,
            most,
            dial.step,
            live=self.view != "repeat",
            disabled=not self.censoring,
        )
        return row(menu, self._checkbox(_SWITCH_NAMES.get(self.scenario, "Censoring"), "censoring"), strength)

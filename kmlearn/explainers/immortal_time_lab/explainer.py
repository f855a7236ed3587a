"""ImmortalTimeLab: a treatment that does nothing seems to save lives."""

from typing import Any

import numpy as np

from kmlearn.core import words
from kmlearn.core.errors import check_number
from kmlearn.core.waiting import Waiting
from kmlearn.data.datasets import dataset, stanford_waits
from kmlearn.explainers import traits
from kmlearn.explainers.base import action, when_set
from kmlearn.explainers.immortal_time_lab.view import ANALYSES, Analysed
from kmlearn.explainers.tasks.tutored import Tutored
from kmlearn.scene.axes import on_grid
from kmlearn.scene.controls import Button, Control, Drag, row
from kmlearn.scene.model import Controls, Scene
from kmlearn.simulate import useless_treatment
from kmlearn.simulate.study import UNIT
from kmlearn.simulate.trials import FOLLOW_UP

DATA = {"useless": "A useless treatment", "stanford": "Stanford heart transplants"}
# For each data set: the default landmark, the latest landmark, and the step of the slider.
_LANDMARKS = {"useless": (6, 18, 0.5), "stanford": (30, 180, 5)}
STUDIES, LONGEST_WAIT = 1000, 12


class ImmortalTimeLab(Tutored):
    """Show how a treatment that does nothing seems to save lives, if the wait for it counts as treated time."""

    data = traits.choice("useless", DATA, "Simulated patients, or the Stanford heart transplants.")
    analysis = traits.choice(
        "naive", ANALYSES, "Group by ever treated, by treatment at a landmark, or by time-varying exposure."
    )
    wait = traits.number(6, 0, LONGEST_WAIT, "The mean wait for the simulated treatment, in months.")
    landmark = traits.optional_number(
        "The time of the landmark. By default, 6 months, or day 30 at Stanford."
    )
    repeat = traits.flag(False, "Count each analysis's false positives in 1,000 simulated studies.")
    n = traits.whole(400, "The number of patients in a simulated study.", 20, 2000)
    seed = traits.whole(0, "The seed of the simulated studies.")

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)

    @when_set("data")
    def _forget_landmark(self) -> None:
        self.landmark = None

    def _settle(self) -> None:
        usual, latest, _ = _LANDMARKS[self.data]
        self.landmark = check_number("landmark", usual if self.landmark is None else self.landmark, 0, latest)

    def _scene(self) -> Scene:
        landmark = self.landmark or 0
        if self.data == "stanford":
            real = dataset("stanford")
            patients = Waiting(real.time, real.event, np.array(stanford_waits()))
            story = (
                "These patients waited for a donor heart (Crowley and Hu, 1977). The treatment is a heart "
                "transplant. The charts show the first year, and the analysis uses all the follow-up."
            )
            return Analysed(patients, "days", 365, self.analysis, landmark, spreads_timelines=True).scene(
                story
            )
        story = (
            f"In this simulated study of {self.n:,} patients, the treatment does nothing. About half of the patients "
            f"are put on a waiting list. The wait is {words.duration(self.wait, UNIT)} on average, "
            "and a patient gets the treatment only if they are still alive at the end of the wait."
        )
        false_positives = (
            self._cached(
                "false positives", self._count_false_positives, self.wait, landmark, self.n, self.seed
            )
            if self.repeat
            else None
        )
        patients = useless_treatment.one_study(self.wait, self.n, self.seed)
        return Analysed(patients, UNIT, FOLLOW_UP, self.analysis, landmark).scene(story, false_positives)

    def _count_false_positives(self, wait: float, landmark: float, n: int, seed: int) -> dict[str, float]:
        return useless_treatment.false_alarms(wait, landmark, n, STUDIES, seed, self.on_progress)

    def _dragged(self, drag: Drag) -> None:
        _, latest, step = _LANDMARKS[self.data]
        self.landmark = on_grid(drag.value, step, 0, latest)

    @action
    def _reseed(self) -> None:
        self.seed += 1

    def _controls(self) -> Controls:
        # A thousand studies take too long to redo at every position of a drag.
        live = not self.repeat or self.data == "stanford"
        settings: list[Control] = []
        if self.analysis == "landmark":
            settings.append(self._slider("Landmark", "landmark", 0, *_LANDMARKS[self.data][1:], live=live))
        if self.data == "useless":
            settings += [
                self._slider("Average wait (months)", "wait", 0, LONGEST_WAIT, 0.5, live=live),
                Button("New sample", ("reseed",)),
                self._checkbox(f"Repeat the study {STUDIES:,} times", "repeat"),
            ]
        top = row(self._menu("", "analysis", ANALYSES, "tabs"), self._menu("Data", "data", DATA))
        return Controls([top], [row(*settings)])

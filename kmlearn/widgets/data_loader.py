"""DataLoader: bring your own data, and check how it was read."""

from collections.abc import Mapping
from dataclasses import fields
from functools import partial
from types import MappingProxyType
from typing import Any

import ipywidgets as ipw

from kmlearn.core.cohort import Cohort
from kmlearn.core.errors import DataError, check_choice
from kmlearn.data.attempt import Attempt, attempt
from kmlearn.data.datasets import DATASETS, dataset
from kmlearn.data.limits import check_bytes
from kmlearn.data.options import Options
from kmlearn.data.sources import content_of
from kmlearn.data.status import as_argument
from kmlearn.explain import loading, markup, words
from kmlearn.explain.loading import AUTOMATIC, NONE, Origin
from kmlearn.explain.scene import Scene
from kmlearn.widgets import traits
from kmlearn.widgets.bias_lab import BiasLab
from kmlearn.widgets.controls import folds, labelled, note, row, set_options, show
from kmlearn.widgets.curve_reader import CurveReader
from kmlearn.widgets.explainer import Areas, Explainer
from kmlearn.widgets.life_table_lab import LifeTableLab
from kmlearn.widgets.logrank_lab import LogRankLab
from kmlearn.widgets.step_through import StepThrough
from kmlearn.widgets.upload import Upload

_EXPLAINERS = (StepThrough, CurveReader, LifeTableLab, LogRankLab, BiasLab)
_MOST_BUTTONS = 6
# A new choice makes these earlier ones meaningless.
_REPLACES = {
    "time": ("start_date", "end_date"),
    "start_date": ("time",),
    "end_date": ("time",),
    "event": ("event_value", "censored_value"),
    "event_value": ("censored_value",),
    "censored_value": ("event_value",),
}


def _as_source(name: str, value: Any) -> Any:
    """A file object can be read only once, but is read again at every choice."""
    return content_of(value) if callable(getattr(value, "read", None)) else value


def _as_options(name: str, value: object) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise DataError("options is a dict of the arguments of km.read, as in {'event_value': 0}.")
    for key in value:
        check_choice("An option", key, [field.name for field in fields(Options)])
    chosen = {key: given for key, given in value.items() if given is not None}
    Options(**chosen)
    return MappingProxyType(chosen)


def _as_cohort(name: str, value: object) -> Cohort:
    """A cohort of any size: only its curve is drawn."""
    return value if isinstance(value, Cohort) else traits.as_cohort(name, value)


class DataLoader(Explainer):
    """Upload, paste or pick data, correct how it is read, and hand it on.

    source:  whatever `km.read` takes, or a Cohort. Setting it clears `options`.
    options: the arguments of `km.read` that have been chosen.
    cohort:  the last good reading, or None if there has been none.

    >>> loader = DataLoader("time,censor\\n3,1\\n5,0", event_value=1)
    >>> loader.cohort.total_events, loader.call
    (1, "km.read('time,censor\\\\n3,1\\\\n5,0', event_value=1)")
    >>> loader.close()
    """

    source: traits.State[Any] = traits.State(None, _as_source)
    options = traits.State(MappingProxyType({}), _as_options)
    cohort: traits.State[Cohort | None] = traits.State(None, _as_cohort, optional=True)
    _origin: traits.State[Origin] = traits.State(None)
    _read_from: traits.State[Origin | None] = traits.State(None)
    _tried: traits.State[Attempt] = traits.State(None)

    def __init__(self, source: Any = None, *, cohort: Cohort | str | None = None, **options: Any) -> None:
        if source is not None and cohort is not None:
            raise DataError("Give a source or a cohort, but not both.")
        super().__init__(source=source, cohort=cohort, options=options.pop("options", {}) | options)

    @property
    def call(self) -> str:
        """The code that repeats the present choices."""
        return loading.read_call(self._origin, self.options)

    def _settle(self, changed: set[str]) -> None:
        if not changed:
            return
        first = not self._good
        if "cohort" in changed and self.cohort is not None:
            self.source, changed = self.cohort, changed | {"source"}
        if self.source is None:
            self.source, self._origin = dataset("ten_patients"), loading.bundled_origin("ten_patients")
        elif "source" in changed and (first or "_origin" not in changed):
            self._origin = loading.origin_of(self.source)
        if "source" in changed and "options" not in changed:
            self.options = {}
        is_cohort = isinstance(self.source, Cohort)
        self._tried = attempt(self.source.to_csv() if is_cohort else self.source, Options(**self.options))
        if self._tried.reading:
            self.cohort = self.source if is_cohort and not self.options else self._tried.reading.cohort
            self._read_from = self._origin

    def _scene(self) -> Scene:
        return loading.loading_scene(self._tried, self._origin, self.cohort, self._read_from)

    # What the controls do.

    def _load(self, source: object, origin: Origin) -> None:
        self.source, self._origin, self.options = source, origin, {}

    def _uploaded(self, name: str, size: int, content: bytes) -> None:
        check_bytes(size)
        self._load(content, loading.file_origin(name))

    def _pasted(self) -> None:
        # With a line end, text is never taken for the name of a file on the server.
        text = self._paste.value.rstrip("\n") + "\n"
        self._load(text, loading.text_origin(text))

    def _picked(self, name: str) -> None:
        if name:
            self._load(dataset(name), loading.bundled_origin(name))

    def _choose(self, arguments: Mapping[str, Any]) -> None:
        replaced = {old for name in arguments for old in _REPLACES.get(name, ())}
        self.options = {name: old for name, old in self.options.items() if name not in replaced} | dict(
            arguments
        )

    def _column_chosen(self, role: str, value: str) -> None:
        if table := self._tried.table:
            self._choose({role: None if value == AUTOMATIC else value != NONE and table.choice(int(value))})

    def _status_chosen(self, value: str) -> None:
        code = None if value == AUTOMATIC else as_argument(self._tried.statuses[int(value)])
        self._choose({"event_value": code})

    def _answer(self, index: int) -> None:
        if 0 <= index < len(self._tried.answers):
            self._choose(self._tried.answers[index].arguments)

    def _open(self, explainer: type[Explainer]) -> None:
        if self._tried.reading is None:
            raise DataError("Settle how the data is to be read, then open it.")
        self._show_below(explainer(cohort=self.cohort))

    def _show_below(self, *explainers: Explainer) -> None:
        old, self._below.children = self._below.children, explainers
        self._handed = self.cohort
        for explainer in old:
            explainer.close()

    # The controls.

    def _build(self) -> Areas:
        controls = self._controls
        self._upload = Upload(lambda *file: self._attempt(partial(self._uploaded, *file)))
        self._paste = ipw.Textarea(
            description="Paste here", rows=4, placeholder="A table, or a list such as 3 5 8+"
        )
        pasting = row(self._paste, controls.button("Read the pasted text", self._pasted))
        sets = labelled({"": "choose…"} | {name: name for name in DATASETS})
        self._sets = controls.on_change(
            ipw.Dropdown(description="or a bundled set", options=sets), self._picked
        )

        self._question = ipw.HTML().add_class("km-problem")
        self._buttons = [controls.button("", partial(self._answer, i), True) for i in range(_MOST_BUTTONS)]
        self._other = controls.on_change(ipw.Dropdown(description="or"), self._answer)

        self._columns = {
            role: controls.on_change(ipw.Dropdown(description=label), partial(self._column_chosen, role))
            for role, label in loading.ROLE_WORDS.items()
        }
        self._status = controls.on_change(ipw.Dropdown(description="The event is"), self._status_chosen)
        self._drop = controls.on_change(
            ipw.Checkbox(description="Leave out rows with missing values", indent=False),
            lambda ticked: self._choose({"drop_missing": ticked or None}),
        )
        time, event, group, *others = self._columns.values()
        undo = controls.button("Undo my choices", lambda: setattr(self, "options", {}))

        self._call, self._below, self._handed = ipw.HTML(), ipw.VBox(), self.cohort
        opening = [controls.button(kind.__name__, partial(self._open, kind)) for kind in _EXPLAINERS]
        return {
            "top": [
                row(self._upload, self._sets),
                folds({"Paste a table or a list": pasting}),
                note(loading.PRIVACY),
                controls.when(
                    lambda: bool(self._tried.problem),
                    ipw.VBox([self._question, row(*self._buttons, self._other)]),
                ),
            ],
            "controls": [
                row(time, event, self._status, group, controls.when(lambda: bool(self.options), undo)),
                folds({"Entry, counts, dates and missing values": row(*others, self._drop)}),
            ],
            "more": [self._call, row(note("Open this cohort in"), *opening), self._below],
        }

    def _adjust_controls(self) -> None:
        if self._tried is None:
            return
        self._show_question()
        self._show_choices()
        name = self._origin.name
        self._sets.value = name if self._origin.is_cohort and name in DATASETS else ""
        self._call.value = (
            f'{loading.CALL_HEADING} <code style="white-space:pre-wrap">{markup.escape(self.call)}</code>'
        )
        if self._handed is not self.cohort:
            self._show_below()  # what was opened shows data that is no longer the loader's

    def _show_question(self) -> None:
        problem, answers = self._tried.problem, self._tried.answers
        self._question.value = f"<p>{markup.escape(problem)}</p>" if problem else ""
        labels = [words.clipped(answer.words, 40) for answer in answers]
        for index, button in enumerate(self._buttons):
            button.description = labels[index] if index < len(labels) else ""
            show(button, index < len(labels))
        _offer(self._other, {-1: "another…"} | dict(list(enumerate(labels))[_MOST_BUTTONS:]), -1)
        show(self._other, len(labels) > _MOST_BUTTONS)

    def _show_choices(self) -> None:
        tried, options = self._tried, self.options
        for role, dropdown in self._columns.items():
            choices = loading.column_choices(tried, role, chosen=role in options)
            _offer(dropdown, choices, self._column_value(role))
        chosen = "event_value" in options or "censored_value" in options
        events = tried.reading.event_values if chosen and tried.reading else []
        is_one = len(events) == 1 and events[0] in tried.statuses
        value = str(tried.statuses.index(events[0])) if is_one else AUTOMATIC
        _offer(self._status, loading.status_choices(tried, chosen=chosen), value)
        self._drop.value = bool(options.get("drop_missing"))

    def _column_value(self, role: str) -> str:
        wanted, table = self.options.get(role), self._tried.table
        if wanted is None or table is None:
            return AUTOMATIC
        try:
            return NONE if wanted is False else str(table.find(role, wanted))
        except DataError:
            return AUTOMATIC


def _offer(dropdown: ipw.Dropdown, choices: Mapping[Any, str], value: object) -> None:
    with dropdown.hold_sync():
        set_options(dropdown, choices)
        dropdown.value = value if value in choices else next(iter(choices))

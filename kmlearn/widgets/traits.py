"""Traits that hold an explainer's state. They refuse a bad value with a DataError."""

import math
from collections.abc import Callable, Collection
from typing import Any, TypeVar

import numpy as np
from traitlets import TraitType

from kmlearn.core.cohort import Cohort, check_cohort
from kmlearn.core.errors import DataError, check_choice, check_number, check_whole, quote
from kmlearn.data.typed_list import parse

MOST_ROWS = 100_000

T = TypeVar("T")


class State(TraitType[T, Any]):
    """Setting one redraws the explainer. `check(name, value)` returns the value to keep."""

    def __init__(
        self, default: Any, check: Callable[[str, Any], T] | None = None, optional: bool = False
    ) -> None:
        super().__init__(allow_none=True)
        self._default, self._check, self._optional = default, check, optional
        self.tag(state=True)

    def default(self, obj: Any = None) -> Any:
        return self._default

    def set(self, obj: Any, value: Any) -> None:
        if self._check is not None and not (value is None and self._optional):
            value = self._check(str(self.name), value)
        super().set(obj, value)


def flag(default: bool = False) -> State[bool]:
    def check(name: str, value: object) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise DataError(f"{name} cannot be {quote(value)}. Give True or False.")
        return bool(value)

    return State(default, check)


def choice(default: str, choices: Collection[str]) -> State[str]:
    return State(default, lambda name, value: check_choice(name, value, choices))


def number(default: float, low: float = 0, high: float = math.inf) -> State[float]:
    return State(default, lambda name, value: check_number(name, value, low, high))


def optional_number(low: float = 0, high: float = math.inf) -> State[float | None]:
    return State(None, lambda name, value: check_number(name, value, low, high), optional=True)


def whole(default: int, low: float = 0, high: float = math.inf) -> State[int]:
    return State(default, lambda name, value: check_whole(name, value, low, high))


def as_cohort(name: str, value: object) -> Cohort:
    """A cohort or a typed list, small enough to redraw at every click."""
    cohort = parse(value) if isinstance(value, str) else check_cohort(value)
    if len(cohort) > MOST_ROWS:
        raise DataError(
            f"The cohort has {len(cohort):,} rows, and an explainer takes at most {MOST_ROWS:,}. "
            "Give it a part with cohort.select(...), or use km.kaplan_meier, which has no such limit."
        )
    return cohort


def cohort() -> State[Cohort]:
    return State(None, as_cohort)

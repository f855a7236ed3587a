"""A progress bar that shows only while slow work is under way."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import ipywidgets as ipw

from kmlearn.widgets.controls import show

PATIENCE_SECONDS = 0.3


class Progress(ipw.FloatProgress):
    def __init__(self) -> None:
        super().__init__(max=1, description="Working")
        show(self.add_class("km-progress"), False)

    @contextmanager
    def reporting(self) -> Iterator[Callable[[float], None]]:
        began, self.value = time.monotonic(), 0.0

        def report(share: float) -> None:
            if time.monotonic() - began > PATIENCE_SECONDS:
                self.value = round(share * 50) / 50
                show(self, True)

        try:
            yield report
        finally:
            show(self, False)

"""Draws each subject's probability as a block, in a stack whose height is the estimate of survival.

At an event, the subject's block leaves the stack and becomes the step in the curve. At a censoring, the subject's
block is cut into equal slices, and each remaining subject receives one slice.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.weights import handovers
from kmlearn.scene import shapes
from kmlearn.scene.model import Axis, Labels, Line, Mark

HEIGHT = 280  # of the plot, in pixels
WIDTH = 0.085  # of a block, as a proportion of the time axis


@dataclass(frozen=True)
class Stack:
    """The blocks just after the time `now`. If `kind` is given, slices go only to subjects of the same kind."""

    time: Array
    event: Array
    now: float
    kind: Array | None = None

    @cached_property
    def held(self) -> Array:
        """In row i and column j, how much of subject i's first block subject j holds now."""
        return handovers(self.time, self.event, self.now, self.kind)

    @property
    def fallen(self) -> Array:
        """Which subjects have had the event, so that their blocks have left the stack."""
        return self.event & (self.time <= self.now)

    @property
    def height(self) -> float:
        return float(self.held[:, ~self.fallen].sum())

    def marks(self, x: Axis, colours: Sequence[str], names: Sequence[str]) -> dict[str, Mark]:
        """Draw the blocks. Each slice keeps its first owner's mark and colour, so that a page can show it moving."""
        size, width = self.held.sum(axis=0), WIDTH * x.span
        order = np.lexsort((~self.event, self.time))
        top = (1 - size[order].cumsum() + size[order])[order.argsort()]
        # A fallen block ends at its event, so that it cannot seem to stand on the stack.
        left = np.clip(np.where(self.fallen, self.time - width, self.now), x.low, x.high - width)
        # A subject's own probability is at the bottom of the block, and the received slices lie on top.
        own = np.diag(self.held)
        slices = self.held - np.diag(own)
        floors = top - size + own + slices.cumsum(axis=0) - slices
        marks: dict[str, Mark] = {}
        for i, colour in enumerate(colours):
            if own[i]:
                receivers = self.time > self.time[i]
                cuts = own[i] * (receivers / receivers.sum() if receivers.any() else np.arange(len(own)) == i)
                low, at = top[i] - (cuts[order].cumsum())[order.argsort()] - size[i] + own[i], left[i]
            else:
                cuts, low, at = slices[i], floors[i], left
            opacity = 0.2 if self.fallen[i] else 0.35 if own[i] else 0.7
            marks[f"share {i}"] = shapes.boxes(at, at + width, low, low + cuts, colour, opacity)
        shown, named = np.flatnonzero(size), np.flatnonzero(size * HEIGHT > 13)
        return marks | {
            "blocks": Line(*_outlines(left[shown], width, top[shown], size[shown]), "muted", 1),
            "holders": Labels(
                left[named] + width / 2,
                (top - size / 2)[named],
                [names[i] for i in named.tolist()],
                "ink",
                "middle",
                size=11,
            ),
            **self._handing_over(x, left, top, slices, floors),
        }

    def _handing_over(
        self, x: Axis, left: Array, top: Array, slices: Array, floors: Array
    ) -> dict[str, Mark]:
        """Draw the outline of a block that has just been sliced, and a line from the outline to each slice."""
        censored = np.flatnonzero((self.time == self.now) & ~self.event & slices.any(axis=1))
        if not censored.size:
            return {}
        size = handovers(self.time, self.event, np.nextafter(self.now, -1), self.kind)[:, censored].sum()
        receivers, width = np.flatnonzero(slices[censored[0]]), WIDTH * x.span
        edge, high = left[receivers[0]], top[~self.fallen].max()
        place = max(x.low, edge - 1.7 * width)
        middles = (floors + slices / 2)[censored[0], receivers]
        return {
            "emptied": Line(
                *_outlines(np.array([place]), width, np.array([high]), np.array([size])),
                "censored",
                1.5,
                "dotted",
            ),
            "threads": Line(
                *shapes.segments(place + width / 2, edge, high - size, middles), "censored", 1, guide=True
            ),
        }


def _outlines(left: Array, width: float, top: Array, size: Array) -> tuple[Array, Array]:
    across, down = np.array([0, 1, 1, 0, 0, np.nan]), np.array([0, 0, 1, 1, 0, np.nan])
    return (left[:, None] + width * across).ravel(), (top[:, None] - size[:, None] * down).ravel()

"""A Chart drawn on matplotlib axes."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.transforms import offset_copy

from kmlearn.explain.palette import COLOURS
from kmlearn.explain.scene import Band, Chart, Labels, Line, Mark, Points

POINTS_PER_PIXEL = 0.72

_DASHES = {"solid": "-", "dashed": "--", "dotted": ":", "dash_dotted": "-."}
_SHAPES = {"circle": "o", "diamond": "D", "square": "s"}
_ALIGN = {"start": "left", "middle": "center", "end": "right"}
_CHINESE_FONTS = (
    "Microsoft JhengHei",
    "Microsoft YaHei",
    "PingFang SC",
    "Arial Unicode MS",
    "Noto Sans CJK JP",
)


def colour(meaning: str) -> str:
    return COLOURS[meaning][0]


@cache
def _fonts() -> list[str]:
    installed = set(font_manager.get_font_names())
    return ["DejaVu Sans", *(name for name in _CHINESE_FONTS if name in installed)]


def plain_text(pixels: float, meaning: str = "ink") -> dict[str, Any]:
    """Settings for every text that is drawn. It is never read as mathematics or as TeX."""
    size = pixels * POINTS_PER_PIXEL
    return {
        "fontsize": size,
        "color": colour(meaning),
        "family": _fonts(),
        "parse_math": False,
        "usetex": False,
    }


def draw_chart(ax: Axes, chart: Chart) -> None:
    for mark in chart.all_marks.values():
        draw_mark(ax, mark)
    ax.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high))
    for side, drawn, axis in (("bottom", ax.xaxis, chart.x), ("left", ax.yaxis, chart.y)):
        drawn.set_ticks(axis.ticks, axis.tick_labels, **plain_text(12))
        drawn.set_label_text(axis.title, **plain_text(12))
        ax.spines[side].set_visible(bool(axis.ticks))
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", color=colour("grid"))
    ax.set_axisbelow(True)


def draw_mark(ax: Axes, mark: Mark) -> None:
    x = np.asarray(mark.x, dtype=float)
    match mark:
        case Line():
            style = {"lw": mark.width * POINTS_PER_PIXEL, "ls": _DASHES[mark.dash], "alpha": mark.opacity}
            ax.plot(x, mark.y, color=colour(mark.colour), **style)  # type: ignore[arg-type]
        case Band():
            ax.fill_between(x, mark.low, mark.high, color=colour(mark.colour), alpha=mark.opacity, lw=0)
        case Points():
            ax.scatter(
                x,
                mark.y,
                mark.size * POINTS_PER_PIXEL**2 * (1.27 if mark.shape == "circle" else 0.9),
                marker=_SHAPES[mark.shape],
                facecolors=colour("paper" if mark.hollow else mark.colour),
                edgecolors=colour(mark.colour),
                alpha=mark.opacity,
                zorder=2,
                clip_on=False,
            )
        case Labels():
            dx, dy = mark.dx * POINTS_PER_PIXEL, -mark.dy * POINTS_PER_PIXEL
            moved = offset_copy(ax.transData, ax.figure, dx, dy, units="points")  # type: ignore[arg-type]
            for at_x, at_y, text, meaning in zip(x, np.asarray(mark.y), mark.text, mark.colours, strict=True):
                font = plain_text(mark.size, meaning)
                ax.text(at_x, at_y, text, ha=_ALIGN[mark.align], va="center", transform=moved, **font)

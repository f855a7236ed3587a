"""Charts as SVG."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.errors import check_number
from kmlearn.scene import palette
from kmlearn.scene.labels import Text
from kmlearn.scene.layout import Drawing, Frame, Shape, lay_out
from kmlearn.scene.markup import plain_escape
from kmlearn.scene.model import Band, Handles, Line, Points, Scene

Paint = Callable[[str], str]


def document(scene: Scene, width: float) -> str:
    """Write all of a scene's charts as one SVG file that needs nothing else."""
    width = check_number("width", width, 300, 4000)
    layout = lay_out(Scene("", "", scene.charts, side_charts=scene.side_charts, results=()), width)
    parts, left, top, height = [], 0.0, 0.0, 1.0
    for column in (layout.charts, layout.side_charts):
        for drawing in column:
            content = chart_content(drawing, palette.on_paper)
            parts.append(_element("g", content, transform=f"translate({left:g} {top:g})"))
            top += drawing.height
            height = max(height, top)
        if layout.side_width:
            left, top = width - layout.side_width, 0
    return standalone("".join(parts), width, height, scene.summary, scene.alt)


def standalone(content: str, width: float, height: float, title: str, description: str) -> str:
    """Wrap SVG elements as a document, on white paper."""
    words = _element("title", plain_escape(title)) + _element("desc", plain_escape(description))
    paper = _element("rect", width=width, height=height, fill=palette.on_paper("paper"))
    return _element(
        "svg",
        words + paper + content,
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width:g} {height:g}",
        role="img",
        font_family="Helvetica, Arial, sans-serif",
    )


def chart_content(drawing: Drawing, paint: Paint) -> str:
    """The elements of one chart. Each mark's carries its key, so that a page can move it from step to step."""
    frame = drawing.frame
    shapes = [_shape(key, shape, frame, paint) for key, shape in drawing.shapes.items() if np.size(shape.x)]
    # A pale outline under a label keeps it legible where a guide runs behind it.
    outline = _element(
        "g",
        "".join(_text(text, paint("paper")) for text in drawing.labels),
        stroke=paint("paper"),
        stroke_width=3,
        stroke_linejoin="round",
        aria_hidden="true",
    )
    texts = [_text(text, paint(text.colour)) for text in (*drawing.margin_text, *drawing.labels)]
    return "".join([*shapes, outline, *texts])


def _shape(key: str, shape: Shape, frame: Frame, paint: Paint) -> str:
    x = frame.across(shape.x)
    match shape:
        case Line():
            return _element(
                "path",
                data_key=key,
                d=_path(x, frame.down(shape.y)),
                fill="none",
                stroke=paint(shape.colour),
                stroke_width=shape.width,
                stroke_dasharray=" ".join(map(str, palette.DASHES[shape.dash])) or None,
                opacity=shape.opacity if shape.opacity < 1 else None,
            )
        case Band():
            edge = np.append(x, x[::-1]), np.append(frame.down(shape.high), frame.down(shape.low)[::-1])
            drawn = np.isfinite(edge[0] + edge[1])
            # Where one edge has a step, the other edge has the same point twice.
            drawn[1:] &= (edge[0][1:] != edge[0][:-1]) | (edge[1][1:] != edge[1][:-1])
            outline = _path(edge[0][drawn], edge[1][drawn])
            return _element("path", data_key=key, d=outline, fill=paint(shape.colour), opacity=shape.opacity)
        case Points():
            places = zip(x.tolist(), frame.down(shape.y).tolist(), strict=True)
            marker = _marker(shape)
            return _element(
                "path",
                data_key=key,
                d="".join(f"M{x:.1f} {y:.1f}{marker}" for x, y in places if math.isfinite(x + y)),
                fill=paint("paper" if shape.hollow else shape.colour),
                stroke=paint(shape.colour),
                stroke_width=shape.outline,
                opacity=shape.opacity if shape.opacity < 1 else None,
            )
        case Handles():
            return ""


def _marker(points: Points) -> str:
    """Write a closed outline of the marker's area, around the pen's place."""
    if points.shape == "circle":
        r = math.sqrt(points.size / math.pi)
        return f"m{-r:.1f} 0a{r:.1f} {r:.1f} 0 1 0 0-.01z"
    if points.shape == "diamond":
        r = math.sqrt(points.size / 2)
        return f"m{-r:.1f} 0l{r:.1f} {-r:.1f} {r:.1f} {r:.1f} {-r:.1f} {r:.1f}z"
    side = math.sqrt(points.size)
    return f"m{-side / 2:.1f} {-side / 2:.1f}h{side:.1f}v{side:.1f}h{-side:.1f}z"


def _path(x: Array, y: Array) -> str:
    """Write a line through the points. The pen is lifted over a point that is not finite."""
    return _path_of_bytes(np.array([x, y], float).tobytes())


@lru_cache(32)  # the grid, the axis and many curves are where they were in the last drawing
def _path_of_bytes(points: bytes) -> str:
    x, y = np.frombuffer(points).reshape(2, -1)
    is_drawn = np.isfinite(x + y)
    follows_a_point = np.concatenate([[False], is_drawn[:-1]])[is_drawn]
    # To format all the numbers in one call takes a third of the time, which a slider can feel.
    template = "".join(["L%.1f %.1f" if follows else "M%.1f %.1f" for follows in follows_a_point.tolist()])
    return template % tuple(np.column_stack([x, y])[is_drawn].ravel().tolist())


@lru_cache(512)  # most text is where it was in the last drawing
def _text(text: Text, fill: str) -> str:
    anchor = None if text.align == "start" else text.align
    # Not dominant-baseline, which office programs ignore.
    baseline = text.y + 0.35 * text.size
    return _element(
        "text",
        plain_escape(text.text),
        x=text.x,
        y=baseline,
        fill=fill,
        font_size=text.size,
        text_anchor=anchor,
    )


def _element(tag: str, content: str = "", **attributes: str | float | None) -> str:
    written = "".join(
        f' {name.replace("_", "-")}="{plain_escape(value) if isinstance(value, str) else round(float(value), 2)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{content}</{tag}>"

"""Tables and formulas as HTML or as plain text. This is where users' text is escaped."""

import base64
import html
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from kmlearn.scene.controls import Prose
from kmlearn.scene.model import Formula, Scene, Table, formula_text

_COLUMNS_ON_A_PHONE = 6  # beside the column that names the rows
_SPECIAL = re.compile("[&<>\"']")
_SUBTRACTION = re.compile(r"(?<!\S)\S{1,14} − \S{1,14}(?!\S)")
# A phone chooses the program that opens a download by its type.
_MEDIA_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "pdf": "application/pdf",
    "png": "image/png",
    "svg": "image/svg+xml",
}


def escape(text: str) -> str:
    """Escape text for HTML. Each $ and backslash gets an element of its own, so that MathJax finds no formula."""
    safe = html.escape(text)
    if " − " in safe:  # at the end or the start of a line, a minus sign is read as a dash
        safe = _SUBTRACTION.sub(r'<span class="km-unbroken">\g<0></span>', safe)
    safe = safe.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
    # Our own notation, which plain text can only make too small or spell out.
    return safe.replace("ᵢ", "<sub>i</sub>").replace("₂^λ", "₂<sup>λ</sup>")


def plain_escape(text: str) -> str:
    """Escape text for an attribute, or for SVG, which has no way to write a control character."""
    if text.isprintable() and not _SPECIAL.search(text):  # nearly always, and this is much quicker
        return text
    return html.escape(printable(text))


def coloured(text: str, meaning: str | None) -> str:
    if meaning == "cancelled":
        return f"<s>{escape(text)}</s>"
    return f'<span style="color:var(--km-{meaning})">{escape(text)}</span>' if meaning else escape(text)


def formula_html(formula: Formula) -> str:
    return "".join(escape(piece) if isinstance(piece, str) else coloured(*piece) for piece in formula)


def table_html(table: Table) -> str:
    colours = [(table.colours or {}).get(heading) for heading in table.header]
    caption = f"<caption>{escape(table.caption)}</caption>" if table.caption else ""
    widths = "".join(f'<col style="width:{width}ch">' for width in table.widths)
    header = "".join(
        f'<th scope="col">{coloured(heading, colour)}</th>' if heading else "<td></td>"
        for heading, colour in zip(table.header, colours, strict=True)
    )
    rows = "".join(
        ('<tr class="km-current" aria-current="true">' if position == table.current else "<tr>")
        + "".join(f"<td>{coloured(cell, colour)}</td>" for cell, colour in zip(row, colours, strict=True))
        + "</tr>"
        for position, row in enumerate(table.rows)
    )
    classes = "km-table km-words-first" if table.words_first else "km-table"
    return f'<table class="{classes}">{caption}{widths}<thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table>'


def parts_html(parts: Sequence[str | Table]) -> str:
    return "".join(f"<p>{escape(part)}</p>" if isinstance(part, str) else table_html(part) for part in parts)


def download_html(name: str, content: bytes) -> str:
    """Write a link that holds a whole file, and saves it under that name."""
    kind = _MEDIA_TYPES.get(name.rpartition(".")[2].lower(), "application/octet-stream")
    address, name = f"data:{kind};base64,{base64.b64encode(content).decode()}", printable(name)
    return f'<a download="{html.escape(name)}" href="{address}">Download {escape(name)}</a>'


def prose_html(prose: Prose) -> str:
    if prose.style == "code":
        return f"{escape(prose.heading)} <code>{escape(str(prose.parts[0]))}</code>"
    if prose.style == "script":
        return f"""<pre tabindex="0">{"<br>".join(escape(str(line)) for line in prose.parts)}</pre>"""
    if prose.style == "download":
        return download_html(prose.heading, str(prose.parts[0]).encode())
    aside = f" <small>{escape(prose.aside)}</small>" if prose.aside else ""
    heading = f"<p><strong>{escape(prose.heading)}</strong>{aside}</p>" if prose.heading else ""
    if prose.style == "task":  # its author has chosen a table that fits
        return heading + parts_html(prose.parts)
    return heading + parts_html([piece for part in prose.parts for piece in _narrow(part)])


def _narrow(part: str | Table) -> Sequence[str | Table]:
    """Cut a table with a column for each subject into pieces that fit a phone, where "27+" could be clipped to "27"."""
    if isinstance(part, str) or not part.words_first or len(part.rows) > 2:
        return [part]
    if (columns := len(part.header) - 1) <= _COLUMNS_ON_A_PHONE:
        return [part]
    size = math.ceil(columns / math.ceil(columns / _COLUMNS_ON_A_PHONE))
    pieces = []
    for start in range(1, columns + 1, size):
        header, *rows = ([row[0], *row[start : start + size]] for row in (part.header, *part.rows))
        pieces.append(replace(part, header=header, rows=rows, caption=part.caption if start == 1 else ""))
    return pieces


def scene_html(scene: Scene) -> dict[str, str]:
    """The words of a scene, for each of the boxes that a host gives them."""
    return {
        "problem": parts_html([scene.problem] if scene.problem else []),
        "formulas": "".join(f"<div>{formula_html(line)}</div>" for line in scene.formulas),
        "sentence": escape(scene.live_sentence),
        "cautions": cautions_html(scene.cautions),
        "alt": escape(scene.alt),
        "tables": "".join(map(table_html, scene.tables)),
    }


def caution_lines(cautions: Sequence[str]) -> list[str]:
    return [printable(f"Caution: {caution}") for caution in cautions]


def cautions_html(cautions: Sequence[str]) -> str:
    return "".join(f"<p><strong>Caution:</strong> {escape(caution)}</p>" for caution in cautions)


def scene_text(scene: Scene) -> str:
    lines = [*map(formula_text, scene.formulas), *scene.live_sentence.splitlines()]
    return "\n".join([*map(printable, lines), *caution_lines(scene.cautions), *map(table_text, scene.tables)])


def printable(text: str) -> str:
    """Replace the characters that could steer a terminal or break a line."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def table_text(table: Table) -> str:
    lines = [[printable(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    body = [
        "  ".join(
            " " * (width - _width(cell)) + cell for cell, width in zip(line, widths, strict=True)
        ).rstrip()
        for line in lines
    ]
    return "\n".join([printable(table.caption), *body] if table.caption else body)


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)

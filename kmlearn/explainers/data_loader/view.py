"""What the DataLoader shows and says."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import Curve
from kmlearn.core.errors import DataError, quote
from kmlearn.data.cells import tidy
from kmlearn.data.datasets import DATASETS
from kmlearn.data.messages import as_keywords
from kmlearn.data.options import ROLES
from kmlearn.data.other_software import FILE, scripts
from kmlearn.data.preview import Preview
from kmlearn.explainers.data_loader.wording import on_screen
from kmlearn.practice.arithmetic import CalculationError, calculate
from kmlearn.scene.controls import ControlRow, Menu, Prose, note, row
from kmlearn.scene.curve_panel import axis_for, curves_chart, group_curves
from kmlearn.scene.hand_in.report import Report
from kmlearn.scene.markup import caution_lines
from kmlearn.scene.model import Chart, Scene, Table
from kmlearn.scene.result_tables import quantile_words

ON_THE_DEVICE = "The data that you upload or paste are read by your browser. They are not sent anywhere."
ON_A_SERVER = (
    "Any data that you upload or paste go to the server that runs this notebook. Do not put data that could "
    "identify a patient on a public server, such as Binder."
)
CALL_HEADING = "This line of Python reads the same data, with the same choices:"
NOT_READ_YET = "Your table has not been read yet. First solve the problem that is described above."
REPORT_FILE = "report.html"
_MAX_ROWS_SHOWN = 7
_COLUMNS_IN_VIEW = 4
_MAX_COLUMNS_BESIDE_THE_CURVE = 12
_MAX_COLUMNS_IN_A_QUESTION = 100
_MAX_MEDIANS = 6
_MAX_LITERAL_LENGTH = 60
_MAX_ROWS_TO_DOWNLOAD = 20_000


@dataclass(frozen=True)
class Origin:
    """Where the data came from: in words, and as the code that would give them again."""

    name: str
    code: str
    is_cohort: bool = False
    bundled: str = ""  # the name of a bundled data set
    about_code: str = ""  # what the student needs to know to run that code
    is_named: bool = True  # False for data that were given in code, whose name would tell a reader nothing


def bundled_origin(name: str) -> Origin:
    return Origin(f"“{DATASETS[name].title}”", f"km.dataset({name!r})", is_cohort=True, bundled=name)


def file_origin(path: str) -> Origin:
    return Origin(words.clipped(path.replace("\\", "/").rpartition("/")[2], 40), repr(path))


def upload_origin(name: str, kept_as: str | None) -> Origin:
    """Describe an uploaded file. `kept_as` is its name for the code cells, or None if they cannot read it."""
    if kept_as is None:
        about = "To run that line, first put a copy of the file in the same folder as this notebook."
    else:
        about = "The code on this page can read your file until you close or reload the page."
        if kept_as != name:
            about += f" Its own name could not be used, so in code the file is called {quote(kept_as, 80)}."
    return replace(file_origin(name), code=repr(kept_as or name), about_code=about)


def text_origin(text: str, name: str = "the pasted text") -> Origin:
    if len(text) <= _MAX_LITERAL_LENGTH:
        return Origin(name, repr(text))
    return Origin(
        name,
        "text",
        about_code="In that line, replace “text” with your table, or with the name of its file in quotation marks.",
    )


def origin_of(source: object) -> Origin:
    if isinstance(source, Cohort):
        return Origin("the cohort", "cohort", is_cohort=True, is_named=False)
    if isinstance(source, os.PathLike):
        return file_origin(os.fsdecode(source))
    if isinstance(source, str):
        if os.path.isfile(source):  # noqa: PTH113
            return file_origin(source)
        return replace(text_origin(source, "the given table"), is_named=False)
    return Origin("the data", "data", is_named=False)


def read_call(origin: Origin, options: Mapping[str, Any]) -> str:
    """Write the Python code that reads the same data with the same choices.

    >>> read_call(file_origin("ward.csv"), {"event_value": 0})
    "km.read('ward.csv', event_value=0)"
    """
    if origin.is_cohort and not options:
        return origin.code
    source = f"{origin.code}.to_csv()" if origin.is_cohort else origin.code
    return f"km.read({', '.join(filter(None, [source, as_keywords(options)]))})"


def call_rows(call: str, origin: Origin) -> list[ControlRow]:
    """Show the code that reads the same data, and say what it needs."""
    rows = [row(Prose([call], "code", CALL_HEADING))]
    if origin.about_code:
        rows.append(row(note(origin.about_code)))
    return rows


def report_time(text: str) -> float | None:
    """Read the time that was typed for a report. A word after it is refused, since it may be another unit."""
    if not text.strip():
        return None
    try:
        return float(calculate(text)[0])
    except CalculationError:
        raise DataError(
            f"{quote(text)} cannot be the time for the report. Type only a number, in the same unit as your data."
        ) from None


def report_rows(report: Report) -> list[ControlRow]:
    """Show a report's text with its cautions, and offer the whole report as a file."""
    paragraphs = [f"Methods. {report.methods}", f"Results. {report.results}"]
    if report.cautions:
        paragraphs.append(
            "The cautions below are about the whole report, which includes the tables in the file."
        )
    about = (
        "The file also has a figure and tables. For two groups with enough subjects at risk, one table gives the "
        "difference in survival and the difference in restricted mean survival time. Open the file in a browser to "
        "read it, to print it, or to save the figure."
    )
    return [
        row(Prose([*paragraphs, *caution_lines(report.cautions)], heading="The text of your report")),
        row(Prose([report.html], "download", REPORT_FILE)),
        row(note(about)),
    ]


def headings(preview: Preview) -> list[str]:
    header = preview.table.header if preview.table else []
    return [words.clipped(name, 24) or f"column {position + 1}" for position, name in enumerate(header)]


def loading_scene(preview: Preview, origin: Origin, cohort: Cohort | None, read_from: Origin | None) -> Scene:
    """Show the curve of `cohort`, the last data that were read, which came from `read_from`.

    While a question is open, that curve stays, and the first rows are shown with the question instead.
    """
    unread = f"DataLoader: {origin.name} has not been read yet. {on_screen(preview.problem)}"
    if cohort is None or read_from is None:
        return Scene(
            unread,
            "There is no curve yet. It will appear when you have solved the problem above.",
            results=(),
        )
    curves = group_curves(cohort)
    chart: Chart = curves_chart(curves, axis_for(cohort), height=220)
    if preview.reading is None:
        return Scene(
            unread,
            f"This curve shows the last data that could be read, from {read_from.name} ({words.describe(cohort)}). "
            "The curve will change when you have solved the problem above.",
            [replace(chart, title=f"Earlier reading of {read_from.name}")],
            results=[cohort],
        )
    medians = [_median_sentence(name, curve) for name, curve in list(curves.items())[:_MAX_MEDIANS]]
    if len(curves) > _MAX_MEDIANS:
        medians.append(
            f"There are {len(curves):,} groups, and these are the medians of the first {_MAX_MEDIANS}."
        )
    return Scene(
        f"DataLoader: {origin.name}, {words.describe(cohort)}",
        f"{cohort.note or ''}\n{' '.join(medians)}".strip(),
        [replace(chart, title=f"From {origin.name}" if origin.is_named else "")],
        tables=first_rows(preview, origin),
        results=[cohort],
    )


def _median_sentence(group: str, curve: Curve) -> str:
    median = f"median time to the event is {quantile_words(curve)}"
    if group:
        return f"In the group “{words.clipped(group, 24)}”, the {median}."
    return f"The {median}."


def first_rows(preview: Preview, origin: Origin) -> list[Table]:
    """Show the file's first rows. The list is empty if no table could be opened."""
    if not (table := preview.table):
        return []
    names, used = headings(preview), set(preview.roles.values())
    most = _MAX_COLUMNS_BESIDE_THE_CURVE if preview.reading else _MAX_COLUMNS_IN_A_QUESTION
    order = list(range(len(names)))
    if len(names) > _COLUMNS_IN_VIEW:
        # The columns that are suggested or in use come first, so that they are in view on a phone.
        suggested = _suggested_columns(preview)
        order = sorted(order, key=lambda i: (table.choice(i) not in suggested, i not in used))[:most]
    rows = [
        [words.clipped(tidy(row[i]), 18) for i in order]
        for row in table.first_rows[: min(_MAX_ROWS_SHOWN, len(table))]
    ]
    caption = f"The data in {origin.name}"
    if len(rows) < len(table):
        caption = f"The first {len(rows)} of the {words.counted(len(table), 'row')} in {origin.name}"
    if len(order) < len(names):
        caption += f" ({len(order)} of {len(names):,} columns)"
    colours = {
        names[preview.roles[role]]: meaning
        for role, meaning in (("time", "at-risk"), ("event", "event"))
        if role in preview.roles
    }
    return [Table([names[i] for i in order], rows, caption, colours=colours)]


def _suggested_columns(preview: Preview) -> set[str | int]:
    """Return the names or numbers of the columns that the answers to the question offer."""
    return {
        column for answer in preview.answers for role, column in answer.arguments.items() if role in ROLES
    }


def script_rows(cohort: Cohort, program: str) -> list[ControlRow]:
    """Offer the cohort as a file, with the lines that analyse it in another program."""
    found = scripts(cohort)
    script, menu = (
        found[program],
        Menu("Program", ("type", "program"), program, {name: name for name in found}),
    )
    if len(cohort) <= _MAX_ROWS_TO_DOWNLOAD:
        data = Prose([str(cohort.to_csv())], "download", FILE)
    else:
        data = note(
            f'These data are too large to download here. In Python, save them with cohort.to_csv("{FILE}").'
        )
    about = note("Choose a program, and download the data. Then run the lines below in that program.")
    rows, sentences = [row(menu, data)], list(script.differences)
    if script.lines:
        rows = [row(about), *rows, row(Prose(script.lines, "script"))]
        if not script.is_tested:
            sentences.append(
                f"These lines have not been tested in {program}, so check their result against the curve here."
            )
    return [*rows, row(Prose([" ".join(sentences)]))]

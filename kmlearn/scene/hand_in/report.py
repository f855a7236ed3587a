"""km.report: gather a cohort's curves, tables, sentences and cautions into something to hand in."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from pathlib import Path

from kmlearn.core import words
from kmlearn.core.cohort import Cohort, takes_a_cohort
from kmlearn.core.comparison import Comparison, comparison_of
from kmlearn.core.curve import Curve, checked_follow_up, never_at_risk_notice
from kmlearn.core.errors import DataError, check_number, quote
from kmlearn.core.logrank import FEW_EXPECTED, LogRank, compare_groups
from kmlearn.core.risk_sets import FollowUp
from kmlearn.scene import markup
from kmlearn.scene.curve_panel import axis_for, group_curves
from kmlearn.scene.effect_table import NOT_GIVEN, effect_table
from kmlearn.scene.hand_in import page, sentences
from kmlearn.scene.hand_in.figure import paper_figure
from kmlearn.scene.model import Table
from kmlearn.scene.result_tables import chi_square_words, is_undercut, quantile_interval_words


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """A figure, tables, a methods paragraph, a results paragraph and the cautions, for one cohort."""

    cohort: Cohort
    time: float | None
    _curves: dict[str, Curve]
    _test: LogRank | None
    _comparison: Comparison | None
    _is_time_given: bool

    @property
    def methods(self) -> str:
        """The sentences for a methods section."""
        chosen_time = None if self._is_time_given else self.time
        return sentences.methods(self.cohort, self._test, self._comparison, chosen_time)

    @property
    def results(self) -> str:
        """The sentences for a results section. They state nothing that a caution undercuts."""
        return sentences.results(self._curves, self.time, self._test, self._comparison)

    @property
    def cautions(self) -> tuple[str, ...]:
        """Sentences that say why the figure or a number may mislead."""
        shown = (self.cohort, self._test, self._comparison)
        found = [caution for result in shown if result is not None for caution in result.cautions]
        about_p = self._test.own_cautions if self._test is not None else ()
        left_out = (
            "This report leaves out the log-rank p-value, because at least one group expects fewer than "
            f"{FEW_EXPECTED} events. With so few events, a p-value would be only a rough guide."
        )
        if self._comparison is not None and not math.isnan(self._comparison.hazard_ratio):
            left_out += " The confidence interval of the HR is also only a rough guide."
        found = [left_out if caution in about_p else caution for caution in found]
        if notice := never_at_risk_notice(FollowUp(self.cohort)):
            found.append(notice)
        if self._test is None and len(self.cohort.groups) > 1:
            found.append(
                "The groups are not compared, because they are never at risk together when an event occurs."
            )
        return tuple(dict.fromkeys(found))

    @property
    def text(self) -> str:
        """The whole report except its figure, as plain text."""
        paragraphs = [
            markup.printable(f"Methods. {self.methods}"),
            markup.printable(f"Results. {self.results}"),
            *markup.caution_lines(self.cautions),
            *map(markup.table_text, self._tables),
        ]
        return "\n\n".join(paragraphs)

    @property
    def html(self) -> str:
        """The whole report as one HTML document that needs nothing else."""
        return page.document(self._parts)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the report as one HTML file, which can be opened in any browser and printed.

        Parameters
        ----------
        path : str or path
            The file to write. Its name must end with .html.

        Examples
        --------
        >>> import kmlearn as km
        >>> km.report(km.dataset("aml")).save("report.html")  # doctest: +SKIP
        """
        check_report_path(Path(path))
        Path(path).write_text(self.html, encoding="utf-8")

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return page.fragment(self._parts)

    @cached_property
    def _parts(self) -> page.ReportParts:
        figure = paper_figure(self._curves, axis_for(self.cohort), self.cohort.cautions)
        return page.ReportParts(figure, self.methods, self.results, self.cautions, self._tables)

    @cached_property
    def _tables(self) -> list[Table]:
        tables = [self._summary_table()]
        if self._comparison is not None:
            tables.append(effect_table(self._comparison))
        if self._test is not None and sentences.has_p_value(self._test):
            caption = f"{tables[-1].caption} Log-rank test: {chi_square_words(self._test)}."
            tables[-1] = replace(tables[-1], caption=caption)
        return tables

    def _summary_table(self) -> Table:
        header = ["Group", "Subjects", "Events", "Median (95% CI)"]
        # On a clock such as age, the reverse curve is no length of follow-up.
        if not self.cohort.has_entry:
            header.append("Median follow-up")
        if self.time is not None:
            header.append(f"Survival at {words.moment(self.time, self.cohort.unit)}")
        rows = [self._summary_row(name, curve) for name, curve in self._curves.items()]
        unit = f" Times are in {self.cohort.unit}." if self.cohort.unit else ""
        return Table(header, rows, f"Subjects, events and medians.{unit}", words_first=True)

    def _summary_row(self, name: str, curve: Curve) -> list[str]:
        median = _time_cell(curve.median())
        if curve.quantile_interval()[0] is not None:
            median += f" ({quantile_interval_words(curve)})"
        row = [
            words.clipped(name, 60) or "All",
            words.number(curve.follow_up.counted.sum()),
            words.number(curve.events.sum()),
            NOT_GIVEN if is_undercut(curve) else median,
        ]
        if not self.cohort.has_entry:
            row.append(_follow_up_cell(curve))
        if self.time is not None:
            row.append(sentences.survival_cell(curve, self.time) or NOT_GIVEN)
        return row


@takes_a_cohort
def report(cohort: Cohort, *, time: float | None = None) -> Report:
    """Write up a cohort as a paper would: a figure, tables, and sentences for the methods and the results.

    Parameters
    ----------
    cohort : Cohort
        The subjects, in one group or several.
    time : float
        A time at which to report survival. With two groups, the default is the time that `compare` chooses.

    Returns
    -------
    Report
        It shows itself in a notebook. `text` is its words and tables, and `save` writes it as one HTML file.

    Examples
    --------
    >>> import kmlearn as km
    >>> km.report(km.parse("3 5+ 8 9+", unit="months")).results
    'Of 4 subjects, 2 had the event. The median time to the event was 8 months (95% CI 3 to not reached).'
    """
    checked_follow_up(cohort)
    return report_of(cohort, time)


def report_of(cohort: Cohort, time: float | None = None) -> Report:
    """Make the report without a warning about rows that are never at risk. Its cautions name those rows."""
    curves = group_curves(cohort)
    is_time_given = time is not None
    if time is not None:
        time = check_number("time", time, 0, max(curve.last_time for curve in curves.values()))
    test = comparison = None
    with suppress(DataError):  # there is one group, or no event at which two are at risk
        test = compare_groups(FollowUp(cohort), 0)
    if test is not None and len(test.groups) == 2:
        comparison = comparison_of(test, time)
        time = comparison.time
    return Report(cohort, time, curves, test, comparison, is_time_given)


def check_report_path(path: Path) -> None:
    """Refuse a path that is not that of an HTML file in a folder that exists."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise DataError(f"The report cannot be saved as {quote(path.name)}. End the name with .html.")
    if not path.parent.is_dir():
        raise DataError(
            f"The report cannot be saved in {quote(str(path.parent), 200)}: there is no such folder."
        )


def _follow_up_cell(curve: Curve) -> str:
    if curve.undercut_from == 0:
        return NOT_GIVEN
    return _time_cell(curve.median_follow_up()) if curve.censoring_times.size else "nobody was censored"


def _time_cell(time: float | None) -> str:
    return "not reached" if time is None else words.number(time)

"""Tables and cohorts written as CSV."""

import csv
import io
from collections.abc import Mapping

from kmlearn.core.arrays import Array
from kmlearn.core.cohort import Cohort


def table_csv(columns: Mapping[str, Array]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*(column.tolist() for column in columns.values()), strict=True))
    return text.getvalue()


def cohort_csv(cohort: Cohort) -> str:
    return table_csv(cohort._columns() | {"event": cohort.event.astype(int)})

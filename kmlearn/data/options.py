"""The arguments of `read`, checked once and passed around as one value."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from kmlearn.core.errors import DataError, check_choice, check_whole, quote

# A column's name, its position counted from 1, False for "there is none", or None for "find it".
ColumnChoice = str | int | None

ROLES = ("time", "event", "entry", "count", "group", "label", "start_date", "end_date")
DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = (".", ",")
LAYOUTS = ("list", "simfit")


@dataclass(frozen=True)
class Options:
    time: ColumnChoice = None
    event: ColumnChoice = None
    event_value: Any = None
    censored_value: Any = None
    entry: ColumnChoice = None
    count: ColumnChoice = None
    group: ColumnChoice = None
    label: ColumnChoice = None
    start_date: ColumnChoice = None
    end_date: ColumnChoice = None
    unit: str | None = None
    where: Mapping[Any, Any] | None = None
    drop_missing: bool = False
    sheet: str | int | None = None
    header: int | None = None
    layout: str | None = None
    separator: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name in (*ROLES, "sheet"):
            value = getattr(self, name)
            if value is True or not isinstance(value, str | Integral | None):
                raise DataError(f"{name} cannot be {quote(value)}. Give a name, or a position from 1.")
        for name, choices in (("layout", LAYOUTS), ("decimal", DECIMAL_MARKS), ("date_order", DATE_ORDERS)):
            if getattr(self, name) is not None:
                check_choice(name, getattr(self, name), choices)
        if self.header is not None and self.header is not False:
            check_whole("header", self.header, 1)
        if not isinstance(self.where, Mapping | None):
            raise DataError("where takes a column and the value to keep, as in where={'PARAMCD': 'OS'}.")
        if self.drop_missing not in (True, False):
            raise DataError(f"drop_missing cannot be {quote(self.drop_missing)}. Give True or False.")
        if self.separator is not None and not (
            isinstance(self.separator, str) and len(self.separator) == 1 and self.separator not in '"\r\n'
        ):
            raise DataError(f"separator cannot be {quote(self.separator)}. Give one character, such as ';'.")
        if self.encoding is not None:
            _check_encoding(self.encoding)
        if self.names("time") and (self.names("start_date") or self.names("end_date")):
            raise DataError("Give either time, or start_date and end_date, but not both.")

    def names(self, role: str) -> bool:
        """Whether the user named a column for this role."""
        return getattr(self, role) is not None and getattr(self, role) is not False


def _check_encoding(encoding: str) -> None:
    try:
        "".encode(codecs.lookup(encoding).name)
    except (LookupError, TypeError, ValueError):
        raise DataError(
            f"encoding cannot be {quote(encoding)}. Give a name such as 'utf-8', 'cp1252', 'big5' or 'gbk'."
        ) from None

"""Numbers and lists as a teacher would write them."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import lru_cache

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.cohort import Cohort
from kmlearn.core.text import inflected, listing

UNDEFINED = "not defined"


def decimals(value: float, places: int = 3) -> str:
    """Write a number with so many decimals, rounded half up as by hand. Python would make 0.0625 into 0.062.

    >>> decimals(0.0625), decimals(-0.0001), decimals(-1.5, 1)
    ('0.063', '0.000', '−1.5')
    """
    if not math.isfinite(value):
        return UNDEFINED
    exact = Decimal(f"{float(value):.15g}" if abs(value) > 1e9 else f"{float(value):.12g}")
    rounded = exact.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) if abs(value) < 1e20 else exact
    return f"{rounded + 0:f}".replace("-", "−")


def signed(value: float, places: int = 3) -> str:
    """Write a number with its sign, unless it rounds to 0."""
    text = decimals(value, places)
    return f"+{text}" if value > 0 and text.strip("0.") else text


def number(value: float) -> str:
    """Write a time or a count: in full if it is short, and to five figures otherwise.

    >>> number(12.0), number(0.1 + 0.2), number(169 / 12), number(12000)
    ('12', '0.3', '14.083', '12,000')
    """
    return _number(float(value))


@lru_cache(1024)  # every drawing has the same ticks and counts as the last
def _number(value: float) -> str:
    if not math.isfinite(value):
        return UNDEFINED if math.isnan(value) else "∞"
    if 0 < abs(value) < 1e-9:
        return f"{value:.3g}"
    if math.isclose(value, round(value, 4), rel_tol=1e-10):
        places = 4
    else:
        places = max(0, 4 - math.floor(math.log10(abs(value))))
    text = f"{value + 0.0:{',' if abs(value) >= 10_000 else ''}.{places}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).replace("-", "−")


def chance(value: float | Fraction) -> str:
    """Write a probability: exactly if four decimals do that, otherwise with three, and never rounded to 0 or 1.

    >>> chance(0.1875), chance(2 / 3), chance(1.0), chance(0.99987)
    ('0.1875', '0.667', '1', '0.9999')
    """
    value = float(value)
    if not math.isfinite(value):
        return UNDEFINED
    if math.isclose(value, round(value, 4), rel_tol=1e-12):
        return number(round(value, 4))
    for places in range(3, 13):
        if Decimal(decimals(abs(value), places)) not in (0, 1):
            break
    return decimals(value, places)


def equals(value: float | Fraction) -> str:
    """Write a probability after its sign: "= 0.375" if that is exact, and "≈ 0.667" if it is rounded."""
    return f"{sign(float(value))} {chance(value)}"


def sign(*values: float, places: int = 4) -> str:
    """Choose the sign "=" if so many decimals write all these values exactly, and "≈" if any is rounded."""
    exact = all(math.isclose(value, round(value, places), rel_tol=1e-12, abs_tol=1e-15) for value in values)
    return "=" if exact else "≈"


def short(value: float | Fraction) -> str:
    """Write a fraction as a fraction, and any other probability as a decimal."""
    return str(value) if isinstance(value, Fraction) else chance(value)


def in_full(value: float | Fraction) -> str:
    """Write a fraction together with its decimal.

    >>> in_full(Fraction(3, 8)), in_full(Fraction(2, 3)), in_full(Fraction(1)), in_full(0.12345)
    ('3/8 = 0.375', '2/3 ≈ 0.667', '1', '0.123')
    """
    return (
        f"{value} {equals(value)}" if isinstance(value, Fraction) and value.denominator > 1 else chance(value)
    )


def percent(share: float) -> str:
    """Write a proportion as a whole percentage, which is 0% or 100% only if that is exact."""
    if not math.isfinite(share):
        return UNDEFINED
    text = decimals(100 * share, 0)
    if text in ("0", "100") and 1e-12 < share < 1 - 1e-12:
        return "under 1%" if text == "0" else "over 99%"
    return f"{text}%"


def p_value(p: float) -> str:
    """Write a p-value as a paper does.

    >>> p_value(0.0653), p_value(4.168809e-05), p_value(1e-30)
    ('p = 0.065', 'p = 0.000042', 'p < 0.000001')
    """
    if p < 1e-6:
        return "p < 0.000001"
    places = 3 if p >= 0.01 else 1 - math.floor(math.log10(p))
    # More digits where rounding would hide which side of 0.05 the value is on.
    return f"p = {decimals(p, 5 if 0.0495 <= p < 0.0505 else places)}"


def duration(time: float, unit: str | None) -> str:
    """Write a length of time with its unit.

    >>> duration(12, "months"), duration(1, "months"), duration(3, None)
    ('12 months', '1 month', '3')
    """
    if unit is None:
        return number(time)
    return f"{number(time)} {singular(unit) if time == 1 else unit}"


def singular(unit: str) -> str:
    """Give the singular of a usual unit of time. Any other unit is left as it is."""
    usual = ("years", "months", "weeks", "days", "hours", "minutes", "seconds", "cycles")
    return unit[:-1] if unit in usual else unit


def per(unit: str) -> str:
    """Write the words that follow a rate.

    >>> per("months"), per("hours"), per("km")
    ('a month', 'an hour', 'per km')
    """
    return f"{'an' if unit == 'hours' else 'per' if singular(unit) == unit else 'a'} {singular(unit)}"


def moment(time: float, unit: str | None) -> str:
    """Write what follows "at" or "by": "12 months", or "t = 12" when there is no unit."""
    return duration(time, unit) if unit else f"t = {number(time)}"


def counted(count: float, noun: str, plural: str | None = None) -> str:
    """Write a count with its noun, as in "1 event" or "3 events"."""
    return f"{number(count)} {inflected(noun, count, plural)}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def clipped(text: str, longest: int) -> str:
    """Put text on one line, and cut it to a length."""
    text = " ".join(text.split())
    return text if len(text) <= longest else text[: longest - 1] + "…"


def row_name(cohort: Cohort, row: int) -> str:
    """Give a row's label, or else its number counted from 1."""
    return clipped(cohort.label[row], 30) if cohort.label is not None and cohort.label[row] else str(row + 1)


def subjects(cohort: Cohort, rows: Array | Sequence[int], noun: str = "subject") -> str:
    """Name some rows, or give their number when they are many.

    >>> subjects(Cohort([3, 5, 8]), [0, 2])
    'subjects 1 and 3'
    """
    size = int(cohort.count[np.asarray(rows, dtype=int)].sum())
    if size != len(rows) or not 1 <= size <= 4:
        return counted(size, noun)
    return f"{inflected(noun, size)} {listing([row_name(cohort, row) for row in rows])}"


def describe(cohort: Cohort) -> str:
    """Write a cohort's numbers of subjects, events and censorings."""
    size, events = cohort.size, cohort.total_events
    return f"{counted(size, 'subject')}: {counted(events, 'event')}, {number(size - events)} censored"


def span(lower: float, upper: float) -> str:
    """Write a confidence interval for a probability."""
    return f"{chance(lower)} to {chance(upper)}" if math.isfinite(lower + upper) else UNDEFINED


def pooled(cohort: Cohort) -> str:
    """Write a notice that one curve stands for all of a cohort's groups. It is empty if there are no groups."""
    names = [clipped(name, 20) for name in cohort.groups]
    if len(names) < 2:
        return ""
    listed = listing(names) if len(names) <= 4 else f"{len(names):,} of them"
    return f"The groups ({listed}) are analysed together here."

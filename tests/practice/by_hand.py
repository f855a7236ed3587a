"""The estimator and its mistakes as plain loops over fractions, written apart from the product's code."""

from fractions import Fraction
from functools import cache

import kmlearn as km

SEEDS = range(200)

question = cache(km.question)


def records(asked):
    """(entry, time, event) for each subject, read from the text that the student sees."""
    lines = {line.split()[0]: line.split()[1:] for line in asked.text.splitlines()}
    times = lines["Exit" if "Entry" in lines else "Time"]
    entries = lines.get("Entry", ["0"] * len(times))
    return [(int(e), int(t.rstrip("+")), not t.endswith("+")) for e, t in zip(entries, times, strict=True)]


def counts(data, mistake=None):
    """(t, n, d) at each event time, by walking the clock and letting subjects in and out."""
    return _counts(tuple(data), mistake)


@cache
def _counts(data, mistake):
    if mistake == "censored_dropped":
        data = [record for record in data if record[2]]
    if mistake == "censoring_as_event":
        data = [(entry, time, True) for entry, time, _ in data]
    if mistake == "codes_swapped":
        data = [(entry, time, not event) for entry, time, event in data]
    if mistake == "entry_ignored":
        data = [(0, time, event) for _, time, event in data]
    rows, present = [], 0
    for now in sorted({moment for entry, time, _ in data for moment in (entry, time)}):
        d = sum(time == now and event for _, time, event in data)
        c = sum(time == now and not event for _, time, event in data)
        if d:
            n = present - {"censored_leave_first": c, "risk_set_after": c + d}.get(mistake, 0)
            rows.append((now, n, 1 if mistake == "ties_as_one" else d))
        present += sum(entry == now for entry, _, _ in data)
        present -= d if mistake == "censored_stay_at_risk" else d + c
    return rows


def survival(data, t, mistake=None):
    """None where the mistake would give no probability."""
    s = Fraction(1)
    for now, n, d in counts(data, mistake):
        if now > t or (now == t and mistake == "event_at_t_left_out"):
            break
        if n == 0:
            return None
        s = (1 if mistake == "last_factor" else s) * (1 - Fraction(d, n))
    if mistake == "censored_as_survivors":
        return 1 - Fraction(sum(event and time <= t for _, time, event in data), len(data))
    if mistake == "complement":
        return 1 - s
    return s if 0 <= s <= 1 else None


def median(data, mistake=None):
    halved = [t for t, _, _ in counts(data, mistake) if survival(data, t, mistake) <= Fraction(1, 2)]
    return halved[0] if halved else "not reached"


def table(data, mistake=None):
    wrong = {t: (n, d) for t, n, d in counts(data, mistake)}
    return [[*wrong[t], survival(data, t, mistake)] for t, _, _ in counts(data)]

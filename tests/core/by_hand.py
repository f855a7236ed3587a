"""Random cohorts, and the estimator as a plain loop over fractions that shares no code with kmlearn."""

from fractions import Fraction

from hypothesis import strategies as st

import kmlearn as km


@st.composite
def subjects(draw, delayed=False):
    """Rows of (entry, time, event), with few distinct times so that ties are common."""
    rows = draw(st.lists(st.tuples(st.integers(0, 9), st.booleans()), min_size=1, max_size=14))
    return [(draw(st.integers(0, max(0, time - 1))) if delayed else 0, time, event) for time, event in rows]


def cohort_of(rows, **more):
    entry, time, event = zip(*rows, strict=True)
    return km.Cohort(time, event, entry=entry, **more)


def at_risk(rows, t, include=False):
    return [
        i for i, (entry, time, _) in enumerate(rows) if (entry == 0 or entry < t + include / 2) and t <= time
    ]


def table(rows, include=False):
    """(t, n, d, S) at each event time."""
    survival, lines = Fraction(1), []
    for t in sorted({time for _, time, event in rows if event}):
        n = len(at_risk(rows, t, include))
        d = sum(time == t and event for _, time, event in rows)
        survival *= Fraction(n - d, n)
        lines.append((t, n, d, survival))
    return lines


def redistributed(rows):
    """Each subject's final weight, passing weights to the right one subject at a time."""
    order = sorted(range(len(rows)), key=lambda i: (rows[i][1], not rows[i][2]))
    weights = [Fraction(1, len(rows))] * len(rows)
    for i in order:
        heirs = [j for j in order if rows[j][1] > rows[i][1]]
        if heirs and not rows[i][2]:
            for j in heirs:
                weights[j] += weights[i] / len(heirs)
            weights[i] = 0
    return weights

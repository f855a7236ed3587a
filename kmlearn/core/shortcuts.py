"""Tempting ways to be rid of censoring. Each gives a wrong curve, which is why they are here."""

from kmlearn.core.cohort import Cohort


def censored_dropped(cohort: Cohort) -> Cohort | None:
    """None if that leaves nobody."""
    return cohort.select(cohort.event) if cohort.event.any() else None


def censored_as_events(cohort: Cohort) -> Cohort:
    return cohort.replace(event=None, cause=None)

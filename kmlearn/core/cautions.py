"""Find the reasons why a cohort's curve or test may mislead. Every result takes its cautions from here."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from kmlearn.core import product_limit, words
from kmlearn.core.cohort import MAX_GROUPS, Cohort
from kmlearn.core.errors import quote
from kmlearn.core.no_event import MISSING_NAMES
from kmlearn.core.risk_sets import FollowUp, RiskSets
from kmlearn.core.rounding import just_after
from kmlearn.core.text import short_listing

FEW_AT_RISK = 10
_MAX_GROUPS_NAMED = 4
# A small risk set is an early one if a later risk set is this many times as large.
_GROWTH = 3
# The fall in S, within small early risk sets, that earns a caution.
_LARGE_FALL = 0.2


@dataclass(frozen=True)
class Caution:
    """A reason why a result may mislead, and how much of the result it affects.

    The curve supports no conclusion about the times from `undercuts_from` on, so views withhold what is read
    there. If `undercuts_tests` is true, a hazard ratio and its interval are withheld as well.
    """

    sentence: str
    undercuts_from: float = np.inf
    undercuts_tests: bool = False


def attach(cohort: Cohort, found: Iterable[Caution]) -> Cohort:
    """Return the cohort with cautions that its numbers alone do not show, such as those of the file reader.

    They stay with each cohort that is made from this one, and so reach every result.
    """
    cautioned = copy(cohort)
    vars(cautioned).pop("cautions", None)  # these two are cached
    vars(cautioned).pop("_cautions", None)
    vars(cautioned)["_attached_cautions"] = (*cohort._attached_cautions, *found)
    return cautioned


def of_curve(follow_up: FollowUp) -> list[Caution]:
    """Find all the cautions of one Kaplan-Meier curve."""
    return [*of_rows(follow_up), *of_risk_sets(follow_up)]


def of_rows(follow_up: FollowUp) -> list[Caution]:
    """Find the cautions that apply to any analysis of these rows."""
    return [*follow_up.cohort._attached_cautions, *competing_events(follow_up), *shared_subjects(follow_up)]


def of_cohort(cohort: Cohort) -> list[Caution]:
    """Find the cautions of the pooled curve, and any that only a group's own curve has."""
    follow_up = FollowUp(cohort)
    pooled = of_risk_sets(follow_up)
    by_group = {}
    if cohort.has_entry and 1 < len(cohort.groups) <= MAX_GROUPS:
        for name, group in cohort.by_group().items():
            by_group[name] = [caution for caution in of_risk_sets(FollowUp(group)) if caution not in pooled]
    return [*of_rows(follow_up), *pooled, *named(by_group)]


def of_curves(by_name: Mapping[str, FollowUp]) -> list[Caution]:
    """Find the cautions of several curves that are shown together."""
    return named({name: of_curve(follow_up) for name, follow_up in by_name.items()})


def named(by_curve: Mapping[str, Sequence[Caution]]) -> list[Caution]:
    """Join the cautions of several curves, and begin each sentence with the name of its curve."""
    troubled = [name for name, found in by_curve.items() if found]
    told = [
        replace(caution, sentence=f"For {words.clipped(name, 30)}: {caution.sentence}") if name else caution
        for name in troubled[:_MAX_GROUPS_NAMED]
        for caution in by_curve[name]
    ]
    if others := [words.clipped(name, 30) for name in troubled[_MAX_GROUPS_NAMED:]]:
        told.append(Caution(f"There are more cautions, for {short_listing(others)}."))
    return told


def competing_events(follow_up: FollowUp) -> list[Caution]:
    """Caution against a survival curve that censors subjects who had another kind of event."""
    cohort = follow_up.cohort
    if cohort.cause is None or not (rows := cohort.competing & (follow_up.counted > 0)).any():
        return []
    names = [words.clipped(name, 30) for name in sorted(set(cohort.cause[rows].tolist()))]
    kinds = "" if names in (["competing"], ["competing event"]) else f" ({short_listing(names)})"
    sentence = (
        f"{words.counted(cohort.count[rows].sum(), 'subject')} had a competing event{kinds}. "
        "A Kaplan-Meier curve treats a competing event as censoring, so 1 minus its estimate can be higher than the "
        "true risk. To estimate the risk, use the cumulative incidence."
    )
    return [Caution(sentence, float(cohort.time[rows].min()))]


def shared_subjects(follow_up: FollowUp) -> list[Caution]:
    """Caution against rows that have the same label, and so may be the same subject.

    Periods of follow-up that come one after another are sound, as long as only the last one ends in an event.
    """
    cohort = follow_up.cohort
    if cohort.label is None or len(set(labels := cohort.label.tolist())) == len(labels):
        return []
    single = np.flatnonzero(follow_up.counted == 1).tolist()
    rows_of = Counter(labels[row] for row in single)
    repeated = [
        row for row in single if rows_of[labels[row]] > 1 and labels[row].lower() not in MISSING_NAMES
    ]
    previous: dict[str, int] = {}
    clashes: dict[str, tuple[int, int]] = {}
    for row in sorted(repeated, key=cohort.entry.__getitem__):
        earlier = previous.get(labels[row])
        if earlier is not None and (
            cohort.event[earlier] or not cohort.entry[row] or cohort.entry[row] < cohort.time[earlier]
        ):
            clashes.setdefault(labels[row], (earlier, row))
        previous[labels[row]] = row
    if not clashes:
        return []
    label = next(iter(clashes))
    others = f", and {words.counted(len(clashes) - 1, 'other label')} on several" if len(clashes) > 1 else ""
    sentence = (
        f"The label {quote(label)} is on {words.number(rows_of[label])} rows{others}. Each row is counted as a "
        "different subject. If these rows belong to the same subject, then the estimate, its confidence interval "
        "and any test can all be wrong."
    )
    return [Caution(sentence, 0, undercuts_tests=True)]


def of_risk_sets(follow_up: FollowUp) -> list[Caution]:
    """Find risk sets that are empty or very small before follow-up is over. Only delayed entry causes these."""
    if not follow_up.cohort.has_entry or not follow_up.counted.any():
        return []
    sets = follow_up.risk_sets().at_exits()
    all_fail = (sets.events == sets.at_risk) & (sets.time < sets.last_time)
    if not all_fail.any():
        return [*_empty_stretches(follow_up, np.inf), *_large_early_steps(follow_up, sets)]
    first = int(all_fail.argmax())
    return [*_empty_stretches(follow_up, sets.time[first]), _early_zero(follow_up, sets, first)]


def _empty_stretches(follow_up: FollowUp, before: float) -> list[Caution]:
    """Caution against the periods, up to a time, in which nobody is at risk."""
    cohort, rows = follow_up.cohort, np.flatnonzero(follow_up.counted)
    rows = rows[cohort.entry[rows].argsort()]
    # Without a start, the curve begins where the first subject enters.
    begin = follow_up.start or cohort.entry[rows[0]]
    covered, entry = np.maximum.accumulate(np.append(begin, cohort.time[rows[:-1]])), cohort.entry[rows]
    gaps = np.flatnonzero((entry > just_after(covered)) & (covered < before))
    if not gaps.size:
        return []
    more = f", nor in {words.counted(gaps.size - 1, 'later period')}" if gaps.size > 1 else ""
    sentence = (
        f"Nobody is at risk from {words.number(covered[gaps[0]])} to {words.duration(entry[gaps[0]], cohort.unit)}"
        f"{more}. The study could not see any event in that time, so from then on the curve may be too high."
    )
    return [Caution(sentence, just_after(float(covered[gaps[0]])))]


def _early_zero(follow_up: FollowUp, sets: RiskSets, slot: int) -> Caution:
    """Caution against a curve that falls to 0 while other subjects have yet to enter."""
    cohort, time, n = follow_up.cohort, float(sets.time[slot]), sets.at_risk[slot]
    later = follow_up.counted[cohort.time > time].sum()
    who = "the only subject at risk has" if n == 1 else f"all {words.number(n)} subjects at risk have"
    sentence = (
        f"The curve falls to 0 at {words.moment(time, cohort.unit)}, when {who} the event, and it cannot rise "
        f"again. Yet {words.counted(later, 'other subject is', 'other subjects are')} followed after that time. "
        "Start the curve at a later time, when more subjects are at risk."
    )
    # The steps that led to 0 were taken in the same tiny risk sets.
    thin = sets.time[(sets.events > 0) & (sets.at_risk < FEW_AT_RISK)]
    return Caution(sentence, float(thin.min(initial=time)))


def _large_early_steps(follow_up: FollowUp, sets: RiskSets) -> list[Caution]:
    """Caution against a large fall that happens in small risk sets, before most subjects have entered."""
    largest_later = np.maximum.accumulate(sets.at_risk[::-1])[::-1]
    early = sets.where(
        (sets.events > 0) & (sets.at_risk < FEW_AT_RISK) & (largest_later >= _GROWTH * sets.at_risk)
    )
    fall = 1 - product_limit.survival(early.at_risk, early.events).min(initial=1)
    if just_after(fall) < _LARGE_FALL:
        return []
    first, last = (words.moment(time, follow_up.cohort.unit) for time in early.time[[0, -1]])
    when = f"At {first}" if len(early.time) == 1 else f"From {first} to {last}"
    sentence = (
        f"{when}, the curve loses {words.percent(fall)} of its height because of "
        f"{words.counted(early.events.sum(), 'event')} among very few subjects: only "
        f"{words.number(early.at_risk[0])} are at risk at {first}. Every later value of the curve is lowered by the "
        "same proportion. Start the curve at a later time, when more subjects are at risk."
    )
    return [Caution(sentence, float(early.time[0]))]

"""Explain a mistake in the Kaplan-Meier table, with the numbers of the student's own question."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from kmlearn.core import words
from kmlearn.core.text import listing
from kmlearn.practice import mistakes
from kmlearn.practice.marking import Diagnosis
from kmlearn.practice.mistakes import WRONG_RISK_SETS
from kmlearn.practice.pencil import is_followed, until
from kmlearn.practice.sample import Sample


def explain(mistake: str, sample: Sample, t: float, who: str = "You") -> str:
    """Say why S(t) goes wrong with this mistake. The mistake must make a difference by t."""
    if mistake not in WRONG_RISK_SETS:
        return _explain_other(mistake, sample, t, who)
    pairs = zip(sample.rows, mistakes.table_with(mistake, sample.subjects), strict=True)
    right, wrong = next((right, wrong) for right, wrong in pairs if right != wrong)
    counts = f"At {sample.moment(right.time)}, the number at risk is {right.n}, and not {wrong.n}."
    return f"{explain_risk_set(mistake, sample, right.time, who)} {counts}"


def explain_risk_set(mistake: str, sample: Sample, t: int, who: str = "You") -> str:
    """Say who is wrongly in, or wrongly out of, the risk set at t."""
    subjects, counts = sample.subjects, WRONG_RISK_SETS[mistake]
    misplaced = [i for i, subject in enumerate(subjects) if counts(subject, t) != is_followed(subject, t)]
    them, times = sample.named(misplaced), _times(sample, (subjects[i].time for i in misplaced))
    entries = _times(sample, (subjects[i].entry for i in misplaced))
    noun, when = sample.setting.noun, sample.moment(t)
    since = "after entry, " if sample.cohort.has_entry else ""
    return {
        "censored_stay_at_risk": f"{who} kept {them} in the risk set after censoring at {times}. "
        f"A censored {noun} leaves the risk set, because we could not see a later event.",
        "censored_dropped": f"{who} left out {them}, censored at {times}. "
        f"A censored {noun} counts in every risk set {since}up to the time of censoring.",
        "censored_leave_first": f"{who} removed {them}, censored at {when}, from the risk set for that time. "
        f"When an event and a censoring have the same time, the event comes first. "
        f"So a {noun} that is censored at {when} is still at risk at {when}.",
        "risk_set_after": f"{who} left out {them}, whose follow-up ends at {when}. "
        f"We count the risk set just before that time, so it includes every {noun} with a time of exactly {t}.",
        "entry_ignored": f"{who} counted {them} as at risk at {when}, before entering the study at {entries}. "
        f"A {noun} is not at risk before entry, because an earlier event would not be in the data.",
        "events_stay_at_risk": f"{who} kept {them} in the risk set after the event at {times}. "
        f"A {noun} that has had the event is no longer at risk.",
    }[mistake]


def _explain_other(mistake: str, sample: Sample, t: float, who: str) -> str:
    subjects, rows, shown = sample.subjects, until(sample.rows, t), words.number(t)
    censored = [i for i, subject in enumerate(subjects) if not subject.event and subject.time <= t]
    when = sample.moment(t)
    match mistake:
        case "censoring_as_event":
            times = _times(sample, (subjects[i].time for i in censored))
            return (
                f"{who} made the curve drop at {times}, for the censoring of {sample.named(censored)}. "
                "Censoring makes the later risk sets smaller, but only an event makes the curve drop."
            )
        case "censored_as_survivors":
            unknown = [i for i in censored if subjects[i].time < t]
            return (
                f"{who} used 1 − events/n = 1 − {sum(row.d for row in rows)}/{len(subjects)} for Ŝ({shown}). "
                f"That assumes that {sample.named(unknown)} had no event up to {when}, but we do not know that. "
                "Multiply the factors 1 − dᵢ/nᵢ instead."
            )
        case "ties_as_one":
            row = next(row for row in rows if row.d > 1)
            tied = [i for i, subject in enumerate(subjects) if subject.event and subject.time == row.time]
            return (
                f"{who} counted one event at {sample.moment(row.time)}. But {sample.named(tied)} had the event "
                f"at that time, so the number of events is {row.d}."
            )
        case "last_factor":
            last = rows[-1]
            return (
                f"{who} gave only the factor at {sample.moment(last.time)}, which is 1 − {last.d}/{last.n}. That is "
                "the probability of no event at that one time, for those at risk then. To get Ŝ, multiply it by "
                "all the earlier factors."
            )
        case "complement":
            return (
                f"{who} gave the probability of the event by {when}. "
                f"S({shown}) is the probability of no event by then."
            )
        case "event_at_t_left_out":
            return (
                f"{who} stopped just before {when}. S({shown}) is the probability of no event up to and including "
                f"that time, so it includes the factor for the event at {when}."
            )
        case "codes_swapped":
            events = [i for i, subject in enumerate(subjects) if subject.event and subject.time <= t]
            return (
                f"{who} made the curve drop at the censored times, and not for {sample.named(events)}. "
                "A time with a + is censored. A time without a + is an event."
            )
    raise KeyError(mistake)


def survival_diagnoses(
    sample: Sample, t: float, values: dict[str, Fraction], blank: int = 0
) -> list[Diagnosis]:
    diagnoses = []
    for mistake, value in values.items():
        explanation = explain(mistake, sample, t)
        if mistake == "censored_stay_at_risk" and not sample.cohort.has_entry:
            events = sum(row.d for row in until(sample.rows, t))
            explanation = (
                f"Your answer equals 1 − {events}/{len(sample.subjects)}, which counts every censored "
                f"{sample.setting.noun} as having no event. {explanation}"
            )
        diagnoses.append(Diagnosis(mistake, {blank: value}, explanation))
    return diagnoses


def wrong_survivals(sample: Sample, t: float, names: Sequence[str]) -> dict[str, Fraction]:
    """Find the S(t) that each mistake gives. A mistake that gives no probability is left out."""
    values = {name: mistakes.survival_with(name, sample.subjects, t) for name in names}
    return {name: value for name, value in values.items() if value is not None and 0 <= value <= 1}


def _times(sample: Sample, times: Iterable[int]) -> str:
    """Write subjects' times in the subjects' order, so that a reader can pair them: "7 and 3 months"."""
    *earlier, last = list(times) or [0]
    if all(time == last for time in earlier):
        return sample.moment(last)
    return listing([*map(words.number, earlier), sample.moment(last)])

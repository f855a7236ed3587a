"""The sentences and formulas of a step-through, and the replies to a prediction."""

import numpy as np

from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.core.cohort import Cohort
from kmlearn.core.steps import Step
from kmlearn.core.text import listing
from kmlearn.explainers.step_through.stops import Stops, Switches
from kmlearn.explainers.timeline_panel import MAX_NAMED
from kmlearn.scene.model import Formula
from kmlearn.scene.result_tables import is_undercut

MAX_FACTORS = 8

_RULE: Formula = [
    "At each event time, we multiply Ŝ by the factor 1 − ",
    ("dᵢ", "event"),
    "/",
    ("nᵢ", "at-risk"),
    ".",
]


def formulas(stops: Stops, position: int, switches: Switches) -> list[Formula]:
    """Write this step's multiplication, and then the product of all the factors so far."""
    if position == 0:
        return [["The estimate Ŝ starts at 1."], _RULE]
    stop = stops.stop(position)
    sign = "≈" if isinstance(stop.previous, float) else "="
    start = f"Ŝ({words.number(stop.time)}) {sign} {words.short(stop.previous)} × (1 − "
    if switches.asking:
        return [[start, ("dᵢ", "event"), "/", ("nᵢ", "at-risk"), ") = ?"], _RULE]
    line: list[str | tuple[str, str]] = [
        start,
        (words.number(stop.events), "event"),
        "/",
        (words.number(stop.at_risk), "at-risk"),
        f") {_result(stop)}",
    ]
    if switches.failure:
        line.append(f", so 1 − Ŝ {words.equals(1 - stop.survival)}")
    return [line, _whole_product(stops, position) if stops.events_so_far[position] else _RULE]


def _result(stop: Step) -> str:
    value = stop.survival
    return words.equals(value) if isinstance(value, float) else f"= {words.in_full(value)}"


def _whole_product(stops: Stops, position: int) -> Formula:
    """Write the factors so far, with the numbers that cancel crossed out. A long product is shortened."""
    count = int(stops.events_so_far[position])
    n, d = stops.curve.at_risk, stops.curve.events
    if count == 1:
        return [f"The product so far has only one factor, {words.number(n[0] - d[0])}/{words.number(n[0])}."]
    # A numerator equals the next denominator, unless a subject was censored or entered in between.
    cancels = (n - d)[: count - 1] == n[1:count]
    shown = set(range(count))
    if count > MAX_FACTORS:
        first_break = np.flatnonzero(~cancels)[:1]
        shown = {0, 1, 2, *first_break, *(first_break + 1), count - 2, count - 1}
    pieces: list[str | tuple[str, str]] = ["The product so far is "]
    for i in sorted(shown):
        if i > 0:
            pieces.append(" × " if i - 1 in shown else " × … × ")
        numerator, denominator = words.number(n[i] - d[i]), words.number(n[i])
        pieces += [
            (numerator, "cancelled") if i < count - 1 and cancels[i] else numerator,
            "/",
            (denominator, "cancelled") if i > 0 and cancels[i - 1] else denominator,
        ]
    if stops.telescopes:
        remaining, size = words.number(n[count - 1] - d[count - 1]), words.number(n[0])
        return [
            *pieces,
            f" = {remaining}/{size}. No subject is censored, so this is simply the proportion with no event yet.",
        ]
    return [*pieces, f" {_result(stops.stop(position))}."]


def sentence(stops: Stops, position: int, switches: Switches) -> str:
    """Say what happens at this step, and what each display that is switched on shows."""
    if switches.asking:
        now = words.moment(stops.times[position], stops.cohort.unit)
        return (
            f"The vertical line is at {now}. How many subjects are at risk just before this time, "
            "and how many have the event at this time?"
        )
    if position == 0:
        parts = [_opening(stops)]
    else:
        parts = [_why_the_risk_set_changed(stops, position), _what_happens(stops, position)]
    if switches.blocks:
        parts.append(_about_blocks(stops, position, switches))
    if switches.weights or (switches.blocks and stops.has_blocks):
        parts.append(_about_weights(stops, position))
    if switches.wrong_curves:
        parts.append(_about_wrong_curves(stops, position))
    if position == stops.last:
        parts.append(_ending(stops))
    return " ".join(filter(None, parts))


def _at_risk(count: float) -> str:
    return f"{words.counted(count, 'subject')} {'is' if count == 1 else 'are'} at risk"


def _subjects_with_verb(cohort: Cohort, rows: Array, singular: str, plural: str) -> str:
    """Name some subjects, with the form of a verb that agrees with their number."""
    return f"{words.subjects(cohort, rows)} {singular if cohort.count[rows].sum() == 1 else plural}"


def _opening(stops: Stops) -> str:
    cohort, curve = stops.cohort, stops.curve
    start = f"At {words.moment(curve.start, cohort.unit)}" if curve.start else "At the start"
    parts = [f"{start}, {_at_risk(stops.at_risk[0])}."]
    if late := int(cohort.count[stops.takes_part].sum() - stops.at_risk[0]):
        parts.append(f"Later, {words.counted(late, 'subject')} will enter the study.")
    if (unused := np.flatnonzero(stops.follow_up.never_at_risk)).size:
        who = words.capital(_subjects_with_verb(cohort, unused, "is", "are"))
        parts.append(f"{who} never at risk, because follow-up ends at the time of entry.")
    parts.append(words.pooled(cohort))
    if not curve.time.size and stops.last:
        parts.append(
            "No subject has the event. The curve will stay at 1, because only an event can lower it."
        )
    return " ".join(filter(None, parts))


def _what_happens(stops: Stops, position: int) -> str:
    stop, cohort = stops.stop(position), stops.cohort
    now = f"At {words.moment(stop.time, cohort.unit)}, {_at_risk(stop.at_risk)}"
    censored = _subjects_with_verb(cohort, stop.censored_rows, "is censored", "are censored")
    if not stop.events:
        return (
            f"{now} and {censored}. There is no event, so the curve stays level, "
            f"but the risk set loses {words.counted(stop.censored, 'subject')}."
        )
    before, after = words.short(stop.previous), words.short(stop.survival)
    if not stop.previous:
        change = "The estimate Ŝ is already 0, so it cannot fall further."
    elif before == after:
        change = f"So the estimate Ŝ falls very slightly, and it still rounds to {after}."
    else:
        change = f"So the estimate Ŝ falls from {before} to {after}."
    text = f"{now} and {_subjects_with_verb(cohort, stop.event_rows, 'has', 'have')} the event. {change}"
    if stop.censored:
        text += (
            f" At the same time, {censored}. A subject who is censored at an event time still counts in nᵢ."
        )
    return text


def _why_the_risk_set_changed(stops: Stops, position: int) -> str:
    before, cohort = position - 1, stops.cohort
    reasons = []
    if stops.events[before]:
        reasons.append(f"{words.subjects(cohort, stops.stop(before).event_rows)} had the event")
    if stops.censored[before]:
        reasons.append(
            _subjects_with_verb(cohort, stops.rows_censored(before), "was censored", "were censored")
        )
    if stops.entering[before]:
        reasons.append(f"{words.subjects(cohort, stops.rows_entering(before))} entered the study")
    if not reasons:
        return ""
    old, new = (words.number(n) for n in stops.at_risk[before : position + 1])
    change = f"is {new} again" if old == new else f"was {old} at the previous step and is now {new}"
    return f"The number at risk {change}, because {listing(reasons)}."


def _about_blocks(stops: Stops, position: int, switches: Switches) -> str:
    if switches.failure:
        return "The blocks are not drawn while the chart shows 1 − Ŝ."
    if not stops.has_blocks:
        return (
            f"The blocks cannot be drawn for these data. They need at most {MAX_NAMED} subjects, "
            "each with a separate timeline, who are all at risk from the start."
        )
    if position == 0:
        return "Each subject has one block. The height of a block is called the subject's weight."
    return ""


def _about_weights(stops: Stops, position: int) -> str:
    if stops.cohort.has_entry:
        return "The weights are not shown, because they need every subject to be at risk from the start."
    time = stops.times[position]
    before, after = words.short(stops.weight(time, after=False)), words.short(stops.weight(time, after=True))
    if position == 0:
        return f"Each subject starts with a weight of {before}, and the weights add up to 1."
    stop, parts = stops.stop(position), []
    if stop.events:
        parts.append(
            f"{'The' if stop.events == 1 else 'Each'} event lowers Ŝ by the subject's weight, {before}."
        )
    if stop.censored:
        weight = f"The weight of {'the' if stop.censored == 1 else 'each'} censored subject"
        remaining = stop.at_risk - stop.events - stop.censored
        if remaining == 0:
            parts.append(f"{weight} stays in Ŝ, because no subject remains to receive it.")
        elif remaining == 1:
            parts.append(f"{weight} goes to the one remaining subject, whose weight is now {after}.")
        else:
            parts.append(
                f"{weight} is divided equally among the {words.number(remaining)} remaining subjects, "
                f"so each of them now has a weight of {after}."
            )
    return " ".join(parts)


def _about_wrong_curves(stops: Stops, position: int) -> str:
    if not stops.censored.any():
        return "No subject is censored, so the two wrong methods give the same curve as the right method."
    if position == 0:
        return ""
    time, curves = stops.times[position], stops.wrong_curves
    if (dropped := curves.get("censored dropped")) is None:
        if_dropped = "no data would remain"
    elif np.isnan(dropped(time)):
        if_dropped = "there would be no estimate at this time"
    else:
        if_dropped = f"the estimate would be {words.chance(dropped(time))}"
    return (
        f"If we removed the censored subjects from the data, {if_dropped}. If we counted each censoring "
        f"as an event, the estimate would be {words.chance(curves['censored as events'](time))}."
    )


def _ending(stops: Stops) -> str:
    curve = stops.curve
    end = words.moment(curve.last_time, stops.cohort.unit)
    if not curve.time.size:
        return (
            f"No subject has the event. The curve stays at 1 until {end}, because only an event can lower it."
        )
    parts = []
    if curve.survival[-1] > 0:
        parts.append(f"Follow-up ends at {end}, so there is no estimate after that time.")
    if not is_undercut(curve):
        parts.append(_about_the_median(stops))
    return " ".join(parts)


def _about_the_median(stops: Stops) -> str:
    curve, unit = stops.curve, stops.cohort.unit
    name = "The median survival time"
    if begin := curve.start or float(stops.cohort.entry.min()):
        name = f"For subjects with no event before {words.moment(begin, unit)}, the median survival time"
    if (median := curve.median()) is None:
        return f"{name} is not reached, because the curve stays above 0.5."
    return f"{name} is {words.duration(median, unit)}, the first time at which the curve is at 0.5 or below."


def verdict(stops: Stops, position: int, at_risk: str, events: str) -> tuple[bool, str]:
    """Mark a prediction of nᵢ and dᵢ. A box that is empty or unreadable does not count as wrong."""
    answers = [answer.strip().replace(",", "") for answer in (at_risk, events)]
    if not all(answer.isdecimal() and len(answer) < 20 for answer in answers):
        return False, "Type a whole number in each box, and then press Check."
    stop, (n, d) = stops.stop(position), map(int, answers)
    if (n, d) == (stop.at_risk, stop.events):
        return True, "✓ Right."
    parts = ["✗ Not right."]
    if n != stop.at_risk:
        parts.append(
            f"The number at risk is {'less' if n > stop.at_risk else 'more'} than {n}. "
            "Count the subjects whose timelines cross the vertical line or end on it."
        )
        if stops.cohort.has_entry:
            is_at_risk = "is not yet" if stops.follow_up.entry_ties == "exclude" else "is already"
            parts.append(f"A subject who enters late, at exactly this time, {is_at_risk} at risk.")
    if d != stop.events:
        parts.append(
            f"The number of events is not {d}. Count the subjects who have a diamond on the vertical line. "
            "A ring is a censoring, so it does not count."
        )
    return False, " ".join(parts)

"""The scenarios by name. A new one is an entry in RECIPES, and a name in ScenarioName."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from types import MappingProxyType

from kmlearn.core import words
from kmlearn.core.errors import DataError, check_choice, check_number, quote
from kmlearn.simulate import losses
from kmlearn.simulate.population import Population
from kmlearn.simulate.scenario import LATEST_TIME, Scenario, ScenarioName
from kmlearn.simulate.study import UNIT


@dataclass(frozen=True)
class Parameter:
    """The default value of a scenario's parameter, and the range that is allowed."""

    default: float
    low: float
    high: float


share, hazard = partial(Parameter, low=0, high=1), partial(Parameter, low=1e-4, high=10)
rate, months = partial(Parameter, low=0, high=10), partial(Parameter, low=0, high=LATEST_TIME)

POPULATION = {"sick_share": share(0.4), "sick_hazard": hazard(0.15), "well_hazard": hazard(0.03)}

_CENSORING = (
    "kaplan_meier",
    "censored_dropped",
    "censored_as_events",
    "censored_as_survivors",
    "stratified",
    "weighted",
)


@dataclass(frozen=True)
class Dial:
    """The parameter that the strength slider sets. At 0 the scenario is at its mildest."""

    parameter: str
    label: str
    most: Callable[[Mapping[str, float]], float]
    step: float


@dataclass(frozen=True)
class Recipe:
    """What is needed to make a scenario: its words, its way of losing patients, and the analyses that fit it."""

    title: str
    story: str
    loss: Callable[..., losses.Loss] = losses.Loss
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    dial: Dial | None = None
    analyses: tuple[str, ...] = _CENSORING


RECIPES: dict[ScenarioName, Recipe] = {
    "none": Recipe("No censoring", "Every patient is followed until the event.", analyses=("kaplan_meier",)),
    "administrative": Recipe(
        "The study closes",
        "Patients join the study at a steady rate for {enrolment:g} {units}. The study closes at {unit} {close:g}, "
        "and every patient who has not had the event is then censored.",
        losses.Closing,
        {"close": months(30), "enrolment": months(24)},
        Dial("enrolment", "Length of enrolment", lambda given: given["close"], 1),
    ),
    "random_loss": Recipe(
        "Patients drop out at random",
        "Patients drop out because they move away, which has nothing to do with their health. "
        "The dropout rate is {rate:g} {per}, so {rate_percent} of the patients drop out each {unit}.",
        lambda rate: losses.Leaving(rate, rate),
        {"rate": rate(0.05)},
        Dial("rate", "Dropout rate", lambda _: 0.3, 0.01),
    ),
    "sick_leave": Recipe(
        "Sick patients drop out",
        "Patients drop out because of side effects. Each {unit}, {sick_rate_percent} of the sick patients drop out "
        "(a rate of {sick_rate:g}), and {well_rate_percent} of the healthy patients drop out "
        "(a rate of {well_rate:g}).",
        losses.Leaving,
        {"sick_rate": rate(0.20), "well_rate": rate(0.01)},
        Dial("sick_rate", "Dropout rate (sick)", lambda _: 0.5, 0.01),
    ),
    "well_leave": Recipe(
        "Healthy patients drop out",
        "Patients drop out when they see no need for more visits. Each {unit}, {well_rate_percent} of the healthy "
        "patients drop out (a rate of {well_rate:g}), and {sick_rate_percent} of the sick patients drop out "
        "(a rate of {sick_rate:g}).",
        losses.Leaving,
        {"sick_rate": rate(0.01), "well_rate": rate(0.20)},
        Dial("well_rate", "Dropout rate (healthy)", lambda _: 0.5, 0.01),
    ),
    "leave_before_event": Recipe(
        "Dropout just before the event",
        "In this study, {share:.0%} of the patients drop out just before their event. "
        "The study does not see those events, so it records those patients as censored.",
        losses.LeavingBeforeEvent,
        {"share": share(0.3)},
        Dial("share", "Proportion who drop out", lambda _: 0.9, 0.05),
    ),
    "late_sick_enrolment": Recipe(
        "Sick patients join late",
        "No patient drops out. Healthy patients start to join the study at {unit} 0, and sick patients start to join "
        "at {unit} {sick_delay:g}. Each class takes {enrolment:g} {units} to join. The study closes at {unit} "
        "{close:g}, and every patient who has not had the event is then censored. Time is counted from the day on "
        "which each patient joins, so a patient who joins later is followed for a shorter time.",
        losses.Closing,
        {"close": months(36), "enrolment": months(12), "sick_delay": months(18)},
        Dial("sick_delay", "Delay of sick patients", lambda given: given["close"] - given["enrolment"], 1),
    ),
    "delayed_entry": Recipe(
        "Delayed entry",
        "Each patient reaches the clinic at a random time, up to {period:g} {units} after diagnosis. "
        "The study never sees a patient who has the event before reaching the clinic.",
        losses.LateEntry,
        {"period": months(12)},
        Dial("period", "Longest delay", lambda _: 24, 1),
        ("entry_ignored", "kaplan_meier"),
    ),
    "competing_event": Recipe(
        "A competing event",
        "Each {unit}, {rate_percent} of the patients die of another cause (a rate of {rate:g}). "
        "A patient who has died can no longer have the event.",
        lambda rate: losses.CompetingEvent(rate, rate),
        {"rate": rate(0.05)},
        Dial("rate", "Rate of deaths", lambda _: 0.3, 0.01),
        ("one_minus_km", "cumulative_incidence"),
    ),
}


def scenario(
    name: ScenarioName, *, story: str | None = None, unit: str = UNIT, **parameters: float
) -> Scenario:
    """Describe an invented study in which the true curve is known.

    Parameters
    ----------
    name : str
        Such as "sick_leave". An unknown one gets the list.
    story : str
        Your own words for how patients are lost, shown as they are.
    unit : str
        The unit of time, in the plural. It names the numbers and does not convert them.
    **parameters : float
        Its rates and proportions. A scenario's `.parameters` lists them.

    Returns
    -------
    Scenario
        It gives the `truth`, the `limit` of each analysis in a large study, and samples.

    Examples
    --------
    >>> sick_leave = scenario("sick_leave", sick_rate=0.2)
    >>> round(sick_leave.truth(12), 3), round(sick_leave.limit(12), 3)
    (0.485, 0.576)
    """
    check_choice("The scenario", name, RECIPES)
    recipe = RECIPES[name]
    allowed = {**POPULATION, **recipe.parameters}
    values = {key: parameter.default for key, parameter in allowed.items()}
    for parameter, value in parameters.items():
        check_choice(f"A parameter of {name}", parameter, values)
        values[parameter] = check_number(parameter, value, allowed[parameter].low, allowed[parameter].high)
    population = Population(**{key: values[key] for key in POPULATION})
    loss = recipe.loss(**{key: values[key] for key in recipe.parameters})
    for part, text, longest in (("story", story or "-", 500), ("unit", unit, 30)):
        if not (isinstance(text, str) and 0 < len(text.strip()) <= longest):
            raise DataError(f"{part} cannot be {quote(text)}. Give text of up to {longest} characters.")
    told = story or _story(recipe, values, unit)
    return Scenario(name, told, MappingProxyType(values), recipe.analyses, population, loss, unit, story)


def _story(recipe: Recipe, values: Mapping[str, float], unit: str) -> str:
    """Fill in a recipe's story. Each rate is also given as the percentage of patients in one unit of time."""
    percentages = {
        f"{name}_percent": _as_percentage(value) for name, value in values.items() if name.endswith("rate")
    }
    return recipe.story.format(
        **values, **percentages, units=unit, unit=words.singular(unit), per=words.per(unit)
    )


def _as_percentage(steady_rate: float) -> str:
    if steady_rate == 0:
        return "none"
    text = words.percent(1 - math.exp(-steady_rate))
    return f"about {text}" if text[0].isdigit() else text

"""Ask whether a story about censoring makes the estimate too high, too low or about right."""

from kmlearn.practice.choices import Claim, choose
from kmlearn.practice.dice import Dice
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Setting, Settings

_HIGH, _LOW, _NEITHER = "Too high", "Too low", "About right"
_STORIES = (
    "high risk leave",
    "low risk leave",
    "high risk leave",
    "low risk leave",
    "unrelated leave",
    "study closes",
    "censored dropped",
    "censored as events",
    "censored as survivors",
)


def bias_direction(dice: Dice, settings: Settings) -> Problem:
    setting, story = dice.pick(settings), dice.pick(_STORIES)
    size, t, percent = 100 * dice.between(2, 20), dice.pick((12, 18, 24, 36)), 5 * dice.between(4, 8)
    told, direction, reason = _tell(story, setting)
    by_kaplan_meier = not story.startswith("censored")

    def claim(text: str) -> Claim:
        if text == direction:
            return Claim(text, reason, holds=True)
        if direction == _NEITHER:
            needs = "higher" if text == _HIGH else "lower"
            explanation = (
                f"The estimate would be {text.lower()} if the censored {setting.plural} had a {needs} risk than "
                "those that stay in the study. Nothing in this story gives them a different risk."
            )
            return Claim(text, explanation, "dropout_is_always_harmful")
        if text != _NEITHER:
            found = "larger" if text == _HIGH else "smaller"
            explanation = (
                f"In this story, the analysis finds a {found} proportion of events than it should. "
                "A larger proportion of events makes the curve lower, and a smaller proportion makes it higher."
            )
            return Claim(text, explanation, "direction_reversed")
        if by_kaplan_meier:
            explanation = (
                f"The estimate would be about right if the censored {setting.plural} had the same risk as those "
                "that stay in the study. In this story their risk is different."
            )
            return Claim(text, explanation, "dropout_is_harmless")
        return Claim(
            text,
            "The censoring is unrelated to risk, so Kaplan-Meier would be about right. "
            "But this analyst does not use Kaplan-Meier correctly.",
        )

    if by_kaplan_meier:
        first_hint = (
            f"Kaplan-Meier assumes that the censored {setting.plural} have the same risk as those that stay in "
            "the study."
        )
        second_hint = (
            f"Compare the censored {setting.plural} with those that stay. "
            f"Is {setting.event} more likely for them, less likely, or equally likely?"
        )
    else:
        first_hint = (
            "This analyst uses a shortcut. A shortcut can be biased even when the censoring is harmless."
        )
        second_hint = f"What does this analyst's method assume happened to the censored {setting.plural}?"
    return choose(
        [f"{setting.opening(size)} About {percent}% of them are censored before {t} {setting.units}.", told],
        f"S({t}) is the probability that a {setting.noun} is still {setting.free} after {t} {setting.units}. "
        "Will the analyst's estimate of it tend to be too high, too low or about right?",
        [claim(text) for text in (_HIGH, _LOW, _NEITHER)],
        [
            first_hint,
            second_hint,
            "If the analysis counts too few events for the number at risk, the estimate is too high. "
            "If it counts too many, the estimate is too low.",
        ],
    )


def _tell(story: str, setting: Setting) -> tuple[str, str, str]:
    """Write out a story. Returns its text, the direction of its bias, and the reason for that bias."""
    usual, unrelated = "The analyst uses the Kaplan-Meier estimator.", f"{setting.unrelated_leave}."
    plural = setting.plural
    less_precise = "The estimate is less precise than it would be with no censoring, but it is not biased."
    return {
        "high risk leave": (
            f"{setting.high_risk_leave}. These {plural} are censored when they leave. {usual}",
            _HIGH,
            f"The {plural} that leave are more likely to have the event soon than those that stay. "
            "The study never sees their events, so the curve falls too slowly and the estimate is too high.",
        ),
        "low risk leave": (
            f"{setting.low_risk_leave}. These {plural} are censored when they leave. {usual}",
            _LOW,
            f"The {plural} that leave are less likely to have the event soon than those that stay. "
            "Too many of those that remain have a high risk, so the curve falls too fast and the estimate is too low.",
        ),
        "unrelated leave": (
            f"{unrelated} There is no other censoring. {usual}",
            _NEITHER,
            f"The reason for leaving is unrelated to risk, so the {plural} that stay have the same risk as those "
            f"that left. This is called non-informative censoring. {less_precise}",
        ),
        "study closes": (
            f"The study closes on a fixed date, so the {plural} that joined late are censored early. "
            f"They are no different from those that joined first. {usual}",
            _NEITHER,
            f"The closing date is unrelated to risk, so the censored {plural} have the same risk as the others. "
            f"This is called administrative censoring. {less_precise}",
        ),
        "censored dropped": (
            f"{unrelated} The analyst deletes every censored record, and uses only the other records.",
            _LOW,
            f"A {setting.noun} with a long time to the event has more opportunity to be censored first. "
            "So deleting the censored records removes mostly long times, and the estimate is too low.",
        ),
        "censored as events": (
            f"{unrelated} The analyst counts each censored time as an event.",
            _LOW,
            f"For a censored {setting.noun}, the event comes after the censored time, or it never comes. "
            "Counting the event at the censored time makes it too early, so the estimate is too low.",
        ),
        "censored as survivors": (
            f"{unrelated} The analyst reports 1 − events/n, where n is the number of {plural} at the start.",
            _HIGH,
            f"That formula assumes that no censored {setting.noun} ever has the event. In fact some of them have "
            "it after they leave the study, so the estimate is too high.",
        ),
    }[story]

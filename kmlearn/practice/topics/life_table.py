"""Ask for one row of an actuarial life table."""

from fractions import Fraction

from kmlearn.core import life_table as actuarial
from kmlearn.core import words
from kmlearn.practice.answers import CHANCE, COUNT
from kmlearn.practice.dice import Dice
from kmlearn.practice.marking import Blank, Diagnosis
from kmlearn.practice.mistakes import WRONG_EFFECTIVE_NUMBERS
from kmlearn.practice.problem import Grid, Problem
from kmlearn.practice.sample import are_apart
from kmlearn.practice.settings import Settings
from kmlearn.practice.working import rounded_products
from kmlearn.scene.model import Table


def life_table_row(dice: Dice, settings: Settings) -> Problem:
    setting, width = dice.pick(settings), dice.pick((5, 6, 10, 12))
    while True:
        # The first interval has an effective number that makes its S a short decimal.
        first_w = 2 * dice.between(1, 4)
        size, first_d = dice.pick((40, 50, 100)) + first_w // 2, 2 * dice.between(2, 8)
        w, d = 2 * dice.between(3, 12), dice.between(5, 24)
        entering = size - first_d - first_w
        if d + w >= entering:
            continue
        table = actuarial.life_table(
            edges=[0, width, 2 * width], events=[first_d, d], withdrawn=[first_w, w], entering=size
        )
        first_effective, effective = map(Fraction, table.effective.tolist())
        before, q = 1 - first_d / first_effective, d / effective
        s = before * (1 - q)
        wrong = {name: Fraction(count(entering, w)) for name, count in WRONG_EFFECTIVE_NUMBERS.items()}
        endings = [before * (1 - d / n) for n in wrong.values()]
        if are_apart([s, 1 - s, 1 - q, *endings]) and are_apart([q, 1 - q]):
            break
    end, interval, start = 2 * width, f"[{width}, {2 * width})", f"Ŝ({width}) = {words.chance(before)}"
    half = "The actuarial method assumes that each of them was at risk for half of the interval."
    explanations = {
        "withdrawals_in_full": f"You used n′ = {entering}, as if the {w} withdrawn {setting.plural} were at risk "
        f"for the whole interval. {half}",
        "withdrawals_left_out": f"You used n′ = {entering} − {w}, as if the {w} withdrawn {setting.plural} were "
        f"never at risk in this interval. {half}",
    }
    counts = [
        [f"[0, {width})", str(size), str(first_d), str(first_w)],
        [interval, str(entering), str(d), str(w)],
    ]
    return Problem(
        given=[
            f"{setting.opening(size)} We know only the interval in which each event or withdrawal "
            f"(censoring) happened. The intervals are in {setting.units}.",
            Table(["Interval", "Entering n", "Events d", "Withdrawn w"], counts, words_first=True),
        ],
        ask=f"The first interval gives {start}. Use the actuarial method for the second interval. Find the "
        "effective number at risk n′, the probability q of the event in the interval, the probability p of no "
        f"event in the interval, and the estimate of S({end}).",
        blanks=[
            Blank("n′", COUNT, effective),
            Blank("q", CHANCE, q, follows=lambda earlier: [d / earlier[0]] if earlier[0] else []),
            Blank("p", CHANCE, 1 - q, follows=lambda earlier: [1 - earlier[1]]),
            Blank(
                f"Ŝ({end})",
                CHANCE,
                s,
                rounded_products([before, 1 - q]),
                lambda earlier: [before * earlier[2]],
            ),
        ],
        key=[str(effective), words.in_full(q), words.in_full(1 - q), words.chance(s)],
        diagnoses=[
            *(Diagnosis(name, {0: n}, explanations[name]) for name, n in wrong.items()),
            Diagnosis(
                "withdrawals_in_full",
                {1: Fraction(d, entering)},
                f"You divided by {entering}, the number at the start. To find q, divide by the effective number "
                "at risk, n′.",
            ),
            Diagnosis(
                "p_and_q_swapped",
                {1: 1 - q, 2: q},
                f"q is the probability of the event, which is {d}/n′. "
                "p is the probability of no event, which is 1 − q.",
            ),
            Diagnosis(
                "last_factor",
                {3: 1 - q},
                "You gave p, which is the probability for this interval alone. "
                f"To get Ŝ({end}), multiply p by {start}.",
            ),
            Diagnosis(
                "complement",
                {3: 1 - s},
                f"You gave the probability of the event by {end} {setting.units}. "
                f"S({end}) is the probability of no event by then.",
            ),
        ],
        hints=[
            f"Assume that a {setting.noun} that is withdrawn was at risk for half of the interval.",
            "First find n′ = n − w/2. Then find q = d/n′, and p = 1 − q.",
            f"Here n′ = {entering} − {w}/2. For the last step, use Ŝ({end}) = Ŝ({width}) × p.",
        ],
        working=[
            f"Each withdrawn {setting.noun} counts as half, so the effective number at risk is "
            f"n′ = {entering} − {w}/2 = {effective}.",
            f"The probability of the event in the interval is q = d/n′ = {d}/{effective} {words.equals(q)}.",
            f"The probability of no event in the interval is p = 1 − q = {words.in_full(1 - q)}.",
            f"So Ŝ({end}) = Ŝ({width}) × p = {words.chance(before)} × {1 - q} {words.equals(s)}.",
        ],
        praise=f"Each of the {w} withdrawn {setting.plural} counts as half, and Ŝ({end}) {words.equals(s)}.",
        grid=Grid(["Interval", "n′", "q", "p", f"Ŝ({end})"], [interval]),
        time=end,
    )

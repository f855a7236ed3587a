"""The invented papers. Each flaw is looked for in what the student sees, with nothing taken from the generator."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

import kmlearn as km
from kmlearn.practice.dice import Dice
from kmlearn.practice.topics.arms import steady
from kmlearn.practice.topics.invented_study import Design, Risks, draw_study
from kmlearn.practice.worksheet import key_html, sheets_html
from tests.explainers.driving import plain
from tests.practice.by_hand import question
from tests.practice.test_data_decide import clearly, numbers
from tests.practice.test_figures import height

SEEDS = range(120)

# For each flaw: words of the right judgement, words of the right place, and the mistake of overlooking it.
EXPECTED = {
    "future": ("biased", "groups were formed", "grouped_by_the_future"),
    "competing": ("biased", "reason", "competing_event_as_censoring"),
    "uneven": ("biased", "numbers censored", "dropout_is_harmless"),
    "tail": ("too few", "at risk", "tail_gap_means_large_effect"),
    "wide": ("too few", "interval", "interval_with_1_means_no_effect"),
    "cut": ("contradict", "vertical axis", "cut_axis_means_large_effect"),
    "crossing": ("contradict", "curves cross", "large_p_means_equal"),
    "sound": ("good support", "Nowhere", None),
}


def counts(figure, name, time):
    rows = [row for row in figure.counts if row.name.startswith(name)]
    return np.array([numbers(row.counts[figure.x.ticks.index(time)])[0] for row in rows])


def gaps(figure):
    end = min(figure.marks[f"curve {i}"].x[-1] for i in (0, 1))
    return np.array([height(figure, 0, t) - height(figure, 1, t) for t in np.arange(0.1, end, 0.2)])


def flaw_seen(asked):
    """Go through the checklist as a reader would. No check may be borderline, and at most one may fail."""
    figure, (_, methods, _, conclusion) = asked.problem.figure, asked.problem.given
    sizes, left = counts(figure, "at risk", 0), counts(figure, "at risk", 24)
    early = np.ptp(counts(figure, "censored", 12) / sizes)
    competing = sum(map(int, re.findall(r"In all, (\d+)", methods))) / sizes.sum()
    lead = min(gaps(figure).max(), -gaps(figure).min())
    _, lower, upper = numbers(figure.title)
    says_equal = "no large difference" in conclusion
    found = {
        "future": clearly("switched to" in methods and height(figure, 0, 6) == 1, "at random" in methods),
        "competing": clearly(competing >= 0.25 and "the risk of" in conclusion, competing < 0.02),
        "uneven": clearly(early > 0.2, early < 0.04),
        "tail": clearly(left.max() <= 7 and "at 24" in conclusion, left.min() >= 15),
        "wide": says_equal and clearly(lower <= 0.55 and upper >= 1.2, lower > 0.75 and upper <= 1.3),
        "cut": clearly(figure.y.ticks[0] >= 0.7 and gaps(figure).max() < 0.08, figure.y.ticks[0] == 0),
        "crossing": clearly(lead > 0.11 and says_equal, lead < 0.05),
    }
    (flaw,) = [name for name, is_there in found.items() if is_there] or ["sound"]
    return flaw


def letters_with(asked, *phrases):
    return [
        next(line[1].upper() for line in each.lettered if phrase in line)
        for each, phrase in zip(asked.problem.choice_lists, phrases, strict=True)
    ]


def first_with(flaw):
    return next(asked for seed in SEEDS if flaw_seen(asked := question("appraise", seed)) == flaw)


def test_the_only_right_answer_is_the_one_that_the_checklist_gives():
    seen = set()
    for asked in (question("appraise", seed) for seed in SEEDS):
        seen.add(flaw := flaw_seen(asked))
        right = [[one, two] for one in "ABCD" for two in "ABCDE" if asked.check([one, two]).correct]
        assert right == [letters_with(asked, *EXPECTED[flaw][:2])], asked.seed
    assert seen == EXPECTED.keys()


def test_a_sound_paper_supports_its_conclusion_and_the_conclusion_does_not_tell():
    soundness = defaultdict(set)
    for asked in (question("appraise", seed) for seed in SEEDS):
        figure, conclusion = asked.problem.figure, asked.problem.given[-1]
        (kind,) = re.findall("lowers|large increase|no large difference|risk of", conclusion)
        soundness[kind].add(is_sound := flaw_seen(asked) == "sound")
        heights = np.array([height(figure, curve, 24) for curve in (0, 1)])
        if kind == "lowers":
            assert numbers(figure.title)[2] < 1
        elif kind == "risk of":
            assert numbers(conclusion)[-1] == pytest.approx(100 * (1 - heights[1]), abs=0.501)
        elif is_sound and kind == "large increase":
            # Peto's standard error, from the figure alone.
            error = np.sqrt(np.sum(heights**2 * (1 - heights) / counts(figure, "at risk", 24)))
            assert heights[0] - heights[1] - 1.96 * error > 0.1
        elif is_sound:
            assert abs(gaps(figure)).max() < 0.04
    assert list(soundness.values()) == [{True, False}] * 4


def test_the_first_nine_papers_of_the_lesson_include_every_flaw():
    lesson = (Path(__file__).parents[2] / "notebooks/16_reading_a_paper.ipynb").read_text(encoding="utf-8")
    first = int(re.search(r"appraise\W+seed=(\d+)", lesson)[1])
    assert {flaw_seen(question("appraise", seed)) for seed in range(first, first + 9)} == set(EXPECTED)


def test_the_abstract_and_the_figure_agree():
    for asked in (question("appraise", seed) for seed in range(40)):
        figure, (notice, methods, results, _) = asked.problem.figure, asked.problem.given
        assert "invented" in notice and "Invented" in figure.title
        assert numbers(methods)[0] == counts(figure, "at risk", 0).sum()
        ratio, _, lower, upper, _ = numbers(results)
        assert numbers(figure.title) == [ratio, lower, upper]
        for i in (0, 1):
            line = figure.marks[f"curve {i}"]
            assert numbers(figure.key[i][0]) == list(line.x[line.y <= 0.5 + 1e-12][:1])
            assert figure.y.low < line.y.min() and len(figure.marks[f"censored {i}"].x)


@pytest.mark.parametrize("flaw", [name for name in EXPECTED if name != "sound"])
def test_trusting_a_flawed_paper_is_a_named_mistake(flaw):
    asked = first_with(flaw)
    assert asked.check(" ".join(letters_with(asked, "good support", "Nowhere"))).mistake == EXPECTED[flaw][2]


def test_the_true_curve_is_the_one_that_the_subjects_are_drawn_from():
    risks = Risks(steady(300), competing=steady(200), dropout=steady(0), closing=steady(0))
    # With constant hazards of 0.03 and 0.02, the cumulative incidence is 3/5 of 1 − exp(−0.05 t).
    expected = 3 / 5 * (1 - np.exp(-0.05 * 36))
    assert 1 - risks.true_curve()[-1] == pytest.approx(expected, abs=0.003)
    cohort = draw_study(Dice("test"), Design(5000, [risks], [risks]), "months").cohort
    assert cohort.event.mean() == pytest.approx(expected, abs=0.015)


def test_the_truth_is_shown_only_after_a_right_answer_or_the_solution():
    asked = first_with("uneven")
    right, wrong = letters_with(asked, *EXPECTED["uneven"][:2]), letters_with(asked, "biased", "Nowhere")
    practice = plain.Practice("appraise", seed=asked.seed)
    assert "truth" not in practice.check(wrong).message and len(practice.scene.charts) == 1
    assert "has no effect" in practice.check(right).message and "truth 0" in practice.scene.charts[1].marks
    practice.next()
    assert len(practice.scene.charts) == 1
    practice.show_solution()
    assert len(practice.scene.charts) == 2


def test_a_worksheet_asks_for_both_parts_and_only_its_key_has_the_truth():
    versions = [[km.question("appraise", 2)]]
    sheet, key = sheets_html(versions, "Papers"), key_html(versions, "Papers")
    assert "Judgement<span>" in sheet and "Evidence<span>" in sheet and "Where does the paper" in sheet
    assert "truth" not in sheet and 'data-key="truth 0"' in key


def test_a_wrong_charge_of_bias_is_answered_with_this_papers_own_small_counts():
    for asked in (question("appraise", seed) for seed in SEEDS):
        _, place, _ = EXPECTED[flaw_seen(asked)]
        if flaw_seen(asked) == "sound":
            reply, figure = asked.check(letters_with(asked, "biased", place)).message, asked.problem.figure
            censored, sizes = counts(figure, "censored", 12), counts(figure, "at risk", 0)
            assert f"{censored[0]:.0f} of {sizes[0]:.0f} were censored in the new group" in reply
            assert "Both proportions are small" in reply and (censored / sizes).max() < 0.1

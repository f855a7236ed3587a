"""The log-rank table and the cumulative incidence table, worked here from the text that the student sees."""

import csv
import shutil
import subprocess
from fractions import Fraction
from math import comb

import pytest

import kmlearn as km
from kmlearn.cli import main
from tests.practice.by_hand import question

SEEDS = range(1, 31)


def row_of(asked, name):
    return next(line.split()[1:] for line in asked.text.splitlines()[::-1] if line.split()[0] == name)


def data_of(asked, name):
    """Each subject's time, whether it is an event, and their entry in the row of this name."""
    times = row_of(asked, "Time")
    return [
        (int(t.rstrip("+")), "+" not in t, other) for t, other in zip(times, row_of(asked, name), strict=True)
    ]


def at_risk(data, t, mistake):
    def counts(time, event):
        if mistake == "censored_stay_at_risk" and not event:
            return True
        if mistake == "censored_dropped" and not event:
            return False
        return time > t if mistake == "risk_set_after" else time >= t

    return [other for time, event, other in data if counts(time, event)]


def logrank_by_hand(asked, mistake=None, write=lambda value: value, slip=None):
    """e and v are the mean and variance of the hypergeometric distribution, summed here term by term."""
    data, cells = data_of(asked, "Group"), []
    for t in sorted({time for time, event, _ in data if event}):
        groups = at_risk(data, t, mistake)
        n_a, n = groups.count("A"), len(groups)
        if slip == len(cells):
            n_a += 1
        d = 1 if mistake == "ties_as_one" else sum(event and time == t for time, event, _ in data)
        chances = [Fraction(comb(n_a, k) * comb(n - n_a, d - k), comb(n, d)) for k in range(d + 1)]
        e = sum(k * chance for k, chance in enumerate(chances))
        v = sum((k - e) ** 2 * chance for k, chance in enumerate(chances))
        if mistake == "other_group":
            e = d - e
        if mistake == "shares_from_start":
            e = Fraction(d * row_of(asked, "Group").count("A"), len(data))
        if mistake == "variance_without_tie_factor":
            v = Fraction(d * n_a * (n - n_a), n * n)
        cells += [n_a, n, d, write(e), write(v)]
    observed = sum(event and group == "A" for _, event, group in data)
    expected, variance = sum(cells[3::5]), sum(cells[4::5])
    return [*cells, observed, expected, variance, write((observed - expected) ** 2 / (variance or 1))]


def incidence_by_hand(asked, mistake=None):
    """Each subject has a weight. A censored subject's weight is shared among those who are followed longer."""
    data = data_of(asked, "Status")
    weights, gone, cells = [Fraction(1, len(data))] * len(data), {"1": 0, "2": 0}, []
    for i, (t, _, status) in enumerate(data):
        if status == "0" and mistake == "censored_as_survivors":
            continue
        if status == "0" or (status == "2" and mistake == "competing_event_as_censoring"):
            weights[i + 1 :] = [weight + weights[i] / (len(data) - i - 1) for weight in weights[i + 1 :]]
        else:
            gone[status] += weights[i]
        if status != "0":
            n = len(at_risk(data, t, mistake))
            cells += [n, int(status == "1"), int(status == "2"), 1 - gone["1"] - gone["2"], gone["1"]]
    return cells


def incidence_by_formula(asked, mistake=None, write=lambda value: value, slip=None):
    right, s, f, cells = incidence_by_hand(asked), 1, 0, []
    counts = incidence_by_hand(asked, mistake)
    for row in range(5):
        n, d1, d2 = counts[5 * row : 5 * row + 3]
        n += slip == row
        before, s = s, write(s * (1 - Fraction(d1 + d2, n)))
        weight = {"survival_of_same_row": s, "incidence_without_survival": 1}.get(mistake, before)
        f = write((0 if mistake == "increase_for_incidence" else f) + weight * Fraction(d1, n))
        shown = {"either_event_for_incidence": 1 - s, "censored_as_survivors": counts[5 * row + 4]}.get(
            mistake, f
        )
        cells += [n, d1, d2, s, shown]
    assert mistake or slip is not None or cells[::5] == right[::5]
    return cells


def to_decimals(places):
    return lambda value: Fraction(int(value * 10**places + Fraction(1, 2)), 10**places)


def typed(cells, places=4):
    return [f"{float(cell):.{places}f}" if Fraction(cell).denominator > 1 else str(cell) for cell in cells]


BY_HAND = {"logrank_table": logrank_by_hand, "incidence_table": incidence_by_hand}
BY_FORMULA = {"logrank_table": logrank_by_hand, "incidence_table": incidence_by_formula}


@pytest.mark.parametrize("topic", BY_HAND)
def test_the_key_is_the_table_worked_by_hand(topic):
    for asked in (question(topic, seed) for seed in SEEDS):
        assert [blank.right for blank in asked.problem.blanks] == BY_HAND[topic](asked)
        assert asked.check(BY_HAND[topic](asked)).correct


@pytest.mark.parametrize("topic", BY_HAND)
@pytest.mark.parametrize("places", [2, 3])
def test_a_student_who_goes_on_from_rounded_entries_is_right(topic, places):
    for asked in (question(topic, seed) for seed in SEEDS):
        cells = BY_FORMULA[topic](asked, write=to_decimals(places))
        assert asked.check(typed(cells, places)).correct, asked.seed


@pytest.mark.parametrize("topic", BY_HAND)
def test_one_slip_in_a_count_is_marked_wrong_once(topic):
    for asked in (question(topic, seed) for seed in SEEDS):
        slip = 5 if topic == "logrank_table" else 1  # the first count of the second row
        marks = asked.check(typed(BY_FORMULA[topic](asked, slip=slip))).marks
        assert (marks.count("wrong"), marks.index("wrong")) == (1, 5), asked.seed
        assert "carried" in marks


MISCOUNTS = ["censored_stay_at_risk", "censored_dropped", "risk_set_after"]


@pytest.mark.parametrize(
    "mistake",
    [
        MISCOUNTS[0],
        MISCOUNTS[2],
        "ties_as_one",
        "other_group",
        "shares_from_start",
        "variance_without_tie_factor",
    ],
)
def test_a_mistake_in_the_logrank_table_is_named(mistake):
    for asked in (question("logrank_table", seed) for seed in SEEDS):
        verdict = asked.check(typed(logrank_by_hand(asked, mistake)))
        assert (verdict.correct, verdict.mistake) == (False, mistake), asked.seed


def test_a_wrong_statistic_is_named():
    asked = next(each for seed in SEEDS if logrank_by_hand(each := question("logrank_table", seed))[-1] > 4)
    *cells, chi_square = logrank_by_hand(asked)
    observed, expected, _ = cells[-3:]
    assert asked.check(typed([*cells, float(chi_square) ** 0.5])).mistake == "z_for_chi_square"
    assert "reject the null hypothesis. Group A" in asked.solution
    simple = (observed - expected) ** 2 * (1 / expected + 1 / (5 - expected))
    assert "simpler statistic" in asked.check(typed([*cells, simple])).message


@pytest.mark.parametrize(
    "mistake",
    [
        *MISCOUNTS,
        "survival_of_same_row",
        "incidence_without_survival",
        "increase_for_incidence",
        "either_event_for_incidence",
        "censored_as_survivors",
        "competing_event_as_censoring",
    ],
)
def test_a_mistake_in_the_incidence_table_is_named(mistake):
    work = incidence_by_hand if mistake == "competing_event_as_censoring" else incidence_by_formula
    for asked in (question("incidence_table", seed) for seed in SEEDS):
        verdict = asked.check(typed(work(asked, mistake)))
        assert (verdict.correct, verdict.mistake) == (False, mistake), asked.seed


@pytest.mark.parametrize("topic", BY_HAND)
def test_seed_0_is_half_done(topic):
    asked = km.question(topic)
    whole, worked = BY_HAND[topic](asked), asked.problem.given[-1]
    assert [float(cell) for row in worked.rows for cell in row[1:]] == pytest.approx(whole[:10], abs=0.0005)
    assert asked.check(whole[10:]).correct
    slipped = BY_FORMULA[topic](asked, slip=10 if topic == "logrank_table" else 2)
    marks = asked.check(typed(slipped[10:])).marks
    assert (marks[0], marks.count("wrong")) == ("wrong", 1)


def test_the_command_marks_a_whole_table_in_one_cell(tmp_path):
    rows = [
        ("logrank_table", logrank_by_hand(question("logrank_table", 7))),
        ("logrank_table", logrank_by_hand(question("logrank_table", 7), "other_group")),
        ("incidence_table", incidence_by_hand(question("incidence_table", 7))),
    ]
    lines = [f"Student {i},{topic},7,{' '.join(typed(cells))}" for i, (topic, cells) in enumerate(rows)]
    (tmp_path / "answers.csv").write_text("\n".join(["student,topic,seed,answer", *lines]))
    assert main(["mark", str(tmp_path / "answers.csv"), "-o", str(tmp_path / "marks.csv")]) == 0
    marked = csv.DictReader((tmp_path / "marks.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [(row["correct"], row["mistake"]) for row in marked] == [
        ("1", ""),
        ("0", "other_group"),
        ("1", ""),
    ]


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_the_keys_agree_with_r(tmp_path):
    def vector(values):
        return f"c({', '.join(map(repr, values))})"

    lines, ours = ["library(survival)", "show <- function(x) cat(format(x, digits = 12), '\\n')"], []
    for seed in SEEDS:
        asked = question("logrank_table", seed)
        time, event, group = zip(*data_of(asked, "Group"), strict=True)
        lines.append(f"x <- survdiff(Surv({vector(time)}, {vector(map(int, event))}) ~ {vector(group)})")
        lines.append("show(c(x$obs[1], x$exp[1], x$var[1, 1], x$chisq))")
        ours += [blank.right for blank in asked.problem.blanks[-4:]]
        asked = question("incidence_table", seed)
        time, _, status = zip(*data_of(asked, "Status"), strict=True)
        lines.append(f"x <- survfit(Surv({vector(time)}, factor({vector(map(int, status))}, 0:2)) ~ 1)")
        lines.append("show(t(x$pstate[rowSums(x$n.event) > 0, 1:2]))")
        ours += [blank.right for i, blank in enumerate(asked.problem.blanks) if i % 5 >= 3]
    (tmp_path / "keys.R").write_text("\n".join(lines))
    printed = subprocess.run(
        ["Rscript", tmp_path / "keys.R"], capture_output=True, text=True, check=True
    ).stdout
    assert list(map(float, ours)) == pytest.approx(list(map(float, printed.split())))


def test_the_reply_to_a_wrong_column_of_estimates_is_about_the_row_that_is_marked():
    asked = km.question("table", cohort=km.parse("2 4 6+ 9 12+", unit="months"))
    verdict = asked.check(["5", "1", "4/5", "4", "1", "3/4", "2", "1", "1/2"])
    assert verdict.mistake == "last_factor" and verdict.marks.index("wrong") == 5
    assert "only the factor at 4 months" in verdict.message

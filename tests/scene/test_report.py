"""km.report. The numbers of the lung and leukaemia studies are R's."""

import base64
import re
from xml.etree import ElementTree

import pytest

import kmlearn as km
from kmlearn.cli import main

CHANNING = km.dataset("channing")


def figure_texts(report):
    svg = base64.b64decode(re.search(r'<img src="data:image/svg\+xml;base64,([^"]+)', report.html)[1])
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_two_groups():
    report = km.report(km.dataset("lung"), time=365)
    for part in (
        "Of 228 subjects, 165 had the event.",
        "270 days (95% CI 210 to 306) in the group “men” and 426 days (95% CI 345 to 524)",
        "At 365 days, the estimated proportion without the event was 34% (95% CI 25% to 42%)",
        "“men” against the group “women” was 1.70 (95% CI 1.23 to 2.36).",
        "p = 0.0013",
    ):
        assert part in report.results
    assert "log-rank test" in report.methods
    assert re.search(r"women +90 +53 +426 \(345 to 524\) +529 +53%", report.text)


def test_the_rows_under_the_figure_account_for_every_subject():
    texts = figure_texts(km.report(km.dataset("leukaemia").by_group()["6-MP"]))
    rows = [texts[texts.index(name) + 1 :][:8] for name in ("At risk", "Censored", "Events")]
    assert [" ".join(row) for row in rows] == ["21 21 15 11 8 5 4 1", "0 0 2 4 6 7 8 11", "0 0 4 6 7 9 9 9"]


def test_one_group_and_many():
    one = km.report(km.dataset("ten_patients"), time=13)
    assert "38% (95% CI" in one.results
    assert not re.search("HR|log-rank", one.text)
    many = km.report(km.dataset("veteran", group="cell_type"))
    assert "chi-square 25.40 on 3 degrees of freedom" in many.text
    assert "HR" not in many.text


@pytest.mark.parametrize(
    ("cohort", "caution", "withheld"),
    [
        (CHANNING.select(CHANNING.time > CHANNING.entry), "falls to 0", "“men”,|777"),
        (km.dataset("mgus").for_cause("progression"), "competing event", "median time"),
        (km.Cohort([2, 5, 3, 4, 7, 8], label=list("112334"), group=list("aaabbb")), "label", "median|HR|p ="),
        (km.Cohort([1, 2, 3, 4], group=list("abab")), "expects fewer than 5 events", "p ="),
        (km.Cohort([1, 2, 3, 4], group=list("abab")), "leaves out the log-rank p-value", "p ="),
        (km.Cohort([1, 2, 3, 4], [0] * 4, group=list("abab")), "not compared", "HR|p ="),
    ],
)
def test_it_has_every_caution_and_nothing_that_one_undercuts(cohort, caution, withheld):
    report = km.report(cohort)
    assert all(caution in shown for shown in (report.text, report.html, report._repr_html_()))
    assert not re.search(withheld, report.results)
    assert not re.search(r"\bnan\b|None", report.text)
    assert ("Caution:" in " ".join(figure_texts(report))) == bool(cohort.cautions)


def test_it_says_when_the_time_came_from_the_data():
    lung = km.dataset("lung")
    assert "643 days, was chosen from the data" in km.report(lung).methods
    assert "chosen from the data" not in km.report(lung, time=643).methods


def test_the_stanford_data_carry_their_warning():
    assert "immortal time bias" in " ".join(km.report(km.dataset("stanford")).cautions)


def test_users_text_stays_text_and_the_file_needs_no_other():
    names = ["<script>alert(1)</script>", "a & b $x$"]
    report = km.report(km.Cohort([1, 2, 3, 4], group=names * 2, unit="<b>"))
    assert (report.html.count("<script>"), "<b>" in report.html) == (1, False)
    assert set(names) <= set(figure_texts(report))
    assert not re.search(r'(src|href)="(?!data:)', report.html)


def test_the_command_saves_the_same_file(tmp_path, capsys):
    cohort = km.dataset("aml")
    cohort.to_csv(data := tmp_path / "aml.csv")
    km.report(km.read(data)).save(saved := tmp_path / "one.html")
    assert main(["table", str(data), "--report", str(written := tmp_path / "two.html")]) == 0
    assert saved.read_bytes() == written.read_bytes()
    assert main(["table", str(data), "--report", str(data)]) != 0
    assert "End the name with .html" in capsys.readouterr().err
    assert km.read(data) == cohort

import html
import re
from pathlib import Path

import pytest

import kmlearn as km
from kmlearn.cli import main
from kmlearn.scene.markup import escape


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def read(name):
    return Path(name).read_text(encoding="utf-8")


def test_by_default_every_topic_is_asked_once(capsys):
    assert main(["worksheet"]) == 0
    assert (
        capsys.readouterr().out
        == "Wrote 1 version of 30 questions to worksheet.html, and the key to worksheet-key.html.\n"
    )
    for page in (read("worksheet.html"), read("worksheet-key.html")):
        assert page.count("<article>") == 30
        assert not re.search(r"<script|<link|<img|(?<!xmlns=.)https?:|url\(|@import", page)


def test_the_key_has_the_working_and_the_sheet_has_none():
    main(
        [
            "worksheet",
            "ties",
            "median",
            "dropout_claims",
            "--versions",
            "3",
            "--each",
            "2",
            "--seed",
            "40",
            "-o",
            "a.html",
        ]
    )
    sheet, key = read("a.html"), read("a-key.html")
    assert sheet.count("<section>") == key.count("<section>") == 3
    sources = re.findall(r"<small>(\w+), seed (\d+)</small>", key)
    assert sources[:3] == [("ties", "40"), ("ties", "41"), ("median", "40")] and len(sources) == 18
    assert "seed" not in sheet
    for asked, article in zip(
        (km.question(t, int(s)) for t, s in sources), sheet.split("<article>")[1:], strict=True
    ):
        assert re.sub(r"\s", "", asked.text.replace("ᵢ", "i")) in re.sub(
            r"<.*?>|\s", "", html.unescape(article)
        )
        for line in map(escape, asked.solution.splitlines()):
            assert line in key and line not in sheet


def test_no_question_is_repeated_between_versions():
    main(["worksheet", "dropout_claims", "--versions", "300"])
    assert len(set(re.findall(r"<article>.*?</article>", read("worksheet.html")))) == 300


def test_the_same_command_writes_the_same_files():
    for name in ("a.html", "b.html"):
        main(["worksheet", "table", "--versions", "2", "-o", name])
    assert read("a.html") == read("b.html") and read("a-key.html") == read("b-key.html")


@pytest.mark.parametrize("name", ["worksheet.html", "worksheet-key.html"])
def test_nothing_is_overwritten_unless_forced(name, folder, capsys):
    Path(name).write_text("mine")
    assert main(["worksheet", "coding"]) == 1
    assert f"{name} is already there" in capsys.readouterr().err
    assert [path.name for path in folder.iterdir()] == [name] and read(name) == "mine"
    assert main(["worksheet", "coding", "--force"]) == 0
    assert "From a story to times and statuses" in read(name)


def test_a_title_stays_text():
    main(["worksheet", "coding", "--title", "</title><b>Week 3 & 4"])
    assert "<b>" not in read("worksheet.html") and "&lt;b&gt;Week 3 &amp; 4" in read("worksheet-key.html")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["medians"], "topic cannot be 'medians'"),
        (["--versions", "0"], "versions cannot be 0"),
        (["--each", "-1"], "each cannot be -1"),
        (["--versions", "1000000"], "the limit is 2,000"),
        (["--seed", "-5"], "seed cannot be -5"),
        (["-o", "sheet.pdf"], "not the name of an HTML file"),
        (["-o", "nowhere/sheet.html"], "There is no folder nowhere"),
    ],
)
def test_bad_options_write_nothing(options, message, folder, capsys):
    assert main(["worksheet", *options]) == 1
    assert message in capsys.readouterr().err
    assert list(folder.iterdir()) == []

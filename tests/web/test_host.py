"""The worker's Python, sent the messages that a page sends."""

import base64
import json
import re

import pytest

from kmlearn.web import files
from kmlearn.web.host import Host

ROOM = [1000, None]


@pytest.fixture
def ask(as_a_page_host, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    host = Host(lambda share: None, ".")

    def send(do, content=None, **arguments):
        defaults = {"run": {"cell": 1, "room": ROOM}, "use": {"name": "1.0", "room": ROOM, "progress": {}}}
        return json.loads(host.answer(json.dumps({"do": do, **defaults.get(do, {}), **arguments}), content))

    send("run", cell=0, code="import kmlearn as km")
    return send


def test_a_cell_shows_what_it_prints_and_its_last_value_in_order(ask):
    html = ask("run", code="print('<b>')\ndisplay(km.parse('3 5'))\n6 * 7")["html"]
    assert re.search(r"&lt;b&gt;.*<table.*>42<", html, re.DOTALL)
    assert ask("run", code="%matplotlib inline\n6 * 7;")["html"] == ""


def test_a_failure_names_the_line_and_leaves_the_explainer_working(ask):
    ask("run", code="km.StepThrough('3 5 8+')")
    assert ask("run", code="a = 1\na / 0")["problem"] == "Line 2: a / 0\nZeroDivisionError: division by zero"
    assert "SyntaxError" in ask("run", code="def")["problem"]
    assert ask("run", code="import not_there.inner")["missing"] == "not_there"
    assert "Step 1 of 3" in ask("use", key="by_hand next")["views"]["1.0"]


def test_printing_is_limited(ask):
    assert len(ask("run", code="for i in range(10**5): print('many words')")["html"]) < 101_000


def test_code_in_one_cell_redraws_the_explainer_of_another(ask):
    ask("run", code="steps = km.StepThrough('3 5 8+')\nsteps")
    assert "Step 2 of 3" in ask("run", cell=2, code="steps.step = 2")["views"]["1.0"]


def test_only_a_control_on_show_can_be_used(ask):
    before = ask("run", code="km.BiasLab('sick_leave', revealed=False)")["html"]
    assert ask("use", key="set revealed", value=True)["views"]["1.0"] in before
    assert ask("use", key="choose", value="99")["views"]["1.0"] in before


def test_users_text_stays_text(ask):
    code = (
        """km.LogRankLab(km.Cohort([1, 2], group=['"><img src=x>', '</svg><script>'], unit='<i>'), step=1)"""
    )
    assert not re.search("<img|<script|<i>", ask("run", code=code)["html"])
    ask("run", code="km.DataLoader()")
    content = b'time,event,"><img src=x>\n3,1,</option><script>\n'
    ask("use", key="fold Paste a table or a list")
    ask("use", key="type pasted", value="</textarea><script>")
    html = ask("use", content, key="upload", value=["<img>.csv", len(content)])["views"]["1.0"]
    assert "&lt;img&gt;.csv" in html
    assert not re.search("<img|<script", html)


def test_the_tally_goes_from_one_visit_to_the_next_and_can_be_cleared(ask, clock):
    ask("run", code="km.Practice(['median', 'ties'])")
    progress = ask("use", key="show_solution")["progress"]
    assert progress == {"answer median 0 2030-03-04T09:00:00.000+00:00": {"outcome": "shown"}}
    ask("run", code="km.Practice(['ties', 'median'])")
    assert "0 of 1 right first time" in ask("use", progress=progress)["views"]["1.0"]
    assert 'data-asks="median 1"' in ask("use", progress=progress, key="next")["views"]["1.0"]
    assert "right first time" not in ask("use")["views"]["1.0"]


@pytest.mark.parametrize("kept", [None, 3, [], {"tried": 1}, {"tried": 1, "right": 2, "missed_last": False}])
def test_a_tally_that_makes_no_sense_is_left_alone(ask, kept):
    ask("run", code="km.Practice('median')")
    reply = ask("use", progress={"tally median": kept})
    assert reply["progress"] == {}
    assert "right first time" not in reply["views"]["1.0"]


def test_fresh_numbers_can_be_replayed(ask):
    def fresh(fresh_seed):
        ask("run", code="km.Practice('median')")
        return ask("use", key="set seed None", fresh_seed=fresh_seed)["views"]

    assert fresh(0.1) == fresh(0.1) != fresh(0.2)


def upload(ask, name, content):
    return ask("use", content, key="upload", value=[name, len(content)])["views"]["1.0"]


def times_read_by_the_loaders_code(ask):
    html = ask("run", cell=2, code="eval(loader.call).time.tolist()")["html"]
    return json.loads(re.search(r">(\[.*\])<", html)[1])


@pytest.mark.parametrize(
    ("name", "kept_as"),
    [
        ("ward.csv", "ward.csv"),
        ('Zoë\'s "données" (1).CSV', 'Zoë\'s "données" (1).CSV'),
        ("3 5 8", "3 5 8"),
        ("~ward.csv", "_ward.csv"),
        ("two\nlines.csv", "two lines.csv"),
        ("../ward.csv", "ward.csv"),
        ("..", "upload"),
        ("я" * 200 + ".csv", "я" * 118 + ".csv"),
    ],
)
def test_the_loaders_code_reads_an_upload_in_a_cell(ask, tmp_path, name, kept_as):
    ask("run", code="loader = km.DataLoader()\nloader")
    html = upload(ask, name, b"time,event\n4,1\n9,0\n")
    assert [path.name for path in tmp_path.iterdir()] == [kept_as]
    assert ("Its own name could not be used" in html) == (name != kept_as)
    assert times_read_by_the_loaders_code(ask) == [4, 9]


def test_an_upload_replaces_only_an_earlier_upload(ask, tmp_path):
    (tmp_path / "ward.csv").write_text("the course's own")
    ask("run", code="loader = km.DataLoader()\nloader")
    upload(ask, "ward.csv", b"time,event\n4,1\n")
    assert "ward-2.csv" in upload(ask, "ward.csv", b"time,event\n7,1\n")
    assert "Nothing was read" in upload(ask, "ward.csv", b"%PDF-1.7")
    assert times_read_by_the_loaders_code(ask) == [7]
    ask("run", cell=3, code="import pathlib\npathlib.Path('ward-2.csv').write_text('saved by code')")
    assert "ward-3.csv" in upload(ask, "ward.csv", b"time,event\n8,1\n")
    assert (tmp_path / "ward.csv").read_text() == "the course's own"
    assert (tmp_path / "ward-2.csv").read_text() == "saved by code"


def offered(reply):
    links = re.findall(r'download="(.*?)" href="data:.*?;base64,(.*?)"', reply["html"])
    return {name: base64.b64decode(content) for name, content in links}


def test_a_file_that_a_cell_saves_is_offered_under_that_cell(ask, tmp_path):
    (tmp_path / "course.csv").write_text("time\n3\n")
    ask("run", code="from pathlib import Path\nPath('out').mkdir()\nPath('.cache').mkdir()")
    saving = "Path('out/<b>.bin').write_bytes(bytes([0, 255]))\nPath('.cache/fonts').touch()"
    assert offered(ask("run", code=saving)) == {"&lt;b&gt;.bin": b"\x00\xff"}
    assert offered(ask("run", code="km.read('course.csv');")) == {}
    assert offered(ask("run", code="Path('course.csv').write_text('new')\n1 / 0")) == {"course.csv": b"new"}


def test_downloads_are_limited(ask, monkeypatch):
    monkeypatch.setattr(files, "MAX_OFFERED_BYTES", 8)
    reply = ask("run", code="import pathlib\nfor n in range(12): pathlib.Path(f'{n:02}').write_text('x' * n)")
    assert list(offered(reply)) == [f"0{n}" for n in range(9)]
    assert "saved 09, but" in reply["html"]
    assert "saved 12 files" in reply["html"]


def test_a_clicker_shows_each_solution_and_then_leaves_the_card(ask):
    ask("run", code="km.StepThrough(tasks=[km.Task('First?', 1), km.Task('Second?', 2)])")
    progress, shown = {}, []
    for _ in range(3):
        reply = ask("use", key="advance", progress=progress)
        progress |= reply["progress"]
        shown.append(reply["views"]["1.0"])
    assert ["data-advance" in html for html in shown] == [True, True, False]
    assert "Second?" in shown[-1] and "Solution." in shown[-1]

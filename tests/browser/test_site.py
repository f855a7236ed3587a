"""The built site, as a student meets it. These share a file so that it is built once."""

import gzip
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import openpyxl
import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

import kmlearn as km
from kmlearn.commands.lessons import originals
from kmlearn.explainers import EXPLAINERS
from kmlearn.web.publish import runtime
from tests.browser import firefox, tasks
from tests.browser.jupyter import button, centre, drag
from tests.browser.looking import CLIPPED, SMALL_TARGETS, VIOLATIONS
from tests.web.site import LAPTOP, PATIENCE_MS, PHONE, wait_until_live
from tests.widgets.page import Page

ROOT = Path(__file__).parents[2]
LESSONS = [path for path in originals() if path.stem != "glossary"]  # the glossary has no code
TOUCH_LAPTOP = LAPTOP | {"has_touch": True}
LEAST_PLOT = (
    "() => Math.min(...[...document.querySelectorAll('.km-charts .km-plot')].map((plot) => plot.offsetWidth))"
)
DRAWN_TO_SIZE = """[...document.querySelectorAll(".km-charts svg")].every(
    (chart) => Math.abs(chart.viewBox.baseVal.width - chart.clientWidth) < 3
)"""
STORAGE_KEY = "kmlearn progress /a%20course/"


def explainer_on(page, index=0):
    return page.locator("[data-name]").nth(index)


def sentence(explainer):
    return explainer.locator(".km-sentence:visible").first


def without_python(page):
    page.route("**/pyodide/**", lambda route: route.abort())


def run_code(page, code, index=0, wait=True):
    cell = page.locator(".cell").nth(index)
    if not cell.locator(".code textarea").is_visible():
        cell.locator("summary").click()
    cell.locator(".code textarea").fill(code)
    button(cell, "Run").click()
    if wait:
        expect(button(cell, "Stop")).to_be_hidden(timeout=PATIENCE_MS)
    return cell


def faults_of(page):
    page.evaluate(AXE_SCRIPT)
    faults = page.locator("html").evaluate(VIOLATIONS)
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        faults.append("it scrolls sideways")
    for explainer in page.locator("[data-name]").all():
        faults += explainer.evaluate(CLIPPED.replace("text, button,", "text, button:not(.km-tabs *),"))
    return faults


# The first of these that an explainer has is sure to change it.
SURE_MOVES = (
    "[data-control='show_me'], [data-control='go_on']:only-child",
    "[data-next] [data-control='by_hand next']",
    "[data-back] [data-control='by_hand back']",
    "[data-control='next'], [data-control^='guess']",
    "[aria-pressed=false]",
    ".km-fold",
    "[type=range]",
    "[data-control='go_on']",
    "[data-control='leave_the_tasks']",
)


# Each takes about ten seconds more. test_task_pages.py tries every task on a phone, and KMLEARN_ALL_LOOKS every lesson.
LESSONS_ON_A_PHONE = ("02", "04", "08", "10", "11", "15")


def use_each_explainer(page, how):
    for explainer in page.locator("[data-name]").all():
        before = explainer.inner_text()
        control = next(found.first for found in map(explainer.locator, SURE_MOVES) if found.count())
        if control.get_attribute("type") == "range":
            control.press("Home" if how == "click" else "End")
        else:
            getattr(control, how)()
        expect(explainer).not_to_have_text(before, use_inner_text=True)


@pytest.mark.parametrize("lesson", [path.stem for path in LESSONS])
def test_every_lesson_on_a_laptop_in_the_light_and_some_on_a_phone_in_the_dark(visit, lesson):
    fetched = []
    page = visit(
        lesson, TOUCH_LAPTOP, before=lambda page: page.context.on("request", lambda r: fetched.append(r.url))
    )
    assert [url for url in fetched if "numpy" in url]
    assert [url for url in fetched if re.search("pandas|matplotlib", url)] == []
    assert not re.search(r"Shift \+ Enter|Run All Cells|Binder|\$|\.ipynb", page.locator("main").inner_text())
    for fold in page.locator(".further > summary").all():
        fold.click()
    use_each_explainer(page, "click")
    assert faults_of(page) == []
    if not (os.environ.get("KMLEARN_ALL_LOOKS") or lesson.startswith(LESSONS_ON_A_PHONE)):
        return
    page.emulate_media(color_scheme="dark", reduced_motion="reduce")
    page.set_viewport_size(PHONE["viewport"])
    expect(page.locator(".km-beside")).to_have_count(0)
    page.wait_for_function(DRAWN_TO_SIZE)
    use_each_explainer(page, "tap")
    assert faults_of(page) + page.evaluate(SMALL_TARGETS) == []
    assert page.evaluate(LEAST_PLOT) >= 280
    page.set_viewport_size({"width": 844, "height": 390})
    page.wait_for_function(DRAWN_TO_SIZE)
    assert page.evaluate("document.documentElement.scrollWidth") <= 844


def test_a_lesson_steps_within_400_kb_and_says_so_if_python_cannot_be_had(visit, course):
    for path in LESSONS:
        fetched = set()

        def watch(page, fetched=fetched):
            without_python(page)
            page.on(
                "requestfinished", lambda request: fetched.add(unquote(request.url.removeprefix(course[0])))
            )

        page = visit(path.stem, PHONE, before=watch, live=False)
        expect(page.locator("#notices")).to_contain_text("Python could not be loaded")
        pages = [name for name in fetched if not name.endswith(".zip")]
        assert sum(len(gzip.compress((course[1] / name).read_bytes())) for name in pages) < 400_000
        button(page.locator("#notices"), "Close").tap()
        for explainer in page.locator("[data-name]:has([data-next])").all():
            step = re.search(r"Step (\d+) of", explainer.inner_text())
            button(explainer, "Next").tap()
            expect(explainer).to_contain_text(f"Step {int(step[1]) + 1 if step else 1} of")
            button(explainer, "Play").or_(button(explainer, "Check")).tap()
            expect(explainer.get_by_role("alert").first).to_contain_text("needs Python")
        page.close()


@pytest.mark.parametrize("part", ["pyodide.asm.wasm", "python_stdlib.zip", "kmlearn.zip", "worker.js"])
def test_one_missing_part_of_the_runtime_is_reported(visit, part):
    def lose(page):
        page.context.route(f"**/{part}", lambda route: route.fulfill(status=404, body=""))

    page = visit("free", before=lose, live=False, allow_errors=True)
    expect(page.locator("#notices")).to_contain_text("Python could not be loaded", timeout=50_000)


def test_python_takes_over_at_the_same_step_and_keeps_what_was_typed(visit):
    held = []
    page = visit(
        "free",
        before=lambda page: page.route("**/pyodide.module.js", lambda route: held.append(route)),
        live=False,
    )
    steps, box = explainer_on(page), explainer_on(page, 1).get_by_role("textbox").first
    box.fill("12")
    for name in ("Next", "Next", "Next", "Back"):
        button(steps, name).click()
    expect(steps).to_contain_text("Step 2 of 10")
    said = sentence(steps).inner_text()
    held[0].continue_()
    wait_until_live(page)
    expect(steps.get_by_role("alert")).to_be_empty()
    expect(sentence(steps)).to_have_text(said)
    expect(button(steps, "Back")).to_be_focused()
    expect(box).to_have_value("12")
    page.keyboard.press("ArrowRight")
    expect(steps.locator(".km-formulas")).to_contain_text("7/10")  # 9/10 × 8/9 × 7/8
    button(steps, "Play").click()
    expect(steps).to_contain_text("Step 5 of 10")


def test_dragging_code_and_files(visit, tmp_path):
    page = visit("free", TOUCH_LAPTOP)
    cell = run_code(page, "import kmlearn as km\nkm.StepThrough('2 4 6 8', step=-1)")
    steps = explainer_on(page)
    steps.scroll_into_view_if_needed()
    ends = [centre(handle) for handle in steps.locator(".km-handle").all()]
    drag(page, ends[0], (ends[2][0], ends[0][1]))
    expect(sentence(steps)).to_contain_text("from t = 2 to t = 6")
    page.touchscreen.tap(*centre(steps.locator(".km-handle").last))
    expect(sentence(steps)).to_contain_text("is now a censoring")

    # An endless loop is stopped, and the edits above are still there to undo.
    endless = run_code(page, "while True: pass", -1, wait=False)
    page.wait_for_timeout(500)
    button(endless, "Stop").click()
    expect(endless).to_contain_text("was stopped")
    for _ in range(2):
        button(steps, "Undo edit").click()
    button(steps, "Reset").click()
    button(steps, "Next").click()
    expect(sentence(steps)).to_contain_text("At t = 2, 4 subjects are at risk", timeout=PATIENCE_MS)

    run_code(page, "km.StepThrough('two')")
    expect(cell.locator(".km-failure")).to_contain_text("Line 1")
    expect(sentence(steps)).to_contain_text("At t = 2")
    run_code(page, "km.check_estimator(lambda times, events, t: 1 - sum(events) / len(times))")
    expect(cell.locator(".output")).to_contain_text("times")

    run_code(page, "km.BiasLab('sick_leave', n=20000)")
    page.evaluate(
        """() => {
            const post = Worker.prototype.postMessage, slider = document.querySelector("[data-control='set strength']");
            window.sent = 0;
            Worker.prototype.postMessage = function (use) { sent += Boolean(use.key); post.call(this, use); };
            for (let i = 1; i <= 30; i++) {
                slider.value = i / 100;
                slider.dispatchEvent(new Event("input", {bubbles: true}));
            }
        }"""
    )
    expect(sentence(cell)).to_contain_text("(a rate of 0.3)")
    assert page.evaluate("sent") == 2
    grip = centre(cell.locator(".km-handle").nth(10))
    drag(page, grip, (grip[0] + 2000 / 10, grip[1]), pause=30)
    expect(cell.get_by_role("slider", name="Read at time")).not_to_have_value("12")

    run_code(page, "km.DataLoader()")
    book = openpyxl.Workbook()
    for row in (["time", "event"], [3, 1], [5, 0], [6, 1]):
        book.active.append(row)
    book.save(tmp_path / "ward.xlsx")
    (tmp_path / "ward.csv").write_bytes(
        "time,event,group\n3,1,контрольная группа\n5,1,лечение\n".encode("cp1251")
    )
    sent = []
    page.context.on("request", lambda request: sent.append((request.method, request.url.rpartition("/")[2])))
    for name, said in (("ward.xlsx", "2 events, 1 censored"), ("ward.csv", "2 events, 0 censored")):
        cell.locator("[type=file]").set_input_files(tmp_path / name)
        expect(sentence(cell)).to_contain_text(said, timeout=PATIENCE_MS)
    assert set(sent) <= {("GET", "openpyxl.zip"), ("GET", "charset_normalizer.zip")}
    button(cell, "Build the curve step by step").click()
    button(cell, "Next").click()
    expect(cell).to_contain_text("Step 1 of 2")

    run_code(page, "display(km.kaplan_meier(km.parse('1 2')).to_frame())\nkm.parse('1 2').plot();")
    expect(cell.locator(".output table.dataframe, .output img")).to_have_count(2)


def test_an_upload_is_read_by_a_cell_and_its_saved_file_and_its_report_download(visit):
    page = visit("10", PHONE)
    loader = explainer_on(page, 2)
    content = b"months,died\n3,1\n5,0\n6,1\n"
    upload = {"name": "Zoë's ward.csv", "mimeType": "text/csv", "buffer": content}
    loader.locator("[type=file]").set_input_files(upload)
    call = loader.locator(".km-code code")
    expect(call).to_contain_text(upload["name"], timeout=PATIENCE_MS)
    cell = run_code(page, f"import kmlearn as km\nkm.report({call.inner_text()}).save('mine.html')", -1)
    button(loader, "Make a report").click()
    reports = []
    for place, name in ((cell, "mine.html"), (loader, "report.html")):
        with page.expect_download() as download:
            place.get_by_role("link", name=f"Download {name}").tap()
        assert download.value.suggested_filename == name
        reports.append(Path(download.value.path()).read_text(encoding="utf-8"))
    assert "Of 3 subjects, 2 had the event." in reports[0]
    assert reports[0] == reports[1]


def test_a_task_of_each_kind_by_mouse_keys_and_touch_and_a_guess_kept_for_the_next_visit(visit):
    page = visit("01")
    page.get_by_role("radio", name="Exactly 11 months").click()
    button(explainer_on(page), "That is my guess").click()
    expect(explainer_on(page)).to_contain_text("You said")
    page.reload()
    button(explainer_on(page), "Previous").click(timeout=PATIENCE_MS)
    expect(explainer_on(page)).to_contain_text("You said “Exactly 11 months”")
    for how in ("mouse", "keys", "touch"):
        page.evaluate("localStorage.clear()")
        if how == "touch":
            page = visit("free", PHONE)
        run_code(page, tasks.CODE)
        tasks.do_every_kind(page, explainer_on(page), how)


def test_sharing_and_embedding(visit, course):
    page = visit("free")
    run_code(page, "import kmlearn as km\nkm.BiasLab('random_loss')")
    lab = explainer_on(page)
    lab.get_by_role("combobox", name="Number of patients").select_option(label="50")
    button(lab, "Repeat the study").click()
    button(lab, "All 1,000").click()
    expect(lab).to_contain_text("1,000 studies of 50")
    said = sentence(lab).inner_text()
    button(page, "Share").first.click()
    frame = page.get_by_label("HTML code for your own web page")
    expect(frame).to_have_value(re.compile("^<iframe"))
    assert faults_of(page) == []
    (course[1] / "blog.html").write_text(f"<!DOCTYPE html>{frame.input_value()}")
    page.goto(course[0] + "blog.html")
    expect(sentence(page.frame_locator("iframe"))).to_have_text(said, timeout=PATIENCE_MS)
    page.goto(f"{course[0]}explainer.html#{'1' * 20_000}")
    expect(page.get_by_role("alert")).to_contain_text("too long")
    page.goto(f"{course[0]}explainer.html#v=1&show=StepThrough&cohort=<img src=x>&end=1")
    expect(page.get_by_role("alert")).to_contain_text("<img", timeout=PATIENCE_MS)
    assert page.locator("main img").count() == 0


def test_progress_over_two_visits_and_exported_cleared_and_imported(visit, course, tmp_path):
    page = visit("11")
    button(explainer_on(page), "Solution").click()
    expect(explainer_on(page)).to_contain_text("0 of 1 right first time")
    run_code(page, "print('mine')", -1)
    page.locator(".pager").scroll_into_view_if_needed()
    page.wait_for_timeout(300)
    page.reload()
    expect(explainer_on(page)).to_contain_text("0 of 1 right first time", timeout=PATIENCE_MS)
    editor = page.locator(".code textarea").last
    expect(editor).to_have_value("print('mine')")

    page.get_by_text("Your progress", exact=True).click()
    with page.expect_download() as download:
        button(page, "Save to a file").click()
    download.value.save_as(tmp_path / "progress.json")
    page.once("dialog", lambda dialog: dialog.accept())
    button(page, "Delete my progress").click()
    expect(explainer_on(page)).not_to_contain_text("right first time")
    expect(editor).to_have_value(re.compile("def survival"))
    (tmp_path / "other.json").write_text('{"format": "kmlearn progress", "version": 1}')
    page.locator("#import").set_input_files(tmp_path / "other.json")
    expect(page.locator("#notices")).to_contain_text("could not be loaded")
    page.locator("#import").set_input_files(tmp_path / "progress.json")
    expect(explainer_on(page)).to_contain_text("0 of 1 right first time")
    expect(editor).to_have_value("print('mine')")
    page.goto(course[0])
    expect(page.locator("[data-lesson='11_practice'] .state")).to_have_text("Opened")
    assert faults_of(page) == []


def test_text_that_would_give_an_answer_away_opens_when_its_own_task_is_done(visit):
    page = visit("15", PHONE)
    plan, remedy = page.locator("#tasks-keep_following"), page.get_by_text("A good trial keeps following")
    button(page.locator("#tasks-fair_or_not"), "Skip").tap()
    button(page.locator("#tasks-fair_or_not"), "Show me").tap()
    expect(button(page.locator("#tasks-fair_or_not"), "Continue the lesson")).to_be_visible()
    expect(page.locator("details.after-tasks[open]")).to_have_count(0)
    button(plan, "Show me").tap()
    expect(remedy).to_be_visible()
    expect(page.locator("details.after-tasks[open]")).to_have_count(1)
    page.reload()
    wait_until_live(page)
    expect(remedy).to_be_visible()


def test_a_second_sitting_goes_on_at_the_first_unfinished_task_with_its_table_half_filled(visit, course):
    page = visit("02", PHONE)
    for task_set in ("next_step", "product_limit", "product_tables"):
        button(page.locator(f"#tasks-{task_set}"), "Show me").tap()
    tables = page.locator("#tasks-product_tables")
    button(tables, "Next task").tap()
    expect(tables).to_contain_text("2 of 2")
    tables.get_by_role("textbox").first.fill("271")  # and the focus stays in the box
    page.wait_for_function(f"localStorage[{STORAGE_KEY!r}].includes('271')")
    page.locator("header a").first.tap()
    expect(page.locator("[data-lesson='02_product_limit'] .state")).to_have_text(
        re.compile(r"^3 of \d+ tasks done, 3 shown$")
    )

    later = page.context.new_page()
    page.close()
    later.goto(course[0])
    later.get_by_role("link", name="Continue: The product-limit estimate").tap()
    wait_until_live(later)
    expect(later.locator("#tasks-product_limit")).to_be_in_viewport()
    expect(later.locator("#tasks-product_limit")).to_contain_text("2 of 4")
    expect(later.locator("#tasks-product_tables").get_by_role("textbox").first).to_have_value("271")


def test_two_tabs_lose_nothing_and_their_progress_goes_to_jupyter_and_back(
    visit, course, tmp_path, monkeypatch
):
    def state_of(skill):
        return progress.locator(".km-entry", has_text=skill).locator("small")

    lesson = visit("free")
    progress = lesson.context.new_page()
    progress.set_viewport_size(PHONE["viewport"])
    progress.goto(course[0] + "progress.html")
    wait_until_live(progress)
    card, fold = (progress.locator(part).bounding_box() for part in (".km-explainer", ".code summary"))
    assert fold["y"] >= card["y"] + card["height"] - 4  # so that it takes no tap that is meant for the card
    lesson.evaluate(
        "performance.now = () => 0"
    )  # so that the two writes are at once, however slow the machine is
    before = json.loads(progress.evaluate(f"localStorage[{STORAGE_KEY!r}]"))
    button(explainer_on(lesson, 1), "Solution").click()
    expect(state_of("Turn a patient's story")).to_contain_text("Not yet secure")
    # This tab read the progress just before the other tab's write, and now writes it back with a change of its own.
    before["explainers"]["task product_limit/risk_set"] = {"given": "", "outcome": "shown"}
    progress.evaluate("([key, text]) => { localStorage[key] = text; }", [STORAGE_KEY, json.dumps(before)])
    expect(state_of("Count a risk set")).to_contain_text("Not yet secure")
    expect(state_of("Turn a patient's story")).to_contain_text("Not yet secure")
    assert faults_of(progress) + progress.evaluate(SMALL_TARGETS) == []

    file = tmp_path / "kmlearn-progress.json"
    progress.get_by_text("Your progress", exact=True).click()
    with progress.expect_download() as download:
        button(progress, "Save to a file").click()
    download.value.save_as(file)
    monkeypatch.setenv("KMLEARN_PROGRESS", str(file))
    assert [name for name, state in km.Progress().skills.items() if state == "shaky"] == [
        "coding",
        "risk_set",
    ]
    Page(km.Practice("greenwood")).use("show_solution")
    progress.locator("#import").set_input_files(file)
    expect(state_of("Greenwood")).to_contain_text("Not yet secure")

    button(progress, "Practise").last.click()
    expect(progress.get_by_text("Question 1 of 3")).to_be_in_viewport()
    button(progress, "Summary").click()
    button(progress, "Print this summary").click()
    printed = progress.frame_locator(".km-printing").locator("body")
    expect(printed).to_contain_text(re.compile("not a certificate.*3 are not yet secure"))
    expect(printed.locator("button")).to_have_count(0)


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("Object.defineProperty(window, 'localStorage', {get() { throw new Error(); }})", "does not let"),
        (
            "for (let n = 2 ** 22; n >= 1; n /= 2) try { localStorage[n] = 'x'.repeat(n) } catch {}",
            "is full",
        ),
        (f"localStorage[{STORAGE_KEY!r}] = '{{\"form'", "was damaged"),
        (
            f"""localStorage[{STORAGE_KEY!r}] = '{{"format": "kmlearn progress", "version": 3}}'""",
            "newer version",
        ),
    ],
    ids=["blocked", "full", "corrupt", "newer"],
)
def test_storage_that_cannot_be_used(visit, script, said):
    page = visit("free", before=lambda page: (without_python(page), page.add_init_script(script)), live=False)
    expect(page.locator("#notices")).to_contain_text(said)
    button(explainer_on(page), "Next").press("Enter")
    expect(explainer_on(page)).to_contain_text("Step 1 of 10")
    page.get_by_text("Your progress", exact=True).press("Enter")
    with page.expect_download() as download:
        button(page, "Save to a file").press("Enter")
    assert "free" in json.loads(Path(download.value.path()).read_text())["lessons"]
    if said == "newer version":
        assert '"version": 3' in page.evaluate(f"localStorage[{STORAGE_KEY!r}]")


WALK = """
import json, random
from kmlearn.explainers.base import FRESH_SEEDS
from tests.explainers.driving import plain, random_move, unfold
FRESH_SEEDS.seed(0)
texts = []
for name, kind in vars(plain).items():
    explainer, dice = kind(), random.Random(name)
    unfold(explainer)
    for _ in range(40):
        random_move(explainer, dice)
        texts.append(f"{name}: {explainer.text} {explainer.scene.problem}")
import kmlearn as km
many = km.Cohort([1, 2, 3, 4], [1, 1, 0, 1], count=[10**9, 2 * 10**9, 3 * 10**9, 5], group=list("abab"))
texts += [kind(many, step=-1).text for kind in (plain.StepThrough, plain.LogRankLab, plain.LifeTableLab)]
texts += [plain.CurveReader(many, view="greenwood").text, plain.BiasLab(many).text, repr(km.nelson_aalen(many))]
texts += [plain.TrialLab(km.dataset("lung"), changed=14).text]
texts += [str(km.question("survival_at", cohort=km.dataset("ten_patients")))]
print(json.dumps(texts))
"""


def test_the_same_text_as_in_cpython_and_the_same_numbers_as_r(visit, course):
    tests = ("explainers/driving.py", "reference/test_against_r.py", "reference/values.json")
    files = {f"tests/{name}": (ROOT / "tests" / name).read_bytes() for name in tests}
    files |= runtime.installed_files("pytest", "pluggy", "iniconfig", "packaging", "pygments")
    page = visit(
        "free",
        before=lambda page: page.context.route(
            "**/files.zip", lambda route: route.fulfill(body=runtime.zipped(files))
        ),
    )
    here = subprocess.run([sys.executable, "-c", WALK], cwd=ROOT, capture_output=True, check=True).stdout
    lift_the_limit = "import kmlearn.web.cells\nkmlearn.web.cells.MAX_PRINTED = 10**7\n"
    there = run_code(page, lift_the_limit + WALK).locator(".km-printed").text_content()
    there = there.splitlines()[-1]  # a cell prints its warnings too
    assert len(json.loads(here)) > 40 * len(EXPLAINERS)
    assert json.loads(there) == json.loads(here)
    code = "import pytest\npytest.main(['-q', '--capture=sys', '-p', 'no:faulthandler', 'tests/reference'])"
    expect(run_code(page, code).locator(".output")).to_contain_text(
        re.compile(r"\d{3} passed.*ExitCode.OK", re.DOTALL)
    )


def test_the_main_path_in_firefox(course, tmp_path):
    if not firefox.PROGRAM:
        pytest.skip("No Firefox. Install it: apt-get install firefox-esr.")
    with firefox.firefox(tmp_path) as page:
        page.goto(course[0])
        page.press("#go-on")
        page.wait_for("[data-state=live] > .km-tasked", "Mark your guess")
        page.press(".km-plot[data-touch]", across=20)
        page.wait_for(".km-charts", "you: 0.5")
        page.press(".km-check")
        page.wait_for(".km-reply", "You said 0.5")
        page.goto(course[0] + "free.html")
        page.wait_for("[data-name][data-state]")
        page.press(
            ".km-at-1020 [data-control='by_hand next'], .km-explainer > .km-grid [data-control='by_hand next']"
        )
        page.wait_for("[data-name] .km-note", "Step 1 of 10")
        page.wait_for(".cell:nth-last-child(2) [data-state=live] > .km-grid")
        page.press(".km-handle", across=120)
        page.wait_for(".km-sentence", "moved from 3 months to")
        page.press(".km-answer input")
        page.type("1\ue007" * 8)  # Enter goes to the next box, and checks the table after the last box
        page.wait_for(".km-answer:has([aria-invalid])")


def test_a_lesson_runs_in_jupyterlite_even_if_its_cell_is_run_before_the_kernel_has_started(visit, course):
    page = visit("02", before=without_python, live=False)
    page.unroute("**/pyodide/**")
    scripts = course[1].glob("notebooks/extensions/@jupyterlite/pyodide-kernel-extension/static/*.js")
    (starts_the_kernel,) = [path.name for path in scripts if b"initWorker" in path.read_bytes()]
    held = []
    page.context.route(f"**/{starts_the_kernel}*", lambda route: held.append(route))
    page.get_by_role("link", name="Notebook").click()
    page.locator(".jp-CodeCell .cm-content").first.click(timeout=PATIENCE_MS)
    expect(page.get_by_role("button", name="Python (Pyodide)").first).to_be_visible(timeout=PATIENCE_MS)
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".jp-CodeCell .jp-InputPrompt").first).to_have_text("[*]:")
    assert held, "The kernel was not held back, so this test would show nothing."
    for route in held:
        route.continue_()
    button(page, "Show me").click(timeout=2 * PATIENCE_MS)
    expect(page.locator(".km-reply")).to_contain_text("The answer is 0.5")

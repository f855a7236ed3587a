"""The site: how soon a first and a next lesson are live, what is fetched, and how fast it answers beside interact."""

import re
import shutil
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from kmlearn.cli import main as kmlearn
from tests.benchmarks import page as in_jupyter
from tests.benchmarks import slow_phone
from tests.browser import jupyter
from tests.web import site

VISITS = 3
FIRST, NEXT, WITH_A_SLIDER = "02_product_limit", "03_reading_the_curve", "04_informative_dropout"
TIME_ONE_MOVE = """async (root, isSlider) => {
    const parts = [() => root.querySelector(".km-sentence").textContent, () => root.querySelector("svg").innerHTML];
    const before = parts.map((part) => part());
    const changed = new Promise((done) => new MutationObserver((_, watcher) => {
        if (parts.every((part, i) => part() !== before[i])) done(watcher.disconnect());
    }).observe(root, {subtree: true, childList: true, attributes: true, characterData: true}));
    const slider = root.querySelector("[type=range]");
    const began = performance.now();
    if (isSlider) slider.stepUp(slider.value < slider.max / 2 ? 1 : -1);
    if (isSlider) slider.dispatchEvent(new Event("input", {bubbles: true}));
    else root.querySelector("[data-control='by_hand next']").click();
    await changed;
    return performance.now() - began;
}"""


@contextmanager
def built_course(*options):
    if not site.RUNTIME.is_dir():
        raise SystemExit(site.NO_RUNTIME)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name, "course")
        kmlearn(["site", str(folder), "--pyodide", str(site.RUNTIME), *options])
        for path in folder.rglob("*"):
            if path.is_file():
                slow_phone.gzipped(path)  # now, and not while a visit is being timed
        yield folder


def wait_for_the_first_task(page, lesson):
    is_live = f"document.querySelector('[data-lesson=\"{lesson}\"] [data-state=live] > .km-grid')"
    page.wait_for_function(is_live, timeout=2 * site.PATIENCE_MS)


def visit(browser, folder, is_phone=False):
    """Open a lesson with an empty cache, and then the next lesson. Return the seconds and bytes at each stage."""
    network, stages = slow_phone.Network(is_slow=is_phone), {}

    def note(stage):
        stages[stage] = time.perf_counter() - began, network.bytes_sent

    with (
        site.served(folder, network.server()) as address,
        browser.new_page(**(site.PHONE if is_phone else site.LAPTOP)) as page,
    ):
        began = time.perf_counter()
        page.goto(f"{address}{FIRST}.html", wait_until="commit")
        page.wait_for_function("document.querySelector('[data-state]')")
        note("first lesson, takes answers")
        wait_for_the_first_task(page, FIRST)
        note("first lesson, first task live")
        site.wait_until_live(page)
        note("first lesson, all live")
        page.locator("#saved:not([hidden])").wait_for(timeout=site.PATIENCE_MS)
        note("course saved for offline use")
        began = time.perf_counter()
        page.evaluate("document.querySelector('[rel=next]').click()")
        wait_for_the_first_task(page, NEXT)
        note("next lesson, first task live")
        site.wait_until_live(page)
        note("next lesson, all live")
    return stages


def report(title, visits):
    print(title)
    seconds = {stage: median(each[stage][0] for each in visits) for stage in visits[0]}
    for stage, taken in seconds.items():
        line = f"  {stage:30} {taken:6.2f} s {median(each[stage][1] for each in visits) / 1e6:6.2f} MB fetched so far"
        if stage.startswith("next"):
            line += f", {taken / seconds[stage.replace('next', 'first')]:.2f} of the first lesson's time"
        print(line, flush=True)


def moves(page, is_slider):
    root = (
        page.locator("[data-name]").filter(has_not=page.locator(".km-check")).first
    )  # it is not set as a task
    root.scroll_into_view_if_needed()
    while True:
        if re.search(r"Step (\d+) of \1\b", root.inner_text()):
            jupyter.button(root, "Reset").click()
        page.wait_for_timeout(300)
        yield root.evaluate(TIME_ONE_MOVE, is_slider)


def race_moves(server, page, folder):
    print(f"Moves, the median of {in_jupyter.MOVES}")
    shutil.copy(Path(__file__).with_name("peer_widgets.py"), server.folder)
    with site.served(folder) as address:
        for title, lesson, peer in (
            ("Next", FIRST, "stepper"),
            ("a bias slider", WITH_A_SLIDER, "bias_slider"),
        ):
            is_slider = lesson == WITH_A_SLIDER
            page.goto(f"{address}{lesson}.html")
            site.wait_until_live(page)
            peers = f"peer_widgets.{peer}()"
            with in_jupyter.in_lab(server, page.context.browser, "pass", in_jupyter.PEER, peers) as lab:
                ours, theirs = in_jupyter.medians_in_turns(
                    {"site": moves(page, is_slider), "peer": in_jupyter.moves(lab, is_slider)}
                ).values()
            print(
                f"  {title:14} {ours:6.1f} ms, interact {theirs:.0f} ms, {theirs / ours:.1f} times as fast",
                flush=True,
            )


def main():
    with built_course() as folder, jupyter.lab_in_browser() as (server, page):
        browser = page.context.browser
        report(f"A first visit, the median of {VISITS}", [visit(browser, folder) for _ in range(VISITS)])
        race_moves(server, page, folder)
        slowdown = slow_phone.measured_slowdown(browser)
        with slow_phone.slowed_processor(browser):
            stages = visit(browser, folder, is_phone=True)
        network = f"{slow_phone.BITS_A_SECOND / 1e6} Mbit/s, {slow_phone.ROUND_TRIP_SECONDS * 1000:.0f} ms"
        report(
            f"One first visit as a phone: {network}, a worker measured {slowdown:.1f} times as slow", [stages]
        )

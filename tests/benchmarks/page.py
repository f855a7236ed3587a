"""From a click, a key or a cell's run to the changed page, in JupyterLab, beside the last release and interact."""

import shutil
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median

from tests.benchmarks.release import RELEASE, released_folder
from tests.browser import jupyter

MOVES, WARM_UP, FIRST_RUNS = 30, 5, 5
BQPLOT, SVG, PEER = "kmlearn, bqplot", "kmlearn, SVG", "interact"

# Done when the sentence and every chart have changed, or the peer's new image has been decoded.
TIME_ONE_MOVE = """async (root, bySlider) => {
    const picture = () => root.querySelector("img")?.src;
    const lines = (chart) => [...chart.querySelectorAll(".line, path[data-key]")];
    const parts = root.matches(".peer") ? [picture] : [
        () => root.querySelector(".km-sentence").textContent,
        ...[...root.querySelectorAll(".km-chart")].map(
            (chart) => () => lines(chart).map((line) => line.getAttribute("d")).join()
        ),
    ];
    const before = parts.map((part) => part());
    const changed = new Promise((done) => new MutationObserver((_, watcher) => {
        if (parts.every((part, i) => part() && part() !== before[i])) done(watcher.disconnect());
    }).observe(root, {subtree: true, childList: true, attributes: true, characterData: true}));
    const next = [...root.querySelectorAll("button")].find((button) => button.textContent === "Next");
    const slider = root.querySelector("[role=slider], [type=range]");
    const began = performance.now();
    if (!bySlider) {
        next.click();
    } else if (slider.type === "range") {
        if (slider.value === slider.max) slider.value = slider.min;
        else slider.stepUp();
        slider.dispatchEvent(new Event("input", {bubbles: true}));
    } else {
        slider.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"}));
    }
    const gaveUp = new Promise((_, fail) => setTimeout(() => fail(new Error("The move changed nothing.")), 20000));
    gaveUp.catch(() => {});
    await Promise.race([changed, gaveUp]);
    await root.querySelector("img")?.decode();
    return performance.now() - began;
}"""

# It gives two times: until the sentence is there and every chart has a line, and until bqplot has drawn those lines.
TIME_ONE_RUN = """async (code) => {
    const notebook = jupyterapp.shell.currentWidget.content;
    const cell = notebook.widgets[1];
    const old = cell.node.querySelector(".km-explainer");
    const isDrawn = (lines) => {
        const root = cell.node.querySelector(".km-explainer");
        const charts = [...(root?.querySelectorAll(".km-chart") ?? [])];
        const hasLine = (chart) => [...chart.querySelectorAll(lines)].some((line) => line.getAttribute("d"));
        const sentence = root?.querySelector(".km-sentence")?.textContent;
        return root !== old && charts.length && charts.every(hasLine) && sentence;
    };
    cell.model.sharedModel.setSource(code);
    notebook.activeCellIndex = 1;
    const began = performance.now();
    jupyterapp.commands.execute("notebook:run-cell");
    const times = [];
    for (const lines of [".line, path[data-key]", ".line"]) {
        while (!isDrawn(lines)) {
            if (performance.now() - began > 60000) throw new Error("The explainer was not drawn.");
            await new Promise(requestAnimationFrame);
        }
        times.push(performance.now() - began);
    }
    return times;
}"""

STEPPER, LAB = "km.StepThrough()", "km.BiasLab('sick_leave', strength=0.05)"
TRIAL = "km.TrialLab(drug_dropout='sick', control_dropout='healthy')"
LARGE = "km.StepThrough(km.scenario('random_loss').sample(10_000, 1).cohort, step=5000)"


def moves(page, by_slider):
    """Make one move each time that a value is asked for, and give its time."""
    root = page.locator(".peer, .km-explainer")
    while True:
        if "Step 10 of 10" in root.inner_text():
            jupyter.button(root, "Reset").click()
        page.wait_for_timeout(300)
        yield root.evaluate(TIME_ONE_MOVE, by_slider)


def medians_in_turns(moves_by_name):
    """Let the contestants take turns, move by move, so that a change in the machine's speed affects them all."""
    turns = [{name: next(each) for name, each in moves_by_name.items()} for _ in range(WARM_UP + MOVES)]
    return {name: median(turn[name] for turn in turns[WARM_UP:]) for name in moves_by_name}


def leave(server, page):
    page.goto("about:blank")
    server.stop_kernels()


@contextmanager
def in_lab(server, browser, set_up, runner, code):
    """A page of its own, in which the code has been run and drawn."""
    imports = "import peer_widgets" if runner == PEER else "import kmlearn as km"
    with browser.new_page(viewport=jupyter.LAPTOP) as page:
        server.run(page, server.write(f"{set_up}\n{imports}", code))
        drawn = {PEER: ".peer img", SVG: ".km-chart path[data-key]"}.get(runner, ".km-chart .line")
        page.locator(drawn).first.wait_for(state="attached", timeout=jupyter.PATIENCE_MS)
        page.wait_for_timeout(2000)
        yield page
    server.stop_kernels()


def time_runs(server, page, set_up):
    """In a new kernel and a new page: the times of the first run of a cell, and of the second."""
    server.run(page, server.write(set_up, "pass"))
    taken = []
    for _ in range(2):
        page.wait_for_timeout(2000)
        taken.append(page.evaluate(TIME_ONE_RUN, f"import kmlearn as km\n{STEPPER}"))
    leave(server, page)
    return taken


def race_moves(server, browser, set_ups):
    for title, ours, peers, by_slider, (other, others) in (
        ("Next", STEPPER, "peer_widgets.stepper()", False, ("10,000 subjects", LARGE)),
        ("A bias slider, one study of 200", LAB, "peer_widgets.bias_slider()", True, ("TrialLab", TRIAL)),
    ):
        contestants = {runner: (runner, peers if runner == PEER else ours) for runner in set_ups}
        contestants[f"{other}, bqplot"] = BQPLOT, others
        with ExitStack() as stack:
            pages = {
                name: stack.enter_context(in_lab(server, browser, set_ups[runner], runner, code))
                for name, (runner, code) in contestants.items()
            }
            taken = medians_in_turns({name: moves(page, by_slider) for name, page in pages.items()})
        print(title)
        for name, time in taken.items():
            print(f"  {name:24} {time:7.1f} ms, {taken[PEER] / time:.1f} times as fast as {PEER}", flush=True)


def race_runs(server, page, set_ups):
    # The two take turns. The first turn of each is left out, since it compiles the Python and fills the caches.
    turns = [
        {runner: time_runs(server, page, set_ups[runner]) for runner in (BQPLOT, RELEASE)}
        for _ in range(1 + FIRST_RUNS)
    ][1:]
    for run, title in enumerate(("A kernel's first explainer", "Running its cell again")):
        print(title)
        released = median(turn[RELEASE][run][1] for turn in turns)
        print(f"  {RELEASE:26} {released:7.1f} ms")
        for stage, name in enumerate(("kmlearn, until it is drawn", "until bqplot takes over")):
            taken = median(turn[BQPLOT][run][stage] for turn in turns)
            print(f"  {name:26} {taken:7.1f} ms, {taken / released:.2f} of that time", flush=True)


def main():
    with jupyter.lab_in_browser() as (server, page), released_folder() as folder:
        shutil.copy(Path(__file__).with_name("peer_widgets.py"), server.folder)
        set_ups = {
            BQPLOT: "pass",
            SVG: "import os; os.environ['KMLEARN_DRAW'] = 'svg'",
            RELEASE: f"import sys; sys.path.insert(0, {folder!r})",
            PEER: "pass",
        }
        race_moves(server, page.context.browser, set_ups)
        race_runs(server, page, set_ups)

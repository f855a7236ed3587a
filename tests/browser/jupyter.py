"""A private Jupyter server on 127.0.0.1, and notebooks opened on it in Chromium."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import expect, sync_playwright

LAPTOP = {"width": 1366, "height": 768}
PATIENCE_MS = 90_000
# A mark of each chart that is too low for bqplot to take over.
STRIPS = "[data-key='true ratio'], [data-key='power']"
NO_CHROMIUM = (
    "No Chromium. Install it (apt-get install chromium), run `python -m playwright install chromium`, "
    "or set KMLEARN_CHROMIUM to a Chromium or Chrome program."
)
# Jupyter's own errors. Voilà asks the internet for its icon font, and Notebook 7 trips on JupyterLab's saved layout.
NOT_OURS = (
    "reading 'schema'",
    "RUNTIME-012",
    "[anywidget] Failed to initialize model",  # on a slow machine; notebook.js recovers from it
    "Failed to load resource",
    "Failed to restore the file browser",
)

expect.set_options(timeout=20_000)


def launch_chromium(playwright):
    """None if there is no Chromium to launch."""
    names = (os.environ.get("KMLEARN_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    found = [shutil.which(name) for name in (*names, playwright.chromium.executable_path) if name]
    program = next(filter(None, found), None)
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    return program and playwright.chromium.launch(executable_path=program, args=flags)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def private_environment(home):
    """Jupyter's folders, all under `home`, with the settings that keep its own pop-ups away."""
    settings = home / "settings" / "@jupyterlab" / "apputils-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text(
        '{"fetchNews": "false", "checkForUpdates": false}'
    )
    (settings / "themes.jupyterlab-settings").write_text('{"adaptive-theme": true}')
    (home / "config" / "labconfig").mkdir(parents=True, exist_ok=True)
    (home / "config" / "labconfig" / "page_config.json").write_text(
        '{"buildCheck": false, "buildAvailable": false}'
    )
    folders = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "IPYTHONDIR": "ipython",
    }
    return os.environ | {name: str(home / folder) for name, folder in folders.items()}


class Server:
    """JupyterLab, Notebook 7 and Voilà, served by one process."""

    def __init__(self, home):
        self.folder = Path(home) / "work"
        self.folder.mkdir(parents=True)
        self.token, port = secrets.token_hex(16), free_port()
        self.url = f"http://127.0.0.1:{port}"
        options = [
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            f"--port={port}",
            "--ServerApp.port_retries=0",
            f"--IdentityProvider.token={self.token}",
            "--LabApp.expose_app_in_browser=True",
            "--JupyterNotebookApp.expose_app_in_browser=True",
            "--LabApp.extension_manager=readonly",
        ]
        with (Path(home) / "server.log").open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "jupyterlab", *options],
                cwd=self.folder,
                env=private_environment(Path(home)),
                stdout=log,
                stderr=log,
            )
        wait_for(f"{self.url}/api/status?token={self.token}", self.process)

    def api(self, path, method="GET"):
        request = urllib.request.Request(f"{self.url}/api/{path}?token={self.token}", method=method)
        with urllib.request.urlopen(request, timeout=30) as response:
            return json.loads(response.read() or "null")

    def stop_kernels(self):
        for kernel in self.api("kernels"):
            self.api(f"kernels/{kernel['id']}", "DELETE")

    def stop(self):
        stop(self.process)

    def write(self, *cells):
        """Write a notebook. A string is a cell of code, and anything else is a finished cell."""
        made = [nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        notebook = nbformat.v4.new_notebook(cells=made)
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
        name = f"{secrets.token_hex(4)}.ipynb"
        nbformat.write(notebook, self.folder / name)
        return name

    def run(self, page, name, front="lab", theme="light"):
        """Open a notebook in "lab", "notebook" or "voila", and run all of it."""
        path = {
            "lab": f"lab/workspaces/{secrets.token_hex(4)}/tree",
            "notebook": "notebooks",
            "voila": "voila/render",
        }
        # The others take their theme from the browser's colour scheme.
        query = f"token={self.token}" + f"&theme={theme}" * (front == "voila")
        page.goto(f"{self.url}/{path[front]}/{name}?{query}", timeout=PATIENCE_MS)
        if front != "voila":
            run_all_cells(page)


@contextmanager
def lab_in_browser():
    """A server and a laptop's window, for the scripts that run outside pytest."""
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as home:
        browser = launch_chromium(playwright)
        if browser is None:
            raise SystemExit(NO_CHROMIUM)
        server = Server(home)
        try:
            yield server, browser.new_page(viewport=LAPTOP)
        finally:
            server.stop()


def run_all_cells(page):
    ready = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    page.wait_for_function(ready, timeout=PATIENCE_MS)
    page.evaluate(
        "jupyterapp.restored.then(() => jupyterapp.commands.execute('notebook:run-all-cells')).then(() => 0)"
    )


def wait_for(url, process):
    for _ in range(900):
        assert process.poll() is None, "The server stopped before it was ready."
        try:
            return urllib.request.urlopen(url, timeout=30).close()
        except urllib.error.HTTPError:
            return None  # any answer means that it is listening
        except OSError:
            time.sleep(0.1)
    raise TimeoutError(url)


def stop(process):
    """Jupyter's server now and then hangs on its way out."""
    process.terminate()
    try:
        process.wait(15)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def watch_errors(page):
    """A list that fills with the page's console errors and exceptions."""
    errors = []

    def record(text):
        if not any(known in text for known in NOT_OURS):
            errors.append(text)

    page.on("console", lambda message: record(message.text) if message.type == "error" else None)
    page.on("pageerror", lambda error: record(f"{error.message}\n{error.stack}"))
    return errors


def ready_explainer(page, index=0):
    explainer = page.locator(".km-explainer").nth(index)
    failure = page.locator('[data-mime-type="application/vnd.jupyter.stderr"]', has_text="Traceback")
    explainer.locator(".km-sentence[role=status]").or_(failure).first.wait_for(
        state="attached", timeout=PATIENCE_MS
    )
    assert failure.all_inner_texts() == []
    explainer.evaluate("element => element.scrollIntoView({block: 'start'})")
    return explainer


def wait_for_bqplot(explainer):
    """Wait until bqplot has taken over every chart, except the strips, from the SVG that stood in for it."""
    pictures = explainer.locator(f".km-picture:not(:has({STRIPS}))")
    expect(pictures.locator(":scope > svg")).to_have_count(0, timeout=PATIENCE_MS)
    undrawn = explainer.locator(".km-picture:not(:has(.bqplot :is(.line, .dot, .label)))")
    expect(pictures.and_(undrawn)).to_have_count(0)


def button(explainer, name):
    return explainer.get_by_role("button", name=name, exact=True)


def centre(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def handles(explainer):
    return explainer.locator(".km-handle")


def drag(page, start, end, pause=0):
    """With a pause in milliseconds, the explainer redraws while the button is still down."""
    page.mouse.move(*start)
    page.mouse.down()
    for step in range(1, 9):
        page.mouse.move(*(a + (b - a) * step / 8 for a, b in zip(start, end, strict=True)))
        page.wait_for_timeout(pause)
    page.mouse.up()

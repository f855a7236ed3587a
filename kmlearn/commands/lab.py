"""kmlearn: open JupyterLab on the first lesson."""

import argparse
import os

from kmlearn.commands import lessons


def add_arguments(parser: argparse.ArgumentParser) -> None:
    lessons.add_folder_option(parser)


def run(arguments: argparse.Namespace) -> None:
    lessons.require("jupyterlab", "JupyterLab")
    first = lessons.copy_lessons(arguments.folder)[0]
    print(f"Your lessons are in {arguments.folder.resolve()}", flush=True)
    os.chdir(arguments.folder)
    options = arguments.for_jupyter
    if not any("default_url" in option for option in options):
        options = [f"--LabApp.default_url=/lab/tree/{first.name}", *options]
    lessons.start("jupyterlab", options)

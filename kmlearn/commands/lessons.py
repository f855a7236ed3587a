"""The working copy of the lessons, and starting a Jupyter program on it."""

import argparse
import os
import runpy
import sys
import sysconfig
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from kmlearn.core.errors import DataError


def add_folder_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--folder",
        type=Path,
        default=Path("kmlearn-lessons"),
        help="where your copies are kept (default: %(default)s)",
    )
    parser.epilog = "Other options go on to Jupyter, as in --port=9000 or --no-browser."


def originals() -> list[Path]:
    """The lessons, which lie inside the package when it is installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"
    return sorted(folder.glob("*.ipynb"))


def copy_lessons(folder: Path) -> list[Path]:
    """Copy the lessons that are missing. A file that is there already is the student's, and is left alone."""
    folder.mkdir(parents=True, exist_ok=True)
    copies = []
    for original in originals():
        copies.append(folder / original.name)
        with suppress(FileExistsError), copies[-1].open("xb") as copy:
            copy.write(original.read_bytes())
    return copies


def require(module: str, name: str) -> None:
    if find_spec(module) is None:
        raise DataError(
            f'{name} is not installed. Install it with: "{sys.executable}" -m pip install {module}'
        )


def start(module: str, options: list[str]) -> None:
    """Become a Jupyter program, as if this Python's environment had been activated."""
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    # Otherwise a kernel named python3 from another installation could be chosen, and would lack kmlearn.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    sys.argv = [module, *options]
    runpy.run_module(module, run_name="__main__")

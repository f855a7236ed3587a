#!/usr/bin/env bash
# Install kmlearn in a clean environment outside the checkout, start it there, and run a lesson in Chromium.
# Usage, with uv and the dev extra in .venv: tools/check_install.sh wheel|git
set -euo pipefail
cd "$(dirname "$0")/.."
uv="$PWD/.venv/bin/uv"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case "${1:-}" in
  wheel)
    "$uv" build --quiet --python .venv --out-dir "$scratch/dist" # builds the sdist, and the wheel from it
    source="file://$(echo "$scratch"/dist/*.whl)"
    ;;
  git) source="git+file://$PWD" ;;
  *) echo "Usage: $0 wheel|git" >&2; exit 2 ;;
esac

"$uv" venv --quiet --python .venv "$scratch/env"
"$uv" pip install --quiet --python "$scratch/env" "kmlearn[lab] @ $source"
(cd "$scratch" && env/bin/python - <<'PYTHON'
import pathlib, sys
import kmlearn as km

package = pathlib.Path(km.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists(), package
for name in km.__all__:
    getattr(km, name)
assert km.dataset("mgus").size == 1384
PYTHON
)
KMLEARN_PROGRAM="$scratch/env/bin/kmlearn" .venv/bin/python -m pytest -q tests/browser/test_commands.py -k first_lesson

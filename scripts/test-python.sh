#!/usr/bin/env bash
# Builds the wheel in an environment of its own, and runs the Python tests on it.
# With `prepare` it only installs the wheel, and any further packages that are named.
set -euo pipefail
cd "$(dirname "$0")/.."
environment=${CARGO_TARGET_DIR:-target}/python
python=$environment/bin/python

if ! { { [ -x "$python" ] || python3 -m venv "$environment"; } &&
  "$python" -m pip install -q --retries 1 maturin pytest numpy networkx pandas scipy "${@:2}"; }; then
  echo "skipped the Python tests: they need Python 3.10 or later, and a package index" >&2
  [ -z "${CI:-}" ] && [ $# -eq 0 ] && exit 0
  exit 1
fi
rm -rf "$environment/wheels"
"$environment/bin/maturin" build --release --quiet --interpreter "$python" --out "$environment/wheels"
"$python" -m pip install -q --force-reinstall --no-deps "$environment"/wheels/*.whl
[ "${1:-}" = prepare ] || "$python" -m pytest -q -p no:cacheprovider crates/python/tests

# The commands of the README. `make PROFILE=full paper-tables` runs the papers' sizes.
PROFILE ?= quick
CARGO ?= cargo
HALFWAY ?= $(or $(CARGO_TARGET_DIR),target)/release/halfway
PYTHON = $(or $(CARGO_TARGET_DIR),target)/python/bin/python

# Tests and benchmarks run in their crate's folder, so a relative path would miss.
ifdef HALFWAY_DATA
override HALFWAY_DATA := $(shell cd "$(HALFWAY_DATA)" 2>/dev/null && pwd || echo "$(HALFWAY_DATA)")
export HALFWAY_DATA
endif

.PHONY: paper-tables build test regress lint bench test-memory test-slurm fuzz compat test-tutorial \
  lint-python package keep-rows

paper-tables: build
	"$(HALFWAY)" paper-tables --profile $(PROFILE)

# Packs the per-run rows of results/full, to be committed beside its tables.
keep-rows:
	python3 scripts/keep_rows.py results/full

build:
	$(CARGO) build --release --locked -p halfway

# The libraries are tested with overflow checks; the binary and the wheel as users run them.
test:
	$(CARGO) test --locked --workspace --exclude halfway --exclude halfway-benchmarks --exclude halfway-python
	$(CARGO) test --locked --release -p halfway
	bash scripts/test-python.sh

# Follows docs/tutorial.md in a crate that `halfway new` writes.
test-tutorial:
	$(CARGO) test --locked --release -p halfway --test cli -- --ignored new::

regress: build
	"$(HALFWAY)" check configs/regression.toml --baseline configs/regression.csv

lint:
	$(CARGO) fmt --all --check
	$(CARGO) check --locked --workspace
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --workspace --exclude halfway-benchmarks --no-deps

TYPED_PYTHON = examples scripts crates/python/python crates/python/benches crates/runner/tests/cli/fixtures/rival.py
lint-python:
	ruff check --no-cache $(TYPED_PYTHON) crates/python/tests
	ruff format --no-cache --check $(TYPED_PYTHON) crates/python/tests
	mypy --cache-dir target/mypy $(TYPED_PYTHON)

# Packs each published crate, and builds it from its package.
package:
	$(CARGO) package --locked --workspace --exclude halfway-benchmarks --exclude halfway-python

# The last release's template, tutorial, examples and configs, and the stored runs of every release.
compat:
	$(CARGO) test --locked --release -p halfway --test cli -- --include-ignored released::

# The release's own binary, against which `bench` measures.
LAST_RELEASE = 6c42d45
RELEASED ?= target/$(LAST_RELEASE)/target/release/halfway
$(RELEASED):
	mkdir -p target/$(LAST_RELEASE)
	git archive $(LAST_RELEASE) | tar -x -C target/$(LAST_RELEASE)
	cd target/$(LAST_RELEASE) && $(CARGO) build --release --locked -p halfway --target-dir target

# ONLY="DAO BAE" runs just the measurements whose names hold those words.
bench: build $(RELEASED)
	$(if $(ONLY),,$(CARGO) bench --locked -p halfway-benchmarks --bench kernels)
	HALFWAY_BINARY="$(abspath $(HALFWAY))" HALFWAY_RELEASED="$(abspath $(RELEASED))" \
	  $(CARGO) bench --locked -p halfway-benchmarks --bench speed -- $(ONLY)

# Looks for inputs on which something is slow. SEED chooses them, and ONLY picks some by their words.
.PHONY: bench-wide
bench-wide:
	$(CARGO) bench --locked -p halfway-benchmarks --bench wide -- $(ONLY)
	$(if $(ONLY),,bash scripts/test-python.sh prepare && "$(PYTHON)" crates/python/benches/peers.py wide)

# The Python package beside other libraries. It needs the set new-york in HALFWAY_DATA.
.PHONY: bench-python
bench-python:
	bash scripts/test-python.sh prepare igraph networkit pandana rustworkx
	"$(PYTHON)" crates/python/benches/peers.py

# The unit tests of the libraries that hold `unsafe` code, under AddressSanitizer.
.PHONY: test-unsafe
test-unsafe:
	RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Zsanitizer=address $(CARGO) test --locked --lib --target-dir target/asan \
	  --target "$$(rustc --print host-tuple)" -p halfway-algorithms -p halfway-heuristics \
	  --features halfway-algorithms/checked-pages

# Peak memory against the budget, for every domain at ten times its size. ONLY=road picks cases.
test-memory:
	ONLY="$(ONLY)" $(CARGO) test --locked --release -p halfway --test cli -- --ignored memory::

# Compiles with the oldest Rust and for macOS, and runs the regression suite for aarch64 Linux and
# for Windows under emulation. ONLY=aarch64 picks steps. The script says what it needs.
.PHONY: portability
portability:
	bash scripts/portability.sh $(ONLY)

# Starts a one-node Slurm on loopback, and stops it again.
test-slurm: build
	HALFWAY="$(HALFWAY)" bash scripts/test-slurm.sh

# Fuzzes each reader for FUZZ_SECONDS. It needs a C++ compiler.
FUZZ_SECONDS ?= 120
fuzz:
	bash fuzz/run.sh $(FUZZ_SECONDS)

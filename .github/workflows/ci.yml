name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # The script runs as root, and installs Debian's packages.
    container: rust:1.95-bookworm
    env:
      SKIP_SLURM: 1
    steps:
      - uses: actions/checkout@v6
        with:
          # The checks of compatibility read the released commit.
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  # The container has cgroups of version 2 and no dbus, where Slurm's test is untried. It is
  # therefore a job of its own, which fails no change.
  slurm:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    container: rust:1.95-bookworm
    continue-on-error: true
    steps:
      - uses: actions/checkout@v6
      - run: apt-get update -qq
      - run: DEBIAN_FRONTEND=noninteractive apt-get install -y -qq slurmctld slurmd slurm-client munge
      - run: make test-slurm

  build:
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - run: cargo build --locked -p halfway
      - run: cargo run --locked -p halfway -- check configs/regression.toml --baseline configs/regression.csv --offline

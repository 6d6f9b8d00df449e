#!/usr/bin/env bash
# Fuzzes the readers with libFuzzer, on stable Rust. It needs a C++ compiler.
#
#   fuzz/run.sh [SECONDS_EACH [READER...]]
#
# An input that causes a panic, a hang or a large allocation is saved among the reader's samples,
# where `make test` replays it from then on. Give it a telling name, and commit it with the fix.
set -euo pipefail
cd "$(dirname "$0")"

samples=../crates/graphs/tests/samples
seconds=${1:-120}
readers=("${@:2}")
if [ ${#readers[@]} -eq 0 ]; then
    for folder in "$samples"/*/; do readers+=("$(basename "$folder")"); done
fi

# The flags that cargo-fuzz sets, less the sanitizers, which need nightly and find nothing in safe
# code. Naming the target keeps them away from build scripts.
host=$(rustc -vV | sed -n 's/^host: //p')
flags=-Cpasses=sancov-module
for option in level=4 inline-8bit-counters pc-table trace-compares; do
    flags+=" -Cllvm-args=-sanitizer-coverage-$option"
done
RUSTFLAGS="--cfg fuzzing $flags" cargo build --release --target "$host" --target-dir target

status=0
for reader in "${readers[@]}"; do
    corpus=target/corpus/$reader
    mkdir -p "$corpus"
    if "target/$host/release/halfway-fuzz" "--reader=$reader" "$corpus" "$samples/$reader" \
        -max_total_time="$seconds" -timeout=20 -rss_limit_mb=1024 -max_len=2048 \
        -artifact_prefix="$samples/$reader/" 2>"$corpus.log"; then
        echo "$reader: $(tail -n 1 "$corpus.log")"
    else
        echo "$reader FAILED:"
        tail -n 40 "$corpus.log"
        status=1
    fi
done
exit $status

#!/usr/bin/env bash
# Checks on x86-64 Linux what can be checked of other systems. It takes the names of steps, by
# default all: oldest, macos, aarch64 and windows. It needs micromamba, python3, and Debian's qemu-user,
# libc6-arm64-cross, libgcc-s1-arm64-cross and wine. It installs compilers under target/portability.
set -euo pipefail
cd "$(dirname "$0")/.."

OLDEST_RUST=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
# The newest for which conda-forge has the standard libraries of all these targets.
CROSS_RUST=1.94
WORK=$PWD/target/portability
CHECK=(check configs/regression.toml --baseline configs/regression.csv --offline --out "$WORK/results")

# Puts the Rust of these conda packages first on the PATH.
use_rust() {
  local prefix=$WORK/$1
  [ -x "$prefix/bin/cargo" ] || micromamba create -y -p "$prefix" -c conda-forge "${@:2}"
  export PATH=$prefix/bin:$PATH CARGO_TARGET_DIR=$prefix-target CARGO_INCREMENTAL=0
}

# Zig compiles the C of the dependencies, and links.
use_cross_compiler() {
  use_rust "cross-$CROSS_RUST" "rust=$CROSS_RUST" rust-src \
    rust-std-aarch64-unknown-linux-gnu rust-std-aarch64-apple-darwin
  if [ ! -x "$WORK/zig/bin/cargo-zigbuild" ]; then
    python3 -m venv "$WORK/zig"
    "$WORK/zig/bin/pip" install -q ziglang==0.17.1 cargo-zigbuild==0.24.1
  fi
  export PATH=$WORK/zig/bin:$PATH
}

oldest() {
  use_rust "rust-$OLDEST_RUST" "rust=$OLDEST_RUST"
  cargo check --locked --workspace --exclude halfway-benchmarks
}

# Linking would take Apple's SDK.
macos() {
  use_cross_compiler
  cargo-zigbuild check --locked -p halfway --target aarch64-apple-darwin
}

aarch64() {
  local target=aarch64-unknown-linux-gnu
  use_cross_compiler
  cargo zigbuild --locked -p halfway --target $target
  qemu-aarch64 -L /usr/aarch64-linux-gnu "$CARGO_TARGET_DIR/$target/debug/halfway" "${CHECK[@]}"
}

# The only target for Windows that links without Microsoft's libraries or MinGW's start-up files.
# conda-forge lacks its standard library, so that is built too.
windows() {
  local target=x86_64-pc-windows-gnullvm
  use_cross_compiler
  RUSTC_BOOTSTRAP=1 cargo zigbuild --locked -Zbuild-std -p halfway --target $target
  local folder=$CARGO_TARGET_DIR/$target/debug
  # Wine 8 lacks this library, from which Rust takes its random numbers.
  python3 -m ziglang cc -target x86_64-windows-gnu -shared -o "$folder/bcryptprimitives.dll" -x c - -ladvapi32 <<'C'
unsigned char SystemFunction036(void *bytes, unsigned long length);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long length) {
  return SystemFunction036(bytes, length);
}
C
  WINEPREFIX=$WORK/wine WINEDEBUG=-all wine "$folder/halfway.exe" "${CHECK[@]}"
}

[ $# -gt 0 ] || set -- oldest macos aarch64 windows
for step; do
  case $step in
    oldest | macos | aarch64 | windows) echo "== $step" && ("$step") ;;
    *) echo "there is no step $step" >&2 && exit 2 ;;
  esac
done

#!/usr/bin/env bash
# Each release's example, unchanged, against today's library as it is installed.
# Usage: example_test.sh BUILD_DIR [CMAKE_OPTION]...
set -euo pipefail
here=$(dirname "$(realpath "$0")")
build=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$here/example" && sha256sum --quiet --check ../example.sha256)
cd "$work"
cmake --install "$build" --prefix "$work/prefix" >/dev/null
tar -xzf "$here/6a1b5a8.tar.gz" examples/store

for example in "$here/example" examples/store; do
  rm -rf built out
  cmake -S "$example" -B built -DCMAKE_PREFIX_PATH="$work/prefix" \
    -DCMAKE_REQUIRE_FIND_PACKAGE_GTest=ON "${@:2}" >/dev/null
  cmake --build built
  built/store_test

  status=0
  built/store_sim run --seeds 1..50 --out out || status=$?
  ((status == 1)) || { echo "FAILED: $example exited with $status, not 1"; exit 1; }
  built/store_sim replay out/store-seed-*[0-9].trace --set sync-directory=yes
done

# shellcheck shell=bash
# What .ci/pebble and .ci/badger share. Source it with the script's arguments, and $name set.

(($# == 1)) || {
  echo "Usage: .ci/$name PROGRAM" >&2
  exit 2
}
program=$(realpath "$1")
cd "$(dirname "$(realpath "$0")")/.." || exit
./dev install python
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

fail() {
  echo "$name: $*" >&2
  exit 1
}

adapter=$(GOROOT=/another/go ./dev adapter "$name")
options=(--against "$adapter" --known "findings/$name")
unset GOROOT
PATH=$(impl/adapters/go/find-go)/bin:$PATH
# As the adapter is built, so that the system is compiled only once.
export CGO_ENABLED=0 GOWORK=off GOFLAGS="-trimpath -buildvcs=false"

unformatted=$(gofmt -l impl/adapters/{go,"$name"} "findings/$name")
[[ -z $unformatted ]] || fail "run gofmt -w on: $unformatted"
go vet -C impl/adapters/go .
go vet -C "impl/adapters/$name" .

# has_said FINDING WORDS...: its program has printed them into $out/said.
has_said() {
  local words
  for words in "${@:2}"; do
    grep -F "$words" "$out/said" || fail "$1.go does not show its finding: $(tail "$out/said")"
  done
}

replay_findings() {
  "$program" replay "findings/$name" "${options[@]}" --json "$out/known.json" >"$out/said" ||
    fail "a finding fails in another way than it says: $(tail -40 "$out/said")"
  .ci/leave-one-out "$out/known.json"
  python3 - "$out/known.json" <<'END'
import json
import sys

with open(sys.argv[1], encoding="utf-8") as report:
    known = json.load(report)["known"]
stale = [each["finding"] for each in known if each["status"] != "fails"]
if stale or not known:
    sys.exit(f"these findings no longer fail: {stale}")
END
}

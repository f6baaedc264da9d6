#!/bin/sh
# record.sh COMMIT has that commit's own code keep the values of samples_test.go, and writes
# COMMIT.zip here. Run it at each release, on a little-endian 64-bit machine.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
release=$(mktemp -d)
trap 'rm -rf "$release"' EXIT
git -C "$(git -C "$here" rev-parse --show-toplevel)" archive "$1" | tar -x -C "$release"
cd "$release/kernel/internal/keep"
rm -f ./*_test.go
cp "$here/record_test.go" "$here/../samples_test.go" .
if [ ! -d "$release/datasets/explore" ]; then
	sed 's,datasets/explore,sigops/explore,' "$here/../samples_test.go" >samples_test.go
fi
ARCHIVE="$here/$1.zip" go test -count 1 -run TestRecord .

#!/bin/sh
# Compiles the eBPF programs into the object that is committed, so that users need no clang.
#   build.sh           rewrite the object
#   build.sh --check   fail if the committed object is stale
# Needs clang, llvm and libbpf-dev. The same tools give the same bytes, in any folder.
set -eu
cd "$(dirname "$0")"
committed=../resources/dev/irqledger/host/ebpf/receive.bpf.o
case "${1:-}" in
"" | --check) ;;
*) echo "usage: $0 [--check]" >&2 && exit 2 ;;
esac

digest() { sha256sum | cut -c1-16; }
sources="sources=$(cat build.sh kernel.h tables.h receive.bpf.c | digest)"
tools="tools=$({ clang -dumpversion && cat /usr/include/bpf/bpf_helper*.h /usr/include/bpf/bpf_core_read.h; } | digest)"
built=$(mktemp)
trap 'rm -f "$built"' EXIT
clang -target bpfel -mcpu=v3 -O2 -g -fdebug-compilation-dir=. -Wall -Werror -I/usr/include \
    -DBUILD_STAMP="\"$sources $tools\"" -c receive.bpf.c -o "$built"
llvm-strip --strip-debug "$built"

stale() { echo "receive.bpf.o is stale: $1. Run host-probe/src/main/bpf/build.sh and commit the result." >&2 && exit 1; }
if [ $# -eq 0 ]; then
    cat "$built" >"$committed"
elif ! grep -qa "$sources" "$committed"; then
    stale "it was built from other sources"
elif ! grep -qa "$tools" "$committed"; then
    echo "receive.bpf.o was built from these sources, by another clang or libbpf; its bytes cannot be compared."
elif ! cmp -s "$built" "$committed"; then
    stale "a rebuild gives other bytes"
fi

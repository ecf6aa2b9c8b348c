#!/bin/sh
# Fuzzes with libFuzzer: fuzz.sh SECONDS [TARGET...]. `make fuzz` sets all up for it.
# A finding lands in tests/fuzz/findings/, where the tests replay it: commit it with its fix.
set -eu
seconds=$1
shift
[ $# -gt 0 ] || set -- $(ls tests/fuzz | sed -n 's/^fuzz_\(.*\)\.c$/\1/p')
mkdir -p tests/fuzz/findings
status=0
for target; do
    log=build/fuzz/$target.log
    build/fuzz/fuzz_$target "build/fuzz/corpus/$target" -max_total_time="$seconds" -timeout=10 \
        -max_len=8192 -artifact_prefix="tests/fuzz/findings/$target-" >"$log" 2>&1 || status=1
    echo "$target: $(grep -aE 'DONE|SUMMARY' "$log" | tail -n 1)"
done
exit $status

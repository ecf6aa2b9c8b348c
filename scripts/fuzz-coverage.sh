#!/bin/sh
# Replays what fuzzing has collected, and prints the share of each parser's lines that it reaches.
set -eu
cd build/fuzz-coverage
rm -f ./*.profraw
objects=
for corpus in ../fuzz/corpus/*; do
    program=./fuzz_${corpus##*/}
    objects="$objects -object $program"
    find "$corpus" -type f -exec env LLVM_PROFILE_FILE=%p.profraw "$program" {} + >/dev/null
done
llvm-profdata merge -o all.profdata ./*.profraw
for parser in cdf/reader cdf/record cdf/values base/inflate base/csv swarm/read_csv swarm/read_cdf \
    base/date_parse swarm/names job/day_request fetch/listing fetch/activity job/titipy_files \
    job/option_parsers swarm/climate index/histogram geo/igrf write/bins_csv; do
    llvm-cov report "$program" $objects -instr-profile all.profdata "../../src/$parser.c" |
        awk -v name="src/$parser.c" '$1 == "TOTAL" { print name, $10, "of", $8, "lines" }'
done

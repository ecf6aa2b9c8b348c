#!/bin/sh
# Replays what fuzzing has collected, and prints the share of each file's lines that it reaches.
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
llvm-cov report "$program" $objects -instr-profile all.profdata ../../src |
    awk '$1 ~ /\.c$/ && $10 != "0.00%" { print "src/" $1, $10, "of", $8, "lines" }'

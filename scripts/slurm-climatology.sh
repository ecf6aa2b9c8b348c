#!/bin/sh
# A climatology as a Slurm job array, and a merge that waits for all of it:
#
#   slurm-climatology.sh SHARDS OUT INPUT... [OPTION...]
#   slurm-climatology.sh 16 mission 2014..2025 ABC --by season --drop-downloads
#
# OUT must be on a file system that all nodes share. If any day of a shard fails, so does the shard,
# and the merge is cancelled: run the same command again, and every shard resumes. Slurm's own
# variables (SBATCH_PARTITION, SBATCH_ACCOUNT, SBATCH_TIMELIMIT) apply, and so do these:
#
#   IONTURB        the program (ionturb)
#   CPUS, MEMORY   for each job (2, 2G)
#   AT_ONCE        how many shards run together (4); each opens up to 3 connections to ESA
#   MERGE_OPTIONS  for the figures, such as "--figure-format pdf --min-count 100"
#
# To do without days that keep failing: ionturb merge OUT/shards/* --out OUT --allow-failed
set -eu

case ${1-} in
--as-shard)
    program=$2 shards=$3 out=$4
    shift 4
    folder=$out/shards/$SLURM_ARRAY_TASK_ID
    rm -f "$folder/climatology.json"
    "$program" climatology "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$folder" \
        --figures none --threads "$SLURM_CPUS_PER_TASK" && exit
    status=$?
    # Days that ESA lacks give status 1 too. They leave the shard finished; days that failed do not.
    if [ "$status" = 1 ] && [ -f "$folder/climatology.json" ] &&
        ! grep -q '"finished": *false' "$folder/climatology.json"; then
        exit 0
    fi
    echo "$0: shard $SLURM_ARRAY_TASK_ID is unfinished; run the same command again" >&2
    exit "$status"
    ;;
--as-merge)
    program=$2 shards=$3 out=$4
    set --
    for shard in $(seq 0 $((shards - 1))); do set -- "$@" "$out/shards/$shard"; done
    exec "$program" merge "$@" --out "$out" ${MERGE_OPTIONS-}
    ;;
esac

if [ $# -lt 3 ] || ! [ "$1" -ge 2 ] 2>/dev/null; then
    echo "Usage: $0 SHARDS OUT INPUT... [OPTION...], with 2 or more SHARDS" >&2
    exit 2
fi
program=$(command -v "${IONTURB:-ionturb}") || {
    echo "$0: cannot find ${IONTURB:-ionturb}; set IONTURB to its path" >&2
    exit 1
}
shards=$1 out=$2
shift 2
mkdir -p "$out/logs"
logs=$(printf '%s/logs' "$out" | sed 's/%/%%/g')

submit() {
    sbatch --parsable --cpus-per-task="${CPUS:-2}" --mem="${MEMORY:-2G}" "$@"
}
array=$(submit --job-name=ionturb-shard --array="0-$((shards - 1))%${AT_ONCE:-4}" \
    --output="$logs/shard-%a.log" "$0" --as-shard "$program" "$shards" "$out" "$@")
merge=$(submit --job-name=ionturb-merge --dependency="afterok:${array%;*}" \
    --kill-on-invalid-dep=yes --output="$logs/merge.log" "$0" --as-merge "$program" "$shards" "$out")
echo "Submitted the shards as job ${array%;*} and the merge as job ${merge%;*}. Logs: $out/logs"

# shellcheck shell=bash
# What the sharding recipes share. A run lives in a folder:
#
#   job       the script that runs the step it is given: plan, map:I, audit, or a shard's number
#   plan      the number of shards, the word `shuffled`, then all else that decides the result
#   shuffle/  tpjoin's intermediate files
#   I.csv     shard I, there only once it is whole
#   I.size    the bytes that shard I had then
#   .part.*   files that are being written
set -euo pipefail
. "$(dirname "${BASH_SOURCE[0]}")/arguments.sh"

die() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# Sets $folder to an absolute path, which no command takes for an option or an assignment.
use_folder() {
    IFS= read -rd '' folder < <(readlink -zf -- "$1") || die "$1 is no folder of shards"
}

# Sets $shards and $layout. Recipes without a shuffle wrote a path in the second line, and no sizes.
read_plan() {
    [[ -f $folder/plan ]] && { read -r shards && read -r layout; } <"$folder/plan" || return
    if [[ $layout == /* ]]; then layout=plain; fi
}

# publish NAME MODE [MV_OPTION]: standard input becomes that file of $folder in one step.
publish() {
    local part
    part=$(mktemp "$folder/.part.XXXXXXXXXX")
    cat >"$part"
    chmod "$2" "$part"
    sync "$part"
    mv "${3:--f}" "$part" "$folder/$1" || [[ ${3:-} == --no-clobber ]]
    rm -f "$part"
}

# job_script TPJOIN
job_script() {
    cat <<END
#!/bin/bash
set -eu
folder=${folder@Q} shards=$shards tpjoin=${1@Q}
arguments=(--shuffle="\$folder/shuffle" --format=csv ${passed[*]@Q})
cd ${PWD@Q}
END
    cat <<'END'
step=${1:-$SLURM_ARRAY_TASK_ID}
case $step in
plan) exec "$tpjoin" --step="plan:$shards" "${arguments[@]}" ;;
map) exec "$tpjoin" --step="map:$SLURM_ARRAY_TASK_ID" "${arguments[@]}" ;;
map:* | audit) exec "$tpjoin" --step="$step" "${arguments[@]}" ;;
esac

# The same task may be running elsewhere.
part=$(mktemp -u "$folder/.part.XXXXXXXXXX")
trap 'rm -f "$part.csv" "$part.size"' EXIT
"$tpjoin" --shard="$step/$shards" --output="$part.csv" "${arguments[@]}"
stat -c %s "$part.csv" >"$part.size"
# This keeps a node that crashes from leaving a short file under the final name.
sync "$part.csv" "$part.size"
mv -f "$part.size" "$folder/$step.size"
mv -f "$part.csv" "$folder/$step.csv"
END
}

# prepare FOLDER N ARGUMENT...: writes the plan and the job, and sets $folder.
prepare() {
    if (($# < 3)) || [[ ! $2 =~ ^[1-9][0-9]*$ ]]; then
        echo "usage: ${0##*/} FOLDER N TPJOIN_ARGUMENT... >RESULT.csv" >&2
        exit 2
    fi
    local tpjoin plan
    tpjoin=$(command -v -- "${TPJOIN:-tpjoin}") || die "install tpjoin, or set TPJOIN to its path"
    read_arguments "${@:3}"
    # Shards of different joins must never be gathered together.
    plan=$(printf '%s\n' "$2" shuffled "$PWD" "$("$tpjoin" --version)" "${identity[@]}")
    mkdir -p -- "$1"
    use_folder "$1"
    # Of two recipes that start at once, the first decides what the folder is for.
    if [[ -z $(ls -A --ignore='.part.*' "$folder") ]]; then
        publish plan '=rw' --no-clobber <<<"$plan"
    fi
    if read_plan && [[ $layout == plain ]]; then
        die "$1 has an older recipe's shards, which only gather takes; name a new folder"
    fi
    cmp -s - "$folder/plan" <<<"$plan" ||
        die "$1 was used for other inputs or options; name a new folder"
    job_script "$tpjoin" | publish job '=rwx'
}

# is_whole I
is_whole() {
    local file=$folder/$1
    [[ -s $file.csv ]] || return
    [[ $layout != plain ]] || return 0
    [[ -f $file.size && $(stat -L -c %s "$file.csv") == "$(<"$file.size")" ]]
}

# The numbers of the shards that $folder lacks, with commas between them.
missing() {
    local i
    for i in $(seq "$shards"); do
        is_whole "$i" || echo "$i"
    done | paste -sd,
}

# Sets what is left to run, and fails if that is nothing or if tpjoin refuses the job.
#
#   maps, reduces  the tasks' numbers, with commas between them
#   audit          that word, or nothing
# shellcheck disable=SC2034 # the recipes read them
find_work() {
    local steps
    reduces=$(missing)
    [[ -n $reduces ]] && steps=$(bash "$folder/job" plan) || return
    maps=$(sed -n 's/^map://p' <<<"$steps" | paste -sd,)
    audit=$(sed -n '/^audit$/p' <<<"$steps")
}

# Prints the result under one header, or nothing if a shard is missing.
gather() {
    local lacking header_lines i
    lacking=$(missing)
    [[ -z $lacking ]] || die "missing shards: $lacking; the same command computes only those"
    # A quoted column name may hold a newline.
    header_lines=$(awk '(quotes += gsub(/"/, "")) % 2 == 0 { print NR; exit }' "$folder/1.csv")
    cat "$folder/1.csv"
    for i in $(seq 2 "$shards"); do
        tail -n +$((header_lines + 1)) "$folder/$i.csv"
    done
}

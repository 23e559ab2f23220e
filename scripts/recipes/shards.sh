# shellcheck shell=bash
# What the sharding recipes share. A run lives in a folder:
#
#   job      the script that computes the shard whose number it is given
#   plan     the number of shards, then all else that decides the result
#   I.csv    shard I, there only once it is whole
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
    plan=$(printf '%s\n' "$2" "$PWD" "$("$tpjoin" --version)" "${identity[@]}")
    mkdir -p -- "$1"
    use_folder "$1"
    if [[ -n $(ls -A "$folder") ]] && ! cmp -s - "$folder/plan" <<<"$plan"; then
        die "$1 was used for other inputs or options; name a new folder"
    fi
    printf '%s\n' "$plan" >"$folder/plan"

    # The sync keeps a node that crashes from leaving a short file under the final name.
    cat >"$folder/job" <<END
#!/bin/bash
set -eu
i=\${1:-\$SLURM_ARRAY_TASK_ID}
shard=${folder@Q}/\$i
cd ${PWD@Q}
${tpjoin@Q} --shard="\$i/$2" --format=csv --output="\$shard.part" ${passed[*]@Q}
sync "\$shard.part"
mv "\$shard.part" "\$shard.csv"
END
    chmod +x "$folder/job"
}

# The numbers of the shards that $folder lacks, with commas between them.
missing() {
    local i
    for i in $(seq "$(head -n 1 "$folder/plan")"); do
        [[ -s $folder/$i.csv ]] || echo "$i"
    done | paste -sd,
}

# Prints the result under one header, or nothing if a shard is missing.
gather() {
    local lacking header_lines i
    lacking=$(missing)
    [[ -z $lacking ]] || die "missing shards: $lacking; the same command computes only those"
    # A quoted column name may hold a newline.
    header_lines=$(awk '(quotes += gsub(/"/, "")) % 2 == 0 { print NR; exit }' "$folder/1.csv")
    cat "$folder/1.csv"
    for i in $(seq 2 "$(head -n 1 "$folder/plan")"); do
        tail -n +$((header_lines + 1)) "$folder/$i.csv"
    done
}

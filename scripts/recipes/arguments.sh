# shellcheck shell=bash
# Reads tpjoin's arguments as tpjoin does, and sorts them for the sharding recipes. The options
# come from the binary's --help, so that an abbreviation means here what it means there.
# shellcheck disable=SC2154 # shards.sh sets tpjoin

declare -A value_of=() # by long name: required, optional or none
declare -A name_of=()  # by letter

# A new option must not make an abbreviation ambiguous, so the program knows each option's
# generation, which --help does not show. Those that are not listed are of generation 0.
declare -A generation_of=(
    [whole]=1 [merge]=1 [count]=1 [sum]=1 [at-least]=1 [total]=1 [every]=1 [output-tz]=1
    [always]=1 [at]=1 [until-next]=1 [where]=1 [pad]=1 [during]=1 [keep-times]=1 [exclusive]=1
    [shuffle]=1 [step]=1
)

learn_options() {
    local help line prefix prefixes=() mention='(-([[:alpha:]]), )?--([a-z][a-z0-9-]*)(\[?=)?(.*)'
    help=$("$tpjoin" --help) || die "$tpjoin --help failed"
    while IFS= read -r line; do
        case $line in
        Examples:*) break ;;
        Input*) prefixes=('' r- s-) && continue ;;
        [!\ ]*) prefixes=('') && continue ;;
        esac
        while [[ $line =~ $mention ]]; do
            local letter=${BASH_REMATCH[2]} name=${BASH_REMATCH[3]} sign=${BASH_REMATCH[4]}
            line=${BASH_REMATCH[5]}
            [[ -z $letter ]] || name_of[$letter]=$name
            for prefix in "${prefixes[@]}"; do
                case $sign,${value_of[$prefix$name]:-none} in
                '[='*) value_of[$prefix$name]=optional ;;
                =,none) value_of[$prefix$name]=required ;;
                ,none) value_of[$prefix$name]=none ;;
                esac
            done
        done
    done <<<"$help"
}

# full_name START: the option of that name, or else the one oldest whose name starts so.
full_name() {
    local name generation oldest found=()
    for name in "${!value_of[@]}"; do
        if [[ $name == "$1" ]]; then found=("$name") && break; fi
        [[ $name == "$1"* ]] || continue
        generation=${generation_of[${name#[rs]-}]:-0}
        if ((${#found[@]} == 0 || generation < oldest)); then found=() oldest=$generation; fi
        if ((generation == oldest)); then found+=("$name"); fi
    done
    ((${#found[@]} > 0)) || die "unknown option '--$1'; tpjoin --help lists the options"
    ((${#found[@]} == 1)) || die "the option '--$1' is ambiguous; write it in full"
    echo "${found[0]}"
}

# take_option NAME WORD...
take_option() {
    case $1 in
    rejects) die "every shard would write the rejects; clean the inputs first" ;;
    check | explain | help | version) die "--$1 computes no rows; give it to tpjoin itself" ;;
    shuffle | step) die "the recipe sets --$1 itself; leave it out" ;;
    output | shard) echo "${0##*/}: --$1 is ignored; the whole result goes to standard output" >&2 ;;
    format) ;;
    *) passed+=("${@:2}") ;;
    esac
    # Resources don't change a result, so a rerun may have others.
    [[ $1 == @(buffer-size|temporary-directory|parallel) ]] || identity+=("$(printf '%q\n' "${@:2}")")
}

# A digest of the names, sizes and times of the files that tpjoin reads in a folder.
describe_parts() {
    env --chdir="$1" find -L . -mindepth 1 -maxdepth 1 ! -name '[._]*' ! -type d \
        -printf '%s %T@ %f\0' | LC_ALL=C sort -z | sha256sum
}

take_input() {
    # A name for one of our own descriptors would mean something else in a task.
    if [[ $1 == @(-|/dev/fd/*|/proc/self/*|/proc/thread-self/*) ]] ||
        [[ -e $1 && ! -f $1 && ! -d $1 ]] </dev/null; then
        die "$1: many tasks read the inputs, so they must be files or folders"
    fi
    passed+=("$1")
    identity+=("$(printf %q "$1")")
    if [[ -f $1 ]]; then identity+=("$(TZ=UTC stat -L -c '%s %y' -- "$1")"); fi
    if [[ -d $1 ]]; then identity+=("$(describe_parts "$1")"); fi
}

# read_arguments ARGUMENT...: sets two arrays.
#
#   passed    the words for each task's tpjoin; they may hold `--`, so other options go before them
#   identity  lines that tell this join from any other
read_arguments() {
    local name words
    passed=() identity=()
    learn_options
    while (($#)) && [[ $1 != -- ]]; do
        words=1
        case $1 in
        --*)
            name=${1%%=*}
            name=$(full_name "${name#--}")
            [[ $1 == *=* || ${value_of[$name]} != required ]] || words=2
            ;;
        -?*)
            # Every letter but that of --help takes the rest of its word, or else the next word.
            name=${name_of[${1:1:1}]:-}
            [[ -n $name ]] || die "unknown option '${1:0:2}'; tpjoin --help lists the options"
            [[ $1 != -? || ${value_of[$name]} != required ]] || words=2
            ;;
        *)
            take_input "$1"
            shift
            continue
            ;;
        esac
        ((words <= $#)) || die "$1 needs a value"
        take_option "$name" "${@:1:words}"
        shift "$words"
    done
    if (($#)); then passed+=(--) identity+=(--); fi
    for name in "${@:2}"; do take_input "$name"; done
}

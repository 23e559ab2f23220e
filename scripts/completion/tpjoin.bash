# Bash completion for tpjoin. It does not need the bash-completion package.
# shellcheck shell=bash

_tpjoin_options() {
    printf '%s\n' --using= --on= --no-key-warning --join= --windows --set= --project= --check \
        --whole --merge --count --sum= --at-least= --total --every= --output-tz= \
        --{,r-,s-}{start=,end=,period=,duration=,closed,half-open,prob=,id=,name=} \
        --{,r-,s-}{delimiter=,no-header,encoding=,time-format=,tz=,null=,no-trim} \
        --{,r-,s-}{always,at=,until-next=,where=,pad=,during=,keep-times,exclusive=} \
        --output= --format= --lineage= --min-p= --keep-zero --precision= --approx= --rejects= \
        --buffer-size= --temporary-directory= --parallel= --shard= --shard-by= --shuffle= \
        --step= --explain --stats --progress --help --version
}

# The values worth offering for an option, one to a line.
_tpjoin_values() {
    case ${1/#--[rs]-/--} in
    -j | --join) printf '%s\n' left inner right full anti semi ;;
    -f | --format) printf '%s\n' csv tsv jsonl table excel svg ;;
    -t | --delimiter) printf '%s\n' tab blank ;;
    --windows) printf '%s\n' u o n uo un on uon ;;
    --set) printf '%s\n' union intersect except ;;
    --lineage) printf '%s\n' ascii unicode weighted none ;;
    --shard-by) printf '%s\n' key row ;;
    --stats) printf '%s\n' text json ;;
    --progress) printf '%s\n' auto always never ;;
    --total) printf '%s\n' ns us ms s m h d w ;;
    --prob | --id) echo none ;;
    --encoding) iconv -l 2>/dev/null | sed 's,/*$,,' ;;
    --tz | --output-tz)
        echo UTC
        awk '!/^#/ { print $3 }' "${TZDIR:-/usr/share/zoneinfo}/zone.tab" 2>/dev/null
        ;;
    esac
}

_tpjoin() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} option='' IFS=$'\n'
    # Bash splits --join=le into three words.
    if [[ $word == = ]]; then
        option=$before word=''
    elif [[ $before == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $before == -[kejtofST] ]] || _tpjoin_options | grep -qxF -- "$before="; then
        option=$before
    fi

    COMPREPLY=()
    if [[ -z $option && $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$(_tpjoin_options)" -- "$word")
        if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
        return 0
    fi
    case $option in
    '' | -o | --output | --rejects) compopt -o default 2>/dev/null ;;
    -T | --temporary-directory | --shuffle) compopt -o dirnames 2>/dev/null ;;
    *) mapfile -t COMPREPLY < <(compgen -W "$(_tpjoin_values "$option")" -- "$word") ;;
    esac
    return 0
}

complete -F _tpjoin tpjoin

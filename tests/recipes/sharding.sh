# shellcheck shell=bash
# test_sharding, test_operations, test_arguments and test_folders RECIPE: what gnu-parallel and
# slurm-array must both do.
# shellcheck disable=SC2154 # common.sh sets recipes

# A header with a newline, and names and a condition that a shell or parallel might expand.
write_inputs() {
    local seed=0 file
    for file in "r's {}.csv" s.csv; do
        awk -v seed=$((++seed)) 'BEGIN {
            srand(seed)
            print "key,\"two\nlines\",ts,te,p"
            for (i = 0; i < 2000; i++) {
                ts = int(rand() * 1000)
                print "k" int(rand() * 200) ",n" i "," ts "," ts + 1 + int(rand() * 90) ",0.5"
            }
        }' >"$file"
    done
}

# A tpjoin that notes the shard it is asked for in the file `ran`, or the step in `stepped`. It fails
# on those in `broken`, is killed on those in `doomed`, and waits while they are in `held`. If there
# is a file `twins`, it does not end before a second one has noted its own end there.
write_wrapper() {
    tee ran stepped broken doomed held </dev/null
    cat >flaky <<'END'
#!/bin/bash
[[ $* =~ --(shard|step)=([a-z0-9:]+) ]] || exec "$REAL_TPJOIN" "$@"
task=${BASH_REMATCH[2]}
if [[ ${BASH_REMATCH[1]} == shard ]]; then echo "$task" >>ran; else echo "$task" >>stepped; fi
if grep -qx "$task" broken; then exit 1; fi
if grep -qx "$task" doomed; then kill -KILL $$; fi
while grep -qx "$task" held; do sleep 0.1; done
[[ -e twins ]] || exec "$REAL_TPJOIN" "$@"
"$REAL_TPJOIN" "$@"
status=$?
echo >>twins
until (($(wc -l <twins) == 2)); do sleep 0.05; done
exit "$status"
END
    export REAL_TPJOIN=$TPJOIN
    chmod +x flaky
}

expect_ran() {
    [[ $(sort -n ran | paste -sd,) == "$1" ]]
    : >ran
}

test_sharding() {
    local join=(-j full -k key --on "r.key <> '{} \$HOME'" "r's {}.csv" s.csv)
    local run=(env TPJOIN=./flaky "$1" "the shards" 4 "${join[@]}")
    write_inputs
    write_wrapper
    "$TPJOIN" "${join[@]}" >whole.csv
    (($(wc -l <whole.csv) > 4000))

    printf '%s\n' 2 4 >broken
    refused 'missing shards: 2,4;' "${run[@]}"
    expect_ran 1,2,3,4
    refused 'missing shards: 2,4;' "$recipes/gather" "the shards"

    : >broken
    "${run[@]}" --buffer-size=64K >gathered.csv
    expect_ran 2,4
    cmp <(head -n 2 whole.csv) <(head -n 2 gathered.csv)
    cmp <(sort whole.csv) <(sort gathered.csv)

    "${run[@]}" >again.csv
    expect_ran ''
    cmp again.csv gathered.csv
    "$recipes/gather" "the shards" | cmp - gathered.csv

    refused 'other inputs or options' "${run[@]}" --min-p=0.3
    echo k1,late,1,2,0.5 >>s.csv
    refused 'other inputs or options' "${run[@]}"
    refused 'must be files' "$1" piped 4 -k key <(cat s.csv) s.csv
    expect_ran ''
}

# expect_whole COMMAND...: it prints the rows of whole.csv.
expect_whole() {
    "$@" >gathered.csv
    cmp <(sort whole.csv) <(sort gathered.csv)
}

# A total without columns is one line, however many shards have no row for it.
test_operations() {
    local words n=0
    write_inputs
    mv "r's {}.csv" r.csv
    for words in '--project=key --merge=5 --count r.csv' '--project=key --at-least 2 r.csv' \
        '--project=key --total --every 100 --where ts>50 r.csv' '--project= --total r.csv' \
        '--project= --total --during 5000, r.csv' '-j anti --whole -k key --pad -1,2 r.csv s.csv' \
        '-j inner -k key --r-at ts --shard-by=row r.csv s.csv'; do
        read -ra words <<<"$words"
        "$TPJOIN" "${words[@]}" >whole.csv
        (($(wc -l <whole.csv) > 1))
        expect_whole "$1" "operation$((++n))" 3 "${words[@]}"
    done
}

write_example() {
    cp "$top/datasets/a.csv" "$top/datasets/b.csv" .
    "$TPJOIN" -k Loc a.csv b.csv >whole.csv
    (($(wc -l <whole.csv) == 8))
}

test_arguments() {
    local recipe=$1 words option n=0
    write_example

    echo old >out.tsv
    for words in '-o out.tsv' -oout.tsv --output=out.tsv '--out out.tsv' --ou=new.gz \
        '-f jsonl' '-ftsv --form table' --shard=1/3; do
        read -ra words <<<"$words"
        expect_whole "$recipe" "output$((++n))" 2 -k Loc "${words[@]}" a.csv b.csv
    done
    [[ $(<out.tsv) == old && ! -e new.gz ]]
    # The file of -o is no input, and resources may change in any spelling.
    echo new >>out.tsv
    expect_whole "$recipe" output1 2 -S 1M -k Loc -o out.tsv a.csv -T. --pa 1 b.csv --buf=2M

    # After `--` and as values, these words are no options.
    cp a.csv ./--rejects
    cp b.csv ./--parallel=1
    words=(-k Loc --null - --s-nu -o --r-null -- --null '' --r-name a --s-name=b --stats --
        --rejects --parallel=1)
    expect_whole "$recipe" dashes 2 "${words[@]}"
    touch -d @0 ./--parallel=1
    refused 'other inputs or options' "$recipe" dashes 2 "${words[@]}"

    expect_whole "$recipe" quoting 2 -k Loc -e $'Name <> \'%a {1} {= 1 =} ::: \\ "$x" `:`\r\n\'' \
        a.csv b.csv

    for option in --rejects --rej --re --rej=bad.csv; do
        refused 'would write the rejects' "$recipe" never 2 -k Loc a.csv b.csv "$option" bad.csv
    done
    for option in --explain --exp --check -h -ho --vers; do
        refused 'computes no rows' "$recipe" never 2 -k Loc a.csv b.csv "$option"
    done
    for option in --shuffle --shu --step --ste; do
        refused 'sets --s[a-z]* itself' "$recipe" never 2 -k Loc a.csv b.csv "$option" audit
    done
    refused 'ambiguous' "$recipe" never 2 -k Loc a.csv b.csv --r=bad.csv
    refused 'unknown option' "$recipe" never 2 -k Loc a.csv b.csv --nothing
    refused 'unknown option' "$recipe" never 2 -k Loc a.csv b.csv -@
    refused 'needs a value' "$recipe" never 2 a.csv b.csv -k
    for option in - /dev/stdin /dev/fd/0; do
        refused 'must be files' "$recipe" never 2 -k Loc -- "$option" b.csv <a.csv
    done
    [[ ! -e never && ! -e bad.csv ]]
}

# test_folders RECIPE LOG [NAME]...: each folder, and those named, also gets the file LOG.
test_folders() {
    local name
    write_example
    for name in '{}' '{1} {.} {= 1 =}' -x a=b '%a 100%' "it's \"\$x\" *" $'two\nlines\n' ::: "${@:3}"; do
        expect_whole "$1" "$name" 2 -k Loc a.csv b.csv
        expect_whole "$recipes/gather" "$name" </dev/null
        [[ -f $name/$2 ]]
    done
}

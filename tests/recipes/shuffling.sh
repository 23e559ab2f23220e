# shellcheck shell=bash
# test_shuffle RECIPE: the stages before the shards, under either engine. It needs sharding.sh.
# shellcheck disable=SC2154 # common.sh sets recipes

# write_rows SEED ROWS [KEYS]: most line breaks are inside cells, before text that looks like a row.
write_rows() {
    awk -v seed="$1" -v rows="$2" -v keys="${3:-20000}" 'BEGIN {
        srand(seed)
        print "key,note,ts,te,p"
        for (i = 0; i < rows; i++) {
            ts = int(rand() * 100000)
            note = "\"n" i "\nk1,\"\"x\"\",1,2,0.5\nk2,y,3,4,0.5\n\""
            print "k" int(rand() * keys) "," note "," ts "," ts + 1 + int(rand() * 9000) ",0.5"
        }
    }'
}

# The lines of a cell would hide a mix-up once sorted, so each row becomes one line first.
sorted_rows() {
    awk '{ printf "%s%s", $0, (quotes += gsub(/"/, "&")) % 2 ? "|" : "\n" }' "$1" | LC_ALL=C sort
}

# expect_single_run RECIPE FOLDER ARGUMENT...: leaves the recipe's messages in the file `said`.
expect_single_run() {
    "$TPJOIN" "${@:3}" >whole.csv
    (($(wc -l <whole.csv) > 100))
    "$1" "$2" 4 "${@:3}" 2>&1 >gathered.csv | tee said
    cmp <(sorted_rows whole.csv) <(sorted_rows gathered.csv)
}

write_parts() {
    mkdir parts
    write_rows 1 40000 >parts/0.csv
    write_rows 2 3000 | gzip >parts/1.csv.gz
    write_rows 3 0 >parts/2.csv
    printf '%s\n' p,te,ts,note,key 0.25,90000,1,turned,k7 >parts/3.csv
    echo no table | tee parts/_SUCCESS >parts/.hidden
    write_rows 4 50000 >large.csv
}

# The variables are row numbers, so equal rows show that those are global.
test_parts() {
    local run=("$1" from-parts 4 -j full -k key parts large.csv)
    expect_single_run "$1" from-files -j full -k key large.csv parts/0.csv
    expect_single_run "$1" from-parts "${run[@]:3}"
    grep -q 'parts:\?43001' gathered.csv
    [[ -s from-parts/shuffle/map-4.r && -s from-parts/shuffle/audit ]]
    [[ $(<said) != *'falls back'* ]]

    touch -d @0 parts/_SUCCESS
    "${run[@]}" | cmp - gathered.csv
    mv parts/3.csv parts/4.csv
    refused 'other inputs or options' "${run[@]}"
    mv parts/4.csv parts/3.csv
    "${run[@]}" | cmp - gathered.csv
    touch -d @0 parts/3.csv
    refused 'other inputs or options' "${run[@]}"
}

test_bad_input() {
    local status=0
    cp -r parts spoilt
    { write_rows 5 30000 && echo k1,late,1,2,1.5; } >spoilt/5.csv
    refused 'spoilt/5.csv:120002:' "$1" bad-row 4 -k key large.csv spoilt
    grep -q 'missing shards: 1,2,3,4;' refused.err

    "$1" bad-usage 4 -k nothing large.csv parts 2>said || status=$?
    ((status == 1))
    grep -q "tpjoin: .*nothing" said
}

expect_stepped() {
    [[ $(sort stepped | paste -sd,) =~ ^$1$ ]]
    : >stepped
}

test_reruns() {
    local join=(-k key r.csv s.csv)
    local run=(env TPJOIN=./flaky "$1" rerun 4 "${join[@]}")
    write_rows 6 2000 200 >r.csv
    write_rows 7 2000 200 >s.csv
    "$TPJOIN" "${join[@]}" >whole.csv
    write_wrapper

    echo map:2 >broken
    echo map:3 >doomed
    refused 'missing shards: 1,2,3,4;' "${run[@]}"
    expect_stepped '(audit,)?map:1,map:2,map:3,map:4,plan:4'
    expect_ran ''
    : >broken
    echo 3 >doomed
    refused 'missing shards: 3;' "${run[@]}"
    expect_stepped audit,map:2,map:3,plan:4
    expect_ran 1,2,3,4
    : >doomed

    # What is left of shard 2 is a valid table.
    sed -i '6,$d' rerun/2.csv
    refused 'missing shards: 2,3;' "$recipes/gather" rerun
    rm rerun/shuffle/map-1.r
    refused map-1 rerun/job 2
    truncate --size=-1 rerun/shuffle/map-4.s
    expect_whole "${run[@]}"
    expect_stepped audit,map:1,map:4,plan:4
    expect_ran 2,2,3

    rm rerun/1.csv
    truncate --size=-1 rerun/shuffle/audit
    refused audit rerun/job 1
    expect_whole "${run[@]}"
    expect_stepped audit,plan:4
    expect_ran 1,1

    rm -r rerun/shuffle
    expect_whole "${run[@]}"
    expect_stepped ''
    expect_ran ''
    rm rerun/4.csv
    expect_whole "${run[@]}"
    expect_ran 4
}

# Neither of two equal tasks goes on from tpjoin before the other has come that far.
test_twins() {
    local step twin
    for step in map:1 audit 1; do
        : >twins
        rerun/job "$step" &
        twin=$!
        rerun/job "$step"
        wait "$twin"
    done
    rm twins
    expect_whole "$recipes/gather" rerun
    [[ -z $(find rerun -name '.*') ]]
}

test_fallbacks() {
    write_rows 8 8000 1 >one-key.csv
    expect_single_run "$1" few-keys -j anti -k key one-key.csv s.csv
    grep -q 'keys are few.* falls back' said
    expect_single_run "$1" by-row -k key --shard-by=row r.csv s.csv
    grep -q 'falls back .*, since --shard-by=row' said
    expect_single_run "$1" no-key -j inner -e 'r.ts < s.ts - 8000' r.csv s.csv
    grep -q 'falls back .*, since there is no key' said

    awk 'BEGIN {
        print "key,kind,ts,p"
        for (i = 0; i < 2000; i++) print "k" i % 200 "," i % 7 "," i * 50 ",0.001"
    }' >states.csv
    expect_single_run "$1" apart -k key --s-until-next=kind r.csv states.csv
    grep -q 'falls back .* --until-next' said
    expect_single_run "$1" exclusive -k key --s-duration=9000 --s-exclusive=kind r.csv states.csv
    grep -q 'falls back .* --exclusive' said
    expect_single_run "$1" together -k key --s-until-next=key --s-exclusive=key,kind r.csv states.csv
    [[ -s together/shuffle/map-4.s && $(<said) != *'falls back'* ]]
}

# A folder as the recipes without a shuffle left it.
test_older_folder() {
    write_example
    mkdir older
    printf '%s\n' 2 "$PWD" "$("$TPJOIN" --version)" >older/plan
    "$TPJOIN" -k Loc --shard=1/2 a.csv b.csv >older/1.csv
    refused 'missing shards: 2;' "$recipes/gather" older
    refused 'older recipe' "$1" older 2 -k Loc a.csv b.csv
    "$TPJOIN" -k Loc --shard=2/2 a.csv b.csv >older/2.csv
    expect_whole "$recipes/gather" older
    truncate --size=2 older/plan
    refused 'no folder of shards' "$recipes/gather" older
}

test_shuffle() {
    write_parts
    test_parts "$1"
    test_bad_input "$1"
    test_reruns "$1"
    test_twins
    test_fallbacks "$1"
    test_older_folder "$1"
}

# Runs steps, shows the output of those that fail, and ends the script with the count.

scratch=$(mktemp -d)
log=$scratch/log
tally=$scratch/tally
: >"$tally"

conclude() {
    local status=$? passed failed
    read -r passed failed < <(sum <"$tally")
    # A script that dies early has failed, whatever its steps did.
    ((status == 0 || failed > 0)) || failed=1
    rm -rf "$scratch"
    echo "$passed passed, $failed failed"
    exit $((failed > 0))
}
trap conclude EXIT
trap 'exit 130' INT TERM

sum() { awk '{ passed += $1; failed += $2 } END { print passed + 0, failed + 0 }'; }

# record NAME PASSED FAILED START
record() {
    echo "$2 $3" >>"$tally"
    if (($3 > 0)); then cat "$log"; fi
    printf '%-4s %s (%d of %d, %d s)\n' "$( (($3 > 0)) && echo FAIL || echo ok)" "$1" "$2" $(($2 + $3)) $((SECONDS - $4))
    (($3 == 0))
}

# check NAME COMMAND...: a step that counts once.
check() {
    local start=$SECONDS failed=0
    "${@:2}" >"$log" 2>&1 </dev/null || failed=1
    record "$1" $((1 - failed)) $failed $start
}

# Each prints "PASSED FAILED" for every summary line of its runner.
count_xunit() { sed -nE 's/.*(Passed|Failed)! +- Failed: +([0-9]+), Passed: +([0-9]+),.*/\3 \2/p'; }
count_cases() { sed -nE 's/^([0-9]+) passed, ([0-9]+) failed$/\1 \2/p'; }
count_expecto() {
    sed -nE 's/([0-9]),([0-9])/\1\2/g; s/.*EXPECTO!.* ([0-9]+) passed, [0-9]+ ignored, ([0-9]+) failed, ([0-9]+) errored.*/\1 \2\n0 \3/p'
}

# suite NAME RUNNERS COMMAND...: a step that counts its tests. A runner that reports no test fails it.
suite() {
    local start=$SECONDS passed=0 failed=0 status=0 runner good bad
    "${@:3}" >"$log" 2>&1 </dev/null || status=$?
    for runner in $2; do
        read -r good bad < <("count_$runner" <"$log" | sum)
        ((good + bad > 0)) || { echo "No $runner test ran." >>"$log"; bad=1; }
        ((passed += good, failed += bad))
    done
    ((status == 0 || failed > 0)) || failed=1
    record "$1" $passed $failed $start
}

#!/usr/bin/env bash
# Tests `halfway submit` on a real Slurm: one node on loopback, which this script starts in a
# temporary folder and stops again. It needs slurmctld, slurmd, slurm-client and munge.
#
#   HALFWAY=path/to/halfway scripts/test-slurm.sh
set -euo pipefail

halfway=$(realpath "${HALFWAY:-$(dirname "$0")/../target/release/halfway}")
PATH=$PATH:/usr/sbin
for program in munged slurmctld slurmd sbatch; do
    command -v $program >/dev/null || { echo "$program is not installed" >&2; exit 2; }
done

home=$(mktemp -d /tmp/halfway-slurm.XXXXXX) # Short, as a socket's path must be.
daemons=()
passed=0

# Nothing of the caller's own cluster or halfway may leak in.
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}" "${!HALFWAY_@}"
export SLURM_CONF=$home/slurm.conf HALFWAY_OFFLINE=1 HALFWAY_CACHE=$home/cache

# Waits up to $1 seconds for the command that follows to succeed.
await() {
    local deadline=$((SECONDS + $1))
    until "${@:2}"; do
        [ $SECONDS -lt $deadline ] || { echo "timed out on: ${*:2}" >&2; return 1; }
        sleep 0.1
    done
}

check() {
    "${@:2}" || { echo "FAILED: $1" >&2; exit 1; }
    echo "ok: $1"
    passed=$((passed + 1))
}

node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }
queue_is_empty() { local jobs && jobs=$(squeue --noheader) && [ -z "$jobs" ]; }

clean_up() {
    local status=$?
    set +e
    [ $status -eq 0 ] || find "$home" -name '*.log' -exec tail -v -n 15 {} + >&2
    if [ ${#daemons[@]} -gt 0 ]; then
        scancel --user="$(id -un)" && await 30 queue_is_empty
        kill "${daemons[@]}"
        wait
    fi
    rm -rf "$home"
    exit $status
}
trap clean_up EXIT
trap 'exit 130' INT TERM

start_slurm() {
    local port=$((20000 + RANDOM % 5000 * 2))
    mkdir "$home/state" "$home/spool"
    chmod 755 "$home"
    (umask 077 && head -c 1024 /dev/urandom >"$home/key")
    cat >"$SLURM_CONF" <<END
ClusterName=halfway
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
# A requeued job waits until its credential has expired.
AuthInfo=socket=$home/socket,cred_expire=15
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MaxArraySize=10
SlurmdParameters=config_overrides
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=closed Nodes=node Default=YES State=INACTIVE
PartitionName=open Nodes=node State=UP
END
    # No plugin above uses cgroups, but slurmd loads one anyway, and that of version 2 needs dbus.
    echo CgroupPlugin=cgroup/v1 >"$home/cgroup.conf"
    munged --foreground --force --socket="$home/socket" --key-file="$home/key" \
        --pid-file="$home/munged.pid" --seed-file="$home/seed" >"$home/munged.log" 2>&1 &
    daemons+=($!)
    await 30 test -S "$home/socket"
    slurmctld -D >"$home/slurmctld.log" 2>&1 &
    daemons+=($!)
    slurmd -D -N node >"$home/slurmd.log" 2>&1 &
    daemons+=($!)
    await 60 node_is_idle
}

# The folder's name has something for each reader of a job script to stumble over.
work="$home/it's \"50%a\" #1 \$HOME"
out=$work/out
folder=$out/stacks
runs=1000

submit() {
    "$halfway" submit "$work/my stacks.toml" --out "$out" \
        --time 10 --memory 900MiB --partition open "$@"
}
job_id() { sed -n 's/^Job \([0-9]*\) runs.*/\1/p'; }
has_stored_a_run() { grep -qs '^{"run"' "$folder"/records/*-shard-"$1"-of-3.jsonl; }
stored_runs() { cat "$folder"/records/*.jsonl | grep -c '^{"run".*}$'; }
counts() {
    awk -F, -v OFS=, '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i ~ /(seconds|peak_bytes)$/) varies[i] }
        { for (i in varies) $i = ""; print }' "$1/runs.csv"
}
equals_straight_run() { diff <(counts "$home/straight/stacks") <(counts "$folder") | head -n 20; }
is_refused() {
    local message status=0
    message=$(submit "${@:2}" 2>&1) || status=$?
    [ $status -eq 2 ] && [[ $message == *"$1"* ]]
}

mkdir "$work"
cd "$work"
cat >"my stacks.toml" <<END
name = "stacks"
algorithms = ["astar", "bae"]

[[benchmarks]]
label = "GAP-2"
domain = { name = "pancake", size = 12 }
heuristic = { name = "gap", ignore = 2 }
instances = { random = $((runs / 2)) }
END
"$halfway" run "my stacks.toml" --out "$home/straight" >/dev/null
start_slurm

check "an array beyond the cluster's limit is refused" is_refused MaxArraySize --shards 11
check "sbatch's refusal is passed on" is_refused "sbatch refused" --shards 2 --sbatch=--mem=1T

job=$(SBATCH_PARTITION=closed submit --shards 3 | job_id)
await 120 has_stored_a_run 1
scancel "${job}_1"
await 600 queue_is_empty
check "the report names the cancelled shard" grep -q 'missing: .* of shard 1/3' "$folder"/logs/report-*.log
check "each task has its log" test -f "$folder/logs/${job}_0.log" -a -f "$folder/logs/${job}_2.log"

# Each of these options clashes with one of halfway's own, unless that gives way.
submit --shards 3 --sbatch=--mem-per-cpu=500M --sbatch=--quiet >/dev/null
await 600 queue_is_empty
check "every run has its row" test "$(counts "$folder" | grep -c ,solved,)" -eq $runs
check "a second submission gives the rows of a straight run" equals_straight_run
check "it repeats no run" test "$(stored_runs)" -eq $runs

# The printed script must do as well by itself, and under another number of shards.
submit --shards 10 --at-once 4 --dry-run >by-hand.sh
job=$(sbatch --parsable by-hand.sh)
await 600 queue_is_empty
check "sbatch takes the script of --dry-run" grep -q '0 runs made' "$folder/logs/${job}_9.log"

rm -r "$out"
job=$(submit --shards 3 | job_id)
await 120 has_stored_a_run 0
scontrol requeue "${job}_0"
await 600 queue_is_empty
check "a requeued task starts again" test "$(find "$folder/records" -name '*-shard-0-of-3.jsonl' | wc -l)" -eq 2
check "the report waits for it" test "$(cat "$folder"/logs/report-*.log | grep -c missing)" -eq 0
check "it gives the rows of a straight run" equals_straight_run
check "it repeats no run" test "$(stored_runs)" -eq $runs

echo "slurm: $passed passed, 0 failed"

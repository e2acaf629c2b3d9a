#!/usr/bin/env bash
# The launcher against a real one-host Slurm, started here on loopback.
# Usage: slurm_test.sh LAUNCHER TOY_PROGRAM. Exits 77, for "skipped", where Slurm cannot be had.
set -euo pipefail
launcher=$(realpath "$1")
toy=$(realpath "$2")
PATH=$PATH:/usr/sbin

skip() {
  echo "SKIPPED: $*"
  exit 77
}
for tool in munged slurmctld slurmd sbatch python3; do
  command -v $tool >/dev/null ||
    skip "no $tool; install slurmctld, slurmd, slurm-client, munge and python3"
done
((EUID == 0)) || skip "slurmd needs root"
# The daemons listen on the address of the host's name, so that has to be a loopback address.
[[ $(getent ahostsv4 "$(hostname)" || true) == 127.* ]] ||
  skip "the name $(hostname) does not resolve to a loopback address"

scratch=$(mktemp -d)
chmod 755 "$scratch"
cd "$scratch"
export SLURM_CONF=$scratch/slurm.conf
daemons=()
clean_up() {
  timeout 5 scancel --signal=KILL --full --name=reclaimsim 2>/dev/null || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$scratch"
}
trap clean_up EXIT

fail() {
  echo "FAILED: $*"
  tail -n 20 ./*.log campaign*/*.log || true
  exit 1
}

# await WHAT COMMAND...
await() {
  for _ in {1..600}; do
    if "${@:2}" 2>/dev/null; then return; fi
    sleep 0.2
  done
  fail "gave up waiting for $1"
}

read -r controller_port node_port < <(python3 -c '
import socket
servers = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(server.getsockname()[1] for server in servers))')
mkdir state spool
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$scratch/munge.socket
SlurmUser=root
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=3
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=localhost Default=YES
END
(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --foreground --force --socket="$scratch/munge.socket" --key-file="$scratch/munge.key" \
  --pid-file="$scratch/munge.pid" --seed-file="$scratch/munge.seed" >munged.log 2>&1 &
daemons+=($!)
await munged test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N localhost >slurmd.log 2>&1 &
daemons+=($!)
node_is_idle() { [[ $(sinfo --noheader --format=%T) == idle ]]; }
await "the node" node_is_idle

# The toy, but it logs its shard, waits while there is a file `hold`, and stalls for ever while that
# shard has a `stall` file.
cat >program <<END
#!/usr/bin/env bash
[[ -n \${SLURM_ARRAY_TASK_ID-} && \$* =~ --shard\ ([0-9]+) ]] || exec ${toy@Q} "\$@"
shard=\${BASH_REMATCH[1]}
cd $scratch
echo \$shard >>started
echo \$\$ >pid-\$shard
while [[ -e hold ]]; do sleep 0.1; done
[[ -e stall-\$shard ]] || exec ${toy@Q} "\$@"
exec ${toy@Q} "\$@" --bug blocks --hang-after 1h
END
chmod +x program
launcher=("$launcher" --program ./program)

# expect STATUS PHRASE ARGUMENT...: of one launch.
expect() {
  local status=0
  "${launcher[@]}" "${@:3}" >launch.log 2>&1 || status=$?
  check_launch "$1" $status "$2"
}

# launch_in_background ARGUMENT...; then expect_of_background STATUS PHRASE
launch_in_background() {
  "${launcher[@]}" "$@" >launch.log 2>&1 &
  background=$!
}
expect_of_background() {
  local status=0
  wait $background || status=$?
  check_launch "$1" $status "$2"
}

check_launch() {
  (($1 == $2)) || fail "the launcher exited $2, not $1"
  grep -qF -- "$3" launch.log || fail "the launcher did not say: $3"
}

# expect_started SHARDS: since the last call.
expect_started() {
  touch started
  [[ $(sort -n started | xargs) == "$1" ]] || fail "shards '$(xargs <started)' ran, not '$1'"
  rm -f started pid-*
}

# By then it handles signals.
has_workers() { grep -qs "^PPid:.$(cat "pid-$1")$" /proc/[0-9]*/status; }
has_started() { (($(wc -l <started) == $1)); }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
last_job() { awk '/Submitted batch job/ { job = $4 } END { print job }' launch.log; }

echo "== bad options and a rejected submission run nothing"
expect 2 "--seeds takes" campaign-bad 2 --seeds 9..1
expect 2 "nothing was submitted" campaign-bad 2 --no-such-option
[[ ! -e campaign-bad ]] || fail "bad options left a directory"
expect 2 "Slurm rejected the submission" --sbatch --partition=none campaign-bad 2 --seeds 1..9
grep -q "nvalid partition" launch.log || fail "Slurm's reason is not shown"
queue_is_empty || fail "a job was submitted"
expect_started ""

echo "== more shards than MaxArraySize; two are lost, and only those run again"
# shellcheck disable=SC2016  # must reach the shards as text
options=(--seeds 1..202 --focus unpins --set 'label=$(x) "a" b')
campaign='campaign [100%]'
touch stall-3 stall-4
launch_in_background "$campaign" 5 "${options[@]}"
await "shard 3 to start" has_workers 3
await "shard 4 to start" has_workers 4
# One leaves a partial report, and one leaves none.
scancel "$(last_job)_0"
scancel --signal=KILL --full "$(last_job)_1"
expect_of_background 3 "2 of 5 shards did not finish"
[[ ! -e $campaign/report.json ]] || fail "an incomplete campaign has a merged report"
grep -q CANCELLED "$campaign/shard-3.log" || fail "Slurm's message is not in the shard's log"
expect_started "0 1 2 3 4"
rm stall-*
expect 0 "Submitting 2 of 5 shards: 3-4" "$campaign" 5 "${options[@]}"
expect_started "3 4"

"$toy" run "${options[@]}" --json local.json >local.log
python3 - local.json "$campaign/report.json" <<'END' || fail "the merged report differs"
import json, sys
local, merged = (json.load(open(path)) for path in sys.argv[1:])
assert merged["seeds"] == 202
for field in "ok", "options", "seeds", "events", "digest", "counts", "probes", "table":
    assert local[field] == merged[field], (field, local[field], merged[field])
END

echo "== a finished campaign answers only for its own options and program"
touch program
expect 0 "ok" "$campaign" 5 "${options[@]}"
expect 2 "holds another campaign" "$campaign" 5 --seeds 1..9
echo "# rebuilt, with the same version" >>program
expect 2 "holds another campaign" "$campaign" 5 "${options[@]}"
expect_started ""

echo "== after an interrupt, nothing is submitted twice"
touch hold started
launch_in_background campaign-interrupted 4 --seeds 1..20
await "four shards to start" has_started 4
kill -TERM $background
expect_of_background 143 "4 of 4 shards are in the queue"
expect 2 "holds another campaign" campaign-interrupted 4 --seeds 1..21
launch_in_background campaign-interrupted 4 --seeds 1..20
await "the launcher to wait" grep -q "Waiting for 4 of 4" launch.log
rm hold
expect_of_background 0 "ok"
expect_started "0 1 2 3"

echo "== a program that is rebuilt while its shards are pending does not run"
launch_in_background --sbatch --hold campaign-pending 1 --seeds 1..20
await "the submission" grep -q Submitted launch.log
echo "# rebuilt again" >>program
scontrol release "$(last_job)"
expect_of_background 3 "not the one that was submitted"
expect_started ""

# A time limit is a minute at least, and ends a job as scancel does.
echo "== a shard that is stopped tells of the failure that it had found"
launch_in_background campaign-stopped 1 --time 1h --keep-going --bug frees-pinned
await "the shard to start" has_workers 0
sleep 1
scancel "$(last_job)"
expect_of_background 1 "1 of 1 shards did not finish"
grep -q '^  property: [a-z]' launch.log || fail "the property is not named"
trace=$(sed -n '/^  trace: /{s///p;q}' launch.log)
[[ -s $trace ]] || fail "the trace is not named"

echo "== the findings of --known are part of a campaign"
mkdir known
cp "$trace" known/one.trace
expect 0 "ok" campaign-known 1 --seeds 1..9 --known known
echo "# says: something else" >>known/one.trace
expect 2 "holds another campaign" campaign-known 1 --seeds 1..9 --known known

echo "ok: the launcher against a one-host Slurm"

# shellcheck shell=bash disable=SC2154
# `scripts/dev/run slurm`: runs scripts/slurm on a private one-node Slurm, and requeues a task halfway.
# The daemons live in namespaces of their own, with loopback as their only network.
if [ "$*" != --inside ]; then
  [ $# -eq 0 ] || usage
  [ "$(id -u)" -eq 0 ] || fail "this needs root"
  "$root/scripts/setup" slurm-wlm munge iproute2
  find_or_build
  chmod 755 "$scratch"
  cp "$phfbench" "$scratch/phfbench"
  # When the first process of a PID namespace ends, all others end with it.
  (cd "$scratch" && unshare --net --uts --pid --fork --kill-child --mount-proc "$dev/run" slurm --inside)
  exit
fi

# await DESCRIPTION COMMAND...
await() {
  local deadline=$((SECONDS + 180))
  while [ $SECONDS -lt $deadline ]; do
    if "${@:2}"; then return; fi
    sleep 0.5
  done
  tail -n 20 ./*.log run/slurm/*.log >&2 || true
  fail "gave up waiting until $1"
}
node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }
shard_has_rows() { [ "$(grep -cs ,ok, run/shard-1/measurements.csv)" -gt 5 ] 2>/dev/null; }
shard_is_pending() { [ "$(squeue --noheader --jobs="${array}_1" --format=%t)" = PD ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }

hostname localhost
ip link set lo up
# Name resolution gives no IPv4 answers to a host whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
export SLURM_CONF=$PWD/slurm.conf PHFBENCH=$PWD/phfbench
mkdir state spool
cat >slurm.conf <<CONF
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$PWD/munge.socket,cred_expire=10
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
SlurmctldLogFile=$PWD/slurmctld.log
SlurmdLogFile=$PWD/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MessageTimeout=3
MailProg=/bin/true
SchedulerParameters=sched_interval=2
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=1
PartitionName=all Nodes=localhost Default=YES State=UP
CONF
mungekey --create --keyfile="$PWD/munge.key"
munged --force --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" --pid-file="$PWD/munge.pid" \
  --seed-file="$PWD/munge.seed" --log-file="$PWD/munge.log"
slurmctld
slurmd
await "the node is idle" node_is_idle

"$root/scripts/slurm" 2 run --n 200k --budget 10s
array=$(squeue --noheader --name=phfbench --format=%F | head -n 1)
await "the first shard has rows" shard_has_rows
cp run/shard-1/measurements.csv before.csv
scontrol requeue "${array}_1"
await "it is queued again" shard_is_pending
await "all jobs have ended" queue_is_empty

grep '^Resuming' run/slurm/shard-1.log || fail "the requeued task did not resume"
cmp --bytes="$(wc -c <before.csv)" before.csv run/shard-1/measurements.csv || fail "rows were lost"
[ -s run/merged/report.html ] || fail "nothing was merged: $(cat run/slurm/merge.log)"
if grep -E '^(Missing shards|The run did not finish)' run/slurm/merge.log; then fail "the merge is incomplete"; fi
wc -l run/*/measurements.csv
echo "Slurm ran both shards, resumed the requeued one, and merged them."

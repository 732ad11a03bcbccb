# shellcheck shell=bash
# A one-node Slurm that lives in a scratch folder and listens on loopback only.
# It runs as whoever starts it, and uses no daemon, key or setting of the machine.

PATH=$PATH:/usr/sbin:/sbin
daemons=()
spool= # Set once the cluster is up.

fail() {
  printf 'FAILED: %s\n' "$*" >&2
  exit 1
}

# wait_until WHAT COMMAND...
wait_until() {
  local what=$1 deadline=$((SECONDS + 60)) daemon
  shift
  until "$@"; do
    for daemon in "${daemons[@]}"; do
      kill -0 "$daemon" 2>/dev/null || fail "a daemon ended while waiting for $what"
    done
    ((SECONDS < deadline)) || fail "gave up waiting for $what"
    sleep 0.2
  done
}

# free_port [TAKEN]: one that no socket uses, below those that Linux hands to clients.
free_port() {
  local port
  while port=$((20000 + RANDOM % 12000)); do
    if [[ $port != "${1:-}" && -z $(ss -Htan "sport = :$port") ]]; then
      echo "$port"
      return
    fi
  done
}

node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() {
  local jobs
  jobs=$(squeue --noheader) && [[ -z $jobs ]]
}
port_is_open() { [[ -n $(ss -Htln "sport = :$1") ]]; }

# start_cluster FOLDER [SETTING...]: more lines for slurm.conf.
start_cluster() {
  local home=$1 user controller_port node_port port
  shift
  mkdir -p "$home"/{state,spool}
  user=$(id -un)
  controller_port=$(free_port)
  node_port=$(free_port "$controller_port")

  # The caller may be in a job of a real cluster, or have defaults for one.
  unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}" "${!SCONTROL_@}" "${!SINFO_@}"
  export SLURM_CONF=$home/slurm.conf

  # Slurm binds to whatever the host's name resolves to: a public address on some machines, and
  # nothing in a chroot. nss_wrapper gives these processes a name of their own.
  echo "127.0.0.1 node" >"$home/hosts"
  export LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_HOSTS=$home/hosts NSS_WRAPPER_HOSTNAME=node
  export ASAN_OPTIONS=${ASAN_OPTIONS:-}:verify_asan_link_order=0 NSS_WRAPPER_DISABLE_DEEPBIND=1
  [[ $(hostname) == node ]] || fail "install the Debian package libnss-wrapper"

  # The plugin for version 2 would ask systemd for a scope, though no job is confined.
  echo "CgroupPlugin=cgroup/v1" >"$home/cgroup.conf"
  cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=node(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
# Without EnableIPv6, not even 127.0.0.1 resolves on a machine that has only loopback.
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny,EnableIPv6
SlurmUser=$user
SlurmdUser=$user
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
SlurmdLogFile=$home/jobs.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=node NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=node Default=YES
EOF
  printf '%s\n' "$@" >>"$SLURM_CONF"

  mungekey --create --keyfile="$home/munge.key"
  # Without --force it objects to a socket in a private folder.
  munged --foreground --force --origin=127.0.0.1 --key-file="$home/munge.key" \
    --socket="$home/munge.socket" --pid-file="$home/munged.pid" --seed-file="$home/munged.seed" \
    &>"$home/munged.log" &
  daemons+=($!)
  wait_until munged test -S "$home/munge.socket"
  slurmctld -D &>"$home/slurmctld.log" &
  daemons+=($!)
  wait_until slurmctld port_is_open "$controller_port"
  slurmd -D -N node &>"$home/slurmd.log" &
  daemons+=($!)
  wait_until slurmd port_is_open "$node_port"
  for port in "$controller_port" "$node_port"; do
    [[ $(ss -Htln "sport = :$port" | awk '{print $4}') == "127.0.0.1:$port" ]] ||
      fail "port $port is open beyond loopback"
  done
  wait_until "the node" node_is_idle
  spool=$home/spool
}

stop_cluster() {
  local index turn step
  if [[ -n $spool ]]; then
    timeout 10 scancel --partition=all || true
    # A job's slurmstepd is no child of ours, and may outlive slurmd. Its socket tells it.
    for step in $(ss -Hxlp | grep -F " $spool/" | grep -oP 'pid=\K\d+'); do
      kill -KILL "$step" 2>/dev/null || true
    done
  fi
  for ((index = ${#daemons[@]} - 1; index >= 0; --index)); do
    kill "${daemons[index]}" 2>/dev/null || continue
    for ((turn = 0; turn < 50; ++turn)); do
      kill -0 "${daemons[index]}" 2>/dev/null || continue 2
      sleep 0.1
    done
    kill -KILL "${daemons[index]}" 2>/dev/null || true
  done
}

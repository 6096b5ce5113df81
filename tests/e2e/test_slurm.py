"""config/runner.sbatch on a one-node Slurm cluster, in namespaces that end with the test."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.e2e.hosting import FIRST

ROOT = Path(__file__).parents[2]
SLURM = """
ClusterName=test
SlurmctldHost=node(127.0.0.1)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmUser=root
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=node NodeAddr=127.0.0.1 CPUs=8 RealMemory=16000
PartitionName=all Nodes=node Default=YES State=UP
"""
SCRIPT = """
set -eu
ip link set lo up
# Slurm looks up no address on a machine that has only loopback's.
ip address add 192.0.2.1/32 dev lo
hostname node
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
echo 'a password' | gamehub account add ann --config hub.toml
gamehub account promote ann
mkfifo hub.log
twistd --nodaemon --pidfile= gamehub >hub.log &
exec 3<hub.log
grep -qm1 'gamehub is ready' <&3
cat <&3 >/dev/null &
GAMEHUB_TOKEN=$(gamehub token add ann --submit)
export GAMEHUB_TOKEN
bearer="Authorization: Bearer $GAMEHUB_TOKEN"
curl -sf -H "$bearer" --data-binary @bot.py 'http://127.0.0.1:8080/api/bots/othello?name=bot.py'
GAMEHUB_TOKEN=$(gamehub runner add cluster) sbatch --wait --array=1-2 "$1" http://127.0.0.1:8080
curl -sf -H "$bearer" http://127.0.0.1:8080/api/bots/othello/1
"""


@pytest.mark.slow
def test_a_cluster_tests_a_bot_and_lets_its_nodes_go(tmp_path):
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}:/usr/sbin"
    if not all(shutil.which(name, path=path) for name in ("slurmctld", "slurmd", "sbatch", "ip")):
        pytest.skip("Slurm is not installed")
    if os.geteuid() != 0:
        pytest.skip("Slurm's daemons need root")
    (tmp_path / "slurm.conf").write_text(SLURM.format(folder=tmp_path))
    (tmp_path / "bot.py").write_text(FIRST)
    (tmp_path / "hub.toml").write_text("")
    environment = ["env", f"PATH={path}", f"SLURM_CONF={tmp_path}/slurm.conf"]
    apart = ["unshare", "--net", "--uts", "--pid", "--kill-child", "--mount-proc"]
    script = ["sh", "-c", SCRIPT, "sh", ROOT / "config/runner.sbatch"]
    done = subprocess.run(
        [*environment, *apart, *script], cwd=tmp_path, capture_output=True, text=True, timeout=150
    )
    logs = {each.name: each.read_text() for each in tmp_path.glob("*.log") if each.is_file()}
    assert done.returncode == 0, (done.stderr, logs)
    assert '"status":"ready"' in done.stdout
    assert sum("The sandbox works" in log for log in logs.values()) == 2

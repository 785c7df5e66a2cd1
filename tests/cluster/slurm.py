"""A real Slurm on the two hosts, with two cores on each."""

import os
import shutil

from tests.cluster.hosts import PATH
from tests.cluster.support import need
from tests.processes import wait_until

SETTINGS = """
ClusterName=test
SlurmctldHost=n1
SlurmUser=root
AuthInfo=socket={folder}/munge.socket,cred_expire=30
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=30
KillWait=120
NodeName=n[1-2] CPUs=2 RealMemory=20000
PartitionName=all Nodes=ALL Default=YES
"""


class Slurm:
    def __init__(self, hosts):
        for program in ("munged", "slurmctld", "slurmd", "sbatch"):
            need(shutil.which(program, path=PATH), f"Slurm and munge: {program} is missing")
        self.hosts, self._login = hosts, hosts[0]
        folder = self._login.scratch.with_name("slurm")
        (folder / "state").mkdir(parents=True)
        (folder / "slurm.conf").write_text(SETTINGS.format(folder=folder))
        (folder / "munge.key").write_bytes(os.urandom(128))
        for host in hosts:
            host.environment["SLURM_CONF"] = str(folder / "slurm.conf")
        files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        self._login.start("munged", "munged", "-F", "-f", f"--socket={folder}/munge.socket", *files)
        wait_until((folder / "munge.socket").exists)
        self._login.start("slurmctld", "slurmctld", "-D")
        for host in hosts:
            host.start("slurmd", "slurmd", "-D", "-N", host.name)
        wait_until(lambda: self.run("sinfo", "--noheader", "--format=%D %T") == "2 idle")
        self._daemons = self.processes()

    def run(self, *command, cwd="/"):
        return self._login.run(*command, cwd=cwd)

    def submit(self, project, *arguments):
        return self.run("sbatch", "--parsable", *arguments, cwd=project)

    def state(self, job):
        return self.run("squeue", "--noheader", "--states=all", f"--jobs={job}", "--format=%T")

    def wait_for_end(self, job):
        busy = ("PENDING", "RUNNING", "COMPLETING")
        return wait_until(lambda: (state := self.state(job)) not in busy and state, seconds=300)

    def processes(self):
        return set().union(*(host.processes() for host in self.hosts))

    def assert_nothing_is_left(self):
        wait_until(lambda: self.processes() <= self._daemons, seconds=30)
        assert [path for host in self.hosts for path in host.scratch.iterdir()] == []

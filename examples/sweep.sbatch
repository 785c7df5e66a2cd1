#!/bin/bash
# With qcyt on your PATH:  sbatch sweep.sbatch experiment=mine
# Options before the file's name replace those below; what follows it goes to `qcyt run`.
#SBATCH --job-name=qcyt
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=8
#SBATCH --mem-per-cpu=4500M
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

max_requeues=20  # or a run that is longer than the job would be begun for ever

qcyt run ray=slurm "$@" &
driver=$!

# USR1 comes two minutes before the time is up, and TERM when the job is cancelled.
trap 'out_of_time=1; kill -TERM $driver' USR1
trap 'kill -TERM $driver 2>/dev/null' TERM
# A signal ends `wait` early, while the driver is still storing its runs.
while kill -0 $driver 2>/dev/null; do wait $driver; done
wait $driver
status=$?

if [[ $out_of_time && $status == 143 && ${SLURM_RESTART_COUNT:-0} -lt $max_requeues ]]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit $status

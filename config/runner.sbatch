#!/bin/sh
# Lends a hub some of a Slurm cluster, until the hub has no more work:
#
#     export GAMEHUB_TOKEN=...    # from `gamehub runner add cluster`
#     sbatch --array=1-20 config/runner.sbatch https://games.example.org
#
# The nodes need `gamehub` on the PATH, bubblewrap, the compilers, and a route to the hub.
# A task that Slurm ends early loses nothing: the others take its matches over.

#SBATCH --job-name=gamehub-runner
#SBATCH --cpus-per-task=4
# For each job, two bots of 512 MiB with their disks, or one compiler.
#SBATCH --mem-per-cpu=1500M
#SBATCH --time=04:00:00
#SBATCH --output=gamehub-runner-%A_%a.log

exec gamehub runner run --server "${1:?give the URL of the hub}" \
    --jobs "${SLURM_CPUS_PER_TASK:-1}" --exit-when-idle

#!/usr/bin/env bash
# Recompute a fresh sample of each study, and come back in a week. From the checkout:
#   sbatch pipelines/schedules/reproduce.sbatch
# To stop: scancel --name=tmodrel-reproduce
#SBATCH --job-name=tmodrel-reproduce
#SBATCH --cpus-per-task=2
#SBATCH --mem=8G
#SBATCH --time=02:00:00
#SBATCH --mail-type=FAIL
set -euo pipefail
cd "$SLURM_SUBMIT_DIR"

# Queued first, so that a run that fails does not end the series.
sbatch --begin=now+7days pipelines/schedules/reproduce.sbatch
make reproduce SEED="$SLURM_JOB_ID"

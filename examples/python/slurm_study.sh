#!/bin/bash
#SBATCH --array=1-100
#SBATCH --requeue
# Submit it from this folder, with ADM_URL and ADM_API_KEY set. To finish what is left, submit it again.
python study_worker.py slurm 100 "$SLURM_ARRAY_TASK_ID"

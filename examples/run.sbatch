#!/usr/bin/env bash
# A run that outlasts its time limit: submit this again until it has finished.
#SBATCH --time=4:00:00
#SBATCH --signal=B:TERM@30
#SBATCH --open-mode=append
# On a cluster with GPUs, add what asks for one, such as --gres=gpu:1.

# The signal makes it write a checkpoint and stop. With `exec` it gets that signal itself.
exec meniscus run "$@" --resume

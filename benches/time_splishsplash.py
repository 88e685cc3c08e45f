"""Times one scene in SPlisHSPlasH: time_splishsplash.py SCENE SECONDS SAMPLES RESULT

SPlisHSPlasH holds one simulation per process, so `compare_splishsplash.py` starts this for each scene.
"""

import json
import statistics
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pysplishsplash as sph  # type: ignore[import-not-found, import-untyped, unused-ignore]


@dataclass
class Step:
    simulated_time: float
    wall_seconds: float
    density_iterations: int
    divergence_iterations: int


def measure(scene: Path, duration: float, samples: int) -> dict[str, float]:
    base = sph.Exec.SimulatorBase()
    base.init(
        sceneFile=str(scene),
        outputDir=str(scene.parent / "output"),
        useGui=False,
        stopAt=duration,
    )
    base.initSimulation()
    simulation = sph.Simulation.getCurrent()
    steps: list[Step] = []
    compressions: list[float] = []
    started = time.perf_counter()

    def after_step() -> None:
        nonlocal started
        seconds = time.perf_counter() - started
        now, solver = sph.TimeManager.getCurrent().getTime(), simulation.getTimeStep()
        density, divergence = (
            solver.getValueUInt(getattr(solver, name)) if hasattr(solver, name) else 0
            for name in ("SOLVER_ITERATIONS", "SOLVER_ITERATIONS_V")
        )
        steps.append(Step(now, seconds, density, divergence))
        if now >= (len(compressions) + 1) * duration / samples:
            liquid = simulation.getFluidModel(0)
            densities = np.asarray(liquid.getFieldBuffer("density"))[
                : liquid.numActiveParticles()
            ]
            compressions.append(
                float(np.maximum(densities / liquid.getDensity0() - 1, 0).mean())
            )
        started = time.perf_counter()

    base.setTimeStepCB(after_step)
    base.runSimulation()
    if len(steps) < 2:
        sys.exit("the duration is too short to time")

    # The first step includes start-up work, such as building the boundary's map.
    simulated_seconds = steps[-1].simulated_time - steps[0].simulated_time
    return {
        "wall_seconds_per_simulated_second": sum(
            step.wall_seconds for step in steps[1:]
        )
        / simulated_seconds,
        "particles": simulation.getFluidModel(0).numActiveParticles(),
        "steps": len(steps),
        "mean_density_iterations": statistics.fmean(
            step.density_iterations for step in steps
        ),
        "mean_divergence_iterations": statistics.fmean(
            step.divergence_iterations for step in steps
        ),
        "mean_compression": statistics.fmean(compressions),
    }


if __name__ == "__main__":
    scene_file, seconds_text, samples_text, result_file = sys.argv[1:]
    figures = measure(
        Path(scene_file).absolute(), float(seconds_text), int(samples_text)
    )
    Path(result_file).write_text(json.dumps(figures))

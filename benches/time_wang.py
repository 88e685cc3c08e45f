#!/usr/bin/env python3
"""Times the comparison of Wang et al. 2018 on the drop on a board: their model and solver against Akinci's.

cargo build --release && scripts/with-vulkan benches/time_wang.py
"""

import argparse
import json
import subprocess
from pathlib import Path
from typing import Any

# Model, solver and density error.
CASES = [("wang", "dfsph", 0.001), ("akinci", "pcisph", 0.01)]
# In s. Without a bound, each takes the longest steps that Meniscus allows.
STEPS = [None, 2.5e-5, 1e-5]
# In s. The first takes in the impact and the spreading, and the second only the impact.
DURATIONS = (0.03, 0.008)


def measure(meniscus: Path, settings: list[str], duration: float) -> Any:
    command = [str(meniscus), "bench", "drop-on-board", "--json", "--no-passes"]
    command += [word for setting in settings for word in ("--set", setting)]
    command += ["--duration", str(duration)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def main() -> None:
    release = Path(__file__).resolve().parent.parent / "target/release/meniscus"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--meniscus", type=Path, default=release)
    meniscus = parser.parse_args().meniscus
    print("| Case | Simulated, s | Mean step, µs | Iterations | Wall time, s |")
    print("|---|---|---|---|---|")
    for step in STEPS:
        for model, solver, error in CASES:
            settings = [f"tension.model={model}", f"solver.method={solver}"]
            settings += [f"solver.density_error={error}"]
            settings += [f"solver.max_time_step={step}"] if step else []
            duration = DURATIONS[step is not None]
            report = measure(meniscus, settings, duration)
            print(
                f"| {model}, {solver} | {duration} | {1e6 * duration / report['steps']:.0f} "
                f"| {report['mean_density_iterations']:.1f} | {report['step_seconds']:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Times each model of surface tension on the three scenes of Zorilla et al. 2020, table 2.

    cargo build --release && scripts/with-vulkan benches/time_tension.py

Coverage finds its classifier's features in the solver's survey. What that pass takes longer than under
the other models is counted as coverage's. A machine's speed wanders, so the cases take turns, and the
medians of the rounds are printed.
"""

import argparse
import json
import statistics
import subprocess
from dataclasses import astuple, dataclass
from pathlib import Path

WATER = "liquid.surface_tension=0.072"
# With a particle count and a number of steps. The crown's drop starts in the pool's surface.
SCENES: dict[str, tuple[str, int, list[str]]] = {
    "droplet": ("10100", 60, ["cube-to-sphere"]),
    "crown": ("145k", 12, ["crown-splash", "--set", "fill.1.sphere.center.1=0.0145"]),
    "dam break": ("26100", 40, ["dam-break", "--set", WATER, "--set", "spray=none"]),
}
MODELS = ["coverage", "becker", "becker-cutoff", "akinci", "he", "wang"]
CASES = {model: f"tension.model={model}" for model in MODELS} | {
    "coverage, no table": "tension.lookup=false",
    "off": "liquid.surface_tension=0",
}


@dataclass
class Times:
    """In ms per step."""

    tension: float
    survey: float
    step: float


def measure(meniscus: Path, scene: str, setting: str) -> Times:
    particles, steps, arguments = SCENES[scene]
    command = [str(meniscus), "bench", *arguments, "--set", setting, "--json"]
    command += ["--particles", particles, "--steps", str(steps)]
    report = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    passes = {each["name"]: 1e3 * each["seconds"] / steps for each in report["passes"]}
    return Times(
        passes.get("surface tension", 0),
        passes["density and viscosity"],
        sum(passes.values()),
    )


def main() -> None:
    release = Path(__file__).resolve().parent.parent / "target/release/meniscus"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--meniscus", type=Path, default=release)
    parser.add_argument("--scenes", nargs="+", choices=list(SCENES), default=SCENES)
    parser.add_argument("--cases", nargs="+", choices=list(CASES), default=CASES)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    # This fills the driver's cache of compiled shaders.
    for case in arguments.cases:
        for scene in arguments.scenes:
            warm_up = [str(arguments.meniscus), "bench", *SCENES[scene][2]]
            warm_up += ["--set", CASES[case], "--particles", "2k", "--steps", "1"]
            subprocess.run(warm_up, capture_output=True, check=True)

    print("| Scene | Model | Tension, ms | Step, ms | Share |\n|---|---|---|---|---|")
    for scene in arguments.scenes:
        runs: dict[str, list[Times]] = {case: [] for case in arguments.cases}
        for case in list(arguments.cases) * arguments.rounds:
            runs[case].append(measure(arguments.meniscus, scene, CASES[case]))
        plain = [
            each.survey
            for case in runs
            if "coverage" not in case
            for each in runs[case]
        ]
        for case, rounds in runs.items():
            tension, survey, step = map(statistics.median, zip(*map(astuple, rounds)))
            if "coverage" in case and plain:
                tension += max(survey - statistics.median(plain), 0)
            print(
                f"| {scene} | {case} | {tension:.1f} | {step:.1f} | {tension / step:.0%} |",
                flush=True,
            )


if __name__ == "__main__":
    main()

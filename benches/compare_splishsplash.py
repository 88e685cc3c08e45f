"""Runs JSON scenes with SPlisHSPlasH and then with Meniscus, and prints their speed side by side.

Only stepping is timed, without start-up and output. Both solvers stop on an estimate of the density error,
which SPlisHSPlasH does not report, so the compression of both is also measured from the particles' densities.
`compare-splishsplash` beside this file installs what it needs.
"""

import argparse
import csv
import itertools
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

BENCHES = Path(__file__).resolve().parent

# How many times the compression is measured. Meniscus ends a step at each, which costs it a few more steps.
SAMPLES = 10

# Label, key as in Meniscus's summary.json, and format.
ROWS = [
    ("wall s per simulated s", "wall_seconds_per_simulated_second", ".2f"),
    ("particles", "particles", ","),
    ("steps", "steps", ","),
    ("density iterations", "mean_density_iterations", ".2f"),
    ("divergence iterations", "mean_divergence_iterations", ".2f"),
    ("density error, estimated", "mean_density_error", ".4%"),
    ("compression, measured", "mean_compression", ".4%"),
]

# By SPlisHSPlasH's number. WCSPH gets the stiffness of that program's own scenes.
SOLVERS = {"wcsph": 0, "pcisph": 1, "iisph": 3, "dfsph": 4}
WCSPH = {"stiffness": 50000, "exponent": 7}
# In s. That program does not shorten the step for its PCISPH and its WCSPH.
SHORT_STEP = 0.001

Figures = dict[str, float]


def execute(
    command: list[str | Path], environment: dict[str, str] | None = None
) -> None:
    """Runs a program, and shows what it printed only if it fails."""
    done = subprocess.run(
        command, env=environment, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        sys.exit(
            f"{done.stdout}{done.stderr}{command[0]} ended with status {done.returncode}"
        )


def copy_scene(scene: Path, folder: Path, solver: str | None = None) -> Path:
    """Copies a scene and its meshes, because SPlisHSPlasH writes a cache beside them.

    Another `solver` takes over the tolerance and the iterations of the scene's DFSPH.
    """
    content = json.loads(scene.read_bytes())
    for index, body in enumerate(content.get("RigidBodies") or []):
        if body.get("geometryFile"):
            mesh = scene.parent / body["geometryFile"].replace("\\", "/")
            body["geometryFile"] = f"{index}{mesh.suffix}"
            shutil.copyfile(mesh, folder / body["geometryFile"])
    configuration = content.setdefault("Configuration", {})
    configuration.pop("stopAt", None)
    if solver:
        configuration["simulationMethod"] = SOLVERS[solver]
        configuration.setdefault(solver.upper(), configuration.get("DFSPH", {}))
    if solver in ("pcisph", "wcsph"):
        configuration |= {"WCSPH": WCSPH, "cflMaxTimeStepSize": SHORT_STEP}
        # Under these two its volume maps make liquid near a wall twice too dense, and it bursts.
        configuration["boundaryHandlingMethod"] = 0
    copy = folder / "scene.json"
    copy.write_text(json.dumps(content))
    return copy


def splishsplash_environment() -> dict[str, str]:
    environment = dict(os.environ)
    if sys.platform == "linux":
        # On Debian 12 its import crashes unless the system's libGL is loaded first.
        environment["LD_PRELOAD"] = f"libGL.so.1 {environment.get('LD_PRELOAD', '')}"
    return environment


def run_splishsplash(scene: Path, duration: float, folder: Path) -> Figures:
    result = folder / "result.json"
    script = BENCHES / "time_splishsplash.py"
    execute(
        [
            sys.executable,
            script,
            scene,
            str(duration),
            str(SAMPLES),
            result,
        ],
        splishsplash_environment(),
    )
    figures: Figures = json.loads(result.read_text())
    return figures


def run_meniscus(program: Path, scene: Path, duration: float, folder: Path) -> Figures:
    out = folder / "meniscus"
    length = ["--duration", str(duration), "--fps", str(SAMPLES / duration)]
    execute([program, "run", scene, "--write", "none", "--out", out, *length])
    figures: Figures = json.loads((out / "summary.json").read_text())
    frames = list(csv.DictReader((out / "metrics.csv").read_text().splitlines()))
    figures["mean_compression"] = statistics.fmean(
        float(frame["mean_compression"]) for frame in frames[1:]
    )
    return figures


def medians(runs: list[Figures]) -> Figures:
    """The first run's figures, with the medians of those in the table."""
    keys = [key for _, key, _ in ROWS if key in runs[0]]
    return runs[0] | {
        key: statistics.median_low(run[key] for run in runs)
        if isinstance(runs[0][key], int)
        else statistics.median(run[key] for run in runs)
        for key in keys
    }


def run_pair(
    program: Path, scene: Path, solver: str | None, duration: float
) -> tuple[Figures, Figures]:
    with tempfile.TemporaryDirectory() as folder:
        copy = copy_scene(scene, Path(folder), solver)
        theirs = run_splishsplash(copy, duration, Path(folder))
        ours = run_meniscus(program, copy, duration, Path(folder))
    times = (f"{side[ROWS[0][1]]:.2f}" for side in (theirs, ours))
    print(f"  {ROWS[0][0]}: {' and '.join(times)}", file=sys.stderr)
    return theirs, ours


def report(title: str, theirs: Figures, ours: Figures) -> None:
    print(f"{title}, Meniscus on {ours['adapter']}, {ours['driver']}")
    print(f"  {'':26}{'SPlisHSPlasH':>14}{'Meniscus':>14}{'ratio':>8}")
    for label, key, style in ROWS:
        cells = "".join(
            f"{format(side[key], style) if key in side else '-':>14}"
            for side in (theirs, ours)
        )
        ratio = f"{ours[key] / theirs[key]:8.2f}" if theirs.get(key) else ""
        print(f"  {label:26}{cells}{ratio}")
    print(flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="+", type=Path, metavar="SCENE.json")
    parser.add_argument(
        "--duration", type=float, default=1.0, help="simulated seconds (default: 1)"
    )
    parser.add_argument(
        "--solvers",
        nargs="+",
        choices=list(SOLVERS),
        default=[None],
        help="run each scene with these (default: its own)",
    )
    parser.add_argument(
        "--pairs",
        type=int,
        default=1,
        help="run both programs in turn so many times, and print medians (default: 1)",
    )
    built = BENCHES.parent / "target/release/meniscus"
    parser.add_argument(
        "--meniscus",
        type=Path,
        default=built,
        help="the program (default: the release build)",
    )
    arguments = parser.parse_args()
    program = arguments.meniscus.absolute()
    if not arguments.duration > 0:
        parser.error("--duration must be above 0")
    if arguments.pairs < 1:
        parser.error("--pairs must be at least 1")
    if shutil.which(program) is None:
        parser.error(f"there is no program at {program}")
    for scene in arguments.scenes:
        if scene.suffix.lower() != ".json":
            parser.error(f"{scene} is not a SPlisHSPlasH scene")
        execute([program, "check", scene])

    for scene, solver in itertools.product(arguments.scenes, arguments.solvers):
        name = f"{scene.name} with {solver}" if solver else scene.name
        print(f"{name}: running SPlisHSPlasH and Meniscus in turn", file=sys.stderr)
        pairs = [
            run_pair(program, scene, solver, arguments.duration)
            for _ in range(arguments.pairs)
        ]
        theirs, ours = (medians(list(runs)) for runs in zip(*pairs))
        report(f"{name}, 0 to {arguments.duration:g} s", theirs, ours)


if __name__ == "__main__":
    main()

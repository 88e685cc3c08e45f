"""Meshes the same frames with splashsurf and with Meniscus, and prints times, memory and roughness.

Both programs read VTK and write PLY with normals. A frame's time is what it adds to a sequence, so start-up
is left out. The frames are simulated once and kept. `compare-splashsurf` beside this file installs what it needs.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import meshio  # type: ignore[import-untyped]
import numpy as np

BENCHES = Path(__file__).resolve().parent
PROGRAMS = ["splashsurf", "isotropic", "anisotropic"]
# The double dam break at 0.5, 0.55 and 0.6 s, when the two waves have met.
FRAMES = ["particles_0010.vtk", "particles_0011.vtk", "particles_0012.vtk"]
# In m. The tank is 2.4 m wide.
TILE_STEP = 2.6

Command = list[str | Path]


@dataclass
class Case:
    particles: str
    radius: float
    # Of the tank, side by side.
    copies: int
    # How many frames are timed. Quick ones need more to stand out from the noise of starting up.
    frames: int


CASES = {
    "16k": Case("16k", 0.02, 1, 24),
    "128k": Case("128k", 0.01, 1, 6),
    "1M": Case("128k", 0.01, 8, 2),
}


def execute(command: Command) -> tuple[float, float]:
    """Runs a program, and returns its wall time in s and its peak memory in MB."""
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=log, stderr=log)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            log.seek(0)
            sys.exit(f"{log.read().decode(errors='replace')}{command[0]} failed")
    return seconds, usage.ru_maxrss / 1000


@dataclass
class Bench:
    meniscus: Path
    # Where simulated frames are kept.
    runs: Path
    scratch: Path

    def simulated(self, name: str, last: str, arguments: Command) -> Path:
        """The folder of a run, which is made unless it has its `last` frame."""
        folder = self.runs / name
        if not (folder / last).exists():
            print(f"simulating {name}", file=sys.stderr)
            execute([self.meniscus, "run", *arguments, "--out", folder, "--force"])
        return folder

    def mesh(
        self, program: str, files: Path, radius: float, cell: float
    ) -> tuple[float, float]:
        """Meshes into `scratch/out`, with each program's advised kernel width and level."""
        out = self.scratch / "out"
        shutil.rmtree(out, ignore_errors=True)
        out.mkdir()
        command: Command
        if program == "splashsurf":
            command = [Path(sys.executable).with_name("pysplashsurf"), "reconstruct"]
            command += ["-l", "2", "-c", str(cell), "--normals=on", "-q"]
            command += ["--output-dir", out, "-o", "mesh{}.ply"]
        else:
            command = [self.meniscus, "mesh", "--method", program, "--cell", str(cell)]
            command += ["--attributes", "none", "-o", out / "mesh{}.ply"]
        return execute([*command, "-r", str(radius), files])

    def write_sequences(self, case: Case, stray: bool = False) -> None:
        """Writes `short{}.vtk` with one frame, and `long{}.vtk` with that and the timed ones."""
        arguments: Command = [BENCHES / "double_dam_128k.toml", "--fps", "20"]
        arguments += ["--duration", "0.6", "--set", f"spacing={2 * case.radius}"]
        run = self.simulated(case.particles, FRAMES[-1], arguments)
        tiles = [TILE_STEP * np.array([i % 4, 0, i // 4]) for i in range(case.copies)]
        for old in self.scratch.glob("*.vtk"):
            old.unlink()
        for index in range(1 + case.frames):
            points = meshio.read(run / FRAMES[index % len(FRAMES)]).points
            parts = [points + tile for tile in tiles] + [[[1000, 0, 0]]] * stray
            points = np.concatenate(parts).astype(np.float32)
            mesh = meshio.Mesh(points, [("vertex", np.arange(len(points))[:, None])])
            mesh.write(self.scratch / f"long{index}.vtk", file_format="vtk42")
        shutil.copy(self.scratch / "long0.vtk", self.scratch / "short0.vtk")

    def per_frame(self, program: str, case: Case, cell: float) -> tuple[float, float]:
        """Seconds per frame, and the peak memory in MB."""
        short, _ = self.mesh(program, self.scratch / "short{}.vtk", case.radius, cell)
        long, peak = self.mesh(program, self.scratch / "long{}.vtk", case.radius, cell)
        return (long - short) / case.frames, peak

    def pool(self, cell: float) -> None:
        """Prints how flat each program makes a settled pool, away from its walls."""
        last = "particles_0006.vtk"
        run = self.simulated("pool", last, [BENCHES / "settling_pool.toml", "--fps=1"])
        shutil.copy(run / last, self.scratch / "pool0.vtk")
        for program in PROGRAMS:
            self.mesh(program, self.scratch / "pool{}.vtk", 0.01, cell)
            mesh = meshio.read(self.scratch / "out" / "mesh0.ply")
            a, b, c = mesh.points.astype(float)[mesh.cells[0].data.T] / 0.02
            centers, areas = (a + b + c) / 3, np.cross(b - a, c - a)[:, 1]
            top = (np.abs(centers[:, ::2] - 14).max(axis=1) < 9) & (areas > 0)
            x, y, z = centers[top].T
            roots = np.sqrt(areas[top] / areas[top].sum())
            plane = np.stack([roots, roots * x, roots * z], axis=1)
            squares = np.linalg.lstsq(plane, roots * y, rcond=None)[1][0]
            volume = (a * np.cross(b, c)).sum() / 6
            share = volume / len(meshio.read(run / last).points)
            print(
                f"settled pool, cell {cell}, {program}: "
                f"roughness {np.sqrt(squares):.4f} spacings, volume {share:.1%}"
            )

    def speed(self, name: str, cells: list[float]) -> None:
        self.write_sequences(CASES[name])
        for cell in cells:
            results = [self.per_frame(each, CASES[name], cell) for each in PROGRAMS]
            columns = [
                f"{program} {seconds:.3f} s ({seconds / results[0][0]:.2f}), {peak:.0f} MB"
                for program, (seconds, peak) in zip(PROGRAMS, results)
            ]
            print(f"{name}, cell {cell}: {'; '.join(columns)}", flush=True)

    def stray(self, cell: float) -> None:
        for stray in [False, True]:
            self.write_sequences(CASES["128k"], stray)
            seconds, peak = self.per_frame("anisotropic", CASES["128k"], cell)
            label = "with" if stray else "without"
            print(f"128k {label} a stray 1 km away: {seconds:.3f} s, {peak:.0f} MB")


def main() -> None:
    target = BENCHES.parent / "target"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--meniscus", type=Path, default=target / "release/meniscus")
    parser.add_argument("--runs", type=Path, default=target / "splashsurf/runs")
    parser.add_argument("--cell", type=float, nargs="+", default=[1.0, 0.5])
    parser.add_argument("--sizes", nargs="*", choices=list(CASES), default=list(CASES))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.meniscus.resolve(), arguments.runs, Path(scratch))
        # This also fills the driver's cache of compiled shaders.
        for cell in arguments.cell:
            bench.pool(cell)
        for name in arguments.sizes:
            bench.speed(name, arguments.cell)
        if "128k" in arguments.sizes:
            bench.stray(arguments.cell[0])


if __name__ == "__main__":
    main()

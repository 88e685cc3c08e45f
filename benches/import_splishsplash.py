"""Tries every scene that comes with SPlisHSPlasH, and prints the result as two Markdown tables.

A scene that Meniscus takes is run unchanged for a few steps, and its particles are counted by both programs.
`import-splishsplash` beside this file installs what it needs.
"""

import argparse
import csv
import json
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from compare_splishsplash import BENCHES, execute, splishsplash_environment

STEPS = 5


def count_theirs(scene: Path, folder: Path) -> int:
    """Bodies take no particles away there, and their maps take minutes, so a copy without them is counted."""
    content = json.loads(scene.read_bytes())
    kept = ("Configuration", "Materials", "FluidBlocks", "FluidModels", "Emitters")
    content = {name: content[name] for name in kept if name in content}
    for model in content.get("FluidModels", []):
        model["particleFile"] = str(scene.parent / model["particleFile"])
    copy, result = folder / "scene.json", folder / "count"
    copy.write_text(json.dumps(content))
    script = BENCHES / "count_splishsplash.py"
    execute([sys.executable, script, copy, result], splishsplash_environment())
    return int(result.read_text())


def count_ours(program: Path, scene: Path, folder: Path) -> int:
    out = folder / "meniscus"
    execute(
        [program, "run", scene, "--steps", str(STEPS), "--write", "none", "-o", out]
    )
    if json.loads((out / "summary.json").read_text())["steps"] != STEPS:
        sys.exit(f"{scene.name} ended early")
    frames = csv.DictReader((out / "metrics.csv").read_text().splitlines())
    return int(next(frames)["particles"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--meniscus",
        type=Path,
        default=BENCHES.parent / "target/release/meniscus",
        help="the program (default: the release build)",
    )
    program = parser.parse_args().meniscus.absolute()
    scenes = sorted((Path(sys.executable).parent / "data/Scenes").glob("*.json"))
    refused: defaultdict[str, list[str]] = defaultdict(list)

    print(
        "| Scene | SPlisHSPlasH | Meniscus | Keys with a warning |\n|---|--:|--:|---|"
    )
    for scene in scenes:
        check = subprocess.run(
            [program, "check", scene], capture_output=True, text=True, check=False
        )
        if check.returncode != 0:
            causes = re.findall("asks for (.*), which is not supported", check.stderr)
            other = check.stderr.splitlines()[0].rpartition(": ")[2]
            refused["; ".join(causes) or other].append(scene.stem)
            continue
        with tempfile.TemporaryDirectory() as folder:
            theirs = count_theirs(scene, Path(folder))
            ours = count_ours(program, scene, Path(folder))
        keys = re.findall(r"^warning: `([A-Z][^`]*)`", check.stderr, re.MULTILINE)
        names = {re.sub(r"\.\d+$", "", key).rpartition(".")[2] for key in keys}
        warned = ", ".join(f"`{name}`" for name in sorted(names))
        print(f"| {scene.stem} | {theirs:,} | {ours:,} | {warned} |", flush=True)

    print("\n| Refused for | Scenes |\n|---|---|")
    for cause, stems in sorted(refused.items()):
        print(f"| {cause} | {', '.join(stems)} |")


if __name__ == "__main__":
    main()

"""Counts the particles that SPlisHSPlasH starts a scene with: count_splishsplash.py SCENE RESULT

SPlisHSPlasH holds one simulation per process, so `import_splishsplash.py` starts this for each scene.
"""

import sys
from pathlib import Path

import pysplishsplash as sph  # type: ignore[import-not-found, import-untyped, unused-ignore]

if __name__ == "__main__":
    scene, result = (Path(argument).absolute() for argument in sys.argv[1:])
    base = sph.Exec.SimulatorBase()
    base.init(sceneFile=str(scene), outputDir=str(result.parent), useGui=False)
    base.initSimulation()
    simulation = sph.Simulation.getCurrent()
    liquids = map(simulation.getFluidModel, range(simulation.numberOfFluidModels()))
    result.write_text(str(sum(liquid.numActiveParticles() for liquid in liquids)))

//! The keys of SPlisHSPlasH's scenes: those that are read, and those that can be ignored because they
//! concern its viewer, its export or a method that is not selected. A `*` stands for any ending.

pub(super) const IGNORED_EVERYWHERE: &[&str] = &["_*", "comment*", "tag", "boundingBox*"];

pub(super) const SECTIONS: &[&str] = &[
    "Configuration",
    "Materials",
    "FluidBlocks",
    "FluidModels",
    "Emitters",
    "RigidBodies",
    "AnimationFields",
    "TargetVelocityMotorHingeJoints",
];
/// These act only on dynamic bodies.
pub(super) const IGNORED_SECTIONS: &[&str] =
    &["Simulation", "Ball*", "Damper*", "Distance*", "Hinge*", "Slider*", "Target*", "Universal*"];

pub(super) const CONFIGURATION: &[&str] = &[
    "particleRadius",
    "sim2D",
    "gravitation",
    "simulationMethod",
    "boundaryHandlingMethod",
    "timeStepSize",
    "cflMethod",
    "cflFactor",
    "cflMinTimeStepSize",
    "cflMaxTimeStepSize",
    "stopAt",
    "scriptFile",
    "DFSPH",
];
pub(super) const DFSPH: &[&str] =
    &["minIterations", "maxIterations", "maxError", "enableDivergenceSolver", "maxIterationsV", "maxErrorV"];
#[rustfmt::skip]
pub(super) const IGNORED_CONFIGURATION: &[&str] = &[
    "pause", "pauseAt", "camera*", "render*", "color*", "numberOfStepsPerRenderUpdate",
    "sceneScale",
    "dataExportFPS", "stateExportFPS", "particleAttributes", "enableVTKExport", "enablePartioExport",
    "enableRigidBody*", "enableObjectSplitting", "enableAsyncExport", "enableStateExport",
    "enableZSort", "stepsPerZSort", "kernel", "gradKernel", "imteStepSize",
    "WCSPH", "PCISPH", "PBF", "IISPH", "Projective Fluids", "ICSPH",
    "stiffness", "exponent", "velocityUpdateMethod", "lambda", "pressureClamping",
];

pub(super) const MATERIAL: &[&str] = &[
    "id",
    "density0",
    "viscosityMethod",
    "surfaceTensionMethod",
    "vorticityMethod",
    "dragMethod",
    "elasticityMethod",
    "Standard viscosity",
    "XSPH",
    "maxEmitterParticles",
    "emitterReuseParticles",
    "emitterBoxMin",
    "emitterBoxMax",
];
pub(super) const TENSION: &[&str] = &["surfaceTension", "surfaceTensionBoundary"];
pub(super) const VISCOSITY: &[&str] = &["viscosity", "viscosityBoundary"];
pub(super) const XSPH: &[&str] = &["xsph", "xsphBoundary"];
#[rustfmt::skip]
pub(super) const IGNORED_MATERIAL: &[&str] = &[
    "color*", "render*", "visible", "emitter*",
    "Akinci*", "Becker*", "Bender*", "Gissler*", "He et*", "Jeske*", "Kee*", "Kugelstadt*", "Liu*", "Macklin*", "Peer*",
    "Takahashi*", "Vorticity confinement", "Weiler*", "Zorilla*",
    "viscoMax*", "viscosityOmega", "vorticity", "inertiaInverse", "drag", "youngsModulus", "poissonsRatio",
    "surfaceTensionMode", "surfaceTensionMax*", "surfaceTensionViscosity*", "surfaceTensionXSPH", "surfTZR*",
];

/// Of blocks and models alike.
pub(super) const FILL: &[&str] =
    &["id", "scale", "translation", "denseMode", "initialVelocity", "initialAngularVelocity"];
pub(super) const BLOCK: &[&str] = &["start", "end"];
pub(super) const MODEL: &[&str] =
    &["particleFile", "rotationAxis", "rotationAngle", "resolutionSDF", "invert"];
pub(super) const IGNORED_FILL: &[&str] = &["visMesh"];

pub(super) const EMITTER: &[&str] = &[
    "id",
    "type",
    "width",
    "height",
    "translation",
    "rotationAxis",
    "rotationAngle",
    "velocity",
    "emitStartTime",
    "emitEndTime",
];

pub(super) const MOTOR: &[&str] =
    &["bodyID1", "bodyID2", "position", "axis", "target", "targetSequence", "repeatSequence"];

pub(super) const BODY: &[&str] = &[
    "geometryFile",
    "translation",
    "scale",
    "rotationAxis",
    "rotationAngle",
    "isDynamic",
    "isAnimated",
    "mapInvert",
    "mapThickness",
    "mapFile",
    "particleFile",
];
/// From `id` on, these act only on dynamic bodies. Some are read for those, but a slip for one is no error.
#[rustfmt::skip]
pub(super) const IGNORED_BODY: &[&str] = &[
    "isWall", "color", "mapResolution", "samplingMode", "tubeMapOrder",
    "id", "density", "velocity", "friction", "restitution", "collisionObject*", "invertSDF", "resolutionSDF", "testMesh",
];

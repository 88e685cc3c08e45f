//! What a scene holds: its types, their keys and defaults, and what follows directly from them.
//!
//! Fields are named and ordered like the keys of a scene file. `docs/scenes.md` describes them for users.

mod color;
mod dynamics;
mod emitter;
mod files;
mod fill;
mod keyframes;
mod limits;
mod liquid;
mod motion;
mod placed;
mod probe;
mod scene;
mod shape;
mod solid;
mod solver;
mod spray;
mod surface;
mod tension;
mod up;

pub(crate) use color::{Color, UNPAINTED};
pub(crate) use dynamics::{Dynamics, Freedom, Locks};
pub(crate) use emitter::{Emitter, Opening, OpeningKeys, are_parallel};
pub(crate) use files::{Aside, MeshFile, ParticleFile, Points, Scale};
pub(crate) use fill::{Fill, Sampler};
pub(crate) use keyframes::{Keyed, Keyframe, Keyframes, Track, Valued};
pub(crate) use limits::{
    ANGLE, MAX_COORDINATE, MAX_DISTANCE, MAX_EMITTERS, MAX_FILLS, MAX_PARTICLES, MAX_PROBES, MAX_SINKS,
    MAX_SOLIDS, MAX_SPEED, MIN_LENGTH, MIN_SPACING, TIME,
};
pub(crate) use liquid::Liquid;
pub(crate) use motion::{Motion, Offset, Oscillation, Spin};
pub(crate) use placed::{Form, Placed, around};
pub(crate) use probe::{Force, Probe, Quantity};
pub use scene::Scene;
pub(crate) use scene::{Census, VERSION};
pub(crate) use shape::{AxisAngle, Cuboid, Cylinder, Geometry, Plane, Rotation, Shape, Sphere};
pub(crate) use solid::{Sink, Solid};
pub(crate) use solver::{Gradient, Integration, Kernel, Method, Solver, Sort};
pub(crate) use spray::Spray;
pub use surface::SurfaceMethod;
pub(crate) use surface::Waves;
pub(crate) use tension::{Curvature, Model, Normals, Sampling, Tension, TensionKernel, Wetting};
pub(crate) use up::Up;

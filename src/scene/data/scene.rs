//! The top of a scene.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use glam::DVec3;

use super::emitter::Emitter;
use super::files::Aside;
use super::fill::Fill;
use super::keyframes::{Keyed, Keyframe, Track};
use super::limits::{MIN_SPACING, TIME};
use super::liquid::Liquid;
use super::placed::around;
use super::probe::{Probe, Quantity};
use super::shape::Shape;
use super::solid::{Sink, Solid};
use super::solver::Solver;
use super::spray::Spray;
use super::surface::SurfaceOptions;
use super::tension::{Model, Tension};
use super::up::Up;
use crate::scene::declare::{Rule, Table, between, table, within};

/// The version of the scene format that this program writes, and the newest that it reads.
pub(crate) const VERSION: u32 = 1;

table! {
    /// What is to be simulated: the liquid, the solids and the solver's settings, in SI units.
    ///
    /// A `Scene` is always valid: whatever makes or changes one checks it first.
    pub struct Scene {
        /// The version of the format.
        version: u32 = VERSION, between(1.0, VERSION.into());
        /// The distance between particles at rest, in m.
        spacing: f64, within(MIN_SPACING..=1e3, "it is the distance between particles, in metres");
        /// The simulated time, in s.
        duration: f64 = 3.0, TIME;
        /// How many times slower than life the scene is shown.
        slow_motion: f64 = 1.0, within(1e-6..=1e6, "10 shows a second of the scene in ten");
        /// The axis that is up. If it is left out and gravity starts along -z, it is z.
        up: Up = Up::Y, Rule::Except("x");
        /// The acceleration of gravity, in m/s^2. If it is left out, it is the Earth's, against `up`.
        #[serde(rename = "gravity")]
        keyed_gravity: Keyed<DVec3> = Keyed::Steady(Up::Y.earths_gravity()),
            within(-1e6..=1e6, "it is in m/s^2: [0, -9.81, 0] on Earth");
        /// The strongest gravity at any time, which sets the scales. [`Self::set_gravity`] keeps it up to date.
        #[serde(skip)]
        gravity: DVec3 = Up::Y.earths_gravity();
        /// The pressure of the air, in Pa. Suction can take the liquid's pressure so far below it.
        atmosphere: f64 = 0.0, within(0.0..=1e7, "it is in Pa: 101325 at sea level, and 0 allows no suction");
        /// The number of dimensions. A scene in 2D lies in the plane of x and y.
        dimensions: u32 = 3, between(2.0, 3.0);
        /// The liquid that a particle holds, in spacing^3 or, in 2D, spacing^2.
        particle_volume: f64 = 1.0, within(0.5..=1.0, "it is in units of spacing^3");
        /// The properties of the liquid.
        liquid: Liquid = Liquid::default();
        /// How pressure, viscosity and the time step are solved for.
        solver: Solver = Solver::default();
        /// The model of surface tension.
        tension: Tension = Tension::default();
        /// Turns on spray and foam. It may be empty.
        spray: Option<Spray> = None;
        /// How the liquid's surface is found.
        surface: SurfaceOptions = SurfaceOptions::default();
        /// The liquid at the start.
        #[serde(rename = "fill")]
        fills: Vec<Fill> = Vec::new();
        /// Walls and obstacles.
        #[serde(rename = "solid")]
        solids: Vec<Solid> = Vec::new();
        /// Openings that liquid flows in through.
        #[serde(rename = "emitter")]
        emitters: Vec<Emitter> = Vec::new();
        /// Regions that remove the liquid which enters them.
        #[serde(rename = "sink")]
        sinks: Vec<Sink> = Vec::new();
        /// What is measured in every step. Each is a column of probes.csv.
        #[serde(rename = "probe")]
        probes: Vec<Probe> = Vec::new();
        /// What an importer approximated or skipped.
        #[serde(skip)]
        import_notes: Vec<String>;
        /// The last spacing that was chosen to give a number of particles.
        #[serde(skip)]
        chosen_spacing: Aside<Option<f64>>;
        /// The folder that its paths start from.
        #[serde(skip)]
        folder: Aside<PathBuf>;
        /// The last census of the scene or its copies. With meshes one takes a while, and the count is often asked for.
        #[serde(skip)]
        last_census: Aside<Arc<Mutex<Option<Arc<Census>>>>>;
    }
}

/// How many particles the fills come to. The first four fields are all that this depends on.
pub(crate) struct Census {
    pub(crate) spacing: f64,
    pub(crate) particle_volume: f64,
    pub(crate) fills: Vec<Fill>,
    pub(crate) solids: Vec<Solid>,
    /// The number of particles of each fill.
    pub(crate) counts: Vec<usize>,
    /// The rims of the fills that are crowded against a wall, if any is.
    pub(crate) crowded: Option<Vec<DVec3>>,
}

/// Half the thickness of a solid in 2D, in spacings.
const SOLID_DEPTH: f64 = 3.5;

impl Scene {
    /// The defaults. They are not valid until liquid is added.
    pub(crate) fn empty(spacing: f64) -> Self {
        Self { spacing, ..Self::defaults() }
    }

    pub(crate) fn is_flat(&self) -> bool {
        self.dimensions == 2
    }

    /// The distance between particles at rest density, in m.
    pub(crate) fn rest_spacing(&self) -> f64 {
        self.spacing * if self.is_flat() { self.particle_volume.sqrt() } else { self.particle_volume.cbrt() }
    }

    /// The rest spacing as the shaders take it. Surfaces measure all lengths by it.
    pub(crate) fn volume_spacing(&self) -> f32 {
        self.rest_spacing() as f32
    }

    /// The volume of a particle, in m^3. In 2D it is that of a slab one rest spacing thick.
    pub(crate) fn volume_per_particle(&self) -> f64 {
        self.particle_volume.powf(3.0 / f64::from(self.dimensions)) * self.spacing.powi(3)
    }

    /// The mass of a particle, in kg.
    pub(crate) fn particle_mass(&self) -> f64 {
        self.liquid.density * self.volume_per_particle()
    }

    /// What amounts such as mass and force are divided by to be reported: in 2D, they are per metre along z.
    pub(crate) fn reported_depth(&self) -> f64 {
        if self.is_flat() { self.rest_spacing() } else { 1.0 }
    }

    /// In 2D, gives the shapes their thickness, which follows the spacing.
    ///
    /// A scene in 2D is simulated as a slab one particle thick in the plane z = 0, by the shaders of 3D. Each shape is
    /// cut through its own middle, and the cut becomes a prism along z: one spacing thick for a fill, and for a solid
    /// so thick that its ends are out of the particles' reach. The scene keeps its shapes as they were written.
    pub(crate) fn flatten(&mut self) {
        let flat = |length: f64| (self.dimensions == 2).then_some(length);
        let (thin, thick) = (flat(0.5 * self.spacing), flat(SOLID_DEPTH * self.spacing));
        let slit = flat(self.rest_spacing());
        self.fills.iter_mut().for_each(|fill| fill.shape.half_depth = thin);
        self.solids.iter_mut().for_each(|solid| solid.shape.half_depth = thick);
        self.sinks.iter_mut().for_each(|sink| sink.shape.half_depth = thick);
        self.emitters.iter_mut().for_each(|emitter| emitter.depth = slit);
        if !self.is_flat() {
            return;
        }
        for probe in &mut self.probes {
            match &mut probe.quantity {
                Quantity::Pressure(point) => point.z = 0.0,
                Quantity::Height(place) => place.y = 0.0,
                Quantity::Force(_) => {}
            }
        }
    }

    /// The shapes of the fills, then of the solids, then of the sinks.
    pub(crate) fn shapes(&self) -> impl Iterator<Item = &Shape> {
        let (solids, sinks) =
            (self.solids.iter().map(|solid| &solid.shape), self.sinks.iter().map(|sink| &sink.shape));
        self.fills.iter().map(|fill| &fill.shape).chain(solids).chain(sinks)
    }

    /// Boxes around the places where liquid starts: the fills and the emitters.
    pub(crate) fn source_bounds(&self) -> impl Iterator<Item = (DVec3, DVec3)> {
        let fills = self.fills.iter().filter_map(|fill| fill.shape.placed().bounds());
        fills.chain(self.emitters.iter().map(|emitter| emitter.bounds(self.spacing)))
    }

    /// The lowest and highest corner of a box around the fills, the emitters and the solids that have an end.
    pub(crate) fn bounding_box(&self) -> (DVec3, DVec3) {
        let solids = self.solids.iter().filter_map(Solid::swept_bounds);
        around(self.source_bounds().chain(solids))
    }

    /// Gravity over time, in m/s^2.
    pub(crate) fn gravity_track(&self) -> Track<DVec3> {
        self.keyed_gravity.track()
    }

    pub(crate) fn set_gravity(&mut self, gravity: Keyed<DVec3>) {
        let stronger = |a: DVec3, b: DVec3| if b.length() > a.length() { b } else { a };
        self.gravity = gravity.track().values().reduce(stronger).unwrap_or_default();
        self.keyed_gravity = gravity;
    }

    /// Turns gravity, at all times.
    pub(crate) fn turn_gravity(&mut self, turn: impl Fn(DVec3) -> DVec3) {
        self.gravity = turn(self.gravity);
        match &mut self.keyed_gravity {
            Keyed::Steady(gravity) => *gravity = turn(*gravity),
            Keyed::Changing(keyframes) => {
                for Keyframe { content, .. } in &mut keyframes.0 {
                    content.value = turn(content.value);
                }
            }
        }
    }

    /// The axis that gravity first pulls against.
    pub(crate) fn up_by_gravity(&self) -> Option<Up> {
        Up::by_gravity(self.gravity_track().values())
    }

    pub(crate) fn has_color_keys(&self) -> bool {
        self.fills.iter().any(|fill| fill.color.is_some())
            || self.emitters.iter().any(|emitter| emitter.color.is_some())
    }

    /// Whether any liquid has a colour of its own, also from the vertices of a mesh.
    pub(crate) fn has_colors(&self) -> bool {
        let mut meshes = self.fills.iter().filter_map(|fill| fill.shape.surface());
        self.has_color_keys() || meshes.any(|surface| surface.mesh.attributes.colors().is_some())
    }

    pub(crate) fn has_no_slip(&self) -> bool {
        self.solids.iter().any(|solid| solid.no_slip)
    }

    pub(crate) fn has_mesh_tension(&self) -> bool {
        self.tension.model == Model::Mesh && self.liquid.surface_tension > 0.0
    }

    /// Whether a mesh is carried through time. Waves and the mesh's tension need one.
    pub(crate) fn is_tracked(&self) -> bool {
        self.surface.track || self.surface.waves.is_some() || self.has_mesh_tension()
    }

    /// Whether one solid may close in on another.
    pub(crate) fn can_close_gaps(&self) -> bool {
        self.solids.len() > 1 && self.solids.iter().any(Solid::moves)
    }

    pub(crate) fn has_free_solids(&self) -> bool {
        self.solids.iter().any(Solid::is_free)
    }

    /// Whether the solids are where those of `other` are, at all times.
    pub(crate) fn has_the_solids(&self, other: &[Solid]) -> bool {
        fn place(solid: &Solid) -> impl PartialEq {
            (&solid.shape, solid.container, &solid.motion, &solid.dynamics)
        }
        self.solids.iter().map(place).eq(other.iter().map(place))
    }
}

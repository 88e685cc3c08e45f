//! Scenes from a program's values, without TOML text.
//!
//! Begin with [`Scene::builder`]. Units are SI, and angles are in degrees. Whatever is not given has the default of the
//! scene format, and keys that have no method here can be [set](Scene::set) afterwards.
//!
//! No method checks its arguments. [`SceneBuilder::build`] checks the whole scene as if it came from a file, and its
//! errors name the keys of the format, such as `fill.0.sphere.radius`.
//!
//! ```
//! use meniscus::Scene;
//! use meniscus::build::{Fill, Liquid, Probe, Shape, Solid};
//!
//! let mut scene = Scene::builder(0.02)
//!     .duration(2.0)
//!     .liquid(Liquid::default().viscosity(1e-4))
//!     .fill(Fill::new(Shape::cuboid([0.0; 3], [0.4, 0.6, 0.4])))
//!     .solid(Solid::container(Shape::cuboid([0.0; 3], [1.2, 1.0, 0.4])))
//!     .solid(Solid::new(Shape::sphere([0.8, 0.0, 0.2], 0.1)))
//!     .probe(Probe::pressure("far wall", [1.2, 0.05, 0.2]))
//!     .build()?;
//! scene.set("solver.method", "iisph")?;
//! assert_eq!(scene.particle_count(), 20 * 30 * 20);
//! # Ok::<(), meniscus::Error>(())
//! ```

use std::path::Path;

use glam::DVec3;

use super::data::{self, Aside, Color, Geometry, Keyed, Opening, Quantity, Rotation, Scene};
use super::read::{checked, folder_of};
use crate::{Error, Result};

/// A scene under construction. Its fills, solids and the like are counted from 0, in the order in which they are added.
#[derive(Clone, Debug)]
#[must_use]
pub struct SceneBuilder(Scene);

impl SceneBuilder {
    pub(super) fn new(spacing: f64) -> Self {
        Self(Scene::empty(spacing))
    }

    /// Sets how long the scene lasts, in simulated seconds.
    pub fn duration(mut self, seconds: f64) -> Self {
        self.0.duration = seconds;
        self
    }

    /// Sets the acceleration of gravity, in m/s². If it pulls along -z, then z is up, and otherwise y.
    pub fn gravity(mut self, acceleration: [f64; 3]) -> Self {
        self.0.set_gravity(Keyed::Steady(acceleration.into()));
        self
    }

    /// Sets the pressure of the air, in Pa. Suction can take the liquid's pressure so far below it.
    pub fn atmosphere(mut self, pressure: f64) -> Self {
        self.0.atmosphere = pressure;
        self
    }

    /// Sets the properties of the liquid.
    pub fn liquid(mut self, liquid: Liquid) -> Self {
        self.0.liquid = liquid.0;
        self
    }

    /// Adds liquid at the start. Where fills overlap, the first one counts.
    pub fn fill(mut self, fill: Fill) -> Self {
        self.0.fills.push(fill.0);
        self
    }

    /// Adds a wall or an obstacle.
    pub fn solid(mut self, solid: Solid) -> Self {
        self.0.solids.push(solid.0);
        self
    }

    /// Adds an opening that liquid flows in through.
    pub fn emitter(mut self, emitter: Emitter) -> Self {
        self.0.emitters.push(emitter.0);
        self
    }

    /// Adds a region that removes liquid.
    pub fn sink(mut self, sink: Sink) -> Self {
        self.0.sinks.push(sink.0);
        self
    }

    /// Adds something to measure in every step.
    pub fn probe(mut self, probe: Probe) -> Self {
        self.0.probes.push(probe.0);
        self
    }

    /// Turns on spray and foam, with a factor on how much is thrown off. The usual amount is 1.
    pub fn spray(mut self, amount: f64) -> Self {
        self.0.spray = Some(data::Spray { amount, ..Default::default() });
        self
    }

    /// Checks the scene and reads its mesh files. It needs at least one fill or emitter.
    pub fn build(self) -> Result<Scene> {
        let mut scene = Scene { folder: Aside(folder_of(Path::new(""))), ..self.0 };
        scene.up = scene.up_by_gravity().unwrap_or_default();
        for emitter in &mut scene.emitters {
            emitter.scene_up = scene.up;
            emitter.reset_up();
        }
        checked(scene).map_err(|problem| Error::input(problem.to_string()))
    }
}

/// The properties of a liquid. The default is water without surface tension.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Liquid(data::Liquid);

impl Liquid {
    /// Sets the density at rest, in kg/m³.
    pub fn density(self, density: f64) -> Self {
        Self(data::Liquid { density, ..self.0 })
    }

    /// Sets the kinematic viscosity, in m²/s.
    pub fn viscosity(self, viscosity: f64) -> Self {
        Self(data::Liquid { viscosity, ..self.0 })
    }

    /// Sets the surface tension, in N/m. That of water is 0.072.
    pub fn surface_tension(self, surface_tension: f64) -> Self {
        Self(data::Liquid { surface_tension, ..self.0 })
    }
}

/// The shape of a fill, a solid or a sink. Lengths are in m.
#[derive(Clone, Debug)]
#[must_use]
pub struct Shape(data::Shape);

impl Shape {
    fn of(geometry: Geometry) -> Self {
        Self(data::Shape { geometry, ..Default::default() })
    }

    /// A box between its lowest and its highest corner.
    pub fn cuboid(min: [f64; 3], max: [f64; 3]) -> Self {
        Self::of(Geometry::Box(data::Cuboid { min: min.into(), max: max.into() }))
    }

    /// A ball.
    pub fn sphere(center: [f64; 3], radius: f64) -> Self {
        Self::of(Geometry::Sphere(data::Sphere { center: center.into(), radius }))
    }

    /// A cylinder between the centres of its flat ends.
    pub fn cylinder(start: [f64; 3], end: [f64; 3], radius: f64) -> Self {
        Self::of(Geometry::Cylinder(data::Cylinder { start: start.into(), end: end.into(), radius }))
    }

    /// All that lies behind the plane through `point`, whose `normal` points to the liquid. It cannot be filled.
    pub fn plane(point: [f64; 3], normal: [f64; 3]) -> Self {
        Self::of(Geometry::Plane(data::Plane { point: point.into(), normal: normal.into() }))
    }

    /// The triangles of an OBJ, STL, PLY, OFF, glTF or VTK file. `scale` turns the file's units into metres.
    ///
    /// A relative path starts from the folder that is current when the scene is built.
    pub fn mesh(file: impl AsRef<Path>, scale: f64) -> Self {
        Self::of(Geometry::Mesh(data::MeshFile::new(&file.as_ref().to_string_lossy(), DVec3::splat(scale))))
    }

    /// Sets how far the shape is moved, after any rotation. A second call replaces the first.
    pub fn translate(self, offset: [f64; 3]) -> Self {
        Self(data::Shape { translate: offset.into(), ..self.0 })
    }

    /// Sets how the shape is turned: right-handed about `axis`, through its centre, a plane's point or a mesh's origin.
    /// A second call replaces the first.
    pub fn rotate(self, axis: [f64; 3], degrees: f64) -> Self {
        let rotate = Rotation::AboutAxis(data::AxisAngle { axis: axis.into(), angle: degrees });
        Self(data::Shape { rotate, ..self.0 })
    }
}

/// Liquid at the start.
#[derive(Clone, Debug)]
#[must_use]
pub struct Fill(data::Fill);

impl Fill {
    /// Liquid at rest in `shape`, wherever the solids leave room for it.
    pub fn new(shape: Shape) -> Self {
        Self(data::Fill { shape: shape.0, ..Default::default() })
    }

    /// Sets the velocity that it starts with, in m/s.
    pub fn velocity(self, velocity: [f64; 3]) -> Self {
        Self(data::Fill { velocity: velocity.into(), ..self.0 })
    }

    /// Dyes it with red, green and blue from 0 to 1, in sRGB.
    pub fn color(self, color: [f64; 3]) -> Self {
        Self(data::Fill { color: Some(Color(color.into())), ..self.0 })
    }
}

/// A wall or an obstacle.
#[derive(Clone, Debug)]
#[must_use]
pub struct Solid(data::Solid);

impl Solid {
    /// An obstacle: the liquid stays outside `shape`.
    pub fn new(shape: Shape) -> Self {
        Self(data::Solid { shape: shape.0, ..Default::default() })
    }

    /// A container: the liquid stays inside `shape`.
    pub fn container(shape: Shape) -> Self {
        Self(data::Solid { container: true, ..Self::new(shape).0 })
    }

    /// A body that floats or sinks, of this density in kg/m³.
    pub fn free(shape: Shape, density: f64) -> Self {
        let dynamics = data::Dynamics { density: Some(density), ..Default::default() };
        Self(data::Solid { dynamics, ..Self::new(shape).0 })
    }
}

/// An opening that liquid flows in through.
#[derive(Clone, Debug)]
#[must_use]
pub struct Emitter(data::Emitter);

impl Emitter {
    fn of(position: [f64; 3], direction: [f64; 3], opening: Opening, speed: f64) -> Self {
        let (position, speed) = (Keyed::Steady(position.into()), Keyed::Steady(speed));
        Self(data::Emitter { position, direction: direction.into(), opening, speed, ..Default::default() })
    }

    /// A round opening centred on `position`. Its jet goes along `direction`, of any length, at `speed` in m/s.
    pub fn round(position: [f64; 3], direction: [f64; 3], radius: f64, speed: f64) -> Self {
        Self::of(position, direction, Opening::Round { radius }, speed)
    }

    /// The same with a rectangular opening, whose `size` is its width and its height.
    ///
    /// The height lies along the scene's up, or for a vertical jet along the other of y and z.
    pub fn rectangular(position: [f64; 3], direction: [f64; 3], size: [f64; 2], speed: f64) -> Self {
        let [width, height] = size;
        Self::of(position, direction, Opening::Rectangular { width, height, up: DVec3::ZERO }, speed)
    }

    /// Sets when the jet starts, in s.
    pub fn start(self, time: f64) -> Self {
        Self(data::Emitter { start: time, ..self.0 })
    }

    /// Sets when the jet stops, in s. By default it goes on for ever.
    pub fn stop(self, time: f64) -> Self {
        Self(data::Emitter { stop: Some(time), ..self.0 })
    }

    /// Dyes the jet with red, green and blue from 0 to 1, in sRGB.
    pub fn color(self, color: [f64; 3]) -> Self {
        Self(data::Emitter { color: Some(Color(color.into())), ..self.0 })
    }
}

/// A region that removes the liquid which enters it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sink(data::Sink);

impl Sink {
    /// Removes the liquid inside `shape`.
    pub fn new(shape: Shape) -> Self {
        Self(data::Sink { shape: shape.0, ..Default::default() })
    }

    /// Removes the liquid outside `shape`.
    pub fn outside(shape: Shape) -> Self {
        Self(data::Sink { outside: true, ..Self::new(shape).0 })
    }
}

/// Something to measure in every step. Its name must be unique in the scene.
#[derive(Clone, Debug)]
#[must_use]
pub struct Probe(data::Probe);

impl Probe {
    /// The pressure at `point`, in Pa.
    pub fn pressure(name: impl Into<String>, point: [f64; 3]) -> Self {
        Self(data::Probe { name: name.into(), quantity: Quantity::Pressure(point.into()), on: None })
    }

    /// The height of the liquid on a vertical line, in m. `place` is the line's x and z, or with z up its x and y.
    pub fn height(name: impl Into<String>, place: [f64; 2]) -> Self {
        Self(data::Probe { name: name.into(), quantity: Quantity::Height(place.into()), on: None })
    }

    /// The force of the liquid on the solid with the index `solid`, along a `direction` of any length, in N.
    pub fn force(name: impl Into<String>, solid: usize, direction: [f64; 3]) -> Self {
        let force = data::Force { solid: solid.try_into().unwrap_or(u32::MAX), direction: direction.into() };
        Self(data::Probe { name: name.into(), quantity: Quantity::Force(force), on: None })
    }

    /// Makes it move and turn with the solid that has the index `solid`.
    pub fn on(mut self, solid: usize) -> Self {
        self.0.on = Some(solid.try_into().unwrap_or(u32::MAX));
        self
    }
}

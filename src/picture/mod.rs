//! Pictures of a simulation, into memory or into a texture of your own.
//!
//! ```no_run
//! use meniscus::picture::{self, Renderer, Style};
//! # fn main() -> meniscus::Result<()> {
//! # let mut simulation = meniscus::Simulation::new(&meniscus::Gpu::new()?, &meniscus::Scene::load("dam-break")?)?;
//! let mut options = picture::Options::default();
//! options.style = Some(Style::Raycast);
//! Renderer::new(&options).picture(&mut simulation)?.save("dam-break.png")?;
//! # Ok(())
//! # }
//! ```

mod options;
mod setting;

use std::fmt;

pub(crate) use options::DEFAULT_SIZE;
pub use options::{Axis, Options};
pub use setting::Setting;

use crate::gpu::Recorder;
use crate::render::{Camera, Offscreen, Particles, Resolution, Stage, View};
pub use crate::render::{Field, Material, Picture, Style};
use crate::{Error, Result, Simulation};

/// Draws a simulation among its solids. The first picture compiles shaders and allocates memory, so keep it.
///
/// If the pictures show the scene's spray, the first one [starts it](Simulation::start_spray).
pub struct Renderer {
    /// They may be changed between two pictures.
    pub options: Options,
    canvas: Option<Canvas>,
}

/// What serves for as long as the simulation, its buffers, the size and the format stay the same.
struct Canvas {
    offscreen: Offscreen,
    stage: Stage,
    /// The view of the last picture.
    view: View,
    /// By this the simulation is known again.
    identity: wgpu::Buffer,
    made_for: (wgpu::Buffer, Resolution, wgpu::TextureFormat),
}

impl Renderer {
    /// A renderer that has not touched the GPU yet.
    pub fn new(options: &Options) -> Self {
        Self { options: options.clone(), canvas: None }
    }

    /// One that has already done all that can fail for lack of memory.
    pub(crate) fn ready_for(simulation: &mut Simulation, options: &Options) -> Result<Self> {
        let mut renderer = Self::new(options);
        renderer.load(simulation, Resolution::still(options.size()), Offscreen::FORMAT)?;
        Ok(renderer)
    }

    /// Draws a picture, and waits for it.
    pub fn picture(&mut self, simulation: &mut Simulation) -> Result<Picture> {
        let canvas = self.load(simulation, Resolution::still(self.options.size()), Offscreen::FORMAT)?;
        canvas.offscreen.render(&canvas.view, Particles::Moved)
    }

    /// Submits a picture that fills `target`, whose size counts in place of that in the options. Only the styles
    /// [`Style::Raycast`] and [`Style::Mesh`] wait for the GPU.
    ///
    /// The texture is a render attachment on the simulation's device, such as a window's, with one sample. Its format
    /// is RGBA or BGRA of 8 bits, sRGB or not, `Rgb10a2Unorm` or `Rgba16Float`.
    pub fn draw(&mut self, simulation: &mut Simulation, target: &wgpu::Texture) -> Result<()> {
        use wgpu::TextureFormat::{Bgra8Unorm, Rgb10a2Unorm, Rgba8Unorm, Rgba16Float};
        let format = target.format();
        let complaint = if !target.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT) {
            "it is no render attachment".into()
        } else if target.dimension() != wgpu::TextureDimension::D2 || target.sample_count() != 1 {
            "it needs two dimensions and one sample".into()
        } else if !matches!(format.remove_srgb_suffix(), Rgba8Unorm | Bgra8Unorm | Rgb10a2Unorm | Rgba16Float)
        {
            format!("its format is {format:?}")
        } else {
            let view = target.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(wgpu::TextureViewDimension::D2),
                mip_level_count: Some(1),
                array_layer_count: Some(1),
                ..Default::default()
            });
            let resolution = Resolution { size: [target.width(), target.height()], render_scale: 1.0 };
            let canvas = self.load(simulation, resolution, format)?;
            return canvas.offscreen.draw(&canvas.view, Particles::Moved, &view);
        };
        Err(Error::input(format!("cannot draw into this texture: {complaint}")))
    }

    /// The camera of the last picture, for drawing over it: the columns of the matrix from the scene's metres to
    /// wgpu's clip space. Depth runs from 0 at one spacing from the eye to 1 at infinity.
    pub fn clip_from_world(&self) -> Option<[[f32; 4]; 4]> {
        let Canvas { stage, view, made_for: (_, resolution, _), .. } = self.canvas.as_ref()?;
        let aspect = resolution.size[0] as f32 / resolution.size[1] as f32;
        let camera = view.camera.unwrap_or_else(|| Camera::framing(stage, aspect));
        Some(camera.clip_from_world(aspect, stage.spacing).to_cols_array_2d())
    }

    /// Makes the canvas show `simulation` as it is now.
    fn load(
        &mut self,
        simulation: &mut Simulation,
        resolution: Resolution,
        format: wgpu::TextureFormat,
    ) -> Result<&mut Canvas> {
        self.options.check()?;
        let (gpu, identity, particles) =
            (simulation.gpu().clone(), simulation.identity(), simulation.buffers());
        let made_for = (particles.positions.raw().clone(), resolution, format);
        let canvas = match self.canvas.take().filter(|canvas| canvas.identity == identity) {
            Some(canvas) if canvas.made_for == made_for => canvas,
            last => {
                // A simulation keeps its stage, so that the camera stays where it is when solids are moved.
                let stage = last.map_or_else(|| Stage::of_scene(simulation.scene()), |canvas| canvas.stage);
                let offscreen = Offscreen::with_format(&gpu, &particles, &stage, resolution, format)?;
                Canvas { offscreen, stage, view: View::default(), identity, made_for }
            }
        };
        let canvas = self.canvas.insert(canvas);
        canvas.view = self.options.view(&canvas.stage, resolution.size);
        let (renderer, view) = (&mut canvas.offscreen.renderer, &canvas.view);
        if view.shows_spray() && !renderer.has_spray() {
            renderer.show_spray(simulation.spray_buffers()?)?;
        }
        if view.style == Style::Mesh {
            let is_tracked_by = |method| method == simulation.scene().surface.method;
            renderer.tracked = if view.method.is_none_or(is_tracked_by) {
                simulation.tracked_triangles(false)?
            } else {
                None
            };
        }
        if self.options.show_shapes() {
            let mut recorder = Recorder::new(&gpu);
            simulation.report_shapes(&mut recorder)?;
            recorder.submit();
        }
        renderer.follow_solids(simulation.scene());
        renderer.follow_bodies(simulation.bodies());
        renderer.time = simulation.time();
        Ok(canvas)
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Renderer").field("options", &self.options).finish_non_exhaustive()
    }
}

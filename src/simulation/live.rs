//! Following a scene that is edited while it runs, and the pointer.

use super::{Simulation, Step, features};
use crate::control::Phase;
use crate::flow::Flow;
use crate::scene::Keyed;
use crate::scene::calibration;
use crate::solver::{Parameters, PointerForce, PointerRay};
use crate::{Result, Scene};

impl Simulation {
    /// Carries on under the settings of `scene`, and returns true. If it differs in something that the particles
    /// were made or stored by, nothing changes, and the result is false.
    pub(crate) fn update(&mut self, scene: &Scene) -> bool {
        self.can_follow(scene) && self.follow(scene).is_ok()
    }

    fn can_follow(&self, scene: &Scene) -> bool {
        let old = &self.scene;
        (old.spacing, old.particle_volume, old.liquid.density, old.solver.sort)
            == (scene.spacing, scene.particle_volume, scene.liquid.density, scene.solver.sort)
            && (old.dimensions, old.up, old.solver.kernel, old.solver.support)
                == (scene.dimensions, scene.up, scene.solver.kernel, scene.solver.support)
            && self.spray_can_follow(scene)
            && old.is_tracked() == scene.is_tracked()
            && (old.surface == scene.surface || !old.is_tracked())
            && old.has_color_keys() == scene.has_color_keys()
            && (old.atmosphere > 0.0) == (scene.atmosphere > 0.0)
            && old.fills == scene.fills
            && old.has_the_solids(&scene.solids)
            && old.sinks == scene.sinks
            && old
                .emitters
                .iter()
                .map(|emitter| emitter.opening)
                .eq(scene.emitters.iter().map(|emitter| emitter.opening))
    }

    pub(super) fn follow(&mut self, scene: &Scene) -> Result<()> {
        let old = &self.scene;
        let passes =
            |scene: &Scene| (scene.solver.method, Step::density_pass_switches(scene), scene.has_no_slip());
        let changes_density_pass = passes(old) != passes(scene);
        // Steady gravity is only a parameter, and needs no pass.
        let gravity_keyframes = |scene: &Scene| {
            Some(scene.keyed_gravity.clone()).filter(|gravity| matches!(gravity, Keyed::Changing(_)))
        };
        let changes_flow = Flow::is_needed(old) || Flow::is_needed(scene);
        let changes_passes = changes_density_pass
            || changes_flow
            || old.liquid.diffusivity != scene.liquid.diffusivity
            || gravity_keyframes(old) != gravity_keyframes(scene)
            || !calibration::has_the_tension(old, scene);
        // A solve that is under way needs the passes that began it.
        if changes_passes {
            self.finish_step()?;
        }
        let tick = self.parameters.seconds_per_tick;
        match &mut self.features.flow {
            Some(flow) if changes_flow => flow.update(&self.gpu, scene, tick)?,
            Some(_) => {}
            none => *none = Flow::new(&self.gpu, scene, self.progress.particle_count, tick)?,
        }
        for (buffers, attribute) in self.state.attributes.iter_mut().zip(features::attributes(scene)) {
            buffers.attribute = attribute;
        }
        if changes_passes {
            self.step = None;
        }
        if changes_density_pass {
            self.enter(Phase::Densities);
        }
        self.parameters = Parameters::new(scene, 0.0).0.following(&self.parameters);
        self.write_parameters();
        self.features.watch.update(&self.gpu, scene, tick);
        self.features.boundary.write(&self.gpu, &scene.solids);
        if let Some(spray) = &self.features.spray {
            spray.update(&self.gpu, scene);
        }
        self.scene = scene.clone();
        Ok(())
    }

    pub(crate) fn stop_profiling(&mut self) {
        self.profiler = None;
    }

    /// Grips the liquid, or lets go. The first call compiles a shader, so make one with `None` while loading.
    pub(crate) fn set_pointer(&mut self, pointer: Option<PointerRay>) -> Result<()> {
        if self.features.pointer.is_none() {
            self.features.pointer = Some(PointerForce::new(&self.gpu)?);
            self.make_step()?;
        }
        if let Some(force) = &mut self.features.pointer {
            force.set(&self.gpu, pointer, self.scene.gravity.length() as f32);
        }
        self.write_parameters();
        Ok(())
    }

    pub(super) fn write_parameters(&mut self) {
        let pointer_speed = self.features.pointer.as_ref().map_or(0.0, PointerForce::top_speed);
        self.parameter_buffer.write(&self.gpu, &[self.parameters.driven_at(pointer_speed)]);
    }
}

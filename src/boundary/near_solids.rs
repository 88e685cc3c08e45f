//! Which solids are near each place, so that a particle pays only for those. See `boundary/near_solids.wesl`.

use crate::control::Phase;
use crate::feature::{Feature, Liquid, Schedule, Stage};
use crate::gpu::{Bindings, Buffer, Gpu, Switch, shaders};
use crate::scene::MAX_SOLIDS;
use crate::{Result, Scene};

/// Along each axis. WGSL twin: `boundary/near_solids.wesl`.
const SLABS: usize = 128;
/// A vector has a bit for each of 128 solids.
const VECTORS: usize = 3 * SLABS * MAX_SOLIDS / 128;
/// So few solids cost less to go through than to look up.
const FEW_SOLIDS: usize = 4;

/// The switch `many` also tells shaders that a solid may be free.
fn has_many(scene: &Scene) -> bool {
    scene.solids.len() > FEW_SOLIDS || scene.has_free_solids()
}

/// Until the slabs are first marked, every solid is near everything.
pub(super) fn bindings(gpu: &Gpu, scene: &Scene) -> Result<Bindings> {
    if !has_many(scene) {
        return Ok(Bindings::new());
    }
    let slabs = Buffer::from_slice(gpu, "the solids in each slab", &[[u32::MAX; 4]; VECTORS])?;
    Ok(Bindings::new().with("slabs", &slabs).with("marked_slabs", &slabs).with_switch(Switch::MANY))
}

pub(crate) struct NearSolids;

impl Feature for NearSolids {
    fn name(&self) -> &'static str {
        "near solids"
    }

    fn schedule(&self, liquid: &Liquid, schedule: &mut Schedule) -> Result<()> {
        if has_many(liquid.scene) {
            // It follows from the poses alone, and needs no gate.
            let bindings = liquid.during(Phase::Advect);
            let mark = liquid.gpu.pass(shaders::boundary::MARK_SLABS, &bindings, VECTORS as u32)?;
            schedule.add(Stage::BeforeAdvection, "walls", [mark]);
        }
        Ok(())
    }
}

//! The one list of what may join a step, and of what particles may carry.

use super::tracking::Tracking;
use crate::Scene;
use crate::bodies::Bodies;
use crate::boundary::{Boundary, NearSolids};
use crate::dye::{self, Diffusion};
use crate::feature::Feature;
use crate::flow::Flow;
use crate::particles::Attribute;
use crate::probe::Probes;
use crate::solver::{self, PointerForce};
use crate::spray::Spray;
use crate::tension::SurfaceTension;
use crate::viscosity::ImplicitViscosity;
use crate::watch::Watch;

pub(super) fn attributes(scene: &Scene) -> Vec<Attribute> {
    [dye::attribute(scene), solver::aeration(scene)].into_iter().flatten().collect()
}

pub(super) struct Features {
    pub(super) tension: SurfaceTension,
    pub(super) tracking: Option<Tracking>,
    pub(super) boundary: Boundary,
    pub(super) bodies: Option<Bodies>,
    near_solids: NearSolids,
    pub(super) pointer: Option<PointerForce>,
    pub(super) watch: Watch,
    pub(super) probes: Option<Probes>,
    pub(super) flow: Option<Flow>,
    viscosity: ImplicitViscosity,
    diffusion: Diffusion,
    pub(super) spray: Option<Spray>,
}

impl Features {
    /// Those that are left out are started on request.
    pub(super) fn new(boundary: Boundary, bodies: Option<Bodies>, watch: Watch, flow: Option<Flow>) -> Self {
        Self {
            tension: SurfaceTension::default(),
            tracking: None,
            boundary,
            bodies,
            near_solids: NearSolids,
            pointer: None,
            watch,
            probes: None,
            flow,
            viscosity: ImplicitViscosity,
            diffusion: Diffusion,
            spray: None,
        }
    }

    /// In the order in which they run within a stage. Emitters make room once all other forces are known, add
    /// their drag to that of the walls, and remove particles once the probes have read the forces on them.
    /// Solids move, scripted ones first, before they are looked up and particles escape from between them.
    pub(super) fn each(&mut self) -> impl Iterator<Item = &mut dyn Feature> {
        fn optional(feature: &mut Option<impl Feature>) -> Option<&mut dyn Feature> {
            feature.as_mut().map(|feature| feature as &mut dyn Feature)
        }
        let all: [Option<&mut dyn Feature>; _] = [
            Some(&mut self.tension),
            optional(&mut self.tracking),
            Some(&mut self.diffusion),
            Some(&mut self.boundary),
            optional(&mut self.bodies),
            Some(&mut self.near_solids),
            optional(&mut self.pointer),
            Some(&mut self.watch),
            optional(&mut self.probes),
            Some(&mut self.viscosity),
            optional(&mut self.flow),
            optional(&mut self.spray),
        ];
        all.into_iter().flatten()
    }
}

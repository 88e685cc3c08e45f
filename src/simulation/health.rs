//! What a simulation knows of its own faults.

use super::{Simulation, most_neighbors};
use crate::bodies::Bodies;
use crate::control::Phase;
use crate::neighbors::NeighborLists;
use crate::watch::{Case, Warning};
use crate::{Error, Result};

impl Simulation {
    /// What has gone wrong so far without stopping the simulation: liquid that is compressed, has lost volume, has
    /// gained energy or is in a wall. Each message has the time, the place and the likely cause. A sound run has none.
    pub fn warnings(&self) -> Vec<String> {
        self.detailed_warnings().into_iter().map(|warning| warning.message).collect()
    }

    pub(crate) fn detailed_warnings(&self) -> Vec<Warning> {
        self.case().warnings()
    }

    /// The messages of those whose kinds are not yet among the `told`, which they are added to.
    pub(crate) fn new_warnings(&self, told: &mut Vec<&'static str>) -> Vec<String> {
        let mut warnings = self.detailed_warnings();
        warnings.retain(|warning| !told.contains(&warning.kind));
        told.extend(warnings.iter().map(|warning| warning.kind));
        warnings.into_iter().map(|warning| warning.message).collect()
    }

    /// Leaves the step to the limits of the solvers' papers.
    pub(crate) fn switch_off_safeguards(&mut self) {
        (self.parameters.pressure_length, self.parameters.most_retakes) = (f32::MAX, 0);
        self.write_parameters();
    }

    /// Fails if the simulation has blown up.
    pub(super) fn check(&self) -> Result<()> {
        if let Some(solid) = self.features.bodies.as_ref().and_then(Bodies::blown_up) {
            let help = "check its `mass`, `inertia` and `center_of_mass`";
            return Err(Error::unstable(format!(
                "the motion of `solid.{solid}` has blown up\n  help: {help}"
            )));
        }
        if !self.progress.is_in(Phase::BlownUp) {
            return Ok(());
        }
        let crowd = NeighborLists::neighbors_in(self.progress.longest_list);
        Err(self.case().blow_up(self.time, Some(crowd).filter(|&crowd| crowd > most_neighbors(&self.scene))))
    }

    fn case(&self) -> Case<'_> {
        let Self { scene, parameters, progress, features, .. } = self;
        Case {
            scene,
            seconds_per_tick: parameters.seconds_per_tick,
            progress,
            health: &features.watch.health,
            ledger: self.ledger(),
        }
    }
}

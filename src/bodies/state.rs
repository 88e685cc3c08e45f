//! Where the free bodies are, and all else of them that outlives a step.

use glam::{Quat, Vec3, Vec4};

use super::MOST_CONTACTS;
use super::constants::Constants;
use crate::gpu::shader_struct;
use crate::io::checkpoint::{Sections, damaged};
use crate::scene::{Body, Freedoms, Solid};
use crate::{Result, Scene};

shader_struct! {
    /// Checkpoints hold it byte for byte. WGSL twin: `bodies/types.wesl`.
    pub(super) struct State {
        /// A unit quaternion, from the solid's own frame to the scene's.
        rotation: Vec4,
        /// In m.
        origin: Vec3,
        /// How many there are.
        kept_contacts: u32,
        /// Of the origin, in m/s.
        velocity: Vec3,
        _padding: u32,
        /// In radians per second.
        angular_velocity: Vec3,
        _end_padding: u32,
    }
}

shader_struct! {
    /// Checkpoints hold it byte for byte. WGSL twin: `bodies/contacts.wesl`.
    pub(super) struct KeptContact {
        /// Over the mass of a particle, in m/s^2.
        force: Vec3,
        key: u32,
    }
}

impl State {
    pub(super) fn at_the_start(scene: &Scene, solid: &Solid, constants: &Constants) -> Self {
        let placed = solid.shape.placed();
        let [velocity, angular_velocity] = Freedoms::of(scene, solid).at_the_start(solid);
        Self {
            rotation: placed.rotation.as_quat().into(),
            origin: (placed.center - placed.rotation * constants.to_center.as_dvec3()).as_vec3(),
            velocity: velocity.as_vec3(),
            angular_velocity: angular_velocity.as_vec3(),
            ..Self::default()
        }
    }

    pub(super) fn is_finite(&self) -> bool {
        self.rotation.is_finite()
            && [self.origin, self.velocity, self.angular_velocity].into_iter().all(Vec3::is_finite)
    }

    pub(super) fn body(&self, index: usize, solid: &Solid, constants: &Constants) -> Body {
        let rotation = Quat::from_vec4(self.rotation).as_dquat().normalize();
        let (arm, spin) =
            (rotation * constants.to_center_of_mass.as_dvec3(), self.angular_velocity.as_dvec3());
        let turn = rotation * solid.shape.placed().rotation.inverse();
        Body {
            solid: index,
            position: (self.origin.as_dvec3() + arm).into(),
            rotation: (turn * solid.shape.rotate.quaternion()).to_array(),
            velocity: (self.velocity.as_dvec3() + spin.cross(arm)).into(),
            angular_velocity: spin.into(),
        }
    }
}

/// The bodies of a checkpoint.
pub(crate) struct SavedBodies {
    /// One for each solid.
    pub(super) states: Vec<State>,
    /// [`MOST_CONTACTS`] for each solid.
    pub(super) contacts: Vec<KeptContact>,
}

impl SavedBodies {
    /// Only the contacts that are in use are written.
    pub(super) fn put(&self, sections: &mut Sections) {
        let slots = self.contacts.chunks(MOST_CONTACTS as usize).zip(&self.states);
        let used = slots.flat_map(|(contacts, state)| contacts.iter().take(state.kept_contacts as usize));
        sections.put_array("bodies", &self.states);
        sections.put_array("body contacts", &used.copied().collect::<Vec<_>>());
    }

    /// There are none if `scene` has no free solid.
    pub(crate) fn read(scene: &Scene, sections: &Sections) -> Result<Option<Self>> {
        if !scene.has_free_solids() {
            return Ok(None);
        }
        let (states, used): (Vec<State>, Vec<KeptContact>) =
            (sections.array("bodies")?, sections.array("body contacts")?);
        let is_sound = |state: &State| {
            Quat::from_vec4(state.rotation).is_normalized()
                && state.is_finite()
                && state.kept_contacts <= MOST_CONTACTS
        };
        let fits = states.len() == scene.solids.len()
            && states.iter().all(is_sound)
            && states.iter().map(|state| state.kept_contacts as usize).sum::<usize>() == used.len()
            && used.iter().all(|contact| contact.force.is_finite());
        if !fits {
            return Err(damaged("its bodies are not those of the scene"));
        }
        let (mut used, mut contacts) = (used.into_iter(), Vec::new());
        for (count, state) in (1..).zip(&states) {
            contacts.extend(used.by_ref().take(state.kept_contacts as usize));
            contacts.resize(count * MOST_CONTACTS as usize, KeptContact::default());
        }
        Ok(Some(Self { states, contacts }))
    }
}

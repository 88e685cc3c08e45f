//! Writing the solids as meshes.

use std::path::Path;

use crate::io::mesh;
use crate::scene::{Placed, triangles_of};
use crate::{Result, Scene};

/// Writes the solids that move at their `poses`, and with the first frame those that do not.
pub(super) fn write(folder: &Path, scene: &Scene, frame: u64, poses: &[Placed]) -> Result<()> {
    for (index, solid) in scene.solids.iter().enumerate() {
        let moves = solid.moves();
        if moves || frame == 0 {
            mesh::write(
                &folder.join(file_name(index, moves.then_some(frame))),
                &triangles_of(scene, solid, poses[index]),
            )?;
        }
    }
    Ok(())
}

fn file_name(solid: usize, frame: Option<u64>) -> String {
    frame.map_or_else(|| format!("solid{solid}.ply"), |frame| format!("solid{solid}_{frame:04}.ply"))
}

/// Whether [`write`] makes files of this name.
pub(super) fn is_file_name(name: &str) -> bool {
    let Some(numbers) = name.strip_prefix("solid").and_then(|rest| rest.strip_suffix(".ply")) else {
        return false;
    };
    let (solid, frame) = numbers.split_once('_').unwrap_or((numbers, ""));
    solid.parse().is_ok_and(|solid| file_name(solid, frame.parse().ok()) == name)
}

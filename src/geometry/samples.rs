//! Meshes for tests.

use glam::Vec3;

use crate::Scene;
use crate::geometry::TriangleMesh;
use crate::io::mesh;
use crate::scene::triangles_of;

/// The triangles of a primitive, such as `sphere = { ... }`.
pub(crate) fn mesh_of(shape: &str) -> TriangleMesh {
    let fill = "fill = [{ box = { min = [1000, 0, 0], max = [1001, 1, 1] } }]";
    let scene = Scene::from_toml(&format!("spacing = 1\n{fill}\nsolid = [{{ {shape} }}]")).unwrap();
    triangles_of(&scene, &scene.solids[0], scene.solids[0].shape.placed())
}

pub(crate) fn joined(parts: &[TriangleMesh]) -> TriangleMesh {
    let mut all = TriangleMesh::default();
    for part in parts {
        all.triangles.extend(
            part.triangles.iter().map(|corners| corners.map(|corner| corner + all.positions.len() as u32)),
        );
        all.positions.extend(&part.positions);
    }
    all
}

/// `mesh` without the triangles whose corners are all in a `hole`.
pub(crate) fn without(mut mesh: TriangleMesh, hole: impl Fn(Vec3) -> bool) -> TriangleMesh {
    mesh.triangles.retain(|corners| !corners.iter().all(|&corner| hole(mesh.positions[corner as usize])));
    mesh
}

/// The same surface as a careless exporter might write it: no vertex shared, triangles wound at random, some
/// twice.
pub(crate) fn mangled(mesh: &TriangleMesh) -> TriangleMesh {
    let mut random = fastrand::Rng::with_seed(1);
    let loose = |corners: &[u32; 3]| {
        let positions = corners.map(|corner| mesh.positions[corner as usize]).into();
        TriangleMesh::new(
            positions,
            [[0, 1, 2], [2, 1, 0], [1, 2, 0]][random.usize(..2)..][..random.usize(1..3)].into(),
        )
    };
    joined(&mesh.triangles.iter().map(loose).collect::<Vec<_>>())
}

/// Mesh files that last as long as this does.
pub(crate) struct Shelf(pub(crate) tempfile::TempDir);

impl Shelf {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Stores `mesh`, and returns it as a scene's shape.
    pub(crate) fn put(&self, mesh: &TriangleMesh) -> String {
        let path = self.0.path().join(format!("{}.ply", self.0.path().read_dir().unwrap().count()));
        mesh::write(&path, mesh).unwrap();
        format!("mesh = {{ file = '{}' }}", path.display())
    }
}

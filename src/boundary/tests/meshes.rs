use super::*;
use crate::geometry::TriangleMesh;
use crate::geometry::samples::{Shelf, mangled, mesh_of};
use crate::scene::sampling;

#[test]
fn flush_liquid_has_its_rest_density_in_a_mesh_tank_that_is_open_turned_or_a_slot() {
    let shelf = Shelf::new();
    for (size, rotate) in
        [("[8, 8, 8]", "[0, 0, 0]"), ("[8, 8, 8]", "[20, 30, 40]"), ("[8, 1, 8]", "[0, 0, 0]")]
    {
        let tank = format!("box = {{ min = [0, 0, 0], max = {size} }}, rotate = {rotate}");
        let flush = sampling::initial_particles(
            &Scene::from_toml(&format!("spacing = 1\nfill = [{{ {tank} }}]")).unwrap(),
        )
        .unwrap();
        let expected = densities(&format!("{{ {tank}, container = true }}"), &flush.positions);
        let closed = mesh_of(&tank);
        // Without half of the first face, the tank is only its walls.
        let torn = TriangleMesh::new(closed.positions.clone(), closed.triangles[1..].into());
        let on_face = |position: Vec3| {
            let [a, b, c] = closed.triangles[0].map(|corner| closed.positions[corner as usize]);
            (position - a).dot((b - a).cross(c - a).normalize()).abs() < 1.0
        };
        for (mesh, is_torn) in [(mangled(&closed), false), (torn, true)] {
            let found = densities(&format!("{{ {}, container = true }}", shelf.put(&mesh)), &flush.positions);
            let errors = flush.positions.iter().zip(found.iter().zip(&expected));
            let errors = errors
                .filter(|&(&position, _)| !(is_torn && on_face(position)))
                .map(|(_, (found, expected))| (found - expected).abs());
            let worst = errors.fold(0.0, f32::max);
            assert!(worst < 0.01, "{tank}, torn {is_torn}: {worst}");
        }
    }
}

#[test]
fn a_curved_mesh_has_the_share_of_its_primitive() {
    let (shelf, mut random) = (Shelf::new(), fastrand::Rng::with_seed(1));
    let ball = "sphere = { center = [6, 6, 6], radius = 4 }";
    let mesh = shelf.put(&mesh_of(ball));
    for (container, side) in [(false, 1.0), (true, -1.0)] {
        let mut direction = || (Vec3::from([(); 3].map(|()| random.f32())) - 0.5).normalize();
        let positions: Vec<_> =
            (0..200).map(|index| 6.0 + direction() * (4.0 + side * (0.4 + 0.004 * index as f32))).collect();
        let [found, expected] = [&mesh, ball]
            .map(|shape| densities(&format!("{{ {shape}, container = {container} }}"), &positions));
        let errors: Vec<_> = found.iter().zip(expected).map(|(found, expected)| found - expected).collect();
        let (mean, worst) = (
            errors[..50].iter().sum::<f32>() / 50.0,
            errors.iter().fold(0.0, |worst, error| error.abs().max(worst)),
        );
        // The share falls by about one per spacing, so these are also errors in the wall's place.
        assert!(mean.abs() < 0.01 && worst < 0.03, "container {container}: {mean}, at worst {worst}");
    }
}

#[test]
fn a_sheet_is_felt_on_both_sides_and_not_beyond_its_rim() {
    let shelf = Shelf::new();
    let sheet = mesh_of("box = { min = [0, -1, 0], max = [900, 0, 9] }");
    let top = TriangleMesh::new(sheet.positions, sheet.triangles[6..8].into());
    let places = [
        [3.0, 0.5, 4.0],
        [700.3, -0.5, 4.2],
        [-1.0, 0.0, 4.0],
        [9.0, 0.1, 10.0],
        [20.0, 1.0, 4.0],
        [40.0, 99.0, 4.0],
    ];
    let found = densities(&format!("{{ {} }}", shelf.put(&top)), &places.map(Vec3::from));
    // A lone particle feels only its own image.
    let flat = spline(1.0);
    for (density, expected) in found.into_iter().zip([flat, flat, 0.0, 0.0, 0.0, 0.0]) {
        assert!((f64::from(density) - spline(0.0) - expected).abs() < 0.003, "{density} for {expected}");
    }
}

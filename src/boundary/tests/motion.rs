use glam::Quat;

use super::*;
use crate::boundary::GpuSolid;
use crate::control::Progress;
use crate::keyframes::ticks;
use crate::solver::Parameters;

#[test]
fn poses_and_velocities_on_the_gpu_are_those_of_the_host_even_after_a_day() {
    let scene = scene(
        "{ sphere = { center = [30, 0, 0], radius = 1 } },
         { box = { min = [20, 1, 2], max = [23, 3, 3] }, rotate = [10, 20, 30], pivot = [19, 0, 1],
           spin = { axis = [1, 2, 3], speed = -217 },
           oscillate = { translate = [1, 0, 2], rotate = [10, 0, 25], period = 0.7, phase = 400 },
           keyframes = [{ time = 1 }, { time = 2, translate = [0, 3, 0], rotate = [500, 40, -70] },
                        { time = 86400, rotate = { axis = [0, 1, 1], angle = 30 } }, { time = 86401, translate = [5, 0, 0] }] }",
    );
    let (gpu, (parameters, _)) = (Gpu::for_tests(), Parameters::new(&scene, 0.0));
    let boundary = Boundary::new(&gpu, &scene, parameters.seconds_per_tick, spline).unwrap();
    let scratch = Buffer::<glam::Vec4>::zeroed(&gpu, "positions", 1).unwrap();
    let progress = Buffer::<Progress>::zeroed(&gpu, "progress", 1).unwrap();
    let bindings = (boundary.bindings.with("progress", &progress).with("positions", &scratch))
        .with("wall_rates", &Buffer::<f32>::zeroed(&gpu, "wall rates", 1).unwrap())
        .with("parameters", &Buffer::from_value(&gpu, "parameters", parameters).unwrap());
    let passes = boundary.motion_passes(&gpu, &bindings, 1).unwrap().unwrap();
    for time in [0.0, 0.3, 1.6, 77.7, 86400.4, 90000.0] {
        let mut now = Progress::new(0, 1.0, 0.0);
        now.clock = ticks(time, parameters.seconds_per_tick);
        progress.write(&gpu, &[now]);
        let mut recorder = Recorder::new(&gpu);
        recorder.run(&passes.drive);
        recorder.submit();

        let found = bindings.read::<GpuSolid>(&gpu, "solids")[1];
        let [before, at, after] = [-1e-4, 0.0, 1e-4].map(|offset| scene.solids[1].placed_at(time + offset));
        let rotation = Quat::from_vec4(found.world_from_solid);
        for arm in DVec3::AXES {
            let offset = rotation * arm.as_vec3();
            assert!(
                (found.center + offset).as_dvec3().distance(at.center + at.rotation * arm) < 1e-3,
                "{time}"
            );
            let velocity =
                (after.center + after.rotation * arm - before.center - before.rotation * arm) / 2e-4;
            assert!(
                (found.velocity + found.angular_velocity.cross(offset)).as_dvec3().distance(velocity) < 1e-2,
                "{time}"
            );
        }
    }
}

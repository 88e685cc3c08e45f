//! Bodies against other solids.

use super::*;

fn dry(solids: &str) -> Simulation {
    simulate(&format!("{A_DROP}\nsolid = [{}, {solids}]", tank(dvec3(4.0, 2.0, 1.0))))
}

/// The furthest that any of five stacked boxes has moved after 5 s, in spacings.
fn sag_of_stack(liquid: &str) -> f64 {
    let boxes = (0..5).map(|level| {
        let center = dvec3(0.16, 0.05 + 0.1 * f64::from(level), 0.16);
        format!("{{ {}, density = 2000 }}", cuboid(center, DVec3::splat(0.1)))
    });
    let solids = Vec::from_iter([tank(dvec3(0.32, 1.0, 0.32))].into_iter().chain(boxes)).join(", ");
    let mut simulation = simulate(&format!("{liquid}\nsolid = [{solids}]"));
    let start = simulation.bodies();
    simulation.advance_to(5.0).unwrap();
    let shifts = simulation.bodies().into_iter().zip(start).map(|(a, b)| position(&a).distance(position(&b)));
    shifts.fold(0.0, f64::max) / 0.02
}

#[test]
fn five_boxes_stay_stacked() {
    expect_below("a dry stack: shift in spacings", sag_of_stack(A_DROP), 0.1);
}

#[test]
#[ignore = "long; run by `make validate`"]
fn five_boxes_stay_stacked_under_water() {
    let water = "spacing = 0.02\nfill = [{ box = { min = [0, 0, 0], max = [0.32, 0.56, 0.32] } }]";
    expect_below("a stack under water: shift in spacings", sag_of_stack(water), 0.1);
}

#[test]
fn friction_stops_a_box_and_sets_a_ball_rolling_as_in_the_textbook() {
    let mut simulation = dry(&format!(
        "{{ {}, density = 500, velocity = [2, 0, 0] }},
         {{ sphere = {{ center = [0.5, 0.1, 0.7], radius = 0.1 }}, density = 500, velocity = [2, 0, 0] }}",
        cuboid(dvec3(0.5, 0.05, 0.3), dvec3(0.2, 0.1, 0.2))
    ));
    simulation.advance_to(0.8).unwrap();
    let [block, ball] = simulation.bodies()[..] else { panic!("two bodies") };
    let way = 4.0 / (2.0 * 0.5 * GRAVITY);
    expect_below("a sliding box: error of its way", (position(&block).x - 0.5) / way - 1.0, 0.02);
    expect_below("  its speed, m/s", velocity(&block).length(), 1e-4);
    expect_below("a rolling ball: error of its speed", velocity(&ball).x / (2.0 * 5.0 / 7.0) - 1.0, 0.01);
    expect_below("  its slip, m/s", velocity(&ball).x + 0.1 * spin(&ball).z, 1e-3);
}

#[test]
fn a_ball_bounces_by_its_restitution() {
    let mut simulation =
        dry("{ sphere = { center = [1, 1.1, 0.5], radius = 0.1 }, density = 500, restitution = 0.7 }");
    let top = follow(&mut simulation, 0.6, 0.9, 30).iter().map(|at| position(&at.1).y).fold(0.0, f64::max);
    expect_below("a bounce: error of its height, m", top - 0.1 - 0.49, 0.02);
}

#[test]
fn a_fast_body_does_not_tunnel_and_a_spike_holds_one_up() {
    let mut simulation = dry(&format!(
        "{{ {} }}, {{ {}, density = 8000, velocity = [40, 0, 0], spin = {{ axis = [1, 2, 3], speed = 2000 }} }},
         {{ cylinder = {{ start = [3, 0, 0.5], end = [3, 0.3, 0.5], radius = 0.002 }} }},
         {{ {}, density = 500, lock = ['x', 'z', 'rx', 'rz'] }}",
        cuboid(dvec3(2.0, 1.0, 0.5), dvec3(0.002, 3.0, 2.0)),
        cuboid(dvec3(1.0, 0.5, 0.5), DVec3::splat(0.1)),
        cuboid(dvec3(3.03, 0.5, 0.52), dvec3(0.6, 0.1, 0.6)),
    ));
    simulation.advance_to(0.5).unwrap();
    let [bullet, lid] = simulation.bodies()[..] else { panic!("two bodies") };
    assert!(position(&bullet).x < 1.96, "{bullet:?}");
    assert!(position(&lid).distance(dvec3(3.03, 0.35, 0.52)) < 0.002, "{lid:?}");
}

#[test]
fn a_scripted_solid_carries_a_body_and_one_that_falls_off_stops_in_the_abyss() {
    let mut simulation = simulate(&format!(
        "{A_DROP}
         solid = [{{ {}, keyframes = [{{ time = 0 }}, {{ time = 2, translate = [0.4, 0.4, 0] }}] }},
                  {{ {}, density = 500 }}, {{ {}, density = 500 }}]",
        cuboid(dvec3(0.0, -0.05, 0.0), dvec3(1.0, 0.1, 1.0)),
        cuboid(dvec3(0.3, 0.05, 0.0), DVec3::splat(0.1)),
        cuboid(dvec3(-1.0, 0.05, 0.0), DVec3::splat(0.1)),
    ));
    simulation.advance_to(1.5).unwrap();
    let [carried, fallen] = simulation.bodies()[..] else { panic!("two bodies") };
    assert!(position(&carried).distance(dvec3(0.6, 0.35, 0.0)) < 0.005, "{carried:?}");
    assert!(position(&fallen).y < -1.0 && velocity(&fallen) == DVec3::ZERO, "{fallen:?}");
}

#[test]
#[ignore = "long; run by `make validate`"]
fn a_hundred_bodies_in_a_dam_break_stay_inside_the_tank() {
    let size = dvec3(1.2, 0.8, 0.52);
    let bodies = lattice([5, 4, 5]).enumerate().map(|(index, site)| {
        let center = dvec3(0.6, 0.0, 0.01) + 0.1 * site;
        let shape = match index % 2 {
            0 => format!("{}, rotate = [0, {}, 0]", cuboid(center, DVec3::splat(0.065)), 7 * index),
            _ => format!("sphere = {{ center = {:?}, radius = 0.04 }}", center.to_array()),
        };
        format!("{{ {shape}, density = {} }}", [200, 500, 900, 3000, 700][index % 5])
    });
    let mut simulation = simulate(&format!(
        "spacing = 0.02\nfill = [{{ box = {{ min = [0, 0, 0], max = [0.4, 0.5, 0.52] }} }}]\nsolid = [{}, {}]",
        tank(size),
        Vec::from_iter(bodies).join(", ")
    ));
    let (count, mut nearest) = (simulation.particle_count(), f64::INFINITY);
    for frame in 1..=60 {
        simulation.advance_to(0.05 * f64::from(frame)).unwrap();
        let gaps = simulation.bodies().into_iter().map(|body| position(&body).min(size - position(&body)));
        nearest = gaps.map(DVec3::min_element).fold(nearest, f64::min);
    }
    expect_below(
        "a hundred bodies: deepest in a wall, in spacings",
        (0.0325 - nearest).max(0.0) / 0.02,
        0.25,
    );
    expect_below("  particles lost", 1.0 - f64::from(simulation.particle_count()) / f64::from(count), 0.01);
    assert_eq!(simulation.warnings(), [""; 0]);
}

#[test]
fn rods_lie_flat_and_on_each_other_and_a_light_box_bears_a_heavy_one() {
    let mut simulation = dry(&format!(
        "{{ {}, density = 500 }}, {{ {}, density = 500 }}, {{ {}, density = 50 }}, {{ {}, density = 8000 }}",
        cuboid(dvec3(1.0, 0.015, 0.5), dvec3(1.0, 0.03, 0.03)),
        cuboid(dvec3(1.03, 0.1, 0.5), dvec3(0.03, 0.03, 0.9)),
        cuboid(dvec3(3.0, 0.1, 0.5), DVec3::splat(0.2)),
        cuboid(dvec3(3.0, 0.35, 0.5), DVec3::splat(0.2)),
    ));
    simulation.advance_to(1.0).unwrap();
    for (body, height) in simulation.bodies().iter().zip([0.015, 0.045, 0.1, 0.3]) {
        expect_below(
            "a body on another: error of its height, in spacings",
            (position(body).y - height) / 0.02,
            0.1,
        );
        expect_below("  its tilt, in radians", (rotation(body) * DVec3::Y).angle_between(DVec3::Y), 0.02);
    }
}

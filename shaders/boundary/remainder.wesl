// The part of the solids that a particle's mirrors do not stand for. It enters the density as a number r, and
// pushes along its gradient with the particle's own pressure.
//
// Let s be the boundary volume fraction of all solids, and m that of the half-spaces behind the mirrors. The
// mirrors show the rest of the solids too, so the two overlap as independent events do:
//
//     1 - s = (1 - m) (1 - r)
//
// Behind the mirror of a convex wall there is liquid, which it does not show. There r = s - m.
//
// At flat walls and in square corners r is zero. On a curved wall it is a few hundredths, and without mirrors
// it is s. The core of `volume_fraction.wesl` is added in proportion to r / s.

import super::find_mirrors::{FoundMirrors, support_radii_per_spacing};
import super::profile::{half_space, crossing};
import super::solids::walls;
import super::volume_fraction::{ChangingFraction, changing_fraction};

fn remainder_at(position: vec3f, found: FoundMirrors) -> ChangingFraction {
    return remainder_with_share(position, found, walls.solid_count);
}

// The same, with the share of a `chosen` solid that has no mirrors.
fn remainder_with_share(position: vec3f, found: FoundMirrors, chosen: u32) -> ChangingFraction {
    var all = changing_fraction(position, chosen);
    if found.count == 0u {
        return all;
    }
    // 1 - m, with its gradient in xyz and its rate in w.
    var open = 1.0;
    var open_change = vec4f();
    var mirrors = found.mirrors;
    for (var slot = 0u; slot < found.count; slot++) {
        let mirror = mirrors[slot];
        let behind = mirror.weight * half_space(mirror.height / support_radii_per_spacing());
        let both = crossing(open, 1.0 - behind.x, walls.corner);
        open = both.z;
        open_change =
            both.x * open_change - both.y * behind.y / walls.spacing * vec4f(mirror.normal, -mirror.speed);
    }
    var value = all.value - all.core - (1.0 - open);
    var change = vec4f(all.gradient, all.rate) - all.core_change + open_change;
    var share = all.share - all.core_share;
    if value > 0.0 {
        // One step of Newton's method allows for `crossing` not being quite a product.
        let guess = value / open;
        let overlap = crossing(1.0 - open, guess, walls.corner);
        value = guess + (value - guess + overlap.z) / (1.0 - overlap.y);
        change = (change - overlap.x * open_change) / (1.0 - overlap.y);
        share /= 1.0 - overlap.y;
    }
    let unmirrored = saturate(value / max(all.value - all.core, 1e-6));
    all.value = value + unmirrored * all.core;
    all.gradient = change.xyz + unmirrored * all.core_change.xyz;
    all.rate = change.w + unmirrored * all.core_change.w;
    all.share = share + unmirrored * all.core_share;
    return all;
}

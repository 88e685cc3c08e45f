//! Noticing files whose lengths are not in the scene's units, or whose particles are not at its spacing.

use glam::DVec3;

use super::flow::around;
use super::problem::{number, rounded};
use super::{Scene, Shape};

/// In spacings. A mesh this long would still be half a spacing if it were meant in millimetres.
const HUGE: f64 = 500.0;
/// A huge mesh is out of scale if it is this many times as long as the rest of the scene.
const OUT_OF_SCALE: f64 = 8.0;
/// So many of a file's particles are asked for their neighbours.
const SAMPLES: usize = 16;

fn length((min, max): (DVec3, DVec3)) -> f64 {
    (max - min).max_element()
}

impl Scene {
    /// A question for the author, if `shape` seems to come from a file in millimetres.
    pub(super) fn doubt_units(&self, shape: &Shape) -> Option<String> {
        let own = length(shape.file().and(shape.placed().bounds())?);
        let is_plausible = |other: &&Shape| {
            other.file().is_none()
                || other.placed().bounds().is_some_and(|bounds| length(bounds) < HUGE * self.spacing)
        };
        let others = self.shapes().filter(is_plausible).filter_map(|other| other.placed().bounds());
        let rest =
            length(around(others.chain(self.emitters.iter().map(|emitter| emitter.bounds(self.spacing)))));
        (own >= HUGE * self.spacing && own > OUT_OF_SCALE * rest).then(|| {
            let [metres, spacings] = [own, own / self.spacing].map(|value| number(rounded(value, 3)));
            format!("is {metres} m long, or {spacings} spacings. If its file is in millimetres, give it `scale = 0.001`")
        })
    }

    pub(super) fn file_warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let fills = (0..self.fills.len()).map(|index| format!("fill.{index}"));
        let keys = fills.chain((0..self.solids.len()).map(|index| format!("solid.{index}")));
        for (key, shape) in keys.zip(self.shapes()) {
            let tiny = shape
                .surface()
                .map(|surface| 2.0 * surface.half_size.max_element())
                .filter(|&size| size < self.spacing);
            let tiny = tiny.map(|size| {
                format!("is only {} m long, less than a spacing; check its `scale`", number(rounded(size, 3)))
            });
            let doubt = self.doubt_units(shape).or(tiny).or_else(|| self.doubt_spacing(shape));
            warnings.extend(doubt.map(|doubt| format!("`{key}.{}` {doubt}", shape.name())));
        }
        for (index, (fill, count)) in self.fills.iter().zip(self.fill_counts()).enumerate() {
            if let Some(all) =
                fill.shape.points().map(|points| points.len()).filter(|&all| (1..all).contains(&count))
            {
                warnings.push(format!(
                    "`fill.{index}` loses {} of its file's {all} particles, which lie in a solid, an earlier fill or each other",
                    all - count
                ));
            }
        }
        warnings
    }

    /// A remark, if the particles of a file would be far from their rest density.
    fn doubt_spacing(&self, shape: &Shape) -> Option<String> {
        let count = shape.points()?.len();
        let mut gaps = Vec::new();
        for (sample, _) in shape.points()?.step_by(count.div_ceil(SAMPLES)) {
            let distances = shape.points()?.map(|(other, _)| other.distance_squared(sample));
            gaps.extend(distances.filter(|&distance| distance > 0.0).reduce(f64::min).map(f64::sqrt));
        }
        gaps.sort_by(f64::total_cmp);
        let gap = *gaps.get(gaps.len() / 2)?;
        // In liquid that has flowed, the nearest neighbour is at about 0.9 spacings.
        (!(0.75..1.25).contains(&(gap / self.spacing))).then(|| {
            let [gap, spacing] = [rounded(gap, 3), self.spacing].map(number);
            format!("has its particles about {gap} m apart, but `spacing` is {spacing}; make them agree, or give it a `scale`")
        })
    }
}

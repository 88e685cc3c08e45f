//! The connected parts of a mesh, and what they enclose.
//!
//! Files are often wound inside out or at random, so winding is never used. A point is in a body if a ray
//! from it crosses that body an odd number of times. For that to mean something in an open body, each of its
//! holes gets a *cap*: a fan of triangles that counts for rays, and is no wall. Bodies that overlap are
//! united, and one that lies wholly within another is a cavity.

use std::f64::consts::TAU;

use glam::DVec3;

use super::bounds_of;
use super::tree::{Tree, Triangle};

/// The direction of all rays. It is parallel to nothing that people model, so that rays do not graze edges.
const RAY: DVec3 = DVec3::new(0.591_308_741_3, 0.734_120_598_7, 0.333_815_279_1);
/// A body is [`Closure::Leaky`] if at most this fraction of the lines through it pass through a hole. A
/// scanned figure has 1 to 3 %, Blender's monkey 6 %, and a cup as tall as wide 20 %.
const MOST_LEAKS: f64 = 0.1;
const MOST_LINES: usize = 2048;
/// A body is within another if so many of its corners are.
const NESTING_SAMPLES: usize = 16;

/// How well a body encloses a space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Closure {
    /// A sheet or a cup.
    Open,
    /// Closed but for cracks and small holes.
    Leaky,
    Closed,
}

struct Body {
    closure: Closure,
    bounds: (DVec3, DVec3),
    /// The bodies that it lies wholly within.
    within: Vec<u32>,
}

pub(super) struct Bodies {
    bodies: Vec<Body>,
    /// The index of the one with the largest box.
    largest: usize,
    pub(super) walls: Tree,
    caps: Option<Tree>,
}

impl Bodies {
    /// `triangles` must share their vertices, and none may be there twice.
    pub(super) fn new(positions: &[DVec3], triangles: &[[u32; 3]]) -> Self {
        let mut edges: Vec<_> = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        for edge in &mut edges {
            edge.sort_unstable();
        }
        edges.sort_unstable();
        let (body_of, count) = connect(positions.len(), &edges);
        let triangle = |corners: [u32; 3]| Triangle {
            corners: corners.map(|corner| positions[corner as usize]),
            body: body_of[corners[0] as usize],
        };

        let rims: Vec<_> =
            edges.chunk_by(|a, b| a == b).filter(|uses| uses.len() % 2 == 1).map(|uses| uses[0]).collect();
        let (hole_of, holes) = connect(positions.len(), &rims);
        let mut sums = vec![(DVec3::ZERO, 0.0); holes];
        for &corner in rims.as_flattened() {
            let (sum, count) = &mut sums[hole_of[corner as usize] as usize];
            (*sum, *count) = (*sum + positions[corner as usize], *count + 1.0);
        }
        let cap = |&[a, b]: &[u32; 2]| {
            let ((sum, count), mut cap) = (sums[hole_of[a as usize] as usize], triangle([a, b, b]));
            cap.corners[2] = sum / count;
            cap
        };
        let caps: Vec<_> = rims.iter().map(cap).collect();

        let mut walls: Vec<_> = triangles.iter().copied().map(triangle).collect();
        walls.sort_by_key(|wall| wall.body);
        let parts: Vec<_> = walls.chunk_by(|a, b| a.body == b.body).collect();
        let mut has_holes = vec![false; count];
        for cap in &caps {
            has_holes[cap.body as usize] = true;
        }
        let body = |(&part, has_holes): (&&[Triangle], bool)| Body {
            closure: if has_holes { closure_of(part) } else { Closure::Closed },
            bounds: bounds_of(part.iter().flat_map(|wall| wall.corners)),
            within: Vec::new(),
        };
        let bodies: Vec<_> = parts.iter().zip(has_holes).map(body).collect();
        let size = |&index: &usize| bodies[index].bounds.0.distance(bodies[index].bounds.1);
        let largest = (0..count).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);

        let caps = (!caps.is_empty()).then(|| Tree::new(caps));
        let mut all = Self { bodies, largest, walls: Tree::new(walls.clone()), caps };
        for (index, part) in parts.into_iter().enumerate() {
            all.bodies[index].within = all.around_part(part);
        }
        all
    }

    pub(super) fn walls_and_caps(&self) -> impl Iterator<Item = &Triangle> {
        self.caps.iter().chain([&self.walls]).flat_map(|tree| &tree.triangles)
    }

    /// The closure of the largest body.
    pub(super) fn closure(&self) -> Closure {
        self.bodies[self.largest].closure
    }

    /// Whether a body that is less than closed has at least the closure `least`.
    pub(super) fn has_caps_from(&self, least: Closure) -> bool {
        self.caps.is_some() && self.bodies.iter().any(|body| (least..Closure::Closed).contains(&body.closure))
    }

    /// Whether `point` is enclosed by the bodies that have at least the closure `least`.
    pub(super) fn enclose(&self, point: DVec3, least: Closure) -> bool {
        let counts = |index: &u32| self.bodies[*index as usize].closure >= least;
        let is_cavity =
            |index: u32| self.bodies[index as usize].within.iter().copied().filter(counts).count() % 2 == 1;
        let around = self.around(point).into_iter().filter(counts);
        around.map(|index| if is_cavity(index) { -1 } else { 1 }).sum::<i32>() > 0
    }

    /// Whether the straight way from `point` to the middle of the largest body enters it through a hole, and
    /// meets no wall.
    pub(super) fn is_seen_through_a_hole(&self, point: DVec3) -> bool {
        let (min, max) = self.bodies[self.largest].bounds;
        let (mut holes, mut walls) = (0, 0);
        // A little off the middle, as symmetry would lead the way through edges.
        let way = min.midpoint(max) + 1e-3 * RAY * (max - min) - point;
        if let Some(caps) = &self.caps {
            caps.cross(point, way, 0.0..1.0, |_| holes += 1);
        }
        self.walls.cross(point, way, 0.0..1.0, |_| walls += 1);
        holes > 0 && walls == 0
    }

    /// The bodies that `point` is in.
    fn around(&self, point: DVec3) -> Vec<u32> {
        let mut crossed = Vec::new();
        for tree in self.caps.iter().chain([&self.walls]) {
            tree.cross(point, RAY, 0.0..f64::INFINITY, |triangle| crossed.push(triangle.body));
        }
        crossed.sort_unstable();
        crossed.chunk_by(|a, b| a == b).filter(|hits| hits.len() % 2 == 1).map(|hits| hits[0]).collect()
    }

    /// The bodies that all of `part` is in.
    fn around_part(&self, part: &[Triangle]) -> Vec<u32> {
        let (min, max) = self.bodies[part[0].body as usize].bounds;
        let mut around = self.around(part[0].corners[0]);
        around.retain(|&other| {
            let (low, high) = self.bodies[other as usize].bounds;
            low.cmplt(min).all() && max.cmplt(high).all()
        });
        for wall in part.iter().step_by(part.len().div_ceil(NESTING_SAMPLES)) {
            if !around.is_empty() {
                let here = self.around(wall.corners[1]);
                around.retain(|other| here.binary_search(other).is_ok());
            }
        }
        around
    }
}

/// Numbers the groups of vertices that `edges` connect. Returns each vertex's group, and the number of
/// groups.
fn connect(vertices: usize, edges: &[[u32; 2]]) -> (Vec<u32>, usize) {
    fn root(parents: &mut [u32], mut vertex: u32) -> usize {
        while parents[vertex as usize] != vertex {
            parents[vertex as usize] = parents[parents[vertex as usize] as usize];
            vertex = parents[vertex as usize];
        }
        vertex as usize
    }
    let mut parents: Vec<_> = (0..vertices as u32).collect();
    for &[a, b] in edges {
        let (a, b) = (root(&mut parents, a), root(&mut parents, b));
        parents[a.max(b)] = a.min(b) as u32;
    }
    let (mut groups, mut count) = (vec![u32::MAX; vertices], 0);
    for &vertex in edges.as_flattened() {
        let root = root(&mut parents, vertex);
        if groups[root] == u32::MAX {
            (groups[root], count) = (count, count + 1);
        }
        groups[vertex as usize] = groups[root];
    }
    (groups, count as usize)
}

/// The closure of a body that has holes. A line that crosses it an odd number of times has passed through
/// one; unlike the area of the caps, that makes nothing of cracks.
fn closure_of(walls: &[Triangle]) -> Closure {
    let tree = Tree::new(walls.to_vec());
    let lines = (32 * walls.len()).min(MOST_LINES);
    let area_per_line = walls.iter().map(|wall| wall.normal().length()).sum::<f64>() / lines as f64;
    let (mut area, mut line, mut leaks) = (0.0, 0_u32, 0);
    for wall in walls {
        area += wall.normal().length();
        while (f64::from(line) + 0.5) * area_per_line < area {
            line += 1;
            // Multiples of irrational numbers spread evenly over the triangle, and over the directions by
            // their cosine.
            let [u, v, turn, tilt] =
                [2.0, 3.0, 5.0, 7.0].map(|prime: f64| (f64::from(line) * prime.sqrt()).fract());
            let ([a, b, c], normal) = (wall.corners, wall.normal().normalize());
            let (right, up) = normal.any_orthonormal_pair();
            let sideways = right * (TAU * turn).cos() + up * (TAU * turn).sin();
            let direction = sideways * tilt.sqrt() + normal * (1.0 - tilt).sqrt();
            let mut crossings = 0;
            tree.cross(a.lerp(b.lerp(c, v), u.sqrt()), direction, f64::NEG_INFINITY..f64::INFINITY, |_| {
                crossings += 1
            });
            leaks += crossings % 2;
        }
    }
    if f64::from(leaks) < MOST_LEAKS * f64::from(line) { Closure::Leaky } else { Closure::Open }
}

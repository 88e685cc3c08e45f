//! A surface cut into small triangles that face outwards, for integrals over what it encloses.

use glam::DVec3;

/// A triangle, anticlockwise when seen from outside.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece(pub(crate) [DVec3; 3]);

impl Piece {
    /// The normal, whose length is twice the area.
    pub(crate) fn normal(&self) -> DVec3 {
        let [a, b, c] = self.0;
        (b - a).cross(c - a)
    }

    pub(super) fn centroid(&self) -> DVec3 {
        self.0.iter().sum::<DVec3>() / 3.0
    }

    /// Halves the longest edge until none is longer than `size`.
    pub(crate) fn cut(self, size: f64, each: &mut impl FnMut(Piece)) {
        let [a, b, c] = self.0;
        let length = |[start, end, _]: &[DVec3; 3]| start.distance_squared(*end);
        let longer = |best, next| if length(&next) > length(&best) { next } else { best };
        let [a, b, c] = [[b, c, a], [c, a, b]].into_iter().fold([a, b, c], longer);
        if a.distance(b) <= size {
            return each(self);
        }
        Self([a, a.midpoint(b), c]).cut(size, each);
        Self([a.midpoint(b), b, c]).cut(size, each);
    }
}

/// The integrals over a volume of 1, of the position, and of its outer product with itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moments {
    pub(crate) volume: f64,
    pub(crate) first: DVec3,
    pub(crate) second: glam::DMat3,
}

impl Moments {
    pub(crate) const ZERO: Self = Self { volume: 0.0, first: DVec3::ZERO, second: glam::DMat3::ZERO };

    /// These with a volume that lies at one point.
    pub(crate) fn with_point(self, volume: f64, point: DVec3) -> Self {
        Self {
            volume: self.volume + volume,
            first: self.first + volume * point,
            second: self.second + volume * outer_square(point),
        }
    }

    /// These with the tetrahedron between the origin and `piece`, which is negative if that faces the origin.
    pub(super) fn with_cone(self, piece: &Piece) -> Self {
        let [a, b, c] = piece.0;
        let (volume, sum) = (a.dot(b.cross(c)) / 6.0, a + b + c);
        let squares = outer_square(a) + outer_square(b) + outer_square(c) + outer_square(sum);
        Self {
            volume: self.volume + volume,
            first: self.first + volume * sum / 4.0,
            second: self.second + volume / 20.0 * squares,
        }
    }

    pub(crate) fn centroid(&self) -> DVec3 {
        self.first / self.volume
    }

    /// The mean outer square of the offset from the centroid.
    pub(crate) fn covariance(&self) -> glam::DMat3 {
        self.second / self.volume - outer_square(self.centroid())
    }
}

fn outer_square(vector: DVec3) -> glam::DMat3 {
    glam::DMat3::from_cols(vector * vector.x, vector * vector.y, vector * vector.z)
}

// Jacobi's iteration, accelerated by Chebyshev polynomials of the fourth kind. The density pass and both
// pressure solves use it. With J for Jacobi's update, and lambda for a bound on the eigenvalues of the
// pressure matrix over its diagonal:
//
//     p_k = p_(k-1) + (2k - 3) / (2k + 1) (p_(k-1) - p_(k-2)) + (8k - 4) / (2k + 1) J / lambda
//
// The solvers' papers use Jacobi's update alone. `solver::pressure` says why we do not.

import package::common::parameters::parameters;
import package::particles::packed::with_pressure;
import package::particles::types::Point;

// The point after iteration number `k`, counted from one. `correction` is the plain Jacobi update. The
// pressure stays above `least`, which is negative only under `suction.wesl`.
fn chebyshev_update(point: Point, correction: f32, least: f32, k: f32) -> Point {
    let momentum = (2.0 * k - 3.0) / (2.0 * k + 1.0);
    let relaxation = (8.0 * k - 4.0) / (2.0 * k + 1.0) / parameters.largest_eigenvalue;
    let pressure = max(point.pressure + momentum * point.change + relaxation * correction, least);
    return Point(with_pressure(point.packed, pressure), pressure, pressure - point.pressure);
}

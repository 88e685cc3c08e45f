// The scalars of the conjugate-gradient solve. See `viscosity`.

// Rust twin, with meanings: `viscosity::Descent`.
struct Descent {
    residual: f32,
    threshold: f32,
    length: f32,
    carry: f32,
}

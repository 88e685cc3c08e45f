// How the liquid clings to each solid.

import package::boundary::solids::MAX_SOLIDS;

// Rust twin, with units and meanings: `tension::Wetting`.
struct Wetting {
    // A uniform array needs elements of 16 bytes.
    @align(16) cosine: f32,
    adhesion: f32,
}

var<uniform> wettings: array<Wetting, MAX_SOLIDS>;

// How the liquid clings to each solid.

// Rust twin, with units and meanings: `tension::Wetting`.
struct Wetting {
    // A uniform array needs elements of 16 bytes.
    @align(16) cosine: f32,
    adhesion: f32,
}

// The length is `scene::MAX_SOLIDS`.
var<uniform> wettings: array<Wetting, 64>;

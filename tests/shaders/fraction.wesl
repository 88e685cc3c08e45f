// Lets the tests reach the boundary volume fraction. It replaces the w of each point.

import package::boundary::volume_fraction::changing_fraction;

var<storage, read_write> samples: array<vec4f>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3u) {
    samples[id.x].w = changing_fraction(samples[id.x].xyz, 0u).value;
}

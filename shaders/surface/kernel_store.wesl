// Where the fitted kernels are kept. Those that are drawn share one buffer, as pictures have no bindings to spare.
// Those that are `summed` have three, so that a mesh can have as many particles as a simulation.

import super::kernels::Ellipsoid;

@if(!summed) var<storage, read_write> kernels: array<Ellipsoid>;
@if(summed) var<storage, read_write> kernel_centers: array<vec4f>;
@if(summed) var<storage, read_write> major_axes: array<vec4f>;
@if(summed) var<storage, read_write> middle_axes: array<vec4f>;

// A summed kernel does not know its particle.
fn stored_kernel(i: u32) -> Ellipsoid {
    @if(!summed) return kernels[i];
    @if(summed) return Ellipsoid(kernel_centers[i].xyz, 0u, major_axes[i].xyz, major_axes[i].w, middle_axes[i].xyz, middle_axes[i].w);
}

fn store_kernel(i: u32, kernel: Ellipsoid) {
    @if(!summed) { kernels[i] = kernel; }
    @if(summed) {
        kernel_centers[i] = vec4f(kernel.center, 0.0);
        major_axes[i] = vec4f(kernel.major_axis, kernel.minor_length);
        middle_axes[i] = vec4f(kernel.middle_axis, kernel.exposure);
    }
}

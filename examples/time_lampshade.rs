//! Times the `lampshade` crate on a million random pairs, to set beside the line `sort` of `meniscus bench`.

use std::time::Instant;

use meniscus::wgpu::util::{BufferInitDescriptor, DeviceExt};
use meniscus::wgpu::{BufferUsages, PollType};

const PAIRS: u32 = 1_000_000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let context = pollster::block_on(lampshade::Context::init())?;
    let mut sorter = lampshade::KeyValueSorter::from_context(&context);
    let mut random = fastrand::Rng::with_seed(1);
    let pairs: Vec<[u32; 2]> = (0..PAIRS).map(|index| [random.u32(..), index]).collect();
    let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
    let descriptor = BufferInitDescriptor { label: None, contents: bytemuck::cast_slice(&pairs), usage };
    let [input, output] = [(); 2].map(|()| context.device.create_buffer_init(&descriptor));
    let mut times = Vec::new();
    for _ in 0..6 {
        let start = Instant::now();
        sorter.sort_gpu_to_gpu(&input, &output, PAIRS)?;
        context.device.poll(PollType::wait_indefinitely())?;
        times.push(start.elapsed());
    }
    // The driver compiles in the first.
    times[1..].sort();
    println!("lampshade: {:.1?}, the median of five", times[3]);
    Ok(())
}

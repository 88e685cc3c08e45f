// Takes the new droplets into the pool's counts, and counts those that found no room.

import package::common::wide::wide_sum;
import package::common::work::work;
import super::pool::Pool;

var<storage> slots: array<u32>;
var<storage, read_write> pool: Pool;

@compute @workgroup_size(1)
fn main() {
    if pool.due == 0u {
        return;
    }
    let survivors = slots[pool.count];
    let wanted = slots[pool.count + work.count];
    pool.count = min(wanted, pool.capacity);
    pool.emitted = wide_sum(pool.emitted, pool.count - survivors);
    pool.refused = wide_sum(pool.refused, wanted - pool.count);
    pool.step++;
}

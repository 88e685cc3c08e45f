//! Neighbour lists. Walking the grid costs five times as much as walking a list, and a step walks many times.
//!
//! A particle's neighbours lie in three layers of cells, and those of one layer are near each other in the
//! sorted order. So a list holds three *bases*, and entries of 16 bits that count on from one of them. A
//! neighbour that is near no base has its whole index in a slot at the list's end, and its entry points
//! there. A list may have a *preface*, which is written before it is built, and holds the mirrors of a
//! particle at a wall. Such a particle has fewer neighbours, so that takes no more room.
//!
//! Every particle has the same number of slots. Lists are stored in pages, each a buffer that fits one
//! binding, and a pass that reads them is dispatched once per page. A list that does not fit raises
//! `overflow`; the owner then calls [`NeighborLists::grow`] and repeats the work.

use crate::Result;
use crate::gpu::{Bindings, Buffer, Gpu, Pass, ShaderName, Switch, shaders, uniform_struct};

/// Threads per workgroup in passes with one thread per particle. WGSL twin: `common/work.wesl`.
pub(crate) const GROUP_SIZE: u32 = 128;

uniform_struct! {
    /// WGSL twin: `common/neighbors.wesl`.
    struct Page {
        first_particle: u32,
        particles: u32,
        slots: u32,
        span: u32,
    }
}

/// The words of a list before its entries. WGSL twin: `common/neighbors.wesl`.
const HEADER: u32 = 4;

pub(crate) struct NeighborLists {
    /// Each page's bindings and particle count.
    pages: Vec<(Bindings, u32)>,
    capacity: u32,
    /// The most neighbours that one list holds.
    list_capacity: u32,
    /// How far an entry can count. Tests lower it.
    pub(super) span: u32,
    /// This is zero while all lists fit. Otherwise the upper 16 bits are the number of neighbours in the
    /// fullest list, and the lower 16 the number of entries that it needs.
    pub(crate) overflow: Buffer<u32>,
}

impl NeighborLists {
    /// Lists of up to `list_capacity` neighbours for `capacity` particles.
    pub(crate) fn new(gpu: &Gpu, capacity: u32, list_capacity: u32) -> Result<Self> {
        Self {
            pages: Vec::new(),
            capacity,
            list_capacity,
            span: 1 << 14,
            overflow: Buffer::zeroed(gpu, "list overflow", 1)?,
        }
        .for_capacity(gpu, capacity)
    }

    /// Empty lists of the same length for `capacity` particles, which raise the same `overflow`.
    pub(crate) fn for_capacity(&self, gpu: &Gpu, capacity: u32) -> Result<Self> {
        let mut lists = Self {
            pages: Vec::new(),
            capacity,
            list_capacity: self.list_capacity,
            span: self.span,
            overflow: self.overflow.clone(),
        };
        lists.allocate(gpu, self.list_capacity)?;
        Ok(lists)
    }

    pub(crate) fn bytes(capacity: u32, list_capacity: u32) -> u64 {
        u64::from(capacity) * u64::from(HEADER + list_capacity.div_ceil(2)) * 4
    }

    /// The number of neighbours in the list that has raised an `overflow`.
    pub(crate) fn neighbors_in(overflow: u32) -> u32 {
        overflow >> 16
    }

    /// Makes room for the list of an `overflow` and a little more. The lists are empty afterwards, and passes
    /// over them must be made anew; drop those first, or the old and the new lists exist side by side.
    pub(crate) fn grow(&mut self, gpu: &Gpu, overflow: u32) -> Result<()> {
        let longest = overflow & 0xffff;
        self.overflow.write(gpu, &[0]);
        self.allocate(gpu, longest + longest / 8)
    }

    fn allocate(&mut self, gpu: &Gpu, list_capacity: u32) -> Result<()> {
        self.pages.clear();
        self.list_capacity = list_capacity;
        let slots = HEADER + list_capacity.max(1).div_ceil(2);
        // Pages hold whole workgroups, so a reduction has the same shape however the lists are split.
        let groups_per_page = gpu.max_binding_bytes() / (4 * u64::from(slots) * u64::from(GROUP_SIZE));
        let per_page = (groups_per_page as u32).max(1) * GROUP_SIZE;
        let padded = self.capacity.max(1).next_multiple_of(GROUP_SIZE);

        for first_particle in (0..padded).step_by(per_page as usize) {
            let particles = per_page.min(padded - first_particle);
            let page = Buffer::from_value(
                gpu,
                "list page",
                Page { first_particle, particles, slots, span: self.span },
            )?;
            let lists = Buffer::<u32>::zeroed(gpu, "neighbour lists", particles.saturating_mul(slots))?;
            let bindings = Bindings::new().with("page", &page).with("neighbor_lists", &lists);
            self.pages.push((bindings, particles));
        }
        Ok(())
    }

    /// The pass that fills the lists. It needs the grid's bindings, `work`, and the sorted `positions`.
    pub(crate) fn build_pass(&self, gpu: &Gpu, bindings: &Bindings) -> Result<Pass> {
        self.pass(
            gpu,
            shaders::neighbors::LISTS,
            &[Switch::EDITS_LISTS],
            &bindings.with("overflow", &self.overflow),
        )
    }

    /// A pass with one thread per particle, whose shader imports `common/neighbors.wesl`.
    pub(crate) fn pass(
        &self,
        gpu: &Gpu,
        shader: ShaderName,
        switches: &[Switch],
        bindings: &Bindings,
    ) -> Result<Pass> {
        self.sparse_pass(gpu, shader, switches, bindings, |particles| particles)
    }

    /// A pass with fewer threads: `threads` gives their number for a page with so many particles.
    pub(crate) fn sparse_pass(
        &self,
        gpu: &Gpu,
        shader: ShaderName,
        switches: &[Switch],
        bindings: &Bindings,
        threads: fn(u32) -> u32,
    ) -> Result<Pass> {
        let parts = self.pages.iter().map(|(page, particles)| (bindings.and(page), threads(*particles)));
        gpu.kernel(shader, &bindings.switches(switches))?.pass(gpu, parts)
    }

    /// Every particle's list, decoded from the pages.
    #[cfg(test)]
    pub(super) fn read(&self, gpu: &Gpu, count: u32) -> Vec<Vec<u32>> {
        const STRIDE: usize = 32;
        let mut all = Vec::new();
        for (bindings, particles) in &self.pages {
            let words = bindings.read::<u32>(gpu, "neighbor_lists");
            for tile in words.chunks(words.len() / *particles as usize * STRIDE) {
                let list = |lane: usize| {
                    let word = |slot: u32| tile[slot as usize * STRIDE + lane];
                    let neighbor = |k: u32| match (word(HEADER + k / 2) >> (k % 2 * 16)) & 0xffff {
                        far @ 0xc000.. => word(HEADER + k / 2 + far % 0x4000),
                        near => (word(1 + near / 0x4000) + near % 0x4000) % count,
                    };
                    (0..word(0)).map(neighbor).collect()
                };
                all.extend((0..STRIDE).map(list));
            }
        }
        all
    }
}

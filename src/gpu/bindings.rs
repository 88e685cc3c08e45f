//! Resources by name. A shader takes those that it declares and ignores the rest.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::buffer::Allocation;
use super::layout::Layout;
use super::{Buffer, Element};

/// Something that a shader can bind.
#[derive(Clone)]
pub(crate) enum Resource {
    Buffer { allocation: Arc<Allocation>, offset: u64, size: Option<wgpu::BufferSize>, layout: Layout },
    Texture(wgpu::TextureView),
    Sampler(wgpu::Sampler),
}

impl Resource {
    /// The `T` that lies `offset` bytes into `buffer`. The offset is a multiple of 256.
    pub(crate) fn within<T: Element>(buffer: &Buffer<impl Element>, offset: u64) -> Self {
        let size = wgpu::BufferSize::new((size_of::<T>() as u64).next_multiple_of(16));
        Self::Buffer { allocation: Arc::clone(&buffer.allocation), offset, size, layout: Layout::of::<T>() }
    }

    pub(super) fn as_binding(&self) -> wgpu::BindingResource<'_> {
        match self {
            Self::Buffer { allocation, offset, size, .. } => {
                wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                    buffer: &allocation.raw,
                    offset: *offset,
                    size: *size,
                })
            }
            Self::Texture(view) => wgpu::BindingResource::TextureView(view),
            Self::Sampler(sampler) => wgpu::BindingResource::Sampler(sampler),
        }
    }
}

impl<T: Element> From<&Buffer<T>> for Resource {
    fn from(buffer: &Buffer<T>) -> Self {
        Self::Buffer {
            allocation: Arc::clone(&buffer.allocation),
            offset: 0,
            size: None,
            layout: Layout::of::<T>(),
        }
    }
}

impl From<&wgpu::TextureView> for Resource {
    fn from(view: &wgpu::TextureView) -> Self {
        Self::Texture(view.clone())
    }
}

impl From<&wgpu::Sampler> for Resource {
    fn from(sampler: &wgpu::Sampler) -> Self {
        Self::Sampler(sampler.clone())
    }
}

impl From<&Resource> for Resource {
    fn from(resource: &Resource) -> Self {
        resource.clone()
    }
}

/// Resources under the names that shaders give them, and the features that shaders need to make use of them.
#[derive(Clone, Default)]
pub(crate) struct Bindings {
    resources: HashMap<&'static str, Resource>,
    features: BTreeSet<&'static str>,
}

impl Bindings {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// These and one more, which replaces any of the same name.
    pub(crate) fn with(&self, name: &'static str, resource: impl Into<Resource>) -> Self {
        let mut bindings = self.clone();
        bindings.resources.insert(name, resource.into());
        bindings
    }

    /// These and all of `others`.
    pub(crate) fn and(&self, others: &Self) -> Self {
        let resources = self.resources.clone().into_iter().chain(others.resources.clone()).collect();
        Self { resources, features: &self.features | &others.features }
    }

    /// These, with a feature that is switched on in every pass that is made from them. So a shared shader module can
    /// depend on the scene, and its callers need not know.
    pub(crate) fn with_feature(&self, feature: &'static str) -> Self {
        Self { resources: self.resources.clone(), features: &self.features | &[feature].into() }
    }

    /// Their own features, and `more`.
    pub(crate) fn features<'a>(&self, more: &[&'a str]) -> Vec<&'a str> {
        more.iter().copied().chain(self.features.iter().copied()).collect()
    }

    pub(super) fn get(&self, name: &str) -> Option<&Resource> {
        self.resources.get(name)
    }
}

#[cfg(test)]
impl Bindings {
    /// The whole of the buffer with this name.
    pub(crate) fn read<T: Element>(&self, gpu: &super::Gpu, name: &str) -> Vec<T> {
        let Some(Resource::Buffer { allocation, .. }) = self.get(name) else { panic!("no buffer `{name}`") };
        Buffer::over(allocation).read(gpu).unwrap()
    }
}

//! Rust types that shaders read, and the check that both sides lay them out alike.
//!
//! The check runs whenever a buffer is bound, so no pair of twins can be left out of it.

/// A type that a [`Buffer`](super::Buffer) can hold.
pub(crate) trait Element: bytemuck::Pod {
    /// The fields of a struct. Scalars and vectors have none.
    const FIELDS: &'static [Field] = &[];
}

impl Element for u32 {}
impl Element for f32 {}
impl<const WORDS: usize> Element for [u32; WORDS] where Self: bytemuck::Pod {}
impl Element for glam::Vec2 {}
impl Element for glam::Vec4 {}
impl Element for glam::IVec4 {}

/// A field's name, offset and size in bytes.
pub(crate) type Field = (&'static str, usize, usize);

/// Declares the Rust twin of a WGSL struct. Padding is spelt out, in fields whose names begin with `_`.
macro_rules! shader_struct {
    ($(#[$meta:meta])* $visibility:vis struct $name:ident {
        $($(#[$field_meta:meta])* $field_visibility:vis $field:ident: $type:ty,)*
    }) => {
        $(#[$meta])*
        #[repr(C)]
        #[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
        $visibility struct $name {
            $($(#[$field_meta])* $field_visibility $field: $type,)*
        }

        impl $crate::gpu::Element for $name {
            const FIELDS: &'static [(&'static str, usize, usize)] =
                &[$((stringify!($field), std::mem::offset_of!($name, $field), size_of::<$type>()),)*];
        }
    };
}
pub(crate) use shader_struct;

/// How the host lays out one element of a buffer.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    size: usize,
    fields: &'static [Field],
}

impl Layout {
    pub(super) fn of<T: Element>() -> Self {
        Self { size: size_of::<T>(), fields: T::FIELDS }
    }

    /// Compares with a shader variable's type or, if that is an array, with its elements. A buffer of plain
    /// scalars or vectors may be seen as any type of their size.
    pub(super) fn check(
        &self,
        module: &naga::Module,
        variable: naga::Handle<naga::Type>,
    ) -> Result<(), String> {
        let size_of = |ty: naga::Handle<naga::Type>| module.types[ty].inner.size(module.to_ctx()) as usize;
        let (element, size) = match module.types[variable].inner {
            naga::TypeInner::Array { base, stride, .. } => (base, stride as usize),
            _ => (variable, size_of(variable)),
        };
        if size != self.size {
            return Err(format!("an element has {size} bytes in WGSL and {} in Rust", self.size));
        }
        if let naga::TypeInner::Struct { members, .. } = &module.types[element].inner
            && !self.fields.is_empty()
        {
            let wgsl: Vec<_> = (members.iter())
                .map(|member| {
                    (member.name.as_deref().unwrap_or(""), member.offset as usize, size_of(member.ty))
                })
                .filter(|(name, ..)| !name.starts_with('_'))
                .collect();
            let rust: Vec<_> =
                self.fields.iter().copied().filter(|(name, ..)| !name.starts_with('_')).collect();
            if wgsl != rust {
                return Err(format!(
                    "the fields (name, offset, size) are {wgsl:?} in WGSL and {rust:?} in Rust"
                ));
            }
        }
        Ok(())
    }
}

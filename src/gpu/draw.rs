//! Textures, render pipelines, and draws made from them: for pictures what kernels and passes are for compute.

use std::ops::Range;
use std::sync::{Arc, PoisonError};

use super::{BindGroup, Bindings, Buffer, Gpu, Recorder, Shader, ShaderName, Switch, shaders};
use crate::Result;

/// The format of depth buffers. Nearer is greater, and zero is infinitely far.
pub(crate) const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

/// What a draw does with a depth buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Depth {
    Unused,
    /// It clears the buffer, and keeps the nearest fragment in each pixel.
    Nearest,
    /// It leaves out the pixels in which the last [`Self::Nearest`] has drawn nothing.
    Mask,
}

/// A render pipeline. Its vertex shader makes triangles out of vertex indices, without vertex buffers.
#[derive(Clone)]
pub(crate) struct Painter {
    shader: Arc<Shader>,
    pipeline: wgpu::RenderPipeline,
    depth: Depth,
}

/// A painter with its resources, ready to be recorded.
pub(crate) struct Draw {
    pipeline: wgpu::RenderPipeline,
    bind_group: BindGroup,
    depth: Depth,
    vertices: u32,
    /// If there are any, they replace the vertices.
    indices: Option<Indices>,
}

/// Indexed triangles, whose number the GPU decides.
#[derive(Clone)]
pub(crate) struct Indices {
    pub(crate) indices: Buffer<u32>,
    /// The five words of an indirect, indexed draw.
    pub(crate) arguments: Buffer<u32>,
}

/// What becomes of the targets' contents before a draw.
#[derive(Clone, Copy)]
pub(crate) enum Load {
    Zero,
    Keep,
}

impl Gpu {
    /// A texture that can be drawn into, read by shaders and copied from.
    pub(crate) fn texture(
        &self,
        label: &str,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
    ) -> Result<wgpu::TextureView> {
        use wgpu::TextureUsages as Usages;
        let descriptor = wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usages::RENDER_ATTACHMENT | Usages::TEXTURE_BINDING | Usages::COPY_SRC,
            view_formats: &[],
        };
        let texture = self.catch(label, || self.device.create_texture(&descriptor))?;
        self.catch(label, || texture.create_view(&Default::default()))
    }

    /// The pipeline in `shader`, compiled on first use. A file without a vertex shader covers its
    /// target with three vertices, from `common/screen.wesl`.
    pub(crate) fn painter(
        &self,
        shader: ShaderName,
        switches: &[Switch],
        targets: &[wgpu::ColorTargetState],
        depth: Depth,
    ) -> Result<Painter> {
        let (path, key) = (shader.0, format!("{shader:?} {switches:?} {targets:?} {depth:?}"));
        let painters = || self.painters.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(painter) = painters().get(&key) {
            return Ok(painter.clone());
        }
        let shader = Shader::new(self, shader, switches)?;
        let has_vertices =
            shader.reflection.entry_points.iter().any(|entry| entry.stage == naga::ShaderStage::Vertex);
        let screen = if has_vertices { None } else { Some(Shader::new(self, shaders::common::SCREEN, &[])?) };
        let targets: Vec<_> = targets.iter().cloned().map(Some).collect();
        let descriptor = wgpu::RenderPipelineDescriptor {
            label: Some(path),
            layout: None,
            vertex: wgpu::VertexState {
                module: &screen.as_ref().unwrap_or(&shader).module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module: &shader.module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &targets,
            }),
            depth_stencil: (depth != Depth::Unused).then(|| wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(depth == Depth::Nearest),
                depth_compare: Some(match depth {
                    Depth::Mask => wgpu::CompareFunction::Less,
                    _ => wgpu::CompareFunction::Greater,
                }),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            primitive: Default::default(),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        };
        let pipeline = self.catch(path, || self.device.create_render_pipeline(&descriptor))?;
        let painter = Painter { shader: Arc::new(shader), pipeline, depth };
        painters().insert(key, painter.clone());
        Ok(painter)
    }
}

impl Painter {
    pub(crate) fn draw(&self, gpu: &Gpu, bindings: &Bindings, vertices: u32) -> Result<Draw> {
        let bind_group = self.shader.bind(gpu, &self.pipeline.get_bind_group_layout(0), bindings)?;
        Ok(Draw { pipeline: self.pipeline.clone(), bind_group, depth: self.depth, vertices, indices: None })
    }

    pub(crate) fn draw_indexed(&self, gpu: &Gpu, bindings: &Bindings, indices: &Indices) -> Result<Draw> {
        Ok(Draw { indices: Some(indices.clone()), ..self.draw(gpu, bindings, 0)? })
    }
}

impl Recorder<'_> {
    /// A render pass of one draw.
    pub(crate) fn draw(
        &mut self,
        draw: &Draw,
        load: Load,
        targets: &[&wgpu::TextureView],
        depth: Option<&wgpu::TextureView>,
    ) {
        self.draw_part(draw, 0..draw.vertices, load, targets, depth);
    }

    /// The same with only some of the draw's vertices.
    pub(crate) fn draw_part(
        &mut self,
        draw: &Draw,
        vertices: Range<u32>,
        load: Load,
        targets: &[&wgpu::TextureView],
        depth: Option<&wgpu::TextureView>,
    ) {
        let load = match load {
            Load::Zero => wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT),
            Load::Keep => wgpu::LoadOp::Load,
        };
        let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
        let attach = |&view| {
            Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
        };
        let depth = depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: (draw.depth == Depth::Nearest)
                .then_some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: wgpu::StoreOp::Store }),
            stencil_ops: None,
        });
        let mut pass = self.render(&targets.iter().map(attach).collect::<Vec<_>>(), depth);
        pass.set_pipeline(&draw.pipeline);
        pass.set_bind_group(0, &draw.bind_group.raw, &[]);
        match &draw.indices {
            Some(Indices { indices, arguments }) => {
                pass.set_index_buffer(indices.raw().slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed_indirect(arguments.raw(), 0);
            }
            None => pass.draw(vertices, 0..1),
        }
    }
}

/// Reads textures of one size back, which have four bytes to a texel or a multiple of that.
pub(crate) struct TextureDownload {
    download: super::Download<u32>,
    /// Words in a row of texels, and from one row to the next.
    row: u32,
    stride: u32,
}

impl TextureDownload {
    pub(crate) fn new(gpu: &Gpu, like: &wgpu::TextureView) -> Result<Self> {
        let texture = like.texture();
        let row = texture.width() * texture.format().block_copy_size(None).unwrap_or(4) / 4;
        let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / 4);
        let download = super::Download::new(gpu, "a picture", stride.saturating_mul(texture.height()))?;
        Ok(Self { download, row, stride })
    }

    pub(crate) fn request(&self, recorder: &mut Recorder, source: &wgpu::TextureView) {
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(4 * self.stride),
            rows_per_image: None,
        };
        self.download.request_with(recorder, |encoder, buffer| {
            let texture = source.texture();
            let target = wgpu::TexelCopyBufferInfo { buffer, layout };
            encoder.copy_texture_to_buffer(texture.as_image_copy(), target, texture.size());
        });
    }

    /// The texels' bytes, row by row from the top, once the GPU has finished the request.
    pub(crate) fn take(&self) -> Result<Vec<u8>> {
        let words = self.download.take()?;
        let rows =
            words.chunks(self.stride as usize).map(|row| bytemuck::cast_slice(&row[..self.row as usize]));
        Ok(rows.collect::<Vec<&[u8]>>().concat())
    }
}

//! Pictures as PNG, and sequences of them as animated PNG, which every browser plays.
//!
//! Pixels come as rows of sRGB red, green, blue and alpha, from the top. They are opaque, so alpha is dropped.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

use super::whole::Pending;
use crate::Result;

/// Browsers slow down animations that are much faster.
const FASTEST_FPS: f64 = 60.0;
/// The size of the chunk that holds the number of frames: length, name, two numbers and checksum.
const ANIMATION_CONTROL_BYTES: u64 = 20;
const LOOP_FOR_EVER: u32 = 0;

pub(crate) fn write_picture(out: impl Write, size: [u32; 2], pixels: &[u8]) -> io::Result<()> {
    let mut writer = encoder(out, size).write_header()?;
    writer.write_image_data(&without_alpha(pixels))?;
    Ok(writer.finish()?)
}

/// An animated PNG that goes to disk frame by frame, and may end after any of them.
pub(crate) struct Animation {
    writer: png::Writer<File>,
    /// The writer's file, and where in it the number of frames is.
    control: (File, u64),
    frames: u32,
    /// Last, so that the file is closed before it is removed.
    pending: Pending,
}

impl Animation {
    /// It plays in real time, as far as browsers allow.
    pub(crate) fn create(path: &Path, size: [u32; 2], fps: f64) -> Result<Self> {
        let (pending, mut file) = Pending::create(path)?;
        let mut start = || -> io::Result<_> {
            let mut encoder = encoder(file.try_clone()?, size);
            // The true number is put in at the end.
            encoder.set_animated(u32::MAX, LOOP_FOR_EVER)?;
            encoder.set_frame_delay(1000, (1000.0 * fps.clamp(1.0, FASTEST_FPS)).round() as u16)?;
            Ok((encoder.write_header()?, file.stream_position()? - ANIMATION_CONTROL_BYTES))
        };
        let (writer, position) = start().map_err(|error| pending.failure(error))?;
        Ok(Self { writer, control: (file, position), frames: 0, pending })
    }

    pub(crate) fn push(&mut self, pixels: &[u8]) -> Result<()> {
        self.writer.write_image_data(&without_alpha(pixels)).map_err(|error| self.pending.failure(error))?;
        self.frames += 1;
        Ok(())
    }

    /// Adds the frames of the animation at `path`, which was made with the same size.
    pub(crate) fn append(&mut self, path: &Path) -> Result<()> {
        let mut copy = || -> io::Result<()> {
            let mut reader = png::Decoder::new(io::BufReader::new(File::open(path)?)).read_info()?;
            let mut pixels = vec![0; reader.output_buffer_size().unwrap_or(0)];
            for _ in 0..reader.info().animation_control.map_or(1, |control| control.num_frames) {
                reader.next_frame(&mut pixels)?;
                self.writer.write_image_data(&pixels)?;
                self.frames += 1;
            }
            Ok(())
        };
        copy().map_err(|error| self.pending.failure(format!("while adding `{}`: {error}", path.display())))
    }

    /// Makes the file appear, unless it has no frame.
    pub(crate) fn finish(self) -> Result<()> {
        if self.frames == 0 {
            return Ok(());
        }
        let Self { writer, control, frames, pending } = self;
        let end = move || -> io::Result<()> {
            let (mut file, position) = control;
            writer.finish()?;
            file.seek(SeekFrom::Start(position))?;
            Ok(png::AnimationControl { num_frames: frames, num_plays: LOOP_FOR_EVER }.encode(&mut file)?)
        };
        end().map_err(|error| pending.failure(error))?;
        pending.publish()
    }
}

fn encoder<W: Write>(out: W, [width, height]: [u32; 2]) -> png::Encoder<'static, W> {
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder
}

fn without_alpha(pixels: &[u8]) -> Vec<u8> {
    pixels.as_chunks().0.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_reads_back() {
        let mut file = Vec::new();
        write_picture(&mut file, [1, 2], &[1, 2, 3, 255, 4, 5, 6, 255]).unwrap();
        let mut pixels = [0; 6];
        let frame =
            png::Decoder::new(io::Cursor::new(file)).read_info().unwrap().next_frame(&mut pixels).unwrap();
        assert_eq!((frame.width, frame.height, pixels), (1, 2, [1, 2, 3, 4, 5, 6]));
    }

    #[test]
    fn an_animation_may_end_after_any_frame() {
        let folder = tempfile::tempdir().unwrap();
        for frames in 0..4 {
            let path = folder.path().join(format!("{frames}.png"));
            let mut animation = Animation::create(&path, [1, 1], 25.0).unwrap();
            (0..frames).for_each(|frame| animation.push(&[frame, 7, 9, 255]).unwrap());
            assert!(!path.exists());
            animation.finish().unwrap();
            assert_eq!(std::fs::read_dir(&folder).unwrap().count(), usize::from(frames));
            let Ok(file) = File::open(path) else { continue };

            let mut reader = png::Decoder::new(io::BufReader::new(file)).read_info().unwrap();
            assert_eq!(reader.info().animation_control.unwrap().num_frames, u32::from(frames));
            for frame in 0..frames {
                let mut pixel = [0; 3];
                reader.next_frame(&mut pixel).unwrap();
                let control = reader.info().frame_control.unwrap();
                assert_eq!((pixel, control.delay_den / control.delay_num), ([frame, 7, 9], 25));
            }
            reader.finish().unwrap();
        }
    }
}

//! STL, as text or binary. It lists each triangle's corners anew, so those that coincide are merged.
//!
//! Many binary files begin with `solid` as text does. They are told apart by their length, and else by their bytes.

use std::collections::HashMap;
use std::io::{self, Write};

use glam::Vec3;

use super::{Polygons, TriangleMesh, obj};
use crate::io::input::{Parsed, in_line, quoted};
use crate::io::particles::Frame;
use crate::io::text;

const TITLE_BYTES: usize = 80;
/// A normal, three corners, and two bytes that some programs keep a colour in.
const FACET_BYTES: usize = 50;

pub(super) fn parse(bytes: &[u8]) -> Parsed<(Frame, Polygons)> {
    let header = bytes.get(TITLE_BYTES..).and_then(<[u8]>::split_first_chunk);
    let header = header.map(|(count, facets)| (u32::from_le_bytes(*count) as usize, facets));
    let fits = header.is_some_and(|(count, facets)| count.saturating_mul(FACET_BYTES) == facets.len());
    let mut mesh = Merged::default();
    if !fits && text::is_text(bytes) {
        mesh.add_text(&text::decode(bytes))?;
    } else {
        let (count, facets) = header.ok_or("it ends within its header")?;
        mesh.add_binary(count, facets)?;
    }
    Ok((Frame { positions: mesh.positions, ..Frame::default() }, mesh.polygons))
}

#[derive(Default)]
struct Merged {
    positions: Vec<Vec3>,
    polygons: Polygons,
    index_of_bits: HashMap<[u32; 3], u32>,
}

impl Merged {
    fn add(&mut self, corners: &[Vec3]) -> Parsed<()> {
        self.polygons.push(corners.iter().map(|&corner| {
            // Adding zero turns -0 into 0.
            let bits = (corner + Vec3::ZERO).to_array().map(f32::to_bits);
            Ok(*self.index_of_bits.entry(bits).or_insert_with(|| {
                self.positions.push(corner);
                self.positions.len() as u32 - 1
            }))
        }))
    }

    fn add_binary(&mut self, count: usize, bytes: &[u8]) -> Parsed<()> {
        let (facets, _) = bytes.as_chunks::<FACET_BYTES>();
        // Some programs pad the file with zeros.
        if facets.get(count..).is_none_or(|rest| rest.as_flattened().iter().any(|&byte| byte != 0)) {
            return Err(format!("its header promises {count} triangles, and it holds {}", facets.len()));
        }
        facets[..count].iter().try_for_each(|facet| {
            let (numbers, _) = facet.as_chunks();
            let vector =
                |start: usize| Vec3::from([0, 1, 2].map(|axis| f32::from_le_bytes(numbers[start + axis])));
            self.add(&[3, 6, 9].map(vector))
        })
    }

    fn add_text(&mut self, text: &str) -> Parsed<()> {
        let (mut corners, mut is_closed) = (Vec::new(), false);
        for (index, line) in text.to_ascii_lowercase().lines().enumerate() {
            let mut words = line.split_whitespace();
            while let Some(word) = words.next() {
                is_closed = word == "endsolid";
                match word {
                    "vertex" => corners.push(obj::position(&mut words).map_err(in_line(index))?),
                    "endloop" => self.add(&std::mem::take(&mut corners)).map_err(in_line(index))?,
                    // The winding says the same, and programs write anything here for a flat triangle.
                    "normal" => drop(words.nth(2)),
                    "facet" | "outer" | "loop" | "endfacet" => {}
                    "solid" | "endsolid" | "color" => break,
                    _ => return Err(in_line(index)(format!("{} is not a word of STL", quoted(word)))),
                }
            }
        }
        if is_closed && corners.is_empty() { Ok(()) } else { Err("it ends before `endsolid`".into()) }
    }
}

pub(super) fn write(out: &mut impl Write, mesh: &TriangleMesh) -> io::Result<()> {
    write!(out, "{:TITLE_BYTES$}", "Meniscus mesh")?;
    out.write_all(&u32::try_from(mesh.triangles.len()).map_err(io::Error::other)?.to_le_bytes())?;
    mesh.triangles.iter().try_for_each(|triangle| {
        let [a, b, c] = triangle.map(|corner| mesh.positions[corner as usize]);
        let vectors = [(b - a).cross(c - a).normalize_or_zero(), a, b, c];
        out.write_all(
            vectors.map(|vector| vector.to_array().map(f32::to_le_bytes)).as_flattened().as_flattened(),
        )?;
        out.write_all(&[0, 0])
    })
}

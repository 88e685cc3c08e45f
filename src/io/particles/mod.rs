//! Particles in files. The extension, in any case, names the format.

mod bgeo;
mod table;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::path::Path;

use glam::Vec3;

use super::fields::{self, Fields};
use super::input::{self, Parsed};
use super::{ply, vtk, whole};
use crate::{Error, Result};

/// The particles of one file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Frame {
    /// In m.
    pub(crate) positions: Vec<Vec3>,
    /// One value of each per particle. However a file stores and spells them, `velocity` is vectors, `density`,
    /// `pressure` and `age` are scalars, and `id` and `foam` are unsigned if their values are.
    pub(crate) fields: Fields,
}

/// What particles can be written as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Legacy binary VTK, for ParaView, Blender's sequence loader, meshio and splashsurf
    #[default]
    Vtk,
    /// Binary PLY, for Blender and MeshLab
    Ply,
    /// Houdini's classic geometry, also for Partio and SPlisHSPlasH
    Bgeo,
    /// Text, with a row per particle
    Csv,
}

impl Format {
    pub(crate) const ALL: [Self; 4] = [Self::Vtk, Self::Ply, Self::Bgeo, Self::Csv];

    /// How the name of such a file ends.
    pub(crate) fn suffix(self) -> &'static str {
        match self {
            Self::Vtk => ".vtk",
            Self::Ply => ".ply",
            Self::Bgeo => ".bgeo",
            Self::Csv => ".csv",
        }
    }

    fn encode(self, out: &mut impl Write, title: &str, frame: &Frame) -> io::Result<()> {
        match self {
            Self::Vtk => vtk::write_particles(out, title, frame),
            Self::Ply => ply::write(out, title, &frame.positions, None, &frame.fields, None),
            Self::Bgeo => bgeo::write(out, frame),
            Self::Csv => table::write(out, frame),
        }
    }
}

/// Reads VTK, VTU, VTP, PLY, BGEO, CSV or XYZ. Positions are finite; fields are as the file has them.
pub(crate) fn read(path: &Path) -> Result<Frame> {
    input::read(path)
        .and_then(|bytes| parse(&input::extension(path), &bytes))
        .map_err(|cause| Error::input(format!("cannot read the particles in `{}`: {cause}", path.display())))
}

fn parse(extension: &str, bytes: &[u8]) -> Parsed<Frame> {
    let frame = match extension {
        "vtk" => vtk::parse(bytes)?,
        "vtu" | "vtp" => vtk::parse_xml(bytes)?,
        "ply" => ply::parse(bytes)?.0,
        "bgeo" | "gz" => bgeo::parse(bytes)?,
        "csv" | "tsv" => table::parse_csv(bytes)?,
        "xyz" => table::parse_xyz(bytes)?,
        _ if bytes.starts_with(b"# vtk") => vtk::parse(bytes)?,
        _ => return Err("its name must end in that of a format: VTK, VTU, VTP, PLY, BGEO, CSV or XYZ".into()),
    };
    fields::check_finite(&frame.positions)?;
    frame.fields.check_lengths(frame.positions.len())?;
    Ok(frame)
}

/// Writes VTK, PLY, BGEO or CSV, whole or not at all. `title` is one line, for the formats that have one.
pub(crate) fn write(path: &Path, title: &str, frame: &Frame) -> Result<()> {
    let wrong =
        |cause: &str| Error::input(format!("cannot write particles to `{}`: {cause}", path.display()));
    let format = Format::ALL.into_iter().find(|format| format.suffix()[1..] == input::extension(path));
    let format = format.ok_or_else(|| wrong("its name must end in .vtk, .ply, .bgeo or .csv"))?;
    frame.fields.check_lengths(frame.positions.len()).map_err(|cause| wrong(&cause))?;
    whole::write(path, |file| format.encode(file, title, frame))
}

//! Particles as rows of numbers: CSV as spreadsheets of any country save it, and the three formats called XYZ.
//!
//! The table begins at the first line that names x, y and z or is a row of numbers, and that line settles the
//! separator. What could be read in two ways is refused.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::Frame;
use crate::io::cursor::{Cursor, Encoding, Kind};
use crate::io::fields::{self, Column, Fields, MAX_FIELDS, Values};
use crate::io::input::{self, Parsed, in_line, quoted};
use crate::io::text;

/// The comma comes late, since with any of those before it a comma is the decimal mark.
const SEPARATORS: [char; 5] = [';', '\t', '|', ',', ' '];
const MAX_TITLE_LINES: usize = 100;
const NEEDS_HEADER: &str = "it needs a first row that names the columns, with x, y and z among them";

pub(super) fn parse_csv(bytes: &[u8]) -> Parsed<Frame> {
    if bytes.starts_with(b"PK\x03\x04") {
        return Err("it is a workbook; save it as CSV".into());
    }
    parse(&text::decode(bytes), false, 0)
}

/// Rows of numbers; or the chemists' count, title and rows with a label in front; or splashsurf's bare floats.
pub(super) fn parse_xyz(bytes: &[u8]) -> Parsed<Frame> {
    if !text::is_text(bytes) {
        if !bytes.len().is_multiple_of(12) {
            return Err("it is neither text nor a whole number of points of three 32-bit floats".into());
        }
        let numbers =
            Cursor { rest: bytes, encoding: Encoding::LittleEndian }.numbers(Kind::F32, bytes.len() / 4)?;
        return Ok(Frame { positions: fields::vectors(&numbers), ..Frame::default() });
    }
    let text = text::decode(bytes);
    let count = text.lines().next().and_then(|line| line.trim().parse::<usize>().ok());
    // Some programs write the count without a title.
    let title = text
        .lines()
        .nth(1)
        .filter(|_| count.is_some_and(|count| text.trim_end().lines().count() - 1 != count));
    let frame = parse(&text, true, if title.is_some() { 2 } else { 0 })?;
    match count {
        Some(count) if count != frame.positions.len() => {
            Err(format!("its first line promises {count} points, and it holds {}", frame.positions.len()))
        }
        _ => Ok(frame),
    }
}

fn parse(text: &str, is_xyz: bool, skipped_lines: usize) -> Parsed<Frame> {
    let layout = Layout::find(text, is_xyz, skipped_lines)?;
    let names: Vec<_> = layout.names.iter().map(String::as_str).collect();
    let position = fields::position_columns(&names).ok_or(NEEDS_HEADER)?;
    let mut table =
        Table { columns: vec![Vec::new(); names.len()], marks: [None; 2], position, layout: &layout };
    let mut cells = Vec::new();
    for (index, line) in text.lines().enumerate().skip(layout.first_row) {
        split(line, layout.separator, &mut cells);
        // Files that were joined repeat their header.
        if !cells.is_empty() && !is_comment(line) && Some(line) != layout.header {
            table.add_row(&cells, index).map_err(in_line(index))?;
        }
    }
    let rows = table.columns[position[0]].len();
    let columns =
        names.iter().zip(table.columns).filter(|(name, numbers)| !name.is_empty() && numbers.len() == rows);
    let columns: Vec<_> =
        columns.map(|(&name, numbers)| Column { name: name.into(), numbers, integers: false }).collect();
    let (positions, fields) = Fields::from_columns(&columns)?;
    Ok(Frame { positions, fields })
}

struct Layout<'a> {
    separator: char,
    header: Option<&'a str>,
    /// The index of its line.
    first_row: usize,
    /// Empty for a column that is not read.
    names: Vec<String>,
    /// By which each column's unit exceeds the SI unit.
    factors: Vec<f64>,
}

impl<'a> Layout<'a> {
    fn find(text: &'a str, is_xyz: bool, skipped_lines: usize) -> Parsed<Self> {
        let (mut cells, mut previous) = (Vec::new(), "");
        for (index, line) in text.lines().enumerate().take(MAX_TITLE_LINES).skip(skipped_lines) {
            // NumPy and CloudCompare write the header as a comment.
            let uncommented = line.trim_start_matches(['#', '/', '%']);
            for separator in SEPARATORS {
                split(uncommented, separator, &mut cells);
                if cells.len() > MAX_FIELDS && separator != ' ' {
                    return Err(fields::too_many());
                }
                if let Some((names, factors)) = header(&cells, separator).map_err(in_line(index))? {
                    return Ok(Self { separator, header: Some(line), first_row: index + 1, names, factors });
                }
                let Some(names) = unnamed(&cells, is_xyz).filter(|_| !is_comment(line)) else { continue };
                // A line that is as wide as the table is no title, but a header without x, y and z or a bad row.
                split(previous, separator, &mut cells);
                let follows_row = match separator {
                    ' ' => cells.len() > 1 && input::number(cells[0]).is_ok(),
                    _ => cells.len() >= names.len(),
                };
                if follows_row || (names.len() > 3 && !is_xyz) {
                    return Err(NEEDS_HEADER.into());
                }
                return Ok(Self {
                    separator,
                    header: None,
                    first_row: index,
                    factors: vec![1.0; names.len()],
                    names,
                });
            }
            if !is_comment(line) && !line.trim().is_empty() {
                previous = line;
            }
        }
        Err(NEEDS_HEADER.into())
    }
}

/// The names and factors of the columns, if these cells name x, y and z.
fn header(cells: &[&str], separator: char) -> Parsed<Option<(Vec<String>, Vec<f64>)>> {
    let mut columns: Vec<(&str, &str)> = Vec::new();
    for cell in cells {
        let bracket = cell.strip_suffix([')', ']']).and_then(|cell| cell.rsplit_once(['(', '[']));
        match (bracket.filter(|(_, unit)| unit.parse::<u8>().is_err()), columns.last_mut()) {
            (Some(("", unit)), Some(last)) if separator == ' ' => last.1 = unit,
            (Some((name, unit)), _) => columns.push((name.trim(), unit.trim())),
            (None, _) => columns.push((cell, "")),
        }
    }
    let names: Vec<_> = columns.iter().map(|&(name, _)| name).collect();
    let Some(position) = fields::position_columns(&names) else { return Ok(None) };
    let factor = |(index, &(name, unit)): (usize, &(&str, &str))| match unit {
        _ if !name.is_empty() && names[..index].iter().any(|other| other.eq_ignore_ascii_case(name)) => {
            Err(format!("two columns are named {}", quoted(name)))
        }
        "mm" | "mm/s" => Ok(1e-3),
        "cm" | "cm/s" => Ok(1e-2),
        _ if is_velocity(name) && !matches!(unit, "" | "m/s") => {
            Err(format!("{} is in {}; give m/s, cm/s or mm/s", quoted(name), quoted(unit)))
        }
        _ if matches!(unit, "" | "m") || !position.contains(&index) => Ok(1.0),
        _ => Err(format!("{} is in {}; give m, cm or mm", quoted(name), quoted(unit))),
    };
    let factors = columns.iter().enumerate().map(factor).collect::<Parsed<_>>()?;
    Ok(Some((names.into_iter().map(String::from).collect(), factors)))
}

fn is_velocity(column: &str) -> bool {
    let name = column.to_ascii_lowercase();
    name.starts_with("vel") || ["vx", "vy", "vz"].contains(&name.as_str())
}

/// Names for a table without a header, if these cells are a row of it.
fn unnamed(cells: &[&str], is_xyz: bool) -> Option<Vec<String>> {
    let is_number = |cell: &&str| input::number(cell).is_ok();
    let label = usize::from(is_xyz && !is_number(cells.first()?));
    let name = |index: usize| *["x", "y", "z"].get(index.wrapping_sub(label)).unwrap_or(&"");
    (cells.len() >= label + 3 && cells[label..].iter().all(is_number))
        .then(|| (0..cells.len()).map(|index| name(index).to_owned()).collect())
}

struct Table<'a> {
    layout: &'a Layout<'a>,
    position: [usize; 3],
    /// A column of words stays empty.
    columns: Vec<Vec<f64>>,
    /// A line with a point in a number, and one with a comma.
    marks: [Option<usize>; 2],
}

impl Table<'_> {
    fn add_row(&mut self, cells: &[&str], line: usize) -> Parsed<()> {
        let Layout { names, factors, separator, .. } = self.layout;
        if cells.len() > names.len() {
            let hint =
                if *separator == ',' { "; decimal commas need semicolons between the cells" } else { "" };
            return Err(format!("it has more cells than the {} of the first row{hint}", names.len()));
        }
        let is_first = self.columns[self.position[0]].is_empty();
        for (index, column) in self.columns.iter_mut().enumerate() {
            let (name, cell) = (&names[index], cells.get(index).copied().unwrap_or_default());
            // Other columns may hold labels or notes, and are then left out.
            let is_needed = || self.position.contains(&index) || is_read_by_name(name);
            match input::number(cell) {
                Ok(number) if is_first || !column.is_empty() => column.push(number * factors[index]),
                Err(_) if cell.is_empty() && is_needed() => {
                    return Err(format!("{} is missing", quoted(name)));
                }
                Err(cause) if is_needed() => return Err(cause),
                _ => {
                    column.clear();
                    continue;
                }
            }
            for (mark, seen) in ['.', ','].into_iter().zip(&mut self.marks) {
                *seen = seen.or_else(|| cell.contains(mark).then_some(line + 1));
            }
        }
        match self.marks {
            [Some(point), Some(comma)] => Err(format!(
                "a number in line {point} has a point and one in line {comma} a comma, so one of those may \
                 group thousands; use one decimal mark and no grouping"
            )),
            _ => Ok(()),
        }
    }
}

/// Whether a gap in this column would change what Meniscus makes of the particles.
fn is_read_by_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.starts_with("vel") || ["vx", "vy", "vz", "id", "density", "pressure"].contains(&name.as_str())
}

fn is_comment(line: &str) -> bool {
    // A spreadsheet's errors, such as #N/A or #WERT!, stand where a number should.
    let is_error = matches!(line.as_bytes(), [b'#', b'A'..=b'Z', b'A'..=b'Z' | b'/', ..]);
    (line.starts_with(['#', '%']) || line.starts_with("//")) && !is_error
}

/// Cells without their quotes and padding, and without empty ones at the end. It stops past the most there may be.
fn split<'a>(line: &'a str, separator: char, cells: &mut Vec<&'a str>) {
    let mut is_quoted = false;
    let separates = |character: char| {
        is_quoted ^= character == '"';
        !is_quoted && (character == separator || (separator == ' ' && character.is_whitespace()))
    };
    let trimmed = line.split(separates).map(|cell| cell.trim().trim_matches('"').trim());
    cells.clear();
    cells.extend(trimmed.filter(|cell| separator != ' ' || !cell.is_empty()).take(MAX_FIELDS + 1));
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
}

pub(super) fn write(out: &mut impl Write, Frame { positions, fields }: &Frame) -> io::Result<()> {
    let names = fields.iter().flat_map(|(name, values)| values.column_names(name));
    writeln!(out, "x,y,z{}", names.map(|name| format!(",{name}")).collect::<String>())?;
    // `Debug` gives the shortest digits that read back exactly, with an exponent where that is shorter.
    text::write_lines(out, positions.len(), |line, index| {
        let glam::Vec3 { x, y, z } = positions[index];
        write!(line, "{x:?},{y:?},{z:?}")?;
        for (_, values) in fields.iter() {
            match values {
                Values::Unsigned(values) => write!(line, ",{}", values[index])?,
                Values::Scalars(values) => write!(line, ",{:?}", values[index])?,
                Values::Vectors(values) => {
                    values[index].to_array().iter().try_for_each(|number| write!(line, ",{number:?}"))?;
                }
            }
        }
        writeln!(line)
    })
}

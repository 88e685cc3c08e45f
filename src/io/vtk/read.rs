//! Reads the points of a legacy VTK file, binary or text, and the arrays on them.

use crate::io::cursor::{Cursor, Encoding, Kind};
use crate::io::input::{Parsed, count, quoted};
use crate::io::particles::Frame;
use crate::io::{fields, text};

pub(in crate::io) fn parse(bytes: &[u8]) -> Parsed<Frame> {
    let bytes = text::narrow(bytes);
    let mut file = Cursor { rest: &bytes, encoding: Encoding::Text };
    if !file.words().is_some_and(|words| words.join(" ").to_lowercase().starts_with("# vtk datafile")) {
        return Err(
            "it does not begin with `# vtk DataFile`, as a legacy VTK file in ASCII or binary does".into()
        );
    }
    let _title = file.line();
    file.encoding = match file.words().unwrap_or_default().concat().to_lowercase().as_str() {
        "binary" => Encoding::BigEndian,
        "ascii" => Encoding::Text,
        _ => return Err("its third line says neither ASCII nor BINARY".into()),
    };

    let mut reader = Reader { file, frame: Frame::default(), has_points: false, of_points: false, items: 0 };
    while let Some(words) = next_header(&mut reader.file) {
        reader.section(&words)?;
    }
    if reader.has_points { Ok(reader.frame) } else { Err("it has no POINTS".into()) }
}

struct Reader<'a> {
    file: Cursor<'a>,
    frame: Frame,
    has_points: bool,
    /// Whether the arrays that follow belong to the points.
    of_points: bool,
    /// How many points or cells the arrays that follow belong to.
    items: usize,
}

impl Reader<'_> {
    fn section(&mut self, words: &[String]) -> Parsed<()> {
        let lower: Vec<_> = words.iter().map(|word| word.to_lowercase()).collect();
        match lower.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["dataset", "unstructured_grid" | "polydata"] => {}
            ["points", points, kind] => {
                let numbers = self.file.numbers(Kind::named(kind)?, count(points)?.saturating_mul(3))?;
                (self.frame.positions, self.has_points) = (fields::vectors(&numbers), true);
            }
            ["cells" | "vertices" | "lines" | "polygons" | "triangle_strips", offsets, size] => {
                self.skip_cells(count(offsets)?, count(size)?)?;
            }
            ["cell_types", cells] => self.file.skip(Kind::I32, count(cells)?)?,
            [owner @ ("point_data" | "cell_data"), items] => {
                (self.of_points, self.items) = (owner == "point_data", count(items)?);
            }
            ["scalars", _, kind, ref width @ ..] => {
                let width = width.first().map_or(Ok(1), |width| count(width))?;
                self.optional_header("lookup_table");
                self.array(&words[1], kind, self.items, width)?;
            }
            ["global_ids" | "pedigree_ids", _, kind] => self.array(&words[1], kind, self.items, 1)?,
            ["vectors" | "normals", _, kind] => self.array(&words[1], kind, self.items, 3)?,
            ["tensors", _, kind] => self.array(&words[1], kind, self.items, 9)?,
            ["texture_coordinates", _, width, kind] => {
                self.array(&words[1], kind, self.items, count(width)?)?
            }
            ["color_scalars", _, width] => {
                self.file.skip(Kind::U8, self.items.saturating_mul(count(width)?))?
            }
            ["lookup_table", _, colors] => self.file.skip(Kind::U8, count(colors)?.saturating_mul(4))?,
            ["field", _, arrays] => {
                for _ in 0..count(arrays)? {
                    let words = next_header(&mut self.file).unwrap_or_default();
                    let [name, width, items, kind] = &words[..] else {
                        return Err("a FIELD is cut short".into());
                    };
                    self.array(name, &kind.to_lowercase(), count(items)?, count(width)?)?;
                }
            }
            _ => return Err(format!("{} is not understood", quoted(&words.join(" ")))),
        }
        Ok(())
    }

    fn array(&mut self, name: &str, kind: &str, items: usize, width: usize) -> Parsed<()> {
        let (kind, count) = (Kind::named(kind)?, items.saturating_mul(width));
        if !self.of_points {
            return self.file.skip(kind, count);
        }
        let numbers = self.file.numbers(kind, count)?;
        self.frame.fields.add(&name.replace("%20", " "), width, &numbers, kind.is_integer())
    }

    /// Takes the next line if it is `keyword` and one more word, and returns that in lower case.
    fn optional_header(&mut self, keyword: &str) -> Option<String> {
        let mut ahead = self.file;
        let [first, second] = <[String; 2]>::try_from(next_header(&mut ahead)?).ok()?;
        first.eq_ignore_ascii_case(keyword).then(|| {
            self.file = ahead;
            second.to_lowercase()
        })
    }

    /// From version 5 on, cells are two arrays with headers of their own.
    fn skip_cells(&mut self, offsets: usize, size: usize) -> Parsed<()> {
        let Some(kind) = self.optional_header("offsets") else { return self.file.skip(Kind::I32, size) };
        self.file.skip(Kind::named(&kind)?, offsets)?;
        let kind = self.optional_header("connectivity").ok_or("OFFSETS come without CONNECTIVITY")?;
        self.file.skip(Kind::named(&kind)?, size)
    }
}

/// The next line that says something. METADATA lasts until an empty line.
fn next_header(file: &mut Cursor) -> Option<Vec<String>> {
    loop {
        let words = file.words()?;
        if !words[0].eq_ignore_ascii_case("metadata") {
            return Some(words);
        }
        while !file.line().trim_ascii().is_empty() {}
    }
}

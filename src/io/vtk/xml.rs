//! Reads the points of VTK's XML formats, VTU and VTP, and the arrays on them.
//!
//! An array is text, or base64 in its element, or bytes or base64 at an offset into `AppendedData`. Its bytes
//! begin with their count, or with the sizes of the zlib blocks that they are packed in.

use std::borrow::Cow;
use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::read::ZlibDecoder;
use roxmltree::{Document, Node};

use crate::io::cursor::{Cursor, Encoding, Kind};
use crate::io::fields::{self, MAX_FIELDS};
use crate::io::input::{Allowance, Parsed, count, quoted};
use crate::io::particles::Frame;
use crate::io::text;

/// VTK nests about eight deep. The XML parser recurses, and would overflow the stack.
const MAX_DEPTH: usize = 32;
/// The XML parser compares each attribute with those before it, and with the namespaces in force.
const MAX_ATTRIBUTES: usize = 32;
const MAX_TAGS: usize = 200_000;
const CUT_SHORT: &str = "an array is cut short";

pub(in crate::io) fn parse(bytes: &[u8]) -> Parsed<Frame> {
    let narrow = text::narrow(bytes);
    let (xml, appended) = split_off_appended(&narrow)?;
    check_tags(&xml)?;
    let document = Document::parse(xml.trim_start()).map_err(|error| format!("it is not XML: {error}"))?;
    let root = document.root_element();
    let grid = child(root, "UnstructuredGrid").or(child(root, "PolyData"));
    let grid = grid.ok_or("it holds neither an UnstructuredGrid nor PolyData")?;
    let mut file = File {
        byte_order: match root.attribute("byte_order") {
            Some("BigEndian") => Encoding::BigEndian,
            _ => Encoding::LittleEndian,
        },
        header: if root.attribute("header_type") == Some("UInt64") { Kind::U64 } else { Kind::U32 },
        is_packed: match root.attribute("compressor") {
            None | Some("") => false,
            Some("vtkZLibDataCompressor") => true,
            Some(other) => return Err(format!("it is packed by {}; save it with zlib", quoted(other))),
        },
        appended,
        appends_base64: child(root, "AppendedData").and_then(|data| data.attribute("encoding"))
            != Some("raw"),
        allowance: Allowance::of(bytes),
    };

    let mut positions = Vec::new();
    // Each array's name, width, kind and numbers, with those of later pieces added at the end.
    let mut arrays: Vec<(&str, usize, Kind, Vec<f64>)> = Vec::new();
    for piece in children(grid, "Piece") {
        let points = count(required(piece, "NumberOfPoints")?)?;
        if points == 0 {
            continue;
        }
        let array = child(piece, "Points").and_then(|points| child(points, "DataArray"));
        let array = array.ok_or("a Piece has no Points")?;
        positions.extend(fields::vectors(&file.numbers(array, points.saturating_mul(3))?));
        let data = children(piece, "PointData").flat_map(|data| children(data, "DataArray"));
        for array in data.filter(|array| !matches!(array.attribute("type"), Some("String" | "Bit"))) {
            let name = required(array, "Name")?;
            let width = array.attribute("NumberOfComponents").map_or(Ok(1), |width| count(width.trim()))?;
            let numbers = file.numbers(array, points.saturating_mul(width))?;
            match arrays.iter().position(|known| (known.0, known.1) == (name, width)) {
                Some(index) => arrays[index].3.extend(numbers),
                None if arrays.len() == MAX_FIELDS => return Err(fields::too_many()),
                None => arrays.push((name, width, kind_of(array)?, numbers)),
            }
        }
    }
    let mut frame = Frame { positions, ..Frame::default() };
    for (name, width, kind, numbers) in arrays {
        frame.fields.add(name, width, &numbers, kind.is_integer())?;
    }
    Ok(frame)
}

/// Appended bytes are no XML, so the document is closed where they begin.
fn split_off_appended(bytes: &[u8]) -> Parsed<(Cow<'_, str>, &[u8])> {
    const TAG: &[u8] = b"<AppendedData";
    let Some(tag) = bytes.windows(TAG.len()).position(|window| window[0] == b'<' && window == TAG) else {
        return Ok((String::from_utf8_lossy(bytes), &[]));
    };
    let start = tag + bytes[tag..].iter().position(|&byte| byte == b'_').ok_or(CUT_SHORT)?;
    if !bytes.trim_ascii_end().ends_with(b"</VTKFile>") {
        return Err("it ends before `</VTKFile>`".into());
    }
    Ok((String::from_utf8_lossy(&bytes[..start]) + "</AppendedData></VTKFile>", &bytes[start + 1..]))
}

/// Refuses what would keep the XML parser busy. No `<` can stand in a tag, so each begins one.
fn check_tags(xml: &str) -> Parsed<()> {
    let (mut depth, mut rest) = (0_usize, xml);
    for _ in 0..MAX_TAGS {
        let Some((_, tag)) = rest.split_once('<') else { return Ok(()) };
        let unparsed = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((start, end)) = unparsed.iter().find(|(start, _)| tag.starts_with(start)) {
            rest = tag[start.len()..].split_once(end).unwrap_or_default().1;
            continue;
        }
        let (mut quote, mut attributes) = (None, 0);
        let end = tag.bytes().position(|byte| {
            match byte {
                b'"' | b'\'' if quote.is_none() => (quote, attributes) = (Some(byte), attributes + 1),
                _ if quote == Some(byte) => quote = None,
                _ => {}
            }
            byte == b'>' && quote.is_none()
        });
        let inside;
        (inside, rest) = tag.split_at(end.unwrap_or(tag.len()));
        if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Err(format!("its elements are nested more than {MAX_DEPTH} deep"));
        }
        if attributes > MAX_ATTRIBUTES {
            return Err(format!("an element has more than {MAX_ATTRIBUTES} attributes"));
        }
    }
    Err(format!("it has more than {MAX_TAGS} tags"))
}

struct File<'a> {
    byte_order: Encoding,
    /// Of the sizes in front of an array's bytes.
    header: Kind,
    is_packed: bool,
    appended: &'a [u8],
    appends_base64: bool,
    /// Also spent on plain bytes, since any number of arrays may point at the same ones.
    allowance: Allowance,
}

impl File<'_> {
    fn numbers(&mut self, array: Node, wanted: usize) -> Parsed<Vec<f64>> {
        let kind = kind_of(array)?;
        // ParaView puts elements of its own among the numbers.
        let inline =
            || array.children().filter(Node::is_text).filter_map(|node| node.text()).collect::<String>();
        let size = wanted.saturating_mul(kind.size());
        let bytes = match required(array, "format")? {
            "ascii" => {
                return Cursor { rest: inline().as_bytes(), encoding: Encoding::Text }.numbers(kind, wanted);
            }
            "binary" => self.unpack(Stream::new(inline().as_bytes(), true), size)?,
            "appended" => {
                let bytes = self.appended.get(count(required(array, "offset")?)?..).ok_or(CUT_SHORT)?;
                self.unpack(Stream::new(bytes, self.appends_base64), size)?
            }
            other => return Err(format!("the format {} is not understood", quoted(other))),
        };
        Cursor { rest: &bytes, encoding: self.byte_order }.numbers(kind, wanted)
    }

    /// The bytes of an array, of which there must be `size`.
    fn unpack(&mut self, mut stream: Stream, size: usize) -> Parsed<Vec<u8>> {
        let mismatch = |found: usize| format!("an array has {found} bytes where its points need {size}");
        if !self.is_packed {
            let found = self.sizes(&mut stream, 1)?[0];
            if found != size {
                return Err(mismatch(found));
            }
            let bytes = stream.take(size)?;
            return self.allowance.spend(size).map(|()| bytes);
        }
        self.allowance.spend(size)?;
        let blocks = self.sizes(&mut stream, 3)?[0];
        let mut bytes = Vec::new();
        for packed_size in self.sizes(&mut stream, blocks)? {
            // An empty block, too, takes time.
            self.allowance.spend(packed_size.saturating_add(1000))?;
            let room = (size + 1 - bytes.len()) as u64;
            let unpacked =
                ZlibDecoder::new(&stream.take(packed_size)?[..]).take(room).read_to_end(&mut bytes);
            unpacked.map_err(|error| format!("an array cannot be unpacked: {error}"))?;
            if bytes.len() > size {
                return Err(format!("an array unpacks to more than the {size} bytes that its points need"));
            }
        }
        if bytes.len() == size { Ok(bytes) } else { Err(mismatch(bytes.len())) }
    }

    fn sizes(&self, stream: &mut Stream, count: usize) -> Parsed<Vec<usize>> {
        let bytes = stream.take(count.saturating_mul(self.header.size()))?;
        let sizes = Cursor { rest: &bytes, encoding: self.byte_order }.numbers(self.header, count)?;
        Ok(sizes.into_iter().map(|size| size as usize).collect())
    }
}

/// Bytes, or base64 that is decoded as far as it is needed.
struct Stream<'a> {
    rest: &'a [u8],
    is_base64: bool,
    /// Decoded, and not yet taken.
    ready: Vec<u8>,
}

impl<'a> Stream<'a> {
    fn new(rest: &'a [u8], is_base64: bool) -> Self {
        Self { rest, is_base64, ready: Vec::new() }
    }

    fn take(&mut self, size: usize) -> Parsed<Vec<u8>> {
        if !self.is_base64 {
            return Ok(self.rest.split_off(..size).ok_or(CUT_SHORT)?.to_vec());
        }
        // Writers pad after the header or only after the data. Either way padding ends a part that is asked for.
        let wanted = size.saturating_sub(self.ready.len()).div_ceil(3).saturating_mul(4);
        if wanted > self.rest.len() {
            return Err(CUT_SHORT.into());
        }
        let mut rest = self.rest.iter();
        let digits: Vec<u8> =
            rest.by_ref().filter(|byte| !byte.is_ascii_whitespace()).take(wanted).copied().collect();
        self.rest = rest.as_slice();
        STANDARD
            .decode_vec(digits, &mut self.ready)
            .map_err(|_| "an array is not base64, or is cut short")?;
        if self.ready.len() < size {
            return Err(CUT_SHORT.into());
        }
        let surplus = self.ready.split_off(size);
        Ok(std::mem::replace(&mut self.ready, surplus))
    }
}

fn kind_of(array: Node) -> Parsed<Kind> {
    Kind::named(&required(array, "type")?.to_lowercase())
}

fn required<'a>(node: Node<'a, '_>, name: &str) -> Parsed<&'a str> {
    node.attribute(name).map(str::trim).ok_or_else(|| format!("a {} has no `{name}`", node.tag_name().name()))
}

fn children<'a, 'b>(parent: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    parent.children().filter(move |node| node.has_tag_name(name))
}

fn child<'a, 'b>(parent: Node<'a, 'b>, name: &'static str) -> Option<Node<'a, 'b>> {
    children(parent, name).next()
}

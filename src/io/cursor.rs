//! Walking through a file in which lines of text announce arrays of numbers, as in VTK and PLY.

use super::input::{self, Parsed};

/// How a number is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Kind {
    /// From a name in lower case, of either VTK format or of PLY.
    pub(super) fn named(name: &str) -> Parsed<Self> {
        Ok(match name.strip_prefix("vtktype").unwrap_or(name) {
            "int8" | "char" | "signed_char" => Self::I8,
            "uint8" | "uchar" | "unsigned_char" => Self::U8,
            "int16" | "short" => Self::I16,
            "uint16" | "ushort" | "unsigned_short" => Self::U16,
            "int32" | "int" | "vtkidtype" => Self::I32,
            "uint32" | "uint" | "unsigned_int" => Self::U32,
            "int64" | "long" => Self::I64,
            "uint64" | "unsigned_long" => Self::U64,
            "float32" | "float" => Self::F32,
            "float64" | "double" => Self::F64,
            _ => return Err(format!("the type {} is not understood", input::quoted(name))),
        })
    }

    /// In bytes.
    pub(super) fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    pub(super) fn is_integer(self) -> bool {
        !matches!(self, Self::F32 | Self::F64)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Text,
    BigEndian,
    LittleEndian,
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a [u8],
    pub(super) encoding: Encoding,
}

impl<'a> Cursor<'a> {
    /// Without its end, which is LF, CRLF or CR.
    pub(super) fn line(&mut self) -> &'a [u8] {
        let end = self.rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(self.rest.len());
        let (line, rest) = self.rest.split_at(end);
        self.rest = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or_default();
        line
    }

    /// The first words of the next line that has any.
    pub(super) fn words(&mut self) -> Option<Vec<String>> {
        self.rest = self.rest.trim_ascii_start();
        let words = self.line().split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).take(8);
        let words: Vec<_> = words.map(|word| String::from_utf8_lossy(word).into_owned()).collect();
        (!words.is_empty()).then_some(words)
    }

    /// Whether what is left could hold `count` times a number of each kind.
    pub(super) fn has_room(&self, count: usize, kinds: impl IntoIterator<Item = Kind>) -> bool {
        let (needed, room) = match self.encoding {
            // A digit and a space, which the last number can do without.
            Encoding::Text => (2 * kinds.into_iter().count(), self.rest.len() + 1),
            _ => (kinds.into_iter().map(Kind::size).sum(), self.rest.len()),
        };
        count.saturating_mul(needed) <= room
    }

    pub(super) fn numbers(&mut self, kind: Kind, count: usize) -> Parsed<Vec<f64>> {
        self.expect(kind, count)?;
        let mut numbers = Vec::with_capacity(count);
        for _ in 0..count {
            numbers.push(self.number(kind)?);
        }
        Ok(numbers)
    }

    pub(super) fn skip(&mut self, kind: Kind, count: usize) -> Parsed<()> {
        self.expect(kind, count)?;
        if self.encoding == Encoding::Text {
            return (0..count).try_for_each(|_| self.number(kind).map(drop));
        }
        self.rest = &self.rest[count * kind.size()..];
        Ok(())
    }

    pub(super) fn expect(&self, kind: Kind, count: usize) -> Parsed<()> {
        if self.has_room(count, [kind]) {
            return Ok(());
        }
        Err(format!("it ends before the {count} numbers that a header promises"))
    }

    #[inline]
    pub(super) fn number(&mut self, kind: Kind) -> Parsed<f64> {
        macro_rules! binary {
            ($type:ty) => {{
                let bytes;
                (bytes, self.rest) = self.rest.split_first_chunk().ok_or(CUT_SHORT)?;
                Ok(match self.encoding {
                    Encoding::BigEndian => <$type>::from_be_bytes(*bytes) as f64,
                    _ => <$type>::from_le_bytes(*bytes) as f64,
                })
            }};
        }
        match kind {
            _ if self.encoding == Encoding::Text => self.text_number(),
            Kind::I8 => binary!(i8),
            Kind::U8 => binary!(u8),
            Kind::I16 => binary!(i16),
            Kind::U16 => binary!(u16),
            Kind::I32 => binary!(i32),
            Kind::U32 => binary!(u32),
            Kind::I64 => binary!(i64),
            Kind::U64 => binary!(u64),
            Kind::F32 => binary!(f32),
            Kind::F64 => binary!(f64),
        }
    }

    fn text_number(&mut self) -> Parsed<f64> {
        let rest = self.rest.trim_ascii_start();
        let word;
        (word, self.rest) =
            rest.split_at(rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len()));
        if word.is_empty() { Err(CUT_SHORT.into()) } else { input::number(&String::from_utf8_lossy(word)) }
    }
}

const CUT_SHORT: &str = "it ends before all the numbers that a header promises";

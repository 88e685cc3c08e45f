//! Reading text as editors save it, and writing much of it. Every text file that Meniscus reads comes through
//! here.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use rayon::prelude::*;

/// The text of a file of at most `max_megabytes`. The limit also stops a file that has no end.
pub(crate) fn read(path: &Path, max_megabytes: u64) -> io::Result<String> {
    let max_bytes = max_megabytes * 1_000_000;
    let mut bytes = Vec::new();
    File::open(path)?.take(max_bytes + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > max_bytes {
        return Err(io::Error::other(format!("it is larger than {max_megabytes} MB")));
    }
    let text = decode(&bytes);
    if text.contains('\0') {
        return Err(io::Error::other("it is not text in UTF-8 or UTF-16"));
    }
    Ok(text)
}

/// Decodes UTF-8 or UTF-16, drops a byte-order mark and ends every line with `\n`.
///
/// Bytes from a legacy code page become U+FFFD. That is harmless in a comment, and anywhere else it leads
/// to an error that shows the place.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(&narrow(bytes)).into_owned();
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Turns UTF-16 into UTF-8 and drops a byte-order mark. Binary data behind a header of text stays as it is.
pub(super) fn narrow(bytes: &[u8]) -> Cow<'_, [u8]> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        Cow::Owned(String::from_utf16_lossy(&units).trim_start_matches('\u{feff}').into())
    };
    // Our formats begin with an ASCII character, so a zero byte gives away UTF-16 without a mark.
    match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => utf16(u16::from_be_bytes),
        mut rest => {
            while let Some(after_mark) = rest.strip_prefix("\u{feff}".as_bytes()) {
                rest = after_mark;
            }
            Cow::Borrowed(rest)
        }
    }
}

/// Whether a file begins as text does, for formats that also have a binary form and no mark to tell them apart.
pub(super) fn is_text(bytes: &[u8]) -> bool {
    let start = decode(&bytes[..bytes.len().min(1024)]);
    let is_binary = |character: char| character.is_control() && !character.is_whitespace();
    !start.contains(is_binary) && 2 * start.chars().filter(char::is_ascii).count() > start.chars().count()
}

/// Writes `count` lines, each of which `line` adds to a string. Digits are slow to find, so all cores do it.
pub(super) fn write_lines(
    out: &mut impl Write,
    count: usize,
    line: impl Fn(&mut String, usize) -> std::fmt::Result + Sync,
) -> io::Result<()> {
    const PIECE: usize = 2048;
    let starts: Vec<_> = (0..count).step_by(PIECE).collect();
    for batch in starts.chunks(64) {
        let piece = |&start: &usize| {
            let mut text = String::new();
            (start..count.min(start + PIECE)).try_for_each(|index| line(&mut text, index)).map(|()| text)
        };
        for text in batch.par_iter().map(piece).collect::<Vec<_>>() {
            out.write_all(text.map_err(io::Error::other)?.as_bytes())?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::samples::as_saved;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let clean = "# m³\nspacing = 1\n";
        as_saved(clean).iter().for_each(|file| assert_eq!(decode(file), clean));
    }
}

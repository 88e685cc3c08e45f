//! A table that has too many rows to be written anew as the run goes on, and so grows by whole rows.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::PathBuf;

use crate::io::whole;
use crate::{Error, Result};

pub(super) struct GrowingTable {
    path: PathBuf,
    file: File,
    /// Of the header and the whole rows, in bytes.
    length: u64,
}

impl GrowingTable {
    /// Starts the file with its `header`, or cuts that of a resumed run back to so many `rows`.
    pub(super) fn open(path: PathBuf, header: &str, rows: u64) -> Result<Self> {
        if rows == 0 {
            whole::write_text(&path, header)?;
        }
        let help = "help: restore the file and make it writable, or start again with --force";
        let failure =
            |error| Error::output(format!("cannot continue `{}`: {error}\n  {help}", path.display()));
        let file = File::options().read(true).write(true).open(&path).map_err(failure)?;
        let length = length_of(&file, header, rows).map_err(failure)?;
        file.set_len(length).map_err(failure)?;
        Ok(Self { path, file, length })
    }

    pub(super) fn append(&mut self, text: &str) -> Result<()> {
        let written =
            self.file.seek(SeekFrom::Start(self.length)).and_then(|_| self.file.write_all(text.as_bytes()));
        if let Err(error) = written {
            // A full disk may have taken half a row. If that cannot be undone, the first error still says why.
            let _ = self.file.set_len(self.length);
            return Err(Error::output(format!("cannot write `{}`: {error}", self.path.display())));
        }
        self.length += text.len() as u64;
        Ok(())
    }
}

/// The bytes of `header` and the first `rows` rows of a file.
fn length_of(file: &File, header: &str, rows: u64) -> io::Result<u64> {
    let (mut reader, mut line) = (BufReader::new(file), Vec::new());
    let mut length = reader.read_until(b'\n', &mut line)?;
    if line != header.as_bytes() {
        return Err(io::Error::other("its first line is not the one that the run wrote"));
    }
    for row in 0..rows {
        line.clear();
        length += reader.read_until(b'\n', &mut line)?;
        if !line.ends_with(b"\n") {
            return Err(io::Error::other(format!("it has {row} of the {rows} rows that the run wrote")));
        }
    }
    Ok(length as u64)
}

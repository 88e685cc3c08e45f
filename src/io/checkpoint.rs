//! The container of a checkpoint: named sections, each with a checksum. `docs/checkpoints.md` gives the layout
//! and what the sections hold. A reader passes over sections that it does not know, so later state can be added.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::Path;

use bytemuck::Pod;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::whole;
use crate::{Error, Result};

/// A copy in text mode would change the line end.
const SIGNATURE: &[u8; 20] = b"Meniscus checkpoint\n";
/// Raised only when an older reader would misread the file.
const VERSION: u32 = 1;
/// The name of an empty last section, which shows that nothing was cut off.
const END: &str = "end";

const _: () = assert!(cfg!(target_endian = "little"), "arrays are stored as they lie in memory");

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sections(BTreeMap<String, Vec<u8>>);

pub(crate) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the checkpoint is damaged: {cause}"))
}

impl Sections {
    pub(crate) fn put_array<T: Pod>(&mut self, name: &str, values: &[T]) {
        self.0.insert(name.to_owned(), bytemuck::cast_slice(values).to_vec());
    }

    pub(crate) fn put_text(&mut self, name: &str, text: &str) {
        self.put_array(name, text.as_bytes());
    }

    /// As TOML, whose numbers read back exactly.
    pub(crate) fn put_table(&mut self, name: &str, table: &impl Serialize) {
        self.put_text(name, &toml::to_string(table).expect("state is only numbers, words, lists and tables"));
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    fn bytes(&self, name: &str) -> Result<&[u8]> {
        self.0.get(name).map(Vec::as_slice).ok_or_else(|| damaged(format!("it has no section `{name}`")))
    }

    pub(crate) fn array<T: Pod>(&self, name: &str) -> Result<Vec<T>> {
        let bytes = self.bytes(name)?;
        match bytes.len() % size_of::<T>() {
            0 => Ok(bytemuck::pod_collect_to_vec(bytes)),
            _ => Err(damaged(format!("the section `{name}` ends within an element"))),
        }
    }

    pub(crate) fn text(&self, name: &str) -> Result<&str> {
        str::from_utf8(self.bytes(name)?).map_err(|_| damaged(format!("the section `{name}` is not text")))
    }

    pub(crate) fn table<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        toml::from_str(self.text(name)?)
            .map_err(|error| damaged(format!("in the section `{name}`: {}", error.message())))
    }

    /// Replaces the file at `path` in one move, once the new one has reached the disk.
    pub(crate) fn save(&self, path: &Path) -> Result<()> {
        whole::write(path, |file| {
            self.write(file)?;
            file.flush()?;
            file.get_ref().sync_all()
        })
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(SIGNATURE)?;
        out.write_all(&VERSION.to_le_bytes())?;
        let sections = self.0.iter().map(|(name, content)| (name.as_str(), content.as_slice()));
        for (name, content) in sections.chain([(END, &[][..])]) {
            let (name_length, length) = ([name.len() as u8], (content.len() as u64).to_le_bytes());
            let parts = [&name_length, name.as_bytes(), &length, content];
            parts.iter().try_for_each(|part| out.write_all(part))?;
            out.write_all(&checksum(&parts))?;
        }
        Ok(())
    }

    pub(crate) fn load(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(unreadable)?;
        let length = file.metadata().map_err(unreadable)?.len();
        Self::read(BufReader::new(file).take(length))
    }

    /// The limit of `source` is its length, which bounds what is allocated.
    fn read(mut source: io::Take<impl Read>) -> Result<Self> {
        let mut next = |length: u64| {
            if length > source.limit() {
                return Err(damaged("it ends too early"));
            }
            let mut bytes = Vec::new();
            bytes.try_reserve_exact(length as usize).map_err(|error| unreadable(error.into()))?;
            bytes.resize(length as usize, 0);
            source.read_exact(&mut bytes).map_err(unreadable).map(|()| bytes)
        };
        let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte));
        if next(SIGNATURE.len() as u64)? != SIGNATURE {
            return Err(damaged("it does not begin like one"));
        }
        match number(&next(4)?) {
            0 => return Err(damaged("it has version 0")),
            version if version > VERSION.into() => {
                return Err(Error::input(format!(
                    "the checkpoint has version {version}, but this Meniscus reads only up to {VERSION}; \
                     it is newer, or damaged"
                )));
            }
            _ => {}
        }
        let mut sections = BTreeMap::new();
        loop {
            let name_length = next(1)?;
            let (name, length) = (next(number(&name_length))?, next(8)?);
            let content = next(number(&length))?;
            let is_intact = next(4)? == checksum(&[&name_length, &name, &length, &content]);
            let name = String::from_utf8_lossy(&name).into_owned();
            if !is_intact {
                return Err(damaged(format!(
                    "the checksum of the section `{}` is wrong",
                    name.escape_debug()
                )));
            } else if name == END {
                return Ok(Self(sections));
            }
            sections.insert(name, content);
        }
    }
}

fn unreadable(error: io::Error) -> Error {
    Error::input(format!("the checkpoint cannot be read: {error}"))
}

fn checksum(parts: &[&[u8]]) -> [u8; 4] {
    let mut hasher = crc32fast::Hasher::new();
    parts.iter().for_each(|part| hasher.update(part));
    hasher.finalize().to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    fn read(bytes: &[u8]) -> Result<Sections> {
        Sections::read(bytes.take(bytes.len() as u64))
    }

    #[test]
    fn any_sections_read_back_and_any_damage_is_found() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..200 {
            let mut sections = Sections::default();
            for index in 0..random.usize(..5) {
                let content: Vec<u8> = (0..random.usize(..40)).map(|_| random.u8(..)).collect();
                sections.put_array(&format!("{}{index}", random.alphabetic()), &content);
            }
            let mut file = Vec::new();
            sections.write(&mut file).unwrap();
            assert_eq!(read(&file).unwrap(), sections);

            for _ in 0..50 {
                let (mut changed, at) = (file.clone(), random.usize(..file.len()));
                match random.u8(..4) {
                    0 => changed.truncate(at),
                    1 => drop(changed.remove(at)),
                    2 => changed[at] ^= random.u8(1..),
                    _ => changed.iter_mut().skip(at).take(8).for_each(|byte| *byte = !*byte),
                }
                assert_eq!(read(&changed).unwrap_err().kind(), ErrorKind::Input);
            }
        }
    }

    #[test]
    fn a_length_that_the_file_cannot_hold_and_a_newer_version_are_refused() {
        let start = |version: u32| [&SIGNATURE[..], &version.to_le_bytes()].concat();
        let huge = [&start(1)[..], &[1, b'a'], &(1u64 << 60).to_le_bytes()].concat();
        assert!(read(&huge).unwrap_err().to_string().contains("ends too early"));
        assert!(read(&start(2)).unwrap_err().to_string().contains("version 2"));
    }
}

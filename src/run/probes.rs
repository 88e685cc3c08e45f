//! `probes.csv`, which has a row for every step.

use std::fmt::Write as _;
use std::path::Path;

use super::growing::GrowingTable;
use crate::Result;
use crate::io::run;
use crate::probe::Reading;
use crate::scene::Probe;

pub(super) struct ProbeFile(GrowingTable);

impl ProbeFile {
    /// The file of a run that has taken `steps` steps, or none if there are no probes. A new run's has only its
    /// header. A resumed run's is cut back to the row of that step.
    pub(super) fn open(folder: &Path, probes: &[Probe], steps: u64) -> Result<Option<Self>> {
        if probes.is_empty() {
            return Ok(None);
        }
        let rows = if steps == 0 { 0 } else { steps + 1 };
        GrowingTable::open(folder.join(run::PROBES), &header(probes), rows).map(|table| Some(Self(table)))
    }

    pub(super) fn append(&mut self, readings: &[Reading]) -> Result<()> {
        let mut text = String::new();
        // A blow-up is reported by whoever steps, and no file gets its values.
        for reading in
            readings.iter().take_while(|reading| reading.values.iter().all(|value| value.is_finite()))
        {
            // These are the shortest digits that read back exactly. Writing to a string cannot fail.
            let _ = write!(text, "{:?}", reading.time);
            let _ = reading.values.iter().try_for_each(|value| write!(text, ",{:?}", value + 0.0));
            text.push('\n');
        }
        self.0.append(&text)
    }
}

fn header(probes: &[Probe]) -> String {
    probes.iter().fold("time".to_owned(), |line, probe| line + "," + &text_cell(&probe.name)) + "\n"
}

/// A cell that every reader takes as text. Quotes keep it whole (RFC 4180), but a spreadsheet still computes what
/// looks like a formula, unless an apostrophe comes first. In many countries it also splits lines at semicolons.
fn text_cell(text: &str) -> String {
    let defuse = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    };
    let text = text.split(';').map(defuse).collect::<Vec<_>>().join(";");
    let needs_quotes = text.contains([',', ';', '"']) || text.trim() != text;
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::scene::Quantity;

    #[test]
    fn names_stay_text() {
        for (name, cell) in [
            ("Höhe 1", "Höhe 1"),
            ("a-b", "a-b"),
            ("=1+1,\"x\"", "\"'=1+1,\"\"x\"\"\""),
            ("-x", "'-x"),
            (" @sum", "' @sum"),
            ("a;+1", "\"a;'+1\""),
        ] {
            assert_eq!(text_cell(name), cell);
        }
    }

    #[test]
    fn a_file_is_cut_back_and_continued() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(run::PROBES);
        let open = |name: &str, steps| {
            let probe =
                Probe { name: name.to_owned(), quantity: Quantity::Height(Default::default()), on: None };
            ProbeFile::open(folder.path(), &[probe], steps).map(Option::unwrap)
        };
        let reading = |time, value| Reading { time, values: vec![value] };
        let first = [reading(0.0, -0.0), reading(0.5, 0.1), reading(1.0, 7.0), reading(1.5, f32::NAN)];
        open("h", 0).unwrap().append(&first).unwrap();
        let whole = "time,h\n0.0,0.0\n0.5,0.1\n1.0,7.0\n";
        assert_eq!(fs::read_to_string(&path).unwrap(), whole);

        let torn = format!("{whole}1.5,");
        fs::write(&path, &torn).unwrap();
        assert!(open("h", 3).err().unwrap().to_string().contains("3 of the 4 rows"));
        assert!(open("other", 1).err().unwrap().to_string().contains("first line"));
        assert_eq!(fs::read_to_string(&path).unwrap(), torn);

        open("h", 1).unwrap().append(&[reading(0.75, 2.5e-9)]).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "time,h\n0.0,0.0\n0.5,0.1\n0.75,2.5e-9\n");
    }
}

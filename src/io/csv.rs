//! Tables of numbers as CSV.

use std::fmt::Write;

/// A table that grows row by row. The first row's names become the header.
#[derive(Default)]
pub(crate) struct Table {
    text: String,
}

impl Table {
    /// A table that goes on from the `text` of another.
    pub(crate) fn continuing(text: &str) -> Self {
        Self { text: text.to_owned() }
    }

    /// Adds a row of named numbers. Names are plain words. If they differ from the earlier rows', as when a later
    /// release continues a table, those rows get the new columns, with empty cells where they had no value.
    pub(crate) fn push(&mut self, row: &[(&str, f64)]) {
        let names: Vec<_> = row.iter().map(|&(name, _)| name).collect();
        let mut lines = self.text.lines();
        let earlier: Vec<_> = lines.next().unwrap_or_default().split(',').collect();
        if earlier != names {
            let rearranged = |line: &str| {
                let cell = |name| line.split(',').nth(earlier.iter().position(|other| other == name)?);
                names.iter().map(|name| cell(name).unwrap_or_default()).collect::<Vec<_>>().join(",") + "\n"
            };
            self.text = names.join(",") + "\n" + &lines.map(rearranged).collect::<String>();
        }
        for (column, (_, value)) in row.iter().enumerate() {
            let end = if column + 1 == row.len() { '\n' } else { ',' };
            // Both forms are the shortest digits that read back exactly. Writing to a string cannot fail.
            let _ = match value.abs() {
                0.0 => write!(self.text, "0{end}"),
                1e-4..1e15 => write!(self.text, "{value}{end}"),
                _ => write!(self.text, "{value:e}{end}"),
            };
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_exact() {
        let mut table = Table::default();
        table.push(&[("time", -0.0), ("count", 16000.0)]);
        table.push(&[("time", 1.0 / 3.0), ("count", -2.5e-30)]);
        assert_eq!(table.text(), "time,count\n0,16000\n0.3333333333333333,-2.5e-30\n");
    }

    #[test]
    fn a_continued_table_takes_new_columns() {
        let mut table = Table::continuing("time,count\n0,5\n");
        table.push(&[("time", 1.0), ("new", 2.0), ("count", 6.0)]);
        assert_eq!(table.text(), "time,new,count\n0,,5\n1,2,6\n");
    }
}

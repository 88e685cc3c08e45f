//! For the tests of every parser: a good file as people would save it, and as it would get damaged.

/// `text` in each encoding and with each line end.
pub(crate) fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for mark in ["", "\u{feff}"] {
        for line_end in ["\n", "\r\n", "\r"] {
            let saved = format!("{mark}{}", text.replace('\n', line_end));
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                files.push(saved.encode_utf16().flat_map(unit).collect());
            }
            files.push(saved.into_bytes());
        }
    }
    files
}

/// `count` copies of `original` with a few faults each, the same ones in every run.
pub(crate) fn damaged(original: &[u8], count: usize) -> impl Iterator<Item = Vec<u8>> {
    const WORDS: [&str; 14] = [
        "0",
        "-1",
        "4294967295",
        "99999999999999999999",
        "-9223372036854775808",
        "1e39",
        "1e-320",
        "nan",
        "inf",
        "\n",
        " ",
        "\"",
        "é",
        ",",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    (0..count).map(move |_| {
        let mut file = original.to_vec();
        for _ in 0..rng.usize(1..=3) {
            let start = rng.usize(..=file.len());
            let span = start..file.len().min(start + rng.usize(1..=16));
            let digits = start..start + file[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            let (span, new) = match rng.u8(..8) {
                0 => (start..file.len(), Vec::new()),
                1 => (span, Vec::new()),
                2 => (start..start, file[span].to_vec()),
                3 => (span.clone(), vec![0xff; span.len()]),
                4 => (start..span.end.min(start + 1), vec![rng.u8(..)]),
                _ => (digits, WORDS[rng.usize(..WORDS.len())].into()),
            };
            file.splice(span, new);
        }
        file
    })
}

/// A folder of other people's files beside the repository, if it is there.
pub(crate) fn shared(name: &str) -> Option<std::path::PathBuf> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name);
    if !folder.is_dir() {
        eprintln!("skipped: {} is absent", folder.display());
    }
    folder.is_dir().then_some(folder)
}

//! Small files written for the purpose, read as a user's would be. Expected figures are worked
//! out by hand from the files.

mod cloud;
mod costs;
mod layouts;
mod limits;
mod mangled;
mod months;
mod overlap;
mod rules;
mod saved_as;
mod sheets;
mod vendors;

use std::fs;

use super::{ReadOptions, Source, Usage, UsageError, read};

fn try_files(
    files: &[(&str, impl AsRef<[u8]>)],
    options: &ReadOptions,
) -> Result<Usage, UsageError> {
    let folder = tempfile::tempdir().unwrap();
    let mut sources = Vec::new();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        sources.push(Source::Path(path));
    }
    read(&sources, options, &|_, _| true)
}

fn files(files: &[(&str, impl AsRef<[u8]>)]) -> Usage {
    try_files(files, &ReadOptions::default()).unwrap()
}

/// The format is found from the content, so one name serves for all.
fn file(content: impl AsRef<[u8]>) -> Usage {
    file_with(content, &ReadOptions::default())
}

fn file_with(content: impl AsRef<[u8]>, options: &ReadOptions) -> Usage {
    try_files(&[("usage.csv", content)], options).unwrap()
}

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, mentions: &[&str]) {
    let message =
        try_files(&[("usage.csv", content)], &ReadOptions::default()).unwrap_err().to_string();
    for words in mentions {
        assert!(message.contains(words), "no {words:?} in: {message}");
    }
}

fn millionths(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

impl Usage {
    /// People, tokens and cost.
    fn totals(&self) -> (usize, Option<u64>, Option<f64>) {
        (self.people, self.total_tokens, self.total_cost.map(millionths))
    }

    /// Each month with its values in rising order, as `2025-01: 1 2; 2025-02: 3`. A month
    /// outside the statistics is in brackets.
    fn table(&self) -> String {
        let month = |month: &super::Month| {
            let mut values: Vec<_> =
                month.values.iter().map(|&(_, value)| millionths(value)).collect();
            values.sort_by(f64::total_cmp);
            let values: Vec<_> = values.iter().map(f64::to_string).collect();
            let name = month.month.map_or("undated".to_owned(), |name| name.to_string());
            let line = format!("{name}: {}", values.join(" "));
            if month.in_statistics { line } else { format!("({line})") }
        };
        self.months.iter().map(month).collect::<Vec<_>>().join("; ")
    }

    fn warning(&self, code: &str) -> Option<&str> {
        let found = self.warnings.iter().find(|warning| warning.code == code);
        found.map(|warning| warning.message.as_str())
    }

    fn warns(&self, code: &str) -> bool {
        self.warning(code).is_some()
    }
}

//! Runs the real binary as a user with a home of their own.

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

/// A home directory, which is also the working directory.
pub struct User(TempDir);

impl User {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_headspend"));
        command.env_clear().env("HOME", self.0.path()).env("LANG", "C.UTF-8");
        command.current_dir(self.0.path()).args(shlex::split(line).unwrap());
        command
    }

    #[track_caller]
    pub fn text(&self, line: &str) -> String {
        String::from_utf8(self.command(line).assert().success().get_output().stdout.clone())
            .unwrap()
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --format json"))).unwrap()
    }

    /// The named column of a CSV result.
    #[track_caller]
    pub fn column(&self, line: &str, name: &str) -> Vec<String> {
        let text = self.text(&format!("{line} --format csv"));
        let mut reader = csv::Reader::from_reader(text.as_bytes());
        let at = reader.headers().unwrap().iter().position(|title| title == name).expect(name);
        reader.records().map(|row| row.unwrap()[at].to_owned()).collect()
    }

    /// Checks the exit code, that standard output is empty, and that the error has these words.
    #[track_caller]
    pub fn fails(&self, line: &str, code: i32, words: &[&str]) {
        let outcome = self.command(line).assert().code(code).stdout("");
        let error = String::from_utf8_lossy(&outcome.get_output().stderr);
        for word in words {
            assert!(error.contains(word), "{line}: no {word:?} in {error}");
        }
    }
}

//! The explorer, driven by keys with no terminal. Its slow work runs only when a test lets it.

mod analyses;
mod charts;
mod compare;
mod decision;
mod editing;
mod hiring;
mod keeping;
mod monthly;
mod outside;
mod paper;
mod screens;
mod sturdiness;
mod team;
mod walkthrough;
mod what_ifs;
mod year;

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use tempfile::TempDir;

use super::app::App;
use super::input::Input;

use super::settings::Settings;
use super::start::Launch;
use super::state::State;
use super::workers::{Job, Workers};
use crate::model::Parameters;
use crate::report::Glyphs;
use crate::scenario::{Key, Library};
use crate::text::width;

struct Explorer {
    app: App,
    jobs: Receiver<Job>,
    home: TempDir,
    area: Rect,
}

impl Explorer {
    /// On a new library, at 80 by 24, with `scenarios` as on the command line.
    fn open(scenarios: &str) -> Self {
        Self::with_files(&[], scenarios)
    }

    fn with_files(files: &[(&str, &str)], scenarios: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        let library = Library::at(Some(home.path().join("scenarios")));
        library.create_with_examples().unwrap();
        for (name, text) in files {
            fs::write(home.path().join("scenarios").join(name), text).unwrap();
        }
        Self::at(home, scenarios)
    }

    fn at(home: TempDir, scenarios: &str) -> Self {
        let library = Library::at(Some(home.path().join("scenarios")));
        let find = |name: &str| library.find(name.as_ref()).unwrap();
        let found = scenarios.split_whitespace().map(find).collect();
        let launch = Launch {
            library,
            found,
            settings: Vec::new(),
            glyphs: Some(Glyphs::Braille),
            unit: None,
        };
        let (lane, jobs) = mpsc::channel();
        let workers =
            Workers { lanes: std::array::from_fn(|_| lane.clone()), wake: Arc::new(|| ()) };
        let settings = Settings::within(Some(home.path().to_owned()));
        let app = App::new(State::new(launch, settings, workers, Vec::new(), None).unwrap());
        let mut explorer = Self { app, jobs, home, area: Rect::new(0, 0, 80, 24) };
        explorer.buffer();
        explorer
    }

    fn sized(mut self, columns: u16, rows: u16) -> Self {
        self.area = Rect::new(0, 0, columns, rows);
        self
    }

    fn send(&mut self, input: &Input) -> &mut Self {
        self.app.handle(input);
        self.app.update(self.area);
        self
    }

    /// Letters are themselves. Arrows, `\n`, `\t`, `\x08` and `\x1b` are their keys.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.send(&match key {
                '\n' => Input::Enter,
                '\t' => Input::Tab,
                '\x08' => Input::Backspace,
                '\x1b' => Input::Esc,
                '←' => Input::Left,
                '→' => Input::Right,
                '↑' => Input::Up,
                '↓' => Input::Down,
                ..' ' => Input::Ctrl(char::from(key as u8 | 0x60)),
                _ => Input::Char(key),
            });
        }
        self
    }

    fn select(&mut self, key: Key) -> &mut Self {
        self.press(&format!("F{key}\n"))
    }

    fn enter(&mut self, key: Key, value: &str) -> &mut Self {
        self.select(key).press(&format!("\n{value}\n"))
    }

    /// Lets the workers finish.
    fn settle(&mut self) -> &mut Self {
        self.app.update(self.area);
        while let Ok(job) = self.jobs.try_recv() {
            job();
            self.app.update(self.area);
        }
        self
    }

    fn buffer(&mut self) -> Buffer {
        self.app.update(self.area);
        let mut terminal =
            Terminal::new(TestBackend::new(self.area.width, self.area.height)).unwrap();
        terminal.draw(|frame| self.app.draw(frame, true)).unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        let (buffer, mut text) = (self.buffer(), String::new());
        for y in 0..self.area.height {
            let (mut line, mut x) = (String::new(), 0);
            while x < self.area.width {
                line += buffer[(x, y)].symbol();
                x += width(buffer[(x, y)].symbol()).max(1) as u16;
            }
            text += &format!("{}\n", line.trim_end());
        }
        text
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} in\n{screen}");
        self
    }

    /// What the screen says, as one line.
    fn words(&mut self) -> String {
        let screen = self.screen().replace(['│', '┃'], " ");
        screen.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    fn says(&mut self, phrases: &[&str]) -> &mut Self {
        let words = self.words();
        for phrase in phrases {
            assert!(words.contains(phrase), "no {phrase:?} in\n{}", self.screen());
        }
        self
    }

    fn parameters(&self) -> &Parameters {
        &self.app.state.workspace.scenario().unwrap().parameters
    }

    fn path(&self, file: &str) -> PathBuf {
        self.home.path().join("scenarios").join(file)
    }

    fn file(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }
}

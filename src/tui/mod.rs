//! The explorer.
//!
//! `host` owns the terminal, the signals and the event loop. It feeds keys to the `app`, which maps
//! them to actions through `keys` and changes the `workspace` of scenarios, the `views` or a dialog.
//! `panes` then composes a `screen`, which is painted without further thought. Slow work goes to
//! `workers`.

mod actions;
mod app;
mod dialogs;
mod field;
mod host;
mod keys;
mod panes;
mod plans;
mod screen;
mod settings;
#[cfg(test)]
mod tests;
mod views;
mod workers;
mod workspace;

use crate::report::Glyphs;
use crate::scenario::{Found, Library, Setting};

pub(crate) use host::run;

/// What the command line asks the explorer to open.
pub(crate) struct Launch {
    pub(crate) library: Library,
    pub(crate) found: Vec<Found>,
    pub(crate) settings: Vec<Setting>,
    pub(crate) glyphs: Option<Glyphs>,
}

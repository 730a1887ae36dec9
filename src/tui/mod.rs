//! The explorer: event, action, update, draw.
//!
//! `host` owns the terminal, the signals and the event loop. It feeds keys to the `app`, which
//! gives them to the open dialog, or maps them through `keys` to `actions` that change the `state`.
//! `update` then brings the plans and the view up to date, with slow work on `workers`, and `panes`
//! draws the result.

mod actions;
mod answers;
mod app;
mod cache;
mod copy;
mod dialogs;
mod edits;
mod entry;
mod field;
mod focus;
mod host;
mod input;
mod keys;
mod memo;
mod monthly;
mod outside;
mod panes;
mod place;
mod scroll;
mod selection;
mod settings;
mod start;
mod state;
mod terms;
#[cfg(test)]
mod tests;
mod update;
mod views;
mod what_ifs;
mod workers;
mod workspace;

pub(crate) use host::kind::is_dumb;
pub(crate) use host::run;
pub(crate) use start::Launch;

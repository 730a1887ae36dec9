//! Scenarios: the parameter table, values as people type them, the file format and the library.

pub(crate) mod drafts;
pub(crate) mod examples;
mod file;
pub(crate) mod folders;
mod key;
mod library;
mod record;
pub(crate) mod store;
mod table;
#[cfg(test)]
mod tests;
mod typed;
mod value;

pub(crate) use file::FORMAT;
pub use key::{Key, UnknownKey};
pub(crate) use key::{Kind, Need};
pub(crate) use library::{Found, Library, LookupError};
pub(crate) use record::{Scenario, Setting};
pub(crate) use store::{SaveError, Stored};
pub(crate) use typed::positive;
pub use value::ValueError;

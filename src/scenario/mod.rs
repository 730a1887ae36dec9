//! Scenarios: the parameter table, values as people type them, the file format and the library.

mod cautions;
mod contents;
pub(crate) mod drafts;
mod editing;
pub(crate) mod examples;
mod field;
mod figure;
mod file;
pub(crate) mod folders;
mod key;
mod key_facts;
mod library;
mod link;
mod migration;
mod names;
pub(crate) mod original;
mod origins;
pub(crate) mod ownership;
mod parse;
mod reader;
mod record;
mod rewrite;
mod sections;
mod setters;
pub(crate) mod setting;
pub(crate) mod show;
mod spec;
mod spelling;
pub(crate) mod store;
mod table;
#[cfg(test)]
mod tests;
mod typed;
#[cfg(test)]
mod typed_back;
pub(crate) mod typical;
mod value;
pub(crate) mod what_if;

pub(crate) use crate::model::Origin;
pub use editing::ValueError;
pub use key::Key;
pub(crate) use library::{Found, Library, LookupError};
pub use names::UnknownKey;
pub(crate) use reader::{Reader, Style};
pub(crate) use record::{DEFAULT_CURRENCY, Notation, Scenario};
pub(crate) use sections::{OPEN_SECTIONS, SECTIONS};
pub(crate) use setting::Setting;
pub(crate) use spec::{Kind, Need};
pub(crate) use store::{SaveError, Stored};
pub(crate) use typed::positive;
pub(crate) use value::Value;

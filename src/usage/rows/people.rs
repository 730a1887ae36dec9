//! Who a row belongs to. Names go no further than this module's tables.

use foldhash::HashMap;

use crate::usage::directory::Directory;
use crate::usage::formats::row::{normalized, text};
use crate::usage::layouts::known::MACHINE_NAMES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Who {
    Person(u32),
    /// An empty cell, or a word for one.
    Blank,
    Service,
    /// The label of a totals row.
    Total,
}

impl Who {
    pub(crate) fn person(self) -> Option<u32> {
        match self {
            Self::Person(id) => Some(id),
            _ => None,
        }
    }
}

/// The key of the person whom a file is about, where its rows name nobody else.
pub(crate) const OWNER: &str = "you";

const BLANKS: [&str; 9] = ["", "-", "–", "n/a", "null", "none", "unknown", "unassigned", "(blank)"];
const TOTALS: [&str; 7] = ["total", "totals", "subtotal", "grand total", "summe", "gesamt", "合計"];
/// Labels that usually mark a total, but may also be a tier, a team or a surname.
const LIKELY_TOTALS: [&str; 3] = ["sum", "average", "all users"];

#[derive(Default)]
pub(crate) struct People {
    /// Spellings already met, so that a row costs one look-up and no allocation.
    spellings: HashMap<Box<[u8]>, Who>,
    ids: HashMap<String, u32>,
    pub(crate) keys: Vec<String>,
}

impl People {
    pub(crate) fn identify(&mut self, cell: &[u8], directory: &Directory) -> Who {
        if let Some(&who) = self.spellings.get(cell) {
            return who;
        }
        let key = normalized(&text(cell));
        let who = if is_blank(&key) {
            Who::Blank
        } else if is_total(&key) {
            Who::Total
        } else if is_service(&key) {
            Who::Service
        } else {
            Who::Person(self.id(directory.key(&key).unwrap_or(key)))
        };
        self.spellings.insert(cell.into(), who);
        who
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.ids.contains_key(key)
    }

    pub(crate) fn id(&mut self, key: String) -> u32 {
        *self.ids.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            self.keys.len() as u32 - 1
        })
    }
}

pub(crate) fn is_blank(key: &str) -> bool {
    BLANKS.contains(&key)
}

pub(crate) fn is_surely_total(key: &str) -> bool {
    TOTALS.contains(&key.trim_end_matches(':'))
}

pub(crate) fn is_total(key: &str) -> bool {
    let label = key.trim_end_matches(':');
    is_surely_total(key)
        || LIKELY_TOTALS.contains(&label)
        || label.ends_with(" total")
        || label.starts_with("total ")
}

fn is_service(key: &str) -> bool {
    let squeezed = key.replace([' ', '-', '_'], "");
    MACHINE_NAMES.contains(&squeezed.as_str())
        || squeezed.contains("serviceaccount")
        || key.ends_with("[bot]")
}

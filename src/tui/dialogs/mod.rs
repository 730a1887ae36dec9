//! Whatever takes the keys for a moment: the value editor, prompts, questions and forms.

mod actual;
mod change;
mod change_list;
mod choice;
mod dialog;
mod doubts;
mod editor;
mod export;
mod find;
mod form;
mod gaps;
mod import;
mod imported;
mod month;
mod news;
mod odd_month;
mod paper_figures;
mod paths;
mod prompt;
mod published;
mod reader;
mod saving;
mod seek;
mod team;
mod vendor;
mod welcome;
mod what_if;

pub(super) use actual::edit_actual;
pub(super) use change_list::{add_change, list_changes};
pub(super) use dialog::{Dialog, Flow, Place, Sheet};
pub(super) use editor::Editor;
pub(super) use export::Export;
pub(super) use find::Find;
pub(super) use import::Import;
pub(super) use odd_month::ask_odd_month;
pub(super) use prompt::{
    ask_view, currency, edit_range, filter, name_copy, name_new, notes, rename,
};
pub(super) use reader::{KeyGroup, Reader};
pub(super) use saving::{confirm_delete, confirm_loss, confirm_quit, save, save_all};
pub(super) use seek::GoalSeek;
pub(super) use team::TeamForm;
pub(super) use vendor::add_vendor;
pub(super) use welcome::Welcome;
pub(super) use what_if::{WhatIf, try_hire};

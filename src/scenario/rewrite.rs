//! Changes a TOML document where its contents changed, and nowhere else.

use serde_json::Value as Json;
use toml_edit::{ArrayOfTables, Item, Table, TableLike, Value};

use super::contents::Contents;
use super::editing::plain;
use crate::calendar::YearMonth;
use crate::text::canonical;

/// Makes `document`, which held `before`, hold `after`. Comments, order and spellings stay.
pub(super) fn rewrite(document: &mut dyn TableLike, before: &Contents, after: &Contents) {
    for name in before.keys().filter(|name| !after.contains_key(*name)) {
        if let Some(spelled) = written_name(document, name) {
            document.remove(&spelled);
        }
    }
    for (name, new) in after {
        let (spelled, old) = (written_name(document, name), before.get(name));
        if spelled.is_some() && old == Some(new) {
            continue;
        }
        let item = document.entry(spelled.as_deref().unwrap_or(name)).or_insert(Item::None);
        // What a month holds fits on its line.
        let is_table = item.is_table_like() || name.parse::<YearMonth>().is_err();
        if let Some(new) = new.as_object().filter(|_| is_table) {
            let old = old.and_then(Json::as_object).cloned().unwrap_or_default();
            if let Some(table) = item.or_insert(Item::Table(Table::new())).as_table_like_mut() {
                rewrite(table, &old, new);
            }
        } else if let Some(new) =
            tables_in(new).filter(|new| !new.is_empty() || item.is_array_of_tables())
        {
            rewrite_list(item, &old.and_then(tables_in).unwrap_or_default(), &new);
        } else {
            let mut value = toml_value(new);
            if let Some(old) = item.as_value() {
                *value.decor_mut() = old.decor().clone();
            }
            *item = Item::Value(value);
        }
    }
}

fn tables_in(list: &Json) -> Option<Vec<&Contents>> {
    list.as_array()?.iter().map(Json::as_object).collect()
}

/// The same for a list of tables. A table that is neither kept nor new has been edited in its place.
fn rewrite_list(item: &mut Item, before: &[&Contents], after: &[&Contents]) {
    let written = std::mem::take(item).into_array_of_tables().unwrap_or_default();
    let mut places: Vec<_> = written.iter().map(Table::position).collect();
    let mut old: Vec<_> = before.iter().copied().zip(written).map(Some).collect();
    let mut take_same =
        |new: &&Contents| old.iter_mut().find_map(|it| it.take_if(|(old, _)| old == new));
    let kept: Vec<_> = after.iter().map(&mut take_same).collect();
    let (mut list, nothing) = (ArrayOfTables::new(), Contents::new());
    places.reverse();
    for (at, (new, kept)) in after.iter().zip(kept).enumerate() {
        let (was, mut table) =
            kept.or_else(|| old.get_mut(at)?.take()).unwrap_or((&nothing, Table::new()));
        rewrite(&mut table, was, new);
        table.set_position(places.pop().flatten());
        list.push(table);
    }
    *item = Item::ArrayOfTables(list);
}

/// A key or a month as the program spells it. A month may be written as 2027-1, or as its first day.
pub(super) fn plain_name(name: &str) -> String {
    name.parse::<YearMonth>().map_or_else(|_| canonical(name), |month| month.to_string())
}

/// The name as this document spells it, if it has it.
pub(super) fn written_name(document: &dyn TableLike, name: &str) -> Option<String> {
    let wanted = plain_name(name);
    document.iter().map(|(key, _)| key).find(|key| plain_name(key) == wanted).map(str::to_owned)
}

/// An unset key is written as "none", which keeps the comments around it.
fn toml_value(json: &Json) -> Value {
    match json {
        Json::Null => "none".into(),
        Json::Bool(truth) => (*truth).into(),
        Json::String(text) => text.into(),
        Json::Number(number) => {
            let number = number.as_f64().unwrap_or_default();
            plain(number).parse().unwrap_or_else(|_| number.into())
        }
        Json::Array(items) => items.iter().map(toml_value).collect(),
        Json::Object(table) => table.iter().map(|(name, it)| (name, toml_value(it))).collect(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn tables_and_lists_are_rewritten_around_their_comments() {
        let old = "a = 1 # one\n\n[Kept] # ours\n# why\nx = \"1k\"\ny = 2 # two\nz = 3\n";
        let before = json!({ "a": 1, "kept": { "x": 1000, "y": 2, "z": 3 } });
        let after =
            json!({ "a": 1, "list": [1, 2.5], "kept": { "x": 1000, "y": 4 }, "new": { "w": "v" } });
        let mut document: toml_edit::DocumentMut = old.parse().unwrap();
        rewrite(document.as_table_mut(), before.as_object().unwrap(), after.as_object().unwrap());
        assert_eq!(
            document.to_string(),
            "a = 1 # one\nlist = [1, 2.5]\n\n[Kept] # ours\n# why\nx = \"1k\"\ny = 4 # two\n\n[new]\nw = \"v\"\n"
        );
    }
}

//! Holds a result against a released one: it may have more, but no less and nothing different.

use serde_json::{Value, json};

/// Every value at `path`, where `*` is each item of a list. A null parent has no fields to check.
fn values_at<'a>(result: &'a Value, path: &str) -> Option<Vec<&'a Value>> {
    path.split('/').skip(1).try_fold(vec![result], |parents, step| {
        let mut children = Vec::new();
        for parent in parents.into_iter().filter(|parent| !parent.is_null()) {
            match step {
                "*" => children.extend(parent.as_array()?),
                name => children.push(parent.get(name)?),
            }
        }
        Some(children)
    })
}

fn has_type(value: &Value, name: &str) -> bool {
    match name {
        "boolean" => value.is_boolean(),
        "integer" => value.is_i64() || value.is_u64(),
        "number" => value.is_number(),
        "string" => value.is_string(),
        "array" => value.is_array(),
        "object" => value.is_object(),
        _ => panic!("{name} is no type"),
    }
}

/// Whether `result` has a released `field`, such as `/plan/headcount integer`.
/// A field that was null need only be there, since a later release may fill it.
pub fn keeps_field(result: &Value, field: &str) -> bool {
    let (path, kind) = field.rsplit_once(' ').unwrap();
    let values = values_at(result, path).unwrap_or_default();
    if kind == "null" {
        return !values.is_empty();
    }
    let filled: Vec<_> = values.into_iter().filter(|value| !value.is_null()).collect();
    !filled.is_empty() && filled.iter().all(|value| has_type(value, kind))
}

/// Scripts count columns, so new ones may only follow the released ones.
pub fn keeps_columns(header: &str, released: &str) -> bool {
    format!("{header},").starts_with(&format!("{released},"))
}

#[test]
fn a_field_may_be_added_but_not_removed_renamed_moved_or_retyped() {
    let keeps = |rows: Value| {
        let released = ["/rows/*/size integer", "/rows/*/note null"];
        released.iter().all(|field| keeps_field(&json!({ "rows": rows }), field))
    };
    assert!(keeps(json!([{ "size": 1, "note": null }, { "size": null, "note": null }])));
    assert!(keeps(json!([{ "added": true, "size": 1, "note": "filled" }])));
    for (change, rows) in [
        ("removed", json!([{ "note": null }])),
        ("removed where null", json!([{ "size": 1 }])),
        ("removed from one row", json!([{ "size": 1, "note": null }, { "note": null }])),
        ("renamed", json!([{ "count": 1, "note": null }])),
        ("moved", json!([{ "team": { "size": 1 }, "note": null }])),
        ("made text", json!([{ "size": "1", "note": null }])),
        ("made a fraction", json!([{ "size": 1.0, "note": null }])),
        ("made null", json!([{ "size": null, "note": null }])),
        ("emptied", json!([])),
        ("no longer a list", json!({ "size": 1, "note": null })),
    ] {
        assert!(!keeps(rows), "{change}");
    }
}

#[test]
fn a_column_may_be_appended_but_not_removed_renamed_or_moved() {
    assert!(keeps_columns("a,b", "a,b") && keeps_columns("a,b,c", "a,b"));
    for header in ["a", "b", "a,c", "a,b_result", "b,a", "a,c,b", "c,a,b"] {
        assert!(!keeps_columns(header, "a,b"), "{header}");
    }
}

//! Results as CSV: the JSON fields, flattened. The columns never depend on the values, and no
//! cell can be taken for a formula.

use std::io::{self, Write};

use serde_json::Value;

use crate::model::RiskModel;
use crate::scenario::Key;
use crate::text::printable;

const TEAM: &str = "headcount tokens output";
const COSTS: &str = "payroll token_spend risk_buffer skew_tax unspent";
const OPTIMUM: &str = "shadow_price hessian marginal_headcount marginal_tokens cross_partial";
pub(crate) const CAP: &str =
    "spend_cap capped_share blocked_share overrun_risk buffer_freed engineers_freed";

/// Paths into a JSON object, with `/` between the levels.
#[derive(Clone, Default)]
pub(crate) struct Columns(Vec<String>);

impl Columns {
    /// `names`, with spaces between, under `parent`.
    pub(crate) fn and(self, parent: &str, names: &str) -> Self {
        self.nest(parent, Self(names.split(' ').map(str::to_owned).collect()))
    }

    pub(crate) fn of(names: &str) -> Self {
        Self::default().and("", names)
    }

    pub(crate) fn nest(mut self, parent: &str, inner: Self) -> Self {
        let joint = if parent.is_empty() { "" } else { "/" };
        self.0.extend(inner.0.iter().map(|path| format!("{parent}{joint}{path}")));
        self
    }

    pub(crate) fn keys(self, keys: impl Iterator<Item = Key>) -> Self {
        keys.fold(self, |columns, key| columns.and("inputs", key.name()))
    }

    pub(crate) fn plan(self) -> Self {
        self.and("plan", TEAM).and("plan/costs", COSTS)
    }

    pub(crate) fn outcome(self) -> Self {
        self.plan().and("optimum", TEAM).and("optimum", OPTIMUM)
    }

    pub(crate) fn solved() -> Self {
        (Self::of("scenario").and("inputs", "notes currency").keys(Key::stored()))
            .and("", "defaulted satiation")
            .outcome()
            .and("deterministic", TEAM)
            .and("near_best", "min_headcount max_headcount")
            .and("current", "tokens output overrun_risk")
            .and("cap", "capped_share blocked_share")
            .and("", "plan_overrun_risk warnings")
    }

    pub(crate) fn effects() -> Self {
        let shift = || Self::of("value regret").outcome();
        Self::of("key").nest("down", shift()).nest("up", shift())
    }

    pub(crate) fn risk() -> Self {
        let team = Self::of("scenario headcount tokens target")
            .and("overrun", &RiskModel::all().map(RiskModel::name).collect::<Vec<_>>().join(" "));
        let bills = RiskModel::all().map(RiskModel::name).fold(team, |columns, model| {
            columns.and(
                &format!("bill/{model}"),
                "typical one_in_20 one_in_100 mean_overshoot within_a_year",
            )
        });
        bills.and("cap", CAP).and("", "warnings")
    }

    pub(crate) fn write(
        &self,
        rows: impl IntoIterator<Item = Value>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(self.0.iter().map(|path| title(path))).map_err(io_error)?;
        for row in rows {
            let cells = self
                .0
                .iter()
                .map(|path| cell(path.split('/').fold(&row, |value, field| &value[field])));
            writer.write_record(cells).map_err(io_error)?;
        }
        writer.flush()
    }
}

/// A parameter has one name everywhere, so a result that would share it, such as today's billed
/// tokens or a measured spread, ends in `_result`.
fn title(path: &str) -> String {
    if let Some((_, key)) = path.rsplit_once("inputs/") {
        return key.to_owned();
    }
    let title = path.replace('/', "_");
    if Key::all().any(|key| key.name() == title) { title + "_result" } else { title }
}

/// Keeps the kind of an I/O error, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => {
            let text = printable(text);
            if text.trim_start().starts_with(['=', '+', '-', '@']) {
                format!("'{text}")
            } else {
                text
            }
        }
        // Lists hold keys, or warnings, which are known by their codes.
        Value::Array(items) => items
            .iter()
            .map(|item| cell(item.get("code").unwrap_or(item)))
            .collect::<Vec<_>>()
            .join(" "),
        number => number.to_string(),
    }
}

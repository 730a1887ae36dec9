//! Refuses Prometheus's samples, which are running totals and so cannot be added up.

use super::header::columns_named;
use crate::usage::error::Fault;

/// Each day's rise in each session's counter. `increase` would lose a session's first sample.
const DAILY_COST: &str = "sum by (user_email) (\
    max_over_time(claude_code_cost_usage_USD_total[1d] offset -1d) - \
    max_over_time(claude_code_cost_usage_USD_total[1d]) or \
    max_over_time(claude_code_cost_usage_USD_total[1d] offset -1d))";

pub(super) fn check(names: &[String]) -> Result<(), Fault> {
    let is_metric = |name: &String| {
        name.ends_with("__name__")
            || name.contains("__name__=")
            || name.starts_with("claude_code_") && name.contains("_total{")
    };
    let has = |pattern: &&str| !columns_named(names, pattern).is_empty();
    if names.iter().any(is_metric) || ["Time", "session_id", "Value"].iter().all(has) {
        return Err(Fault::new(format!(
            "it holds Prometheus samples, which are running totals and cannot be added up. For \
             Claude Code, run this query with a step of one day: {DAILY_COST}. Save the result as \
             a table of Time, user_email and Value, and read it with --cost-column Value"
        )));
    }
    Ok(())
}

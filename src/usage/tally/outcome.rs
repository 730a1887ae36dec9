//! From the joined sums to what a read gives back.

use jiff::Timestamp;

use super::coverage::{Coverage, VendorCoverage};
use super::ledger::{Ledger, Line};
use super::months::{self, Sources};
use super::naming::{self, Naming};
use super::summary;
use super::sums::{Sums, Tally};
use crate::calendar::YearMonth;
use crate::usage::directory::Directory;
use crate::usage::rows::export::Export;
use crate::usage::vendor::Vendors;
use crate::usage::{Measure, MonthTotal, Priced, ReadOptions, Usage, UsageError, VendorTotal};
use crate::warning::{CoverageCaution, Warning};

/// With costs for this share of the tokens, the scenario's spread is taken from costs.
const NEARLY_ALL: f64 = 0.9;

pub(crate) fn usage(
    mut tally: Tally,
    exports: &[Export],
    measure: Measure,
    (options, vendors, directory): (&ReadOptions, &Vendors, &Directory),
    mut warnings: Vec<Warning>,
) -> Result<Usage, UsageError> {
    directory.check()?;
    if let Some(until) = options.until {
        tally.end_with(until);
        if tally.total.is_zero() {
            return Err(UsageError::Files(format!(
                "the files hold no usage up to --until {until}"
            )));
        }
    }
    let total = tally.total;
    let tokens = u64::try_from(total.tokens).map_err(|_| {
        UsageError::Files("the tokens add up to more than 64 bits can count".into())
    })?;
    let priced = Priced { cost: total.priced_cost, mtok: total.priced_tokens / 1e6 };
    let priced_share =
        priced.price().map(|_| total.priced_tokens / (tokens as f64 - total.uncharged_tokens));
    let has_costs = exports.iter().any(|export| export.has_costs);

    let mut ledger = Ledger::new(&tally, vendors, priced.price());
    let measured = |ledger: &Ledger| {
        months::histories(ledger.lines.iter().filter(|it| it.is_measured), measure)
    };
    let mut people = measured(&ledger);
    let priced_by_person = people.iter().map(months::priced).collect();
    let coverage = &Coverage::of_all(exports, measure, &mut warnings);
    let by_vendor = &VendorCoverage::new(exports, &ledger, vendors, &options.vendor_months)?;
    let mut allowance = 0.0;
    if !options.allowances.is_empty() {
        let share = |month: YearMonth| {
            let covered = coverage.of(month);
            if covered.partial { covered.days as f64 / month.days().count() as f64 } else { 1.0 }
        };
        allowance = ledger.take_allowances(&options.allowances, share)?;
        people = measured(&ledger);
        warnings.extend((allowance == 0.0).then(|| CoverageCaution::AllowanceUnused.into()));
    }
    let naming = &Naming::new(&ledger, &tally.names);
    let is_team_in_money = measure == Measure::Spend
        || (measure == Measure::Tokens && priced_share >= Some(NEARLY_ALL));
    let now = YearMonth::of(Timestamp::now().as_second());
    let sources = Sources {
        ledger: &ledger,
        people: &people,
        naming,
        coverage,
        vendors: by_vendor,
        measure,
        is_team_in_money,
        has_costs,
        now,
    };
    let months = sources.lay_out(&mut warnings);

    let inside_bills: f64 =
        ledger.lines.iter().filter(|it| it.is_inside_a_bill).map(|it| it.sums.cost).sum();
    let cautions = [
        naming.unmatched(&ledger).map(|vendors| CoverageCaution::UnmatchedPeople { vendors }),
        (directory.is_given() && naming.unlisted > 0)
            .then_some(CoverageCaution::UnlistedPeople { people: naming.unlisted }),
        ledger.lines.iter().any(|it| it.is_inside_a_bill).then_some(CoverageCaution::InsideBills),
    ];
    warnings.extend(cautions.into_iter().flatten().map(Warning::from));
    let mut usage = Usage {
        layouts: summary::layouts(exports),
        measure,
        people: people.len(),
        total_tokens: (tokens > 0).then_some(tokens),
        total_cost: has_costs.then_some(total.cost - allowance - inside_bills),
        total_requests: (total.requests > 0.0).then_some(total.requests),
        currency: summary::currencies(exports).first().copied(),
        priced,
        priced_by_person,
        priced_share,
        is_team_in_money,
        allowance,
        vendors: vendor_totals(&ledger, &ledger.lines),
        months,
        people_picked_by: naming::columns_that_pick_people(options, &tally.names, directory),
        month_totals: Vec::new(),
        warnings: Vec::new(),
    };
    usage.month_totals =
        ledger.by_month().map(|lines| month_total(&ledger, lines, &usage)).collect();
    usage.warnings = summary::warnings(&usage, exports, &tally);
    usage.warnings.append(&mut warnings);
    Ok(usage)
}

fn vendor_totals(ledger: &Ledger, lines: &[Line]) -> Vec<VendorTotal> {
    let mut totals: Vec<Option<Sums>> = vec![None; ledger.vendors.len()];
    for line in lines.iter().filter(|line| !line.is_inside_a_bill) {
        totals[line.vendor].get_or_insert_default().merge(&line.sums);
    }
    let total = |(at, sums): (usize, Option<Sums>)| {
        // Tokens or requests with no money beside them have a cost that is unknown, and not zero.
        let cost =
            Some(sums?.cost).filter(|cost| *cost > 0.0 || sums.is_some_and(|it| it.is_zero()));
        Some(VendorTotal { name: ledger.vendors[at].clone(), cost })
    };
    totals.into_iter().enumerate().filter_map(total).collect()
}

/// Every row of a month that was counted, never scaled, to hold against the invoices.
fn month_total(ledger: &Ledger, lines: &[Line], usage: &Usage) -> MonthTotal {
    let mut sums = Sums::default();
    lines.iter().for_each(|line| sums.merge(&line.sums));
    let cost = lines.iter().filter(|line| !line.is_inside_a_bill).map(|line| line.sums.cost).sum();
    MonthTotal {
        month: lines[0].month.map(|month| month.to_string()),
        tokens: usage.total_tokens.map(|_| sums.tokens as u64),
        cost: usage.total_cost.map(|_| cost),
        requests: usage.total_requests.map(|_| sums.requests),
        vendors: vendor_totals(ledger, lines),
    }
}

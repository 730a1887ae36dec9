use fastrand::Rng;

use super::{Cap, Forecast, NoForecast};
use crate::analysis::NO_PROGRESS;
use crate::model::Actual;
use crate::model::{Parameters, RiskModel, UsageShape};
use crate::scenario::{Key, Scenario};
use crate::testing::{assert_close, gamma, log_normal, normal, scenario, team, team_reference};

fn holding(parameters: Parameters) -> Scenario {
    let mut scenario = scenario("budget=1M spend_growth=0");
    scenario.parameters = parameters;
    scenario
}

fn forecast(p: Parameters) -> Result<Forecast, NoForecast> {
    Forecast::of(&holding(p), NO_PROGRESS).unwrap()
}

fn with_actuals(mut p: Parameters, actuals: &[(&str, f64)]) -> Parameters {
    p.year.actuals = actuals
        .iter()
        .map(|(month, bill)| (month.parse().unwrap(), Actual::typed(*bill)))
        .collect();
    p
}

#[test]
fn every_reference_case_matches() {
    let cases = team_reference("forecast");
    assert_eq!(cases.len(), 5);
    for (mut p, want) in cases {
        let number = |path: &str| want.pointer(path).and_then(|it| it.as_f64());
        p.ranges.spend_growth =
            number("/growth_range/0").zip(number("/growth_range/1")).map(Into::into);
        let got = forecast(p).unwrap();
        assert_close(got.available.unwrap(), number("/available").unwrap(), 1e-9);
        let total = got.total;
        for (figure, path) in [
            (total.low, "/total/low"),
            (total.typical, "/total/typical"),
            (total.high, "/total/high"),
            (got.needed, "/needed"),
        ] {
            assert_close(figure, number(path).unwrap(), 0.015);
        }
        for (at, month) in got.months.iter().enumerate() {
            let miss =
                month.run_out_chance.unwrap() - number(&format!("/run_out_chance/{at}")).unwrap();
            assert!(miss.abs() <= 0.01, "month {at} of {want}: {miss}");
        }
        assert!((got.overrun_chance.unwrap() - number("/overrun_chance").unwrap()).abs() <= 0.01);
    }
}

#[test]
fn with_no_spread_it_is_compound_growth_to_the_cent() {
    let got = forecast(team("usage_cv=0 spend_growth=12%")).unwrap();
    // 96,000 × 1.12 × (1.12¹² − 1) / 0.12
    for total in [got.total.low, got.total.typical, got.total.high, got.needed] {
        assert!((total - 2_594_794.49).abs() < 0.01, "{total}");
    }
    assert_eq!((got.overrun_chance, got.runs_out), (Some(1.0), Some(11)));
    let limit = got.growth_limit.unwrap();
    assert_close((1..=12).map(|month| 96e3 * (1.0 + limit).powi(month)).sum(), 2.5e6, 1e-4);
}

/// The model as it is written down, with every person drawn. Returns the sorted totals.
fn every_person(p: &Parameters, years: usize) -> Vec<f64> {
    let (random, (headcount, tokens)) = (&mut Rng::with_seed(3), p.today().unwrap());
    let steps = p.usage_shape.iter().flat_map(|shape| shape.steps());
    let seen: Vec<f64> = steps.flat_map(|(level, count)| vec![*level; *count as usize]).collect();
    let cv = p.usage_shape.as_ref().map_or(p.usage_cv, UsageShape::cv);
    let person = |random: &mut Rng| match p.risk_model {
        RiskModel::Lognormal => log_normal(cv, normal(random)),
        RiskModel::Observed => seen[random.usize(..seen.len())],
        _ => gamma(cv.powi(-2), random) * cv * cv,
    };
    let mut year = || {
        let level = ((p.shared_swing.powi(2) + cv * cv / headcount as f64).ln_1p().sqrt()
            * normal(random))
        .exp();
        let month = |t: u64| {
            let seats = (headcount as f64 + p.year.hires * t as f64 + 0.5).floor();
            let mean = tokens
                * p.token_price
                * level
                * log_normal(p.shared_swing, normal(random))
                * (1.0 + p.year.spend_growth).powi(t as i32);
            let used: f64 = (0..seats as u64)
                .map(|_| (mean * person(random)).min(p.spend_cap.unwrap_or(f64::MAX)))
                .sum();
            seats * p.seat_fee + (used - seats * p.year.seat_credit).max(0.0)
        };
        (1..=p.year.period_months).map(month).sum::<f64>()
    };
    let mut totals: Vec<f64> = (0..years).map(|_| year()).collect();
    totals.sort_by(f64::total_cmp);
    totals
}

#[test]
fn a_draw_of_every_person_agrees() {
    const YEARS: usize = 60_000;
    let random = &mut Rng::with_seed(1);
    let ratios: Vec<f64> =
        (0..200).map(|at| if at < 30 { 0.0 } else { log_normal(2.0, normal(random)) }).collect();
    for (settings, is_observed) in [
        ("current_headcount=5 period_months=4 spend_growth=10%", false),
        ("current_headcount=9 period_months=3 spend_cap=600 hires=1.5 shared_swing=20%", false),
        (
            "current_headcount=45 period_months=2 risk_model=lognormal usage_cv=3 seat_fee=99 seat_credit=150",
            false,
        ),
        ("current_headcount=12 period_months=4 spend_cap=2500 shared_swing=15%", true),
        ("current_headcount=60 period_months=2 spend_cap=900", true),
    ] {
        let mut p = team(settings);
        if is_observed {
            (p.usage_shape, p.risk_model) = (UsageShape::of(&ratios), RiskModel::Observed);
        }
        let totals = every_person(&p, YEARS);
        p.year.ai_budget = Some(totals[YEARS * 6 / 10] / p.year.period_months as f64);
        let got = forecast(p).unwrap();
        let figures = [got.total.low, got.total.typical, got.total.high, got.needed];
        for (figure, percent) in figures.into_iter().zip([10, 50, 90, 95]) {
            let miss = figure / totals[YEARS * percent / 100] - 1.0;
            assert!(miss.abs() <= 0.015, "{settings} at {percent}%: {miss}");
        }
        assert!(
            (got.overrun_chance.unwrap() - 0.4).abs() <= 0.01,
            "{settings}: {:?}",
            got.overrun_chance
        );
    }
}

#[test]
fn the_cap_holds_the_year_and_a_looser_one_does_not() {
    let p = team("spend_growth=0%..12%..17%");
    let Some(Cap::Loosest { spend_cap, cost }) = forecast(p.clone()).unwrap().cap else { panic!() };
    let chance =
        |cap: f64| forecast(p.with(Key::SpendCap, cap).unwrap()).unwrap().overrun_chance.unwrap();
    assert!(chance(spend_cap) <= 0.05 && chance(spend_cap * 1.02) > 0.05);
    assert!(
        cost.shares.capped_share > 0.05
            && cost.shares.blocked_share > 0.05
            && cost.shares.blocked_share < 0.5
    );
    assert_eq!(forecast(team("")).unwrap().cap, Some(Cap::NotNeeded));
    assert_eq!(forecast(team("ai_budget=1k seat_fee=39")).unwrap().cap, Some(Cap::NoneWouldDo));
}

#[test]
fn actuals_count_as_spent_and_growth_runs_through_a_gap() {
    let flat = |settings: &str| {
        team(&format!("usage_cv=0 spend_growth=10% hires=1 period_months=3 {settings}"))
    };
    let actuals = [("2026-12", 90e3), ("2027-01", 96e3)];
    let got = forecast(with_actuals(flat("period_start=2027-01"), &actuals)).unwrap();
    assert_close(got.total.typical, 96e3 + 121.0 * 880.0 + 122.0 * 968.0, 1e-12);
    assert_close(got.available.unwrap(), 7_375_000.0 - 363.0 * 18_750.0, 1e-12);
    assert_eq!(got.spent, 96e3);
    let later = forecast(with_actuals(flat("period_start=2027-04"), &actuals)).unwrap();
    assert_close(later.months[0].bill.typical, 123.0 * 800.0 * 1.331, 1e-12);

    let missing = forecast(with_actuals(flat("period_start=2026-11"), &actuals)).unwrap_err();
    assert!(missing.to_string().starts_with("2026-11 is missing"));
    let ended =
        forecast(with_actuals(flat("period_start=2026-12 period_months=2"), &actuals)).unwrap();
    assert!(ended.has_ended() && ended.total.high == 186e3 && ended.cap.is_none());
}

#[test]
fn extremes_get_a_reason_or_finite_figures() {
    assert_eq!(
        forecast(team("spend_growth=90000% period_months=60")).unwrap_err(),
        NoForecast::Overflow
    );
    assert_eq!(forecast(team("current_tokens=0")).unwrap_err(), NoForecast::NoTeam);
    assert_close(
        forecast(team("seat_fee=39 seat_credit=1M")).unwrap().total.high,
        12.0 * 120.0 * 39.0,
        1e-12,
    );
    for settings in [
        "token_price=0 spend_cap=5",
        "spend_growth=-99.9%",
        "hires=-900",
        "current_headcount=1000000000 spend_cap=1e-9",
        "usage_cv=1000",
        "usage_cv=1e200",
        "usage_cv=0.001 spend_cap=800",
        "budget=1",
        "current_headcount=1",
        "current_tokens=1e-300",
    ] {
        let text = format!("{:?}", forecast(team(settings)));
        assert!(!text.contains("NaN") && !text.contains("inf"), "{settings}: {text}");
    }
}

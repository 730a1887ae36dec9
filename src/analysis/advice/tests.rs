use fastrand::Rng;
use serde_json::json;

use super::{Advice, GUESSES, Verdict, worst_loss};
use crate::analysis::NO_PROGRESS;
use crate::math::round::spaced;
use crate::model::{Parameters, Ranges};
use crate::plan::{Planner, solve};
use crate::scenario::Key;
use crate::testing::{assert_close, team, team_reference};

fn advice(p: &Parameters) -> Advice {
    Advice::of(p, &solve(p).unwrap(), NO_PROGRESS).unwrap().unwrap()
}

#[test]
fn every_reference_case_matches() {
    let cases = team_reference("advice");
    assert_eq!(cases.len(), 7);
    for (p, want) in cases {
        let (got, number) =
            (advice(&p), |path: &str| want.pointer(path).unwrap().as_f64().unwrap());
        let today = got.today.unwrap();
        assert_eq!(
            json!([got.verdict, got.safest.headcount]),
            json!([want["verdict"], want["safest"]["headcount"]])
        );
        assert_eq!(json!(got.best.headcount), want["headcount"]);
        assert_close(got.best.tokens[0], number("/tokens/0"), 1e-6);
        assert_close(got.best.tokens[1], number("/tokens/1"), 1e-6);
        assert_close(got.safest.tokens, number("/safest/tokens"), 1e-6);
        assert_close(today.doubling.break_even_gain, number("/break_even_gain"), 1e-6);
        assert_close(got.safest.worst_loss, number("/safest/worst_loss"), 1e-4);
        assert_close(today.worst_loss.unwrap(), number("/today_worst_loss"), 1e-4);
    }
}

#[test]
fn doubling_nets_less_than_the_gain_and_a_known_guess_lowers_the_loss() {
    let got = advice(&team("doubling_gain=1%..25% satiation=750..18750"));
    // 1.25 × exp(−log₂1.25 × 1,000 / satiation) − 1, at each end of satiation.
    let [least, most] = got.today.unwrap().doubling.net_gain.unwrap();
    assert_close(least, -0.186_244, 1e-4);
    assert_close(most, 0.228_721, 1e-4);
    assert!(got.guesses.iter().all(|it| it.worst_loss_if_known.unwrap() < got.safest.worst_loss));
    assert_eq!(got.guesses.len(), 2);
}

#[test]
fn one_guess_is_no_ground_for_a_verdict_and_no_spend_calls_for_more() {
    let codes = |advice: &Advice| advice.warnings.iter().map(|it| it.code).collect::<Vec<_>>();
    let unranged = advice(&team("labor_elasticity=0.6..0.9"));
    assert_eq!((unranged.verdict, codes(&unranged)), (None, vec!["no-ranges"]));
    let idle = advice(&team("doubling_gain=1%..25% current_tokens=0"));
    assert_eq!((idle.verdict, idle.today.unwrap().worst_loss), (Some(Verdict::More), None));
    let capped = advice(&team("doubling_gain=1%..25% current_headcount=140 spend_cap=900"));
    assert_eq!(codes(&capped), ["over-budget", "cap-left-out"]);
}

fn random_team(random: &mut Rng) -> Parameters {
    let mut between = |low: f64, high: f64| low * (high / low).powf(random.f64());
    let (gain, satiation) = (between(0.005, 0.2), between(100.0, 5000.0));
    let settings = format!(
        "budget={:.0} token_price={:.4} usage_cv={:.4} doubling_gain={gain:.5}..{:.5} satiation={satiation:.0}..{:.0} \
         labor_elasticity={:.4}..0.95",
        between(8e4, 3e6),
        between(0.1, 5.0),
        between(0.3, 2.5),
        gain * between(1.2, 4.0),
        satiation * between(1.2, 20.0),
        between(0.3, 0.9),
    );
    let model = ["", "", "risk_model=gamma", "regime=fixed usage_sd=900", "max_headcount=30"]
        [random.usize(..5)];
    team(&format!("{settings} {model}"))
}

#[test]
fn no_point_inside_the_ranges_loses_more_than_the_worst_corner() {
    let random = &mut Rng::with_seed(7);
    for _ in 0..100 {
        let p = random_team(random);
        let (safest, corners) = (advice(&p).safest, solve(&p).unwrap().corners);
        // Whole engineers can carry a plan's tokens a little past the corners', but not the optimum's.
        let ideal = |p: &Parameters| crate::optimum(p).unwrap().tokens;
        let ideals = || corners.iter().map(|corner| ideal(&corner.parameters));
        for _ in 0..20 {
            let mut inside = Parameters { ranges: Ranges::NONE, ..p.clone() };
            for key in GUESSES {
                let [low, high] = p.range(key).unwrap();
                inside = inside.with(key, low + random.f64() * (high - low)).unwrap();
            }
            let plan = Planner::new(&inside).plan().unwrap();
            let loss = 1.0 - inside.output(safest.headcount as f64, safest.tokens) / plan.output;
            assert!(loss <= safest.worst_loss + 1e-9, "{p:?}");
            assert!(
                ideals().any(|it| it <= ideal(&inside)) && ideals().any(|it| it >= ideal(&inside)),
                "{p:?}"
            );
        }
    }
}

#[test]
fn no_affordable_team_is_safer_than_the_safest() {
    let random = &mut Rng::with_seed(8);
    for _ in 0..60 {
        let p = random_team(random);
        let (safest, corners) = (advice(&p).safest, solve(&p).unwrap().corners);
        assert!(crate::overrun_chance(&p, safest.headcount, safest.tokens).unwrap() <= 0.05 + 1e-9);
        for headcount in (1..200).filter(|count| p.allows_headcount(*count as f64)) {
            let Some(most) = Planner::new(&p).affordable_tokens(headcount, 1e6) else { continue };
            for tokens in spaced(0.0, 6.0, 40).map(|log| most / log.exp()) {
                assert!(
                    worst_loss(&corners, headcount, tokens) >= safest.worst_loss - 1e-9,
                    "{p:?}"
                );
            }
        }
    }
}

#[test]
fn the_price_assumed_when_a_scenario_is_made_changes_no_figure_in_money() {
    let random = &mut Rng::with_seed(9);
    for _ in 0..8 {
        let answers = [
            (Key::CurrentHeadcount, random.u32(5..400).to_string()),
            (Key::Salary, random.u32(8_000..30_000).to_string()),
            (Key::CurrentSpend, random.u32(1_000..200_000).to_string()),
        ];
        let in_money = |price: f64| {
            let settings = [format!("token_price={price}").parse().unwrap()];
            let p = crate::calibrate::start("", &answers, &settings, crate::scenario::Style::File)
                .unwrap()
                .parameters;
            let Advice { best, safest, today, .. } = advice(&p);
            let spends =
                [best.tokens[0], best.tokens[1], safest.tokens].map(|tokens| tokens * price);
            [&spends[..], &[p.budget, safest.worst_loss, today.unwrap().worst_loss.unwrap()]]
                .concat()
        };
        let other = in_money(f64::from(random.u32(1..30_000)) / 100.0);
        in_money(0.7)
            .iter()
            .zip(other)
            .for_each(|(usual, other)| assert_close(other, *usual, 1e-6));
    }
}

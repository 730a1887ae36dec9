use crate::model::{Actual, RiskModel};
use crate::scenario::Key::{self, *};
use crate::scenario::file::{parse, render};
use crate::scenario::origins::HEADING;
use crate::scenario::{Origin, Scenario, Style, examples, setting, show};
use crate::testing::{assert_close, scenario};
use crate::text::TokenUnit;

const EVERY_PART: &str = include_str!("../../../tests/fixtures/format-2/every-part.toml");
const LEAST: &str = "budget = 900000\nsalary = 15000\ntoken_price = 2\n";

fn changed(mut scenario: Scenario, settings: &str) -> Scenario {
    let settings: Vec<_> = settings.split_whitespace().map(|it| it.parse().unwrap()).collect();
    setting::apply(&mut scenario, &settings).unwrap();
    scenario
}

#[track_caller]
fn assert_range(scenario: &Scenario, key: Key, want: [f64; 2]) {
    let got = scenario.parameters.range(key).unwrap();
    (0..2).for_each(|end| assert_close(got[end], want[end], 1e-12));
}

#[test]
fn a_frozen_file_with_every_part_opens_whole() {
    let scenario = parse(EVERY_PART, "stem").unwrap();
    let p = &scenario.parameters;
    for (key, want) in [
        (Budget, 2_458_333.333_333_333_5),
        (Salary, 18_750.0),
        (CurrentTokens, 1_142.857_142_857_143),
        (DoublingGain, 0.1),
        (Satiation, 3000.0),
        (SeatFee, 39.0),
        (SpendGrowth, -0.02),
        (AiBudget, 200_000.0),
    ] {
        assert_close(p.get(key).unwrap(), want, 1e-12);
    }
    assert_eq!(
        (p.risk_model, show::as_given(&scenario, PeriodStart)),
        (RiskModel::Observed, "2027-01".into())
    );
    assert_eq!(p.usage_shape.as_ref().unwrap().steps(), [(0.0, 2), (0.5, 4), (1.0, 2), (3.0, 2)]);
    assert_range(&scenario, Satiation, [1000.0, 20_000.0]);
    assert_range(&scenario, SpendGrowth, [-0.05, 0.17]);
    assert_eq!(
        [TokenPrice, Friction, UsageCv, Salary, Budget, UsageSkew]
            .map(|key| scenario.origin(key).name()),
        ["published", "assumed", "measured", "example", "yours", "default"]
    );
    assert_eq!(show::as_given(&scenario, Budget), "€29.5M/yr");
    assert_eq!(parse(&render(&scenario, None, ""), "other"), Ok(scenario));
}

#[test]
fn saving_keeps_the_comments_and_the_order_of_the_tables() {
    let scenario = changed(parse(EVERY_PART, "").unwrap(), "doubling_gain=2%..30% salary=240k/yr");
    let want = EVERY_PART
        .replace("1%..25%", "2%..30%")
        .replace("€225k a year", "240000/yr")
        .replace("salary = \"example\"\n", "")
        .replace("format = 2", "format = 3")
        .replace("\n[origins]", &format!("{HEADING}[origins]"))
        .replace("published", "published: 0.7")
        .replace("assumed", "assumed: €2100")
        .replace("measured", "measured: 1.5");
    assert_eq!(render(&scenario, Some(EVERY_PART), ""), want);
}

#[test]
fn a_new_price_holds_the_mtok_through_a_save() {
    for price in [0.35, 0.0] {
        let scenario = changed(parse(EVERY_PART, "").unwrap(), &format!("token_price={price}"));
        let saved = parse(&render(&scenario, Some(EVERY_PART), ""), "").unwrap();
        assert_close(saved.parameters.current_tokens.unwrap(), 800.0 / 0.7, 1e-12);
        assert_close(saved.parameters.satiation(), 3000.0, 1e-12);
        assert_range(&saved, Satiation, [1000.0, 20_000.0]);
    }
}

#[test]
fn a_file_is_format_2_only_while_it_holds_something_new() {
    let old = format!("format = 1\n{LEAST}");
    let format_after = |settings: &str, text: &str| {
        let text = render(&changed(parse(text, "a").unwrap(), settings), Some(text), "a");
        (text.contains("format = 2"), text)
    };
    assert!(!format_after("budget=1M usage_sd=3", &old).0);
    for new in [
        "budget=12M/yr",
        "satiation=$900",
        "doubling_gain=1%..50%",
        "seat_fee=3",
        "token_price=300",
    ] {
        assert!(format_after(new, &old).0 && format_after(new, LEAST).0, "{new}");
    }
    assert!(!format_after("budget=1M", &format_after("budget=12M/yr", &old).1).0);
}

#[test]
fn damage_is_an_error_with_its_line() {
    for (extra, want) in [
        ("[ranges]\nsatiation = \"9..3\"", "line 5: satiation = \"9..3\": the range is reversed"),
        (
            "[ranges]\nbudget = \"1..2\"",
            "line 5: budget = \"1..2\": to try several values, use sweep",
        ),
        (
            "[ranges]\nsatiation = \"$9..30\"",
            "line 5: satiation = \"$9..30\": give every part as money",
        ),
        ("[ranges]\nsatiation = 3", "line 5: satiation = \"3\": a range is LOW..HIGH"),
        ("[range]\nsatiation = \"3..9\"", "line 4: range holds a table, but the only tables are"),
        ("ranges = 3", "line 4: ranges must be a table"),
        ("[origins]\nbudget = \"dreamt\"", "line 5: an origin must be"),
        ("usage_shape = [[0.5, 1], [0.7, 1]]", "line 4: usage_shape is damaged: its mean"),
        ("usage_shape = [[-1, 1], [3, 1]]", "line 4: usage_shape is damaged"),
        ("usage_shape = \"wide\"", "line 4: usage_shape is damaged"),
        (
            "risk_model = \"observed\"",
            "line 4: risk_model = \"observed\": observed needs a usage_shape",
        ),
        ("spend_growth = 12", "line 4: spend_growth = \"12\": for a percentage, write 12%"),
    ] {
        let message = parse(&format!("{LEAST}{extra}"), "").unwrap_err().to_string();
        assert!(message.starts_with(want), "{message}");
    }
}

#[test]
fn a_range_is_set_stretched_and_removed() {
    let ranged = scenario("doubling_gain=5%..10%..15% satiation=$3,000..$30,000");
    assert_range(&ranged, Satiation, [10.0, 100.0]);
    let stretched = changed(ranged.clone(), "doubling_gain=40%");
    assert_range(&stretched, DoublingGain, [0.05, 0.4]);
    assert_close(stretched.parameters.satiation(), ranged.parameters.satiation(), 1e-12);
    let narrowed = changed(ranged.clone(), "doubling_gain=1%..4%");
    assert_close(narrowed.parameters.doubling_gain(), 0.04, 1e-12);
    assert_eq!(changed(ranged, "doubling_gain=8%..8%").parameters.range(DoublingGain), None);
}

#[test]
fn format_1_has_its_origins_inferred() {
    let paper = include_str!("../../../scenarios/paper.toml").replace("900_000", "1_000_000");
    let copy = parse(&paper, "paper").unwrap();
    assert_eq!(
        [Budget, Salary, Friction].map(|key| copy.origin(key).name()),
        ["yours", "example", "example"]
    );
    let notes = "notes = \"\"\"\nMeasured: usage_cv 0.8717, current_headcount 40, token_price $2 (tokens of 40 people).\n\
                 Assumed at calibration: salary $15,000, satiation 50 MTok, labor_elasticity 0.7; the proportional regime.\nGiven at calibration: labor_elasticity 0.7.\"\"\"\n";
    let values = "labor_elasticity = 0.7\nusage_cv = 0.87165\ncurrent_headcount = 44\nfriction = 0.008\nregime = \"proportional\"";
    let calibrated = parse(&format!("{LEAST}{notes}{values}"), "ours").unwrap();
    assert_eq!(
        [UsageCv, TokenPrice, CurrentHeadcount, Salary, Satiation, Regime, LaborElasticity]
            .map(|key| calibrated.origin(key).name()),
        ["measured", "measured", "yours", "example", "assumed", "assumed", "yours"]
    );
}

#[test]
fn a_copy_of_an_example_keeps_saying_so_until_its_money_is_replaced() {
    let codes = |it: &Scenario| it.warnings().iter().map(|it| it.code).collect::<Vec<_>>();
    assert!(examples::all().all(|example| codes(example).is_empty()));
    let copy = parse(&render(&scenario("name=Ours current_headcount=9"), None, ""), "").unwrap();
    assert_eq!((copy.origin(Budget), codes(&copy)), (Origin::Example, vec!["illustrative-base"]));
    assert!(codes(&changed(copy, "budget=900k salary=15k token_price=300")).is_empty());
}

#[test]
fn the_editor_reads_a_bare_number_in_the_unit_on_screen() {
    let entered = |key: Key, text: &str, unit: TokenUnit| {
        let mut scenario = scenario("token_price=2 budget=12M/yr");
        setting::enter(&mut scenario, key, text, Style::Editor(unit))
            .map(|()| scenario.parameters.get(key).unwrap())
    };
    assert_eq!(entered(CurrentTokens, "800", TokenUnit::Money), Ok(400.0));
    assert_eq!(entered(CurrentTokens, "800 MTok", TokenUnit::Money), Ok(800.0));
    assert_eq!(entered(CurrentTokens, "$800", TokenUnit::Mtok), Ok(400.0));
    assert_eq!(entered(SpendGrowth, "-5%", TokenUnit::Mtok), Ok(-0.05));
    assert_eq!(entered(Budget, "1.1M", TokenUnit::Mtok), Ok(1.1e6));
    assert!(entered(Budget, "13M", TokenUnit::Mtok).unwrap_err().to_string().contains("/yr"));
}

#[test]
fn a_frozen_year_opens_whole_and_its_actuals_are_rewritten_in_place() {
    let text = include_str!("../../../tests/fixtures/format-2/year.toml");
    let mut scenario = parse(text, "").unwrap();
    let values = [SpendGrowth, GrowthFade, Hires, SeatCredit, PeriodMonths]
        .map(|key| scenario.parameters.get(key).unwrap());
    assert_eq!(
        (values, show::as_given(&scenario, PeriodStart)),
        ([0.05, 0.1, -0.5, 19.0, 18.0], "2027-01".into())
    );
    let actuals = &mut scenario.parameters.year.actuals;
    let read = Vec::from_iter(actuals.values().map(|it| (it.bill, it.origin)));
    assert_eq!(read, [(96_000.0, Origin::Measured), (101_500.0, Origin::Typed)]);
    let [december, january] = ["2026-12", "2027-01"].map(|month| month.parse().unwrap());
    actuals.insert(december, Actual { engineers: None, bill: 97e3, origin: Origin::Typed });
    actuals.remove(&january);
    let want = text
        .replace("96_000", "97000")
        .replace("2027-01 = \"101.5k\"\n", "")
        .replace("2026-12 = \"measured\"\n", "");
    assert_eq!(render(&scenario, Some(text), ""), want);
    for bad in ["[actuals]\nMarch = 3", "[actuals]\n2027-03 = -3"] {
        assert_eq!(parse(&format!("{LEAST}{bad}"), "").unwrap_err().line, Some(5));
    }
}

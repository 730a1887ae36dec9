//! A team's first screen, and the other screens that must agree with it.

use super::Explorer;
use crate::analysis::forecast::YearOutcome;
use crate::scenario::Key;

const NORTHWIND: &str = include_str!("../../../docs/two-vendors.toml");
const TEAM: &str = "T120\n225k/yr\n96k\n";

fn team(rest: &str) -> Explorer {
    let mut explorer = Explorer::open("paper");
    explorer.press(TEAM).press(rest).settle();
    explorer
}

fn acme() -> Explorer {
    team("29.5M/yr\n12\n\n")
}

fn from_file(text: &str) -> Explorer {
    let mut explorer = Explorer::with_files(&[("ours.toml", text)], "ours");
    explorer.settle();
    explorer
}

fn paid(months: u32) -> String {
    let bills: String = (1..=months).map(|month| format!("2027-{month:02} = 110000\n")).collect();
    format!("{NORTHWIND}\n[actuals]\n{bills}")
}

/// Teams whose year does not hold: typed, capped, with a budget for AI, and part of the way through.
fn over_budget() -> [Explorer; 5] {
    let mut late = from_file(&paid(4).replace("usage_cv = 1.5", "uncapped_share = 0.1"));
    late.enter(Key::Budget, "29M/yr")
        .enter(Key::SpendCap, "9000")
        .enter(Key::CurrentSpend, "900")
        .press("0")
        .settle();
    let capped = team("29.5M/yr\n12↓↓↓9000\n\n");
    [acme(), capped, team("↓↓2M/yr\n\n"), from_file(NORTHWIND), late]
}

#[test]
fn the_four_answers_fit_80_by_24_with_no_figure_of_the_months_plan() {
    for mut explorer in over_budget() {
        explorer.says(&["does not hold", "a Cap each", "B Raise the", "x Cut", "Room to hire?"]);
        explorer.says(&["Is AI worth it?", "budget has no room for it."]);
        explorer.lacks("afest").lacks("typical year fits");
    }
    // $29.5M less 120 salaries of $225k; and $800 of the $19,550 that an engineer costs a month.
    acme().says(&["of $2.5M available", "$800 each a month is 4.1% of", "an assumed spread"]);
}

#[test]
fn each_remedy_alone_brings_the_chance_to_the_allowed_risk() {
    for mut explorer in over_budget() {
        for keys in ["a", "B", "x", "8a", "8B", "8x"] {
            let (view, remedy) = keys.split_at(keys.len() - 1);
            explorer.press(view).settle().press(remedy);
            let chance = YearOutcome::of(explorer.parameters()).unwrap().overrun_chance.unwrap();
            assert!((0.04..=0.05).contains(&chance), "{keys} gives {chance}");
            explorer.press("0").settle().says(&["The year holds.", "Room to spare?"]);
            explorer.press("u").settle().says(&["does not hold"]);
        }
    }
}

#[test]
fn a_remedy_is_adopted_as_it_is_named_and_never_from_a_stale_answer() {
    let mut explorer = acme();
    let words = explorer.words();
    let after = |start: &str| words.split(start).nth(1).unwrap().split(' ').next().unwrap();
    explorer.press("B").shows(&format!("to {}/yr", after("Raise the budget to ")));
    explorer.press("a").shows("Still working").press("u").settle();
    explorer.press("a").shows(&format!("none to {}", after("Cap each engineer at ")));
    explorer.press("u").settle().press("x").shows(&format!("use -{}", after("use by ")));
}

#[test]
fn a_year_that_holds_says_how_much_more_it_could_take() {
    let mut explorer = team("40M/yr\n12\n\n");
    explorer.says(&["The year holds.", "% more use from next month on", "with no cap"]);
    explorer.lacks("no room for it").press("x").shows("holds with no cut");
}

#[test]
fn no_count_of_hires_is_given_late_in_the_year_or_on_a_budget_for_ai() {
    from_file(&paid(6)).says(&["At most"]).lacks("no count");
    from_file(&paid(7)).says(&["no count: with only 5 months left"]).lacks("At most");
    team("↓↓2M/yr\n\n").says(&["no count: your budget is for AI alone"]);
}

#[test]
fn with_no_budget_it_gives_the_total_and_asks_for_one() {
    let mut explorer = team("\n");
    explorer.says(&["AI will cost about", "What is your budget?", "assumes growth of 7%"]);
    explorer.press("1").settle().shows("One month: what the budget can buy");
    explorer.press("0\n\n29M/yr\n0").settle().says(&["of $2M available"]);
}

#[test]
fn a_year_that_cannot_be_worked_out_says_why() {
    let text = format!("{NORTHWIND}\n[actuals]\n2027-03 = 90000\n");
    from_file(&text).says(&["cannot be worked out", "2027-01 is missing", "Is AI worth it?"]);
}

#[test]
fn the_list_the_pane_compare_and_the_frontier_agree_with_the_decision() {
    let mut explorer = acme().sized(140, 40);
    let words = explorer.settle().words();
    let after = |start: &str| words.split(start).nth(1).unwrap().split(' ').next().unwrap();
    let (total, chance) = (after("cost about "), after("overrun is ").trim_end_matches(','));
    for view in "\x1b012345678".chars() {
        explorer.press(&view.to_string()).settle().says(&[&format!("120 {total} {chance}")]);
        assert!(
            "267".contains(view) || !explorer.screen().contains("122 engineers"),
            "view {view}"
        );
    }
    let cap = format!("needs a cap of {}", after("Cap each engineer at "));
    explorer.press("1").settle().says(&[&cap, "The year: 120 engineers", "11 more fit"]);
    explorer.press("m").settle().shows("One month's plan").shows("122 engineers");
    explorer.press("3").settle().shows("year's overrun chance");
    explorer.press("5").settle().shows("What moves the year's AI total");
}

#[test]
fn the_decision_gives_the_width_back_and_takes_it_again() {
    let mut explorer = acme();
    for leave in ["\n", "\x1b", "z", "8"] {
        explorer.lacks("Inputs").press(leave).shows("> Yearly budget").press("0");
    }
    explorer.press("m").settle().shows("One month: too much AI").press("0").shows("The decision");
}

#[test]
fn copying_gives_the_decision() {
    let mut explorer = acme();
    let requests = format!("{:?}", explorer.press("y").settle().app.state.requests);
    assert!(requests.contains("The year does not hold. AI will cost"), "{requests}");
}

#[test]
fn a_what_if_whose_change_has_come_due_says_that_it_adds_nothing() {
    let mut explorer = from_file(NORTHWIND).sized(140, 40);
    explorer.press("c↑\n5\n\n").settle().lacks("in the past");
    explorer
        .press("8")
        .settle()
        .press("v90k\n4")
        .settle()
        .shows("B's own change is now in the past");
}

#[test]
fn a_chance_just_over_the_allowed_risk_is_not_rounded_down_to_it() {
    let mut explorer = acme();
    explorer.press("B").enter(Key::Budget, "31.85M/yr").press("0").settle();
    explorer.says(&["does not hold", "The chance of an overrun is 5.", "more than you allow"]);
}

#[test]
fn a_narrow_table_cuts_its_working_and_never_its_money() {
    let mut explorer = acme();
    explorer.enter(Key::RiskModel, "cornish_fisher").enter(Key::TokenPrice, "0.68882");
    // A twelfth of $29.5M.
    explorer.press("7").settle().shows("$2,458,333");
}

#[test]
fn the_frontier_says_beside_its_caps_that_their_spread_is_assumed() {
    acme().press("1").settle().shows("needs a cap of").shows("assumed spread");
    from_file(NORTHWIND).press("1").settle().lacks("assumed spread");
}

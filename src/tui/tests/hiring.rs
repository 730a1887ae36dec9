//! View 1 over the year: its keys, and its words for each case.

use super::Explorer;
use crate::analysis::forecast::Forecast;
use crate::analysis::forecast::hiring::Hiring;
use crate::report::{Block, pages};
use crate::scenario::{Key, changes};

/// Each hire takes $120k of the year, so a few points make the whole frontier.
const TEAM: &str = "salary = 10000\ntoken_price = 0.7\noverrun_risk = 0.05\n\
    regime = 'proportional'\nusage_cv = 1.5\nrisk_model = 'gamma'\ncurrent_headcount = 10\n\
    current_spend = 1000\nperiod_start = '2027-01'\nlabor_elasticity = 0.86\n\
    doubling_gain = 0.1\nsatiation = '$2,000'\n";
const ROOMY: &str = "budget = 135000\n";
const RANGES: &str = "[ranges]\ndoubling_gain = '1%..25%'\n";

fn opened(text: &str) -> Explorer {
    let mut explorer = Explorer::with_files(&[("team.toml", text)], "team");
    explorer.press("1");
    explorer
}

fn team(more: &str) -> Explorer {
    opened(&format!("{TEAM}{more}"))
}

impl Explorer {
    fn dated(&self) -> Vec<String> {
        self.parameters().year.changes.iter().map(changes::text).collect()
    }

    #[track_caller]
    fn words_its_hires(&self, wanted: &[&str]) -> String {
        let scenario = self.app.state.workspace.scenario().unwrap();
        let hiring = Hiring::of(scenario, &|_, _| true).unwrap().unwrap();
        let page = pages::hiring::page(scenario, &hiring, hiring.points.last());
        let sentences = page.blocks.iter().filter_map(|block| match block {
            Block::Text(text, _) | Block::Warning(text) => Some(text.as_str()),
            _ => None,
        });
        let text = sentences.chain([page.readout.as_str()]).collect::<Vec<_>>().join("\n");
        for words in wanted {
            assert!(text.contains(words), "no {words:?} in\n{text}");
        }
        text
    }
}

#[test]
fn an_adopted_team_has_the_allowed_risk_and_is_one_step_to_undo() {
    let mut explorer = team(ROOMY);
    let before = explorer.parameters().clone();
    explorer.settle().press("a").shows("choose a team");
    assert_eq!(*explorer.parameters(), before);
    explorer.press("→→→").shows("13 engineers (+3)").press("aa").shows("Still working");
    assert_eq!(explorer.dated(), ["2027-01:engineers=+3"]);
    let year = Forecast::without_remedies(explorer.app.state.workspace.scenario().unwrap());
    let risk = year.unwrap().overrun_chance.unwrap();
    assert!((0.035..=0.05).contains(&risk), "{risk}");
    explorer.settle().press("a").shows("the team and the cap that you have");
    assert_eq!(*explorer.press("u").parameters(), before);
}

#[test]
fn adopting_a_team_that_needs_no_cap_removes_it_and_dates_nothing() {
    let mut explorer = team("budget = 135000\nspend_cap = 500\n");
    explorer.settle().press("aa").shows("Adopted no cap");
    assert_eq!((explorer.parameters().spend_cap, explorer.dated()), (None, Vec::new()));
}

#[test]
fn a_tried_team_follows_its_original() {
    let mut explorer = team(ROOMY);
    explorer.settle().press("t→→→t").shows("Trying +3 engineers");
    assert_eq!((explorer.parameters().spend_cap, explorer.dated()), (None, Vec::new()));
    explorer.enter(Key::Budget, "140k").press("]");
    assert_eq!(explorer.dated(), ["2027-01:engineers=+3"]);
    assert!(explorer.parameters().spend_cap.is_some() && explorer.parameters().budget == 140e3);
}

#[test]
fn one_key_shows_the_month_and_each_exports_its_own_columns() {
    let mut explorer = team(ROOMY);
    explorer.shows("Hires against").press("a").shows("Still working").settle().shows("m month");
    assert!(explorer.app.state.views.csv().unwrap().contains("spend_cap"));
    explorer.press("m").settle().shows("what the budget can buy").shows("m year");
    assert!(explorer.app.state.views.csv().unwrap().contains("output_lost"));
    explorer.press("m").shows("Hires against");
    Explorer::open("paper").lacks("m month").lacks("m year").press("m").shows("T enters them");
}

#[test]
fn the_answer_gives_the_most_with_its_cap() {
    team(&format!("{ROOMY}{RANGES}")).words_its_hires(&[
        "with no cap.",
        "At most 3 more fit, with a cap of $",
        "uesses about",
    ]);
}

#[test]
fn a_budget_for_ai_alone_counts_no_pay() {
    team("budget = 135000\nai_budget = 15000\n[origins]\nbudget = 'assumed'\n").words_its_hires(&[
        "With 3 more",
        "pay is not counted",
        "No team is",
    ]);
}

#[test]
fn with_no_points_it_says_why() {
    let ended = "budget = 135000\nperiod_months = 1\n[actuals]\n2027-01 = 10000\n";
    team(ended).words_its_hires(&["This period has ended"]);
    team("budget = 5000\n").words_its_hires(&["no team holds", "Keeping today's team of 10 takes"]);
}

#[test]
fn where_one_more_does_not_fit_it_gives_the_budget_that_would() {
    team("budget = 105000\nmin_headcount = 10\n").words_its_hires(&[
        "needs a cap of",
        "no team fits without one",
        "One more does not fit: under that cap, it would take a budget of $1.38",
    ]);
    team("budget = 135000\nmax_headcount = 10\n").words_its_hires(&["limit on engineers allows"]);
}

#[test]
fn money_and_the_cap_come_before_a_smaller_team() {
    let text =
        team("budget = 95000\n").words_its_hires(&["or less with a cap. As it stands, 9 fit"]);
    assert!(!text.contains("is best"), "{text}");
    let eager = TEAM.replace("gain = 0.1", "gain = 0.3").replace("$2,000", "$20,000");
    opened(&format!("{eager}budget = 101000\n")).words_its_hires(&["more AI over more hires"]);
}

#[test]
fn with_no_range_no_team_is_safest() {
    let text = team(ROOMY).words_its_hires(&["has a range"]);
    assert!(!text.contains("is safest") && !text.contains("and safest"), "{text}");
}

#[test]
fn free_tokens_have_no_best_team() {
    let free = TEAM.replace("0.7", "0").replace("current_spend", "current_tokens");
    opened(&(free.replace("'$2,000'", "2000") + ROOMY)).words_its_hires(&["tokens are free"]);
}

#[test]
fn late_in_the_period_each_count_has_a_years_salaries() {
    team("budget = 135000\nperiod_months = 3\n").words_its_hires(&[
        "At most 3 more ($360k a year in salaries) fit",
        "(+3, $360k a year in salaries)",
        "the next one's budget",
        "only 3 months left",
    ]);
}

#[test]
fn a_cap_from_a_typical_spread_is_called_a_guess() {
    let mut explorer = Explorer::open("paper");
    explorer
        .press("T10\n120k/yr\n10k\n1.62M/yr\n12\n\n")
        .words_its_hires(&["cap rests on an assumed spread"]);
}

//! For someone who has read the paper: its words, its symbols and its figures.

use std::fs;

use super::Explorer;
use crate::scenario::Key;

#[test]
fn the_papers_words_and_symbols_find_their_inputs() {
    let mut explorer = Explorer::open("paper");
    for (key, names) in [
        (Key::Budget, "B,yearly budget"),
        (Key::Salary, "S,salary"),
        (Key::TokenPrice, "P,P_t"),
        (Key::OverrunRisk, "ε,ϵ,epsilon,z,risk tolerance"),
        (Key::UsageSd, "σ,sigma,\\sigma,volatility,volat,variance"),
        (Key::UsageCv, "c,coefficient of variation"),
        (Key::UsageSkew, "γ,γ₁,gamma,gamma_1,skewness"),
        (Key::DoublingGain, "2^β-1"),
        (Key::Satiation, "β/λ,T_sat,cognitive saturation"),
        (Key::TokenElasticity, "β,beta"),
        (Key::Friction, "λ,lambda,Lambda,cognitive friction,cognitive overload"),
        (Key::LaborElasticity, "α,alpha"),
        (Key::Efficiency, "A,efficiency"),
        (Key::CurrentHeadcount, "N,headcount"),
        (Key::CurrentTokens, "T,μ,mu,token intensity"),
        (Key::RiskModel, "Cornish–Fisher,cornish fisher"),
    ] {
        for name in names.split(',') {
            assert_eq!(explorer.press(&format!("F{name}\n")).app.state.key, key, "{name}");
        }
    }
}

#[test]
fn each_figure_opens_from_the_help_whatever_the_views_were_doing() {
    let mut explorer = Explorer::open("volatile startup");
    let count = explorer.app.state.workspace.entries.len();
    explorer.press("M3mt").settle();
    explorer.press("?").shows("Output against tokens").shows("The skew tax, in engineers");
    explorer.press("1").settle().shows("Output as tokens grow").shows("Fig. 2").shows("50.0 MTok");
    explorer.press("?2").settle().shows("41 engineers").shows("Fig. 3");
    explorer.press("?3").settle().shows("Sweep of Spread, fixed").shows("marks are cleared");
    explorer.lacks("B Volatile");
    explorer.press("?4").settle().shows("Sweep of Skew").shows("engineers' worth");
    assert_eq!(explorer.app.state.workspace.entries.len(), count);
}

#[test]
fn a_figure_leaves_an_edited_paper_alone() {
    let mut explorer = Explorer::open("paper");
    let count = explorer.app.state.workspace.entries.len();
    explorer.enter(Key::Budget, "2M").press("?2?2").settle().shows("41 engineers");
    let workspace = &explorer.app.state.workspace;
    let edited = workspace.unsaved().flat_map(|entry| &entry.scenario);
    assert_eq!(edited.map(|it| it.parameters.budget).collect::<Vec<_>>(), [2e6]);
    assert_eq!(workspace.entries.len(), count + 1);
}

#[test]
fn a_figure_opens_without_the_papers_file() {
    let first = Explorer::open("volatile");
    fs::remove_file(first.path("paper.toml")).unwrap();
    let mut explorer = Explorer::at(first.home, "volatile");
    explorer.press("?2").settle().shows("41 engineers");
    assert!(!explorer.path("paper.toml").exists());
}

//! For someone who has read the paper: its words, its symbols and its figures.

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

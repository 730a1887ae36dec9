use proptest::prelude::*;

use crate::scenario::Key::{self, *};
use crate::scenario::Value;
use crate::testing::{assert_close, baseline, seeded};

#[test]
fn every_key_has_a_name_of_its_own_and_one_place_on_screen() {
    for key in Key::all() {
        assert_eq!(key.name().to_uppercase().parse(), Ok(key));
        assert_eq!(
            Key::on_screen().filter(|shown| *shown == key).count(),
            usize::from(key != CurrentSpend),
            "{key}"
        );
    }
}

#[test]
fn every_choice_can_be_named_and_stepped_to() {
    use crate::model::RiskModel::{CornishFisher, Gamma, Lognormal};
    assert_eq!(RiskModel.read("Log-Normal", "$"), Ok(Lognormal.into()));
    assert_eq!(RiskModel.next_choice(&baseline(""), true), Gamma.into());
    assert_eq!(
        RiskModel.next_choice(&baseline("risk_model=lognormal"), true),
        CornishFisher.into()
    );
    assert!(
        baseline("").set(RiskModel, "observed").unwrap_err().to_string().contains("usage_shape")
    );
    for key in [Regime, RiskModel] {
        for choice in key.choices() {
            let mut p = baseline("");
            p.usage_shape = crate::model::UsageShape::of(&[0.5, 1.5]);
            p.set(key, choice.word().unwrap()).unwrap();
            assert_eq!(key.value(&p), choice);
            p.put(key, key.next_choice(&p, false)).unwrap();
            assert_eq!(key.next_choice(&p, true), choice);
        }
    }
}

#[test]
fn values_read_as_people_type_them() {
    for (key, text, value) in [
        (Budget, "900k", 900e3),
        (Budget, "$900,000", 900e3),
        (Budget, "1.1M", 1.1e6),
        (Budget, "9e5", 900e3),
        (Salary, "$180k a year", 15e3),
        (Salary, "15k/mo", 15e3),
        (Budget, "900 000 €", 900e3),
        (Budget, "1.200.000,50", 1_200_000.5),
        (Budget, "CHF 900'000", 900e3),
        (Budget, "₹9,00,000", 900e3),
        (Budget, "1.125M", 1_125_000.0),
        (TokenPrice, "$0.55/MTok", 0.55),
        (TokenPrice, "1.250", 1.25),
        (OverrunRisk, "5%", 0.05),
        (OverrunRisk, "0,05", 0.05),
        (OverrunRisk, "0,025", 0.025),
        (Satiation, "50", 50.0),
        (Satiation, "50M", 50.0),
        (Satiation, "50 MTok", 50.0),
        (Satiation, "1.2B", 1200.0),
        (Satiation, "500k tokens", 0.5),
        (MaxHeadcount, "1,200", 1200.0),
    ] {
        assert_eq!(key.read(text, "$"), Ok(value.into()), "{text}");
    }
    assert_eq!(SpendCap.read("None", "$"), Ok(Value::Unset));
    assert_eq!(Budget.read("900k kr", "kr"), Ok(900e3.into()));
}

#[test]
fn bad_values_are_refused_with_the_reason() {
    for (key, text, reason) in [
        (Budget, "900.000", "900000 or 900"),
        (TokenPrice, "1,250", "1250 or 1.25"),
        (Budget, "1,2,3", "separators"),
        (Budget, "10 20", "two numbers"),
        (Budget, "5%", "percentage"),
        (Budget, "nan", "not a number"),
        (Budget, "1e999", "out of range"),
        (Budget, "-5", "above 0"),
        (Budget, "", "needed"),
        (UsageSd, "180k/year", "only money"),
        (UsageSd, "$20", "not a number"),
        (OverrunRisk, "5", "write 5%"),
        (OverrunRisk, "60%", "0.0001% to 50%"),
        (TokenElasticity, "1", "below 1"),
        (MinHeadcount, "2.5", "whole"),
        (Regime, "linear", "fixed or proportional"),
    ] {
        let message = key.read(text, "$").unwrap_err().to_string();
        assert!(message.contains(reason) && message.contains(key.name()), "{message}");
    }
}

#[test]
fn the_editor_takes_changes_and_bare_percentages() {
    for (key, present, text, value) in [
        (Budget, 900e3, "+10%", 990e3),
        (Budget, 900e3, "-10%", 810e3),
        (Budget, 900e3, "+50k", 950e3),
        (TokenPrice, 300.0, "*2", 600.0),
        (TokenPrice, 300.0, "/4", 75.0),
        (MaxHeadcount, 41.0, "+10%", 45.0),
        (OverrunRisk, 0.01, "5", 0.05),
        (OverrunRisk, 0.01, "0.5%", 0.005),
        (OverrunRisk, 0.01, "0.7", 0.007),
        (SharedSwing, 0.2, "0", 0.0),
    ] {
        assert_eq!(key.read_edit(text, Some(present), "$"), Ok(value.into()), "{text}");
    }
    for (key, text) in
        [(OverrunRisk, "0.05"), (OverrunRisk, "+10%"), (Budget, "/0"), (Budget, "-5")]
    {
        assert!(key.read_edit(text, Some(0.05), "$").is_err(), "{text}");
    }
}

#[test]
fn satiation_is_applied_last() {
    let p = baseline("satiation=100 doubling_gain=15%");
    assert_close(p.token_elasticity, 1.15f64.log2(), 1e-14);
    assert_close(p.satiation(), 100.0, 1e-14);
    assert_eq!(baseline("doubling_gain=15%").friction, 0.008);
}

#[test]
fn an_unknown_key_suggests_the_nearest() {
    for (typo, nearest) in [("budgt", "budget"), ("price", "token_price"), ("cap", "spend_cap")] {
        assert!(typo.parse::<Key>().unwrap_err().to_string().contains(&format!("\"{nearest}\"")));
    }
}

#[test]
fn steps_are_round_and_retrace_themselves() {
    assert_eq!(Budget.step(900e3, true), Some(910e3));
    assert_eq!(Budget.step(903_217.0, false), Some(900e3));
    assert_eq!(OverrunRisk.step(0.5, true), None);
    for key in Key::numeric() {
        let mut value = baseline("").get(key).unwrap_or(40.0);
        value = key.step(value, true).unwrap();
        for steps in 0..150 {
            let Some(next) = key.step(value, true) else {
                assert!(steps > 10 && !key.allows(2.0 * value), "{key} stops at {value}");
                break;
            };
            assert_eq!(key.step(next, false), Some(value), "{key}");
            value = next;
        }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn whatever_is_typed_is_refused_or_in_range(text in "[-+*/×$€0-9.,ekMB% é]{0,9}", at in 0..Key::all().count()) {
        let key = Key::all().nth(at).unwrap();
        match key.read_edit(&text, Some(0.3), "é") {
            Ok(value) => prop_assert!(value.number().is_none_or(|it| key.allows(it) && it.is_finite())),
            Err(error) => {
                let is_plain = text.parse::<u32>().is_ok_and(|it| it > 0) && key == Budget;
                prop_assert!(!is_plain && error.to_string().contains("it must be"), "{}", error);
            }
        }
    }
}

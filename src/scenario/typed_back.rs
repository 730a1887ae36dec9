//! Whatever is printed for an input reads back as the same value, or is refused.

use fastrand::Rng;

use super::reader::Reader;
use super::{Key, Kind, Style};
use crate::testing::scenario;
use crate::text::{TokenUnit, number};

#[test]
fn printed_values_read_back_or_are_refused() {
    let (team, random) = (scenario("token_price=2"), &mut Rng::with_seed(3));
    let mut accepted = 0;
    for key in Key::on_screen().filter(|key| key.is_numeric()) {
        for _ in 0..200 {
            let sign = if key.can_be_negative() && random.bool() { -1.0 } else { 1.0 };
            let value = key.clamp(sign * 10f64.powf(-1.0 + 6.9 * random.f64()));
            let (money, units) = (team.money(), team.units(Some(TokenUnit::Mtok)));
            let mut texts = vec![key.show(value, &money), key.retype(value)];
            match key.spec().kind {
                Kind::Money => texts.push(money.compact(value)),
                Kind::Headcount => texts.push(number::compact(value, 4)),
                Kind::Tokens => texts.extend([
                    number::compact(value, 2),
                    units.show(value),
                    units.cell(value, 3),
                    units.spend(value),
                    money.compact(2.0 * value),
                ]),
                _ => {}
            }
            for style in [Style::Flag, Style::Editor(TokenUnit::Mtok)] {
                for text in &texts {
                    let Ok((read, _)) = Reader::new(&team, style).value(key, text) else {
                        continue;
                    };
                    let off = read.number().unwrap() / value - 1.0;
                    assert!(off.abs() < 0.06, "{key} {value} printed as {text} reads as {read:?}");
                    accepted += 1;
                }
            }
        }
    }
    assert!(accepted > 10_000);
}

#[test]
fn thousands_divisions_and_changes_mean_what_was_typed() {
    let team = scenario("budget=29.5M/12 salary=+5k spend_growth=+5% satiation=2kMTok");
    let p = &team.parameters;
    assert_eq!((p.budget, p.salary, p.year.spend_growth), (29.5e6 / 12.0, 20e3, 0.05));
    assert!((p.satiation() - 2000.0).abs() < 1e-9);
    let read =
        |style| Reader::new(&team, style).value(Key::UsageSd, "500k").map(|(it, _)| it.number());
    assert_eq!(read(Style::File), Ok(Some(0.5)));
    assert!(read(Style::Flag).unwrap_err().to_string().contains("500k MTok or 500k tokens"));
}

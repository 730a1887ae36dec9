//! No damage to a file makes reading or measuring it panic, or gives a figure that is no number.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::layouts::{CLAUDE_CODE, CURSOR, CURSOR_ADMIN};
use super::*;
use crate::calibrate::measure;

const SPLINTERS: &str = "\" , ; \n \r \t \0 { } [ ] : - . / + $ é 月 0 99 1e308 1e-320 18446744073709551615 2099-12-31 \
                         0000-00-00 23:59:60-99:99 Total You null \u{feff} \u{1b}[31m";

fn originals() -> Vec<Vec<u8>> {
    let mut team = "user;date;tokens;cost\n".to_owned();
    for row in 0..36 {
        team += &format!(
            "p{};{}.0{}.2025;{}.000.000;{row},5\n",
            row % 6,
            1 + row * 3 / 4,
            1 + row / 6,
            1 + row * row % 17
        );
    }
    let wide = "Engineer,Jan 2025,Feb 2025\na,$1.50,2\nb,3,\nc,0,0\nTotal,4.5,2\n";
    let undated = "user,spend\na,1\nb,2\n";
    let texts = [CURSOR, CURSOR_ADMIN, CLAUDE_CODE, &team, wide, undated];
    texts.map(Vec::from).into_iter().chain([saved_as::workbook(&["Usage"])]).collect()
}

fn mangled() -> impl Strategy<Value = Vec<u8>> {
    let splinter = select(SPLINTERS.split(' ').map(Vec::from).collect::<Vec<_>>());
    let insert = prop_oneof![4 => splinter, 1 => prop::collection::vec(any::<u8>(), 0..4)];
    let edits = prop::collection::vec(
        (any::<Index>(), prop_oneof![9 => 0..4usize, 1 => 0..400usize], insert),
        0..4,
    );
    (select(originals()), edits).prop_map(|(mut bytes, edits)| {
        for (place, length, insert) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), insert);
        }
        bytes
    })
}

/// A mangled file may be refused, so the property below would hold if every file were.
#[test]
fn every_original_is_read() {
    for original in originals() {
        assert!(files(&[("usage-2025-03.csv", original)]).people > 0);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_mangled_input_panics(contents in prop::collection::vec(mangled(), 1..3)) {
        let named: Vec<_> = ["usage-2025-03.csv", "other.csv"].into_iter().zip(contents).collect();
        match try_files(&named, &ReadOptions::default()) {
            Ok(usage) => {
                let shown = format!("{:?}", measure(&usage));
                prop_assert!(!shown.contains("NaN") && !shown.contains("inf"), "{shown}");
            }
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
    }
}

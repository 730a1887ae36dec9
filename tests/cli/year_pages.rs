//! Dated changes and vendors, as the forecast, compare and the brief word them.

use crate::User;

const EXAMPLE: &str = include_str!("../../docs/two-vendors.toml");

fn user() -> User {
    let user = User::new();
    user.write("a.toml", EXAMPLE);
    user
}

/// The output on one line, however it was wrapped or aligned.
fn flowed(user: &User, line: &str) -> String {
    user.text(line).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in {text}");
    }
}

#[test]
fn the_forecast_lists_changes_and_vendors_and_marks_their_months() {
    let text = flowed(&user(), "forecast a.toml --glyphs braille");
    assert_says(
        &text,
        &[
            "+12 engineers from March 2027 (The platform team)",
            "use -25% in August 2027 (Holidays)",
            "Claude price +10% from June 2027",
            "end of use -25%",
            "Copilot 15% 80 $39 $39",
            "On trend, by plain compounding",
            "Cut everyone's use by",
            "pays unless they lose over",
        ],
    );
    assert_eq!(text.matches('▲').count(), 6, "five changes and the legend: {text}");
}

#[test]
fn the_manual_quotes_the_examples_real_output() {
    let text = flowed(&user(), "forecast a.toml");
    let manual = include_str!("../../docs/year.md");
    let quotes: Vec<&str> = manual.lines().filter_map(|line| line.strip_prefix("> ")).collect();
    assert!(quotes.len() > 3);
    assert_says(&text, &quotes);
}

#[test]
fn the_cut_in_use_that_is_named_holds_the_year() {
    let user = user();
    let text = flowed(&user, "forecast a.toml");
    let cut = text.split("Cut everyone's use by ").nth(1).unwrap().split(' ').next().unwrap();
    let after = flowed(&user, &format!("forecast a.toml --change 2027-01:use=-{cut}"));
    assert_says(&after, &["Room to spare?"]);
}

#[test]
fn a_gap_from_the_trend_is_explained() {
    let user = user();
    assert!(!flowed(&user, "forecast a.toml").contains("The typical total is"));
    assert_says(
        &flowed(&user, "forecast a.toml --set spend_cap=900"),
        &["lower, as the cap blocks some use"],
    );
}

#[test]
fn a_total_budget_that_binds_is_in_the_answer() {
    let text = flowed(&user(), "forecast a.toml --set ai_budget=4M/yr");
    let answer = text.split("running total").next().unwrap();
    assert_says(answer, &["of $4M available", "But salaries leave only"]);
}

#[test]
fn a_cap_is_a_guess_until_the_spread_is_the_users() {
    let (user, guess) = (user(), "could be half or double");
    assert!(!flowed(&user, "forecast a.toml").contains(guess));
    user.write("b.toml", EXAMPLE.replace("usage_cv = 1.5", ""));
    assert_says(&flowed(&user, "forecast b.toml"), &[guess, "assumed spread"]);
}

#[test]
fn compare_lists_only_the_changes_and_terms_that_differ() {
    let user = user();
    user.write(
        "b.toml",
        EXAMPLE.replace("seat_fee = 39", "seat_fee = 19").replace("engineers = 6", "engineers = 9"),
    );
    let text = flowed(&user, "compare a.toml b.toml");
    assert_says(
        &text,
        &[
            "Copilot fee $39 *$19",
            "engineers from Sep'27 +6 *+9",
            "B adds: +9 engineers from September 2027 (Graduates).",
            "B leaves out: +6 engineers",
        ],
    );
    assert!(!text.contains("Holidays") && !text.contains("Copilot share"), "{text}");
    user.write("c.toml", EXAMPLE.replace("+3%", "+1%"));
    assert_says(&flowed(&user, "compare a.toml c.toml"), &["The year's chance of an overrun is"]);
}

#[test]
fn one_page_bounds_its_list_and_the_whole_brief_has_it_all() {
    let user = user();
    let page = user.text("report a.toml --one-page");
    assert_says(&page, &["(The platform team)", "(Graduates)", "Copilot, 15% of use, 80 seats"]);
    let change = |at| {
        format!(
            "[[changes]]\nfrom = \"2027-10\"\nmoney = 1\nnote = \"{}{at}.\"\n",
            "long ".repeat(30)
        )
    };
    user.write("b.toml", EXAMPLE.to_owned() + &(0..40).map(change).collect::<String>());
    let crowded = user.text("report b.toml --one-page");
    assert_says(&crowded, &["more in the whole brief"]);
    assert!(crowded.chars().count() < page.chars().count() + 600, "{crowded}");
    assert_says(&user.text("report b.toml"), &["long 39."]);
}

#[test]
fn notes_and_vendors_names_stay_text() {
    let user = user();
    let odd = r"?&=1|x<b>\u001b[2J\u202e";
    let text = EXAMPLE.replace("vendors.Claude", "vendors.\"Claude\"").replace("Claude", odd);
    user.write("b.toml", text.replace("Holidays", &format!(r"{odd}\n# b")));
    for command in ["forecast b.toml", "compare a.toml b.toml", "report b.toml a.toml"] {
        for format in ["table", "csv", "markdown", "html"] {
            let text = user.text(&format!("{command} --format {format}"));
            assert!(
                !text.contains(['\x1b', '\u{202e}']) && !text.contains("\n# b"),
                "{command} as {format}"
            );
            match format {
                "table" if !command.starts_with("report") => assert_says(&text, &["?&=1|x<b>"]),
                "markdown" => assert!(!text.contains("1|x") && !text.contains("x<b>"), "{text}"),
                "html" => assert!(text.contains("x&lt;b&gt;") && !text.contains("x<b>"), "{text}"),
                _ => {}
            }
        }
    }
}

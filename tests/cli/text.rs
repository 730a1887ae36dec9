//! Users' text stays text, in every command and format.

use crate::User;

const COMMANDS: [&str; 9] = [
    "advise lib/odd.toml",
    "solve lib/odd.toml",
    "list --dir lib",
    "sweep lib/odd.toml budget=1M..2M",
    "compare paper lib/odd.toml",
    "sensitivity lib/odd.toml",
    "seek lib/odd.toml --for headcount=50 --vary budget",
    "risk lib/odd.toml",
    "report lib/odd.toml paper",
];

fn user_with(text: &str) -> User {
    let user = User::new();
    let texts = ["name", "notes", "currency"].map(|key| format!("{key} = \"{text}\"\n")).concat();
    user.write("lib/odd.toml", texts + "budget = 900000\nsalary = 15000\ntoken_price = 300");
    user
}

#[test]
fn no_control_code_reaches_the_terminal() {
    let user = user_with(r"a\u001b[2J\u009b\u202e\r\u0007b");
    for command in COMMANDS {
        for format in ["table", "json", "csv", "markdown"] {
            let text = user.text(&format!("{command} --format {format}"));
            let is_code = |c: char| (c.is_control() && c != '\n') || c == '\u{202e}';
            assert!(!text.is_empty() && !text.contains(is_code), "{command} as {format}");
        }
    }
    for line in ["solve '\x1b[2J'", "solve paper --set '\x1b[2J=1'", "solve --\x1b[2J"] {
        let refusal = user.command(line).assert().code(2);
        let error = &refusal.get_output().stderr;
        assert!(!error.is_empty() && !error.contains(&0x1b), "{line:?}");
    }
}

#[test]
fn no_name_becomes_a_formula_or_markup() {
    let user = user_with("=1+1|x<b>");
    for command in COMMANDS {
        let csv = user.text(&format!("{command} --format csv"));
        let rows = csv::Reader::from_reader(csv.as_bytes()).into_records();
        let rows: Vec<_> = rows.map(Result::unwrap).collect();
        assert!(!rows.is_empty(), "{command}");
        assert!(rows.iter().flatten().all(|cell| !cell.starts_with('=')), "{command}");
        let markdown = user.text(&format!("{command} --format markdown"));
        let prose: String = markdown.split("```").step_by(2).collect();
        assert!(prose.starts_with("# "), "{command}: {prose}");
        assert!(!prose.contains("1|x") && !prose.contains("x<b>"), "{command}: {prose}");
    }
    assert_eq!(user.json("solve lib/odd.toml")["scenario"], "=1+1|x<b>");
}

#[test]
fn output_is_pure_ascii_outside_a_utf8_locale() {
    let user = user_with("plain");
    for command in COMMANDS {
        let run = user.command(command).env("LANG", "C").assert().success();
        let text = &run.get_output().stdout;
        assert!(!text.is_empty() && text.is_ascii(), "{command}");
    }
}

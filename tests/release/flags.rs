//! The commands, flags, variables and exit codes that scripts use.

use rust_xlsxwriter::Workbook;

use crate::session::Session;
use crate::{EXAMPLES, User, user_with_files, written};

const COMMANDS: [&str; 9] = [
    "list",
    "solve paper",
    "sweep paper budget=500k..2M",
    "compare paper volatile",
    "sensitivity paper",
    "seek paper --for headcount=50 --vary budget",
    "report paper",
    "risk paper",
    "calibrate --mean 6 --p90 12",
];

/// Runs `line` with each of the `words` in place of `{}`.
#[track_caller]
fn assert_accepted(user: &User, line: &str, words: &str) {
    for word in words.split_whitespace() {
        let line = line.replace("{}", word);
        assert!(!user.text(&line).is_empty(), "{line}");
    }
}

#[test]
fn every_command_takes_the_shared_flags_on_either_side() {
    let user = user_with_files();
    let shared = "--set budget=1M --set salary=16k --dir lib --glyphs ascii --format {}";
    for command in COMMANDS {
        assert_accepted(&user, &format!("{command} {shared}"), "table json csv markdown md");
        assert_accepted(&user, &format!("{shared} {command}"), "JSON");
        assert_accepted(&user, &format!("{command} {{}}"), "-h --help");
    }
}

#[test]
fn each_commands_own_flags_and_words_are_accepted() {
    let user = user_with_files();
    for (line, words) in [
        ("{}", "-h --help help -V --version man"),
        ("help {}", "solve"),
        ("completions {}", "bash elvish fish powershell zsh"),
        ("solve {}", &EXAMPLES.join(" ")),
        ("solve paper --glyphs {}", "braille block ascii ASCII"),
        ("solve paper --set regime={}", "fixed proportional"),
        ("solve paper --set risk_model={}", "cornish_fisher gamma lognormal"),
        ("solve paper --set {}", "name=Ours notes=Ours currency=€ spend_cap=none Token-Price=4"),
        ("solve paper --set budget={}", "900k $900,000 1.2M 9e5"),
        ("solve paper --set overrun_risk={}", "5% 0.05 0,05"),
        ("solve paper --set satiation={}", "50 50M 1.2B"),
        ("sweep paper budget=500k..2M salary=9k..20k --steps 3 {}", "--log"),
        ("sensitivity paper --by 25% --rank {}", "headcount tokens output regret"),
        ("seek paper --for {} --vary budget", "headcount=50 tokens=18 output=120"),
        ("risk freeze {}", "--today"),
        ("risk paper --headcount 42 --tokens {}", "18"),
        ("calibrate {}", "usage.csv --gain=15% --satiation=100"),
        ("calibrate --mean 6 --p90 12 --base {}", "startup full.toml"),
        ("calibrate --gain 15% --save Ours {}", "--replace --force"),
    ] {
        assert_accepted(&user, line, words);
    }
}

#[test]
fn calibrate_takes_every_flag_that_explains_a_table() {
    let user = User::new();
    let table = "aa,bb,cc,dd\nx,01/01/2025,1000,2\ny,01/01/2025,3000,6\nz,01/01/2025,8000,16\n";
    user.write("odd.csv", table);
    let columns = "--person-column aa --date-column bb --tokens-column cc --cost-column dd";
    for (flag, words) in [
        ("--token-unit", "tokens token 1"),
        ("--token-unit", "thousands thousand k ktok ktokens 000 000s"),
        ("--token-unit", "mtok mtoks mtokens m mm mn mio million millions"),
        ("--token-unit", "billions billion b bn btok gtok"),
        ("--date-order", "dmy mdy"),
        ("--decimal-mark", "point comma"),
    ] {
        assert_accepted(&user, &format!("calibrate odd.csv {columns} {flag} {{}}"), words);
    }
    user.command(&format!("calibrate - {columns}")).write_stdin(table).assert().success();

    user.write("wide.csv", "Engineer,Jan 2025,Feb 2025\nx,1,2\ny,3,5\nz,8,9\n");
    assert_accepted(&user, "calibrate wide.csv --month-values {}", "tokens spend requests");

    let mut book = Workbook::new();
    for name in ["Ours", "Theirs"] {
        let rows = [["user", "month", "cost"], ["x", "2025-01", "2"], ["y", "2025-01", "6"]];
        book.add_worksheet().set_name(name).unwrap().write_row_matrix(0, 0, rows).unwrap();
    }
    user.write("book.xlsx", book.save_to_buffer().unwrap());
    assert_accepted(&user, "calibrate book.xlsx --sheet {}", "Ours");
}

#[test]
fn the_environment_chooses_the_library_and_the_glyphs() {
    let user = user_with_files();
    let assert_same = |line: &str, (name, value): (&str, &str), flag: &str| {
        let by_flag = user.text(&format!("{line} {flag}"));
        user.command(line).env(name, value).assert().success().stdout(by_flag);
    };
    assert_same("list --format csv", ("HEADSPEND_DIR", "lib"), "--dir lib");
    for glyphs in ["braille", "block", "ascii"] {
        assert_same("report paper", ("HEADSPEND_GLYPHS", glyphs), &format!("--glyphs {glyphs}"));
    }
    for locale in ["LC_ALL", "LC_CTYPE", "LANG"] {
        assert_same("report paper", (locale, "C"), "--glyphs ascii");
    }
    assert_same("report paper", ("TERM", "linux"), "--glyphs block");

    user.write("config/headspend/scenarios/ours.toml", written("saved.toml"));
    user.command("solve ours").env("XDG_CONFIG_HOME", user.path("config")).assert().success();
}

#[test]
fn the_explorer_takes_scenarios_the_shared_flags_and_no_color() {
    let user = user_with_files();
    let script = "exec env NO_COLOR=1 headspend paper volatile --dir lib --glyphs ascii \
                  --set budget=1234567";
    let mut session = Session::shell(&user.path(""), script);
    session.wait_for("Volatile").wait_for("1,234,567");
    assert!(session.press("\x03").wait_for_exit().success());
    assert!(session.bytes.is_ascii());
}

#[test]
fn a_question_with_no_answer_exits_1() {
    let user = User::new();
    for line in [
        "solve paper --set budget=20k",
        "compare paper volatile --set budget=20k",
        "sensitivity paper --set budget=20k",
        "seek paper --for tokens=500 --vary budget",
        "report paper --set budget=20k",
        "risk paper --set budget=20k",
        "risk paper --set spend_cap=3000 --headcount 40 --tokens 10",
        "calibrate --mean 1 --p90 4",
    ] {
        user.fails(line, 1, &[]);
        user.fails(&format!("{line} --format json"), 1, &[]);
    }
}

#[test]
fn a_missing_plan_is_no_failure_in_a_list_or_a_sweep() {
    let user = user_with_files();
    assert_accepted(&user, "list --dir lib --set budget=1 --format {}", "table json csv");
    assert_accepted(&user, "sweep paper budget=1..2 --format {}", "table json csv");
}

#[test]
fn bad_input_exits_2() {
    let user = user_with_files();
    for command in COMMANDS {
        user.fails(&format!("{command} --no-such-flag"), 2, &[]);
        user.fails(&format!("{command} --dir lib --set budget=-5"), 2, &[]);
        if command.contains("paper") {
            user.fails(&command.replace("paper", "missing.toml"), 2, &[]);
            user.fails(&command.replace("paper", "lib/broken.toml"), 2, &[]);
        }
    }
    for line in [
        "",
        "solve paper --set min_headcount=9 --set max_headcount=3",
        "sweep paper budget=1M",
        "seek paper --for headcount=50 --vary regime",
        "risk paper --today",
        "calibrate missing.csv",
        "calibrate --gain 15% --dir lib --save 'Paper baseline'",
        "completions no-such-shell",
        "man --no-such-flag",
    ] {
        user.fails(line, 2, &[]);
    }
}

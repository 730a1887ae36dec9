//! The command line.

use std::path::PathBuf;

use clap::{
    Arg, ArgAction, ArgGroup, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum,
};

use crate::analysis::Measure;
use crate::analysis::sensitivity::Rank;
use crate::report::Glyphs;
use crate::scenario::{Key, Kind, Setting, positive};
use crate::text::TokenUnit;
use crate::usage::ReadOptions;

const SHARED_HEADING: &str = "Options for every command";
const SCENARIO: &str = "A file, a name in your library, or a bundled example such as paper";
const EXAMPLES: &str = "\
Examples:
  headspend                                 Open the explorer
  headspend new Acme --engineers 120 --salary 225k/yr --ai-spend 96k --budget 29.5M/yr
  headspend advise Acme                     Will the year's budget hold? If not, what would?
  headspend forecast Acme                   The year, month by month
  headspend frontier Acme                   How many can we hire, and at what cap?
  headspend solve paper --set budget=1.2M   The plan for another budget
  headspend sweep paper token_price=100..600 --steps 6
  headspend compare paper volatile
  headspend seek paper --for headcount=50 --vary budget
  headspend risk capped
  headspend calibrate usage.csv --save \"Our team\"
  headspend refresh \"Our team\"              Take in the new month's exports

SCENARIO is a file, a name in your library, or a bundled example: typical, paper,
proportional, volatile, startup, freeze, agents or capped.

Exit codes: 0 success, 1 a valid question with no answer, 2 bad input.";

/// How many engineers, how much AI for each, and will the year's budget hold?
#[derive(Debug, Parser)]
#[command(name = "headspend", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(args = setting_flags(), mut_subcommands = |command| command.args(setting_flags()))]
pub(super) struct Cli {
    /// Scenarios to open in the explorer; several are compared
    #[arg(value_name = "SCENARIO")]
    pub(super) scenarios: Vec<PathBuf>,
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) shared: Shared,
}

#[derive(Debug, Args)]
#[command(next_help_heading = SHARED_HEADING, next_display_order = 100)]
pub(super) struct Shared {
    #[arg(skip)]
    pub(super) settings: Vec<Setting>,
    /// How to write results [default: table]
    #[arg(long, global = true, value_enum, ignore_case = true)]
    pub(super) format: Option<Format>,
    /// The folder of scenarios [default: in your config directory]
    #[arg(long, global = true, env = "HEADSPEND_DIR", hide_env_values = true, value_parser = clap::value_parser!(std::ffi::OsString))]
    pub(super) dir: Option<std::ffi::OsString>,
    /// What to draw charts with [default: by your locale and terminal]
    #[arg(
        long,
        global = true,
        value_enum,
        ignore_case = true,
        env = "HEADSPEND_GLYPHS",
        hide_env_values = true
    )]
    pub(super) glyphs: Option<Glyphs>,
    /// What to show tokens in [default: money where there is a team today]
    #[arg(long, global = true, value_enum, ignore_case = true)]
    pub(super) units: Option<TokenUnit>,
}

/// Not global flags, whose uses after the command would silently replace those before it.
fn setting_flags() -> [Arg; 2] {
    let flag = |name: &'static str| {
        Arg::new(name)
            .long(name)
            .action(ArgAction::Append)
            .help_heading(SHARED_HEADING)
            .display_order(99)
    };
    let change = |text: &str| Ok::<_, String>(Setting::Change(text.to_owned()));
    [
        flag("set")
            .value_name("KEY=VALUE")
            .value_parser(clap::value_parser!(Setting))
            .help("Change a value for this run, such as budget=1.2M; no file changes. Repeats"),
        flag("change")
            .value_name("MONTH:KIND=AMOUNT")
            .value_parser(change)
            .help("Add a dated change for this run, such as 2027-03:engineers=+12. Repeats"),
    ]
}

impl Cli {
    /// The command and the library that were asked for, even in arguments that are refused.
    pub(super) fn command_and_dir() -> Option<(String, Option<PathBuf>)> {
        let matches = Self::command().ignore_errors(true).try_get_matches().ok()?;
        let dir = matches.get_one::<std::ffi::OsString>("dir").filter(|dir| !dir.is_empty());
        Some((matches.subcommand_name()?.to_owned(), dir.map(PathBuf::from)))
    }

    pub(super) fn read() -> Result<Self, clap::Error> {
        let matches = Self::command().try_get_matches()?;
        let mut cli = Self::from_arg_matches(&matches)?;
        let levels = [&matches].into_iter().chain(matches.subcommand().map(|(_, own)| own));
        cli.shared.settings = levels
            .flat_map(|it| ["set", "change"].map(|flag| it.get_many(flag)))
            .flatten()
            .flatten()
            .cloned()
            .collect();
        Ok(cli)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(super) enum Format {
    Table,
    Json,
    Csv,
    #[value(alias = "md")]
    Markdown,
    Html,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Save a scenario from your team's figures, and show its decision
    #[command(
        after_help = "Example:\n  headspend new Acme --engineers 120 --salary 225k/yr --ai-spend 96k --budget 29.5M/yr --growth 12%"
    )]
    New(Box<NewArgs>),
    /// Give the decision: whether the year holds, what would hold it, the room to hire, and whether AI pays
    #[command(after_help = "Example:\n  headspend advise typical --set ai_budget=1M/yr")]
    Advise {
        #[arg(help = SCENARIO)]
        scenario: PathBuf,
    },
    /// Chart the year against its budget, and list its months
    #[command(after_help = "Example:\n  headspend forecast typical --set budget=23.5M/yr")]
    Forecast {
        #[arg(help = SCENARIO)]
        scenario: PathBuf,
    },
    /// Say how many engineers can be hired this year, and what cap on AI each count forces
    #[command(after_help = "Example:\n  headspend frontier Acme")]
    Frontier {
        #[arg(help = SCENARIO)]
        scenario: PathBuf,
        /// Give one month's engineers against tokens instead, as for a scenario with no team
        #[arg(long)]
        month: bool,
    },
    /// List the library, with each team's year or else the plan
    List,
    /// Show one month's best plan, its costs and its warnings
    #[command(
        after_help = "Example:\n  headspend solve paper --set budget=1.2M --set overrun_risk=1%"
    )]
    Solve {
        #[arg(help = SCENARIO)]
        scenario: PathBuf,
    },
    /// Tabulate the plan over one or two ranges
    #[command(
        after_help = "Example:\n  headspend sweep paper budget=500k..2M usage_sd=0..60 --steps 4"
    )]
    Sweep {
        #[arg(help = SCENARIO)]
        scenario: PathBuf,
        /// An input and its range, such as budget=500k..2M; a second makes a two-way table
        #[arg(value_name = "KEY=FROM..TO", required = true, num_args = 1..=2)]
        ranges: Vec<String>,
        /// Points for each key, both ends included
        #[arg(long, default_value_t = 11)]
        steps: usize,
        /// Space the points by ratio
        #[arg(long)]
        log: bool,
    },
    /// Put scenarios side by side, against the first
    #[command(after_help = "Example:\n  headspend compare paper volatile proportional")]
    Compare {
        #[arg(value_name = "SCENARIO", help = SCENARIO, required = true, num_args = 2..)]
        scenarios: Vec<PathBuf>,
    },
    /// Move each input down and up, and rank the effects
    #[command(after_help = "Example:\n  headspend sensitivity paper --by 25% --rank regret")]
    Sensitivity {
        #[arg(help = SCENARIO)]
        scenario: PathBuf,
        /// How far to move each input
        #[arg(long, default_value = "10%", value_parser = |text: &str| positive(text, Kind::Share, ""))]
        by: f64,
        /// What to rank by: headcount, tokens, spend, output, regret, year_total or year_overrun
        #[arg(long, default_value = "headcount", value_parser = rank)]
        rank: Rank,
    },
    /// Find the value of one input that meets a goal
    #[command(after_help = "Example:\n  headspend seek paper --for headcount=50 --vary budget")]
    Seek {
        #[arg(help = SCENARIO)]
        scenario: PathBuf,
        /// The goal, for headcount, tokens, spend, output, today_overrun, year_total or year_overrun
        #[arg(long = "for", value_name = "RESULT=VALUE", value_parser = goal)]
        goal: (Measure, String),
        /// The input to change
        #[arg(long, value_name = "KEY")]
        vary: Key,
    },
    /// Write a brief for finance, as Markdown or as one web page
    #[command(after_help = "Example:\n  headspend report typical --format html > brief.html")]
    Report {
        #[arg(value_name = "SCENARIO", help = SCENARIO, required = true)]
        scenarios: Vec<PathBuf>,
        /// Only the first page, which stands alone
        #[arg(long)]
        one_page: bool,
    },
    /// Show the overrun chance under each risk model, and what caps would do
    #[command(after_help = "Example:\n  headspend risk paper --set shared_swing=20%")]
    Risk {
        #[arg(help = SCENARIO)]
        scenario: PathBuf,
        /// Judge this many engineers instead of the plan
        #[arg(long, value_name = "N", requires = "tokens")]
        headcount: Option<String>,
        /// What each of them is billed for on average, in MTok or as in $800
        #[arg(long, value_name = "T", requires = "headcount")]
        tokens: Option<String>,
        /// Judge today's team instead of the plan
        #[arg(long, conflicts_with = "headcount")]
        today: bool,
    },
    /// Turn usage exports, bills or published figures into a scenario
    #[command(
        after_help = "Examples:\n  headspend calibrate usage.csv --set budget=1.2M --set salary=16k --save \"Our team\"\n  \
        headspend calibrate --mean 13 --p90 30 --gain 15%"
    )]
    Calibrate(Box<CalibrateArgs>),
    /// Read a scenario's exports again, save it, and show the month's review and the year
    #[command(
        after_help = "Examples:\n  headspend refresh Acme\n  headspend refresh Acme --odd-month one-off\n\nHere --set and --change are saved."
    )]
    Refresh(Box<RefreshArgs>),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  headspend completions bash > ~/.local/share/bash-completion/completions/headspend"
    )]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(after_help = "Example:\n  headspend man | man -l -")]
    Man,
}

#[derive(Debug, Args)]
pub(super) struct NewArgs {
    /// What to call the scenario
    pub(super) name: String,
    /// How many engineers there are today
    #[arg(long, value_name = "N")]
    pub(super) engineers: String,
    /// One engineer's full cost: for a month, or as in 225k/yr
    #[arg(long, value_name = "X")]
    pub(super) salary: String,
    /// The whole team's AI usage last month, without seat fees
    #[arg(long, value_name = "X")]
    pub(super) ai_spend: String,
    /// For payroll and AI together: for a month, or as in 29.5M/yr [default: what today's team needs]
    #[arg(long, value_name = "X")]
    pub(super) budget: Option<String>,
    /// For AI alone, if it has a budget of its own
    #[arg(long, value_name = "X")]
    pub(super) ai_budget: Option<String>,
    /// How fast AI spend per engineer grows each month, such as 12% [default: the typical rate]
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    pub(super) growth: Option<String>,
    /// The first month of the budget year, such as 2027-01
    #[arg(long, value_name = "MONTH")]
    pub(super) period_start: Option<String>,
    /// Replace a scenario of that name
    #[arg(long)]
    pub(super) replace: bool,
}

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("source").args(["files", "mean", "gain", "satiation"]).multiple(true).required(true))]
pub(super) struct CalibrateArgs {
    /// Usage exports, or folders of them; - is standard input
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// A published mean usage, in any unit
    #[arg(long, value_name = "X", requires = "p90", value_parser = |text: &str| positive(text, Kind::Price, ""))]
    pub(super) mean: Option<f64>,
    /// The published 90th percentile, in the same unit
    #[arg(long, value_name = "Y", requires = "mean", value_parser = |text: &str| positive(text, Kind::Price, ""))]
    pub(super) p90: Option<f64>,
    #[command(flatten)]
    pub(super) guesses: Guesses,
    /// The scenario that gives the budget, the salary and whatever is not measured [default: the
    /// one being replaced, or else paper]
    #[arg(long, value_name = "SCENARIO")]
    pub(super) base: Option<PathBuf>,
    /// Save the result in the library under this name
    #[arg(long, value_name = "NAME")]
    pub(super) save: Option<String>,
    /// Let --save replace a scenario of that name; without --base, this refreshes it
    #[arg(long, requires = "save", visible_alias = "force")]
    pub(super) replace: bool,
    #[command(flatten, next_help_heading = "How to read the files")]
    pub(super) options: ReadOptions,
}

#[derive(Debug, Args)]
pub(super) struct Guesses {
    /// The output gained when AI use doubles, such as 15%
    #[arg(long, value_name = "G")]
    pub(super) gain: Option<String>,
    /// The use per engineer at which output peaks, in MTok or as in $2000
    #[arg(long, value_name = "T")]
    pub(super) satiation: Option<String>,
}

#[derive(Debug, Args)]
pub(super) struct RefreshArgs {
    /// A file, or a name in your library
    pub(super) scenario: PathBuf,
    /// Usage exports, or folders of them [default: those of its last import]
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Hold the months to come against the forecast as it now stands
    #[arg(long)]
    pub(super) new_baseline: bool,
    #[command(flatten)]
    pub(super) guesses: Guesses,
    #[command(flatten, next_help_heading = "How to read the files")]
    pub(super) options: ReadOptions,
}

fn rank(text: &str) -> Result<Rank, &'static str> {
    let mut ranks = Rank::ALL.into_iter();
    ranks
        .find(|rank| rank.name().eq_ignore_ascii_case(text))
        .ok_or("it must be headcount, tokens, spend, output, regret, year_total or year_overrun")
}

fn goal(text: &str) -> Result<(Measure, String), String> {
    let (name, value) = text.split_once('=').ok_or("write RESULT=VALUE, such as headcount=50")?;
    let measure =
        Measure::ALL.into_iter().find(|measure| measure.name().eq_ignore_ascii_case(name.trim()));
    let measure = measure
        .ok_or("the result must be headcount, tokens, spend, output, today_overrun, year_total or year_overrun")?;
    Ok((measure, value.to_owned()))
}

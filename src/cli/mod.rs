//! The commands: arguments in, results on standard output, and an exit code.

mod analyses;
mod args;
mod calibrate;
mod failure;
mod frontier;
mod manual;
mod output;
mod plans;
mod refresh;
mod session;
mod team;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use signal_hook::consts::SIGXFSZ;

use crate::scenario::Library;
use crate::text::{io_reason, printable};
use crate::tui;
use args::{Cli, Command};
use failure::{Failure, tell};
use output::Output;
use session::Session;

/// Runs the `headspend` program. It is public for the binary's sake, and no part of the library's API.
#[doc(hidden)]
pub fn run() -> ExitCode {
    // Past a limit on file size, a write must fail as on a full disk, and not kill the program.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
    let cli = match Cli::read() {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => {
            // The message quotes the arguments, which may hold escape codes.
            let lines: Vec<String> = error.to_string().lines().map(printable).collect();
            let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
            manual::hidden_scenario().inspect(|hint| tell(hint));
            return ExitCode::from(2);
        }
        Err(help) => {
            let _ = help.print();
            return ExitCode::SUCCESS;
        }
    };
    let (code, message) = match dispatch(cli) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Write(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Write(error)) => {
            (2, format!("cannot write the result: {}", io_reason(&error)))
        }
        Err(Failure::NoAnswer(message)) => (1, message),
        Err(Failure::BadInput(message)) => (2, message),
    };
    tell(&message);
    ExitCode::from(code)
}

fn dispatch(Cli { scenarios, command, shared }: Cli) -> Result<(), Failure> {
    let library = Library::at(shared.dir.filter(|dir| !dir.is_empty()).map(PathBuf::from));
    let Some(command) = command else {
        let found = scenarios.iter().map(|argument| {
            library.find(argument).map_err(|error| manual::with_command_hint(argument, &error))
        });
        let found = found.collect::<Result<_, _>>()?;
        if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return Err(Failure::bad(
                "the explorer needs a terminal (over SSH, use ssh -t). For a plain answer, try: headspend solve paper",
            ));
        }
        if tui::is_dumb() {
            return Err(Failure::bad(
                "the explorer needs a terminal that can move its cursor, and TERM is dumb. For a plain answer, try: headspend solve paper",
            ));
        }
        let launch = tui::Launch {
            library,
            found,
            settings: shared.settings,
            glyphs: shared.glyphs,
            unit: shared.units,
        };
        return tui::run(launch)
            .map_err(Failure::BadInput)
            .map(|farewell| farewell.into_iter().for_each(tell));
    };
    if !scenarios.is_empty() {
        return Err(Failure::bad(
            "the command goes before the scenario, as in: headspend solve paper",
        ));
    }
    let session = Session {
        library,
        settings: shared.settings,
        output: Output::new(shared.format, shared.glyphs, shared.units),
    };
    // These were free for scenarios to be called in earlier releases.
    if matches!(
        command,
        Command::New(_)
            | Command::Advise { .. }
            | Command::Forecast { .. }
            | Command::Frontier { .. }
            | Command::Refresh(_)
    ) {
        manual::hidden_scenario().inspect(|hint| tell(hint));
    }
    match command {
        Command::New(args) => team::new(&session, *args),
        Command::Advise { scenario } => team::advise(&session, &scenario),
        Command::Forecast { scenario } => team::forecast(&session, &scenario),
        Command::Frontier { scenario, month } => frontier::run(&session, &scenario, month),
        Command::List => plans::list(&session),
        Command::Solve { scenario } => plans::solve(&session, &scenario),
        Command::Compare { scenarios } => plans::compare(&session, &scenarios),
        Command::Report { scenarios, one_page } => plans::report(&session, &scenarios, one_page),
        Command::Sweep { scenario, ranges, steps, log } => {
            analyses::sweep(&session, &scenario, &ranges, steps, log)
        }
        Command::Sensitivity { scenario, by, rank } => {
            analyses::sensitivity(&session, &scenario, by, rank)
        }
        Command::Seek { scenario, goal, vary } => analyses::seek(&session, &scenario, goal, vary),
        Command::Risk { scenario, headcount, tokens, today } => {
            analyses::risk(&session, &scenario, headcount.zip(tokens), today)
        }
        Command::Calibrate(request) => calibrate::run(&session, *request),
        Command::Refresh(args) => refresh::run(&session, *args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::page(),
    }
}

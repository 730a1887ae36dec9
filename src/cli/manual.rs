//! What the program says about itself: completions, the manual page, and hints for typos.

use std::io::{self, Write};
use std::path::Path;

use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::args::Cli;
use super::failure::Failure;
use crate::report::ascii;
use crate::scenario::{Key, Library, LookupError};
use crate::text::printable_path;

pub(super) fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    // Through a buffer, as the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "headspend", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

/// One page for the program, each of its commands and the scenario keys.
pub(super) fn page() -> Result<(), Failure> {
    let (mut page, cli) = (Vec::new(), Cli::command().disable_help_subcommand(true));
    let program = Man::new(cli.clone());
    program.render_title(&mut page)?;
    program.render_name_section(&mut page)?;
    program.render_synopsis_section(&mut page)?;
    program.render_options_section(&mut page)?;

    let mut roff = Roff::new();
    roff.control("SH", ["COMMANDS"]);
    for command in cli.get_subcommands() {
        let name = format!("headspend {}", command.get_name());
        // `--set` has been described once, with the other shared options.
        let own = command.clone().mut_arg("set", |set| set.hide(true)).disable_help_flag(true);
        let help = own.bin_name(name).term_width(72).render_help();
        roff.control("SS", [command.get_name()]);
        verbatim(&mut roff, &help.to_string());
    }
    roff.control("SH", ["SCENARIO KEYS"]);
    for key in Key::all() {
        let about = format!("{} It must be {}.", key.spec().help, key.allowed());
        roff.control("TP", []).text([bold(key.name())]).text([roman(ascii(&about))]);
    }
    roff.control("SH", ["EXAMPLES"]);
    verbatim(
        &mut roff,
        cli.get_after_help()
            .map(ToString::to_string)
            .unwrap_or_default()
            .trim_start_matches("Examples:\n"),
    );
    roff.to_writer(&mut page)?;
    Ok(io::stdout().write_all(&page)?)
}

fn verbatim(roff: &mut Roff, text: &str) {
    roff.control("nf", []);
    for line in text.lines() {
        roff.text([roman(line)]);
    }
    roff.control("fi", []);
}

/// A command's name hides a scenario of the same name, so say how to reach that.
pub(super) fn hidden_scenario() -> Option<String> {
    let (command, dir) = Cli::command_and_dir()?;
    let path = match Library::at(dir).named(&command).ok()? {
        _ if Path::new(&command).is_file() => Path::new(".").join(&command),
        file => file?.path,
    };
    let path = printable_path(&path);
    Some(format!(
        "to open your scenario called \"{command}\", run: headspend {}",
        shlex::try_quote(&path).ok()?
    ))
}

/// A mistyped command arrives as a scenario that does not exist.
pub(super) fn with_command_hint(argument: &Path, error: &LookupError) -> Failure {
    let cli = Cli::command();
    let is_near =
        |name: &&str| strsim::osa_distance(name, &argument.to_string_lossy()) <= name.len() / 4;
    match cli.get_subcommands().map(|command| command.get_name()).find(is_near) {
        Some(command) => Failure::bad(format!(
            "there is no such scenario or command; did you mean \"{command}\"?"
        )),
        None => Failure::bad(error),
    }
}

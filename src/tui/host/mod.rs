//! The event loop, and every way out of it.
//!
//! Keys, signals and finished work arrive on one channel. Whatever is waiting is handled first,
//! and then one frame is drawn. Nothing runs on a timer.

mod draft_writer;
mod event;
mod input;
pub(super) mod kind;
mod pace;
mod parser;
mod terminal;

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{io, panic, process, thread};

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;

use super::app::App;
use super::dialogs;
use super::input::Input;

use super::place::Place;
use super::settings::Settings;
use super::start::Launch;
use super::state::{Request, State};
use super::workers::{Gate, Workers};
use crate::scenario::drafts::DraftStore;
use crate::scenario::folders;
use crate::text::io_reason;
use draft_writer::DraftWriter;
use event::Event;
use pace::Pace;
use terminal::Terminal;

/// How long the loop has to leave by itself, before it is taken to be stuck on a dead link.
const GRACE: Duration = Duration::from_millis(1000);
/// A flood of keys still gets a frame this often.
const LONGEST_BATCH: Duration = Duration::from_millis(100);

struct Host {
    app: App,
    terminal: Terminal,
    pace: Pace,
    gate: Gate,
    draft_writer: Arc<DraftWriter>,
    events: Receiver<Event>,
    has_colour: bool,
}

/// What to tell the user once the screen is theirs again.
type Farewell = Option<&'static str>;

pub(crate) fn run(launch: Launch) -> Result<Farewell, String> {
    let (sender, events) = mpsc::channel();
    let is_new = launch.library.folder.as_ref().is_some_and(|folder| !folder.exists());
    // The library must exist first, as drafts know it by its real path.
    let is_first_start =
        launch.library.create_with_examples().is_ok() && is_new && launch.found.is_empty();
    let mut store = DraftStore::of(&launch.library);
    let drafts = store.adopt();
    let place_file = folders::state().and_then(|folder| Place::path(&folder, &launch.library));
    let place = place_file.as_deref().and_then(Place::read);
    let draft_writer = DraftWriter::start(store, place_file, sender.clone());
    let waker = sender.clone();
    let (workers, gate) = Workers::spawn(move || _ = waker.send(Event::Changed));
    let mut app =
        App::new(State::new(launch, Settings::within(folders::config()), workers, drafts, place)?);
    if is_first_start && app.state.workspace.unsaved().next().is_none() {
        app.follow(dialogs::Flow::open(dialogs::Welcome::default()));
    }

    let unusable = |error: io::Error| format!("cannot use the terminal: {}", io_reason(&error));
    watch_signals(sender.clone(), draft_writer.clone()).map_err(unusable)?;
    catch_panics(draft_writer.clone());
    let terminal = Terminal::enter().map_err(unusable)?;
    let last_resort = draft_writer.clone();
    thread::spawn(move || {
        input::read(|event| _ = sender.send(event));
        end(&sender, &last_resort, SIGHUP);
    });
    let has_colour = kind::has_colour();
    Ok(Host { app, terminal, pace: Pace::default(), gate, draft_writer, events, has_colour }
        .serve())
}

fn watch_signals(sender: Sender<Event>, draft_writer: Arc<DraftWriter>) -> io::Result<()> {
    let mut signals = Signals::new([SIGWINCH, SIGTSTP, SIGCONT, SIGHUP, SIGTERM, SIGINT, SIGQUIT])?;
    thread::spawn(move || {
        for signal in signals.forever() {
            let _ = sender.send(match signal {
                SIGWINCH => Event::Changed,
                SIGTSTP => Event::Input(Input::Ctrl('z')),
                SIGCONT => Event::Resume,
                _ => end(&sender, &draft_writer, signal),
            });
        }
    });
    Ok(())
}

/// Asks the loop to leave, and leaves without it if it does not.
fn end(sender: &Sender<Event>, draft_writer: &DraftWriter, signal: i32) -> ! {
    let _ = sender.send(Event::End(signal));
    let _ = draft_writer.flush();
    thread::sleep(GRACE);
    let _ = draft_writer.flush();
    terminal::restore_modes();
    signal_hook::low_level::exit(128 + signal)
}

/// A panic on any thread keeps the drafts, restores the terminal, and ends the program.
fn catch_panics(draft_writer: Arc<DraftWriter>) {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        thread::spawn(|| {
            thread::sleep(GRACE);
            terminal::restore_modes();
            signal_hook::low_level::exit(101)
        });
        let _ = draft_writer.flush();
        terminal::restore();
        report(info);
        process::exit(101);
    }));
}

impl Host {
    fn serve(mut self) -> Farewell {
        self.app.update(self.terminal.area());
        let mut needs_frame = true;
        loop {
            self.keep_work();
            let delay = if needs_frame { self.pace.delay(Instant::now()) } else { None };
            if needs_frame && delay.is_none() {
                needs_frame = false;
                self.draw();
            }
            self.gate.let_through();
            let first = match self.events.recv_timeout(delay.unwrap_or(Duration::MAX)) {
                Ok(event) => event,
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => Event::End(SIGHUP),
            };
            let (started, mut next) = (Instant::now(), Some(first));
            while let Some(event) = next {
                if self.handle(event) {
                    // After each key, as the next may act on what this one brought into view.
                    self.app.update(self.terminal.area());
                    needs_frame = true;
                }
                if let Some(farewell) = self.serve_requests() {
                    return farewell;
                }
                next = (started.elapsed() < LONGEST_BATCH)
                    .then(|| self.events.try_recv().ok())
                    .flatten();
            }
        }
    }

    fn keep_work(&self) {
        self.draft_writer.keep(self.app.state.workspace.drafts(), self.app.state.place());
    }

    fn draw(&mut self) {
        let asks_receipt = self.pace.wants_receipt();
        match self.terminal.draw(|frame| self.app.draw(frame, self.has_colour), asks_receipt) {
            Ok(true) => self.pace.sent(Instant::now()),
            Ok(false) => {}
            Err(_) => self.die(SIGHUP),
        }
    }

    /// Handles one event, and says whether the screen may have changed.
    fn handle(&mut self, event: Event) -> bool {
        match event {
            Event::Receipt => {
                self.pace.received();
                return false;
            }
            Event::Input(Input::Ctrl('c')) => {
                self.app.state.requests.push(Request::Quit { keeps_drafts: true })
            }
            Event::Input(Input::Ctrl('z')) => self.suspend(),
            Event::Input(Input::Ctrl('l')) => self.terminal.forget_screen(),
            Event::Input(input) => {
                #[cfg(debug_assertions)]
                assert!(
                    input != Input::Ctrl('p') || std::env::var_os("HEADSPEND_TEST_PANIC").is_none(),
                    "a panic, as asked for"
                );
                self.app.handle(&input);
            }
            Event::LikelyEsc(is_likely) => self.app.hides_dialog = is_likely,
            Event::Resume => self.terminal.resume(),
            Event::Changed => {}
            Event::DraftsFailed(reason) => self.app.state.complain(format!(
                "Drafts cannot be kept ({reason}), so unsaved edits last only while this runs."
            )),
            Event::End(signal) => self.die(signal),
        }
        true
    }

    /// `Some` when it is time to leave.
    fn serve_requests(&mut self) -> Option<Farewell> {
        for request in std::mem::take(&mut self.app.state.requests) {
            match request {
                Request::Copy(text) => self.terminal.copy(&text),
                Request::Quit { keeps_drafts } => return self.quit(keeps_drafts),
            }
        }
        None
    }

    fn quit(&mut self, keeps_drafts: bool) -> Option<Farewell> {
        let drafts = if keeps_drafts { self.app.state.workspace.drafts() } else { Vec::new() };
        let has_drafts = !drafts.is_empty();
        self.draft_writer.keep(drafts, self.app.state.place());
        if let Err(reason) = self.draft_writer.flush()
            && has_drafts
        {
            self.app.follow(dialogs::confirm_loss(&reason));
            self.app.update(self.terminal.area());
            return None;
        }
        self.leave();
        Some(has_drafts.then_some("your unsaved edits are kept as drafts for next time"))
    }

    /// Waits for the receipts that are on their way, which the shell would otherwise get as keys.
    fn leave(&mut self) {
        while let Some(deadline) = self.pace.settled_by()
            && let Ok(event) =
                self.events.recv_timeout(deadline.saturating_duration_since(Instant::now()))
        {
            match event {
                Event::Receipt => self.pace.received(),
                Event::End(_) => break,
                _ => {}
            }
        }
        terminal::restore();
    }

    fn suspend(&mut self) {
        self.keep_work();
        let _ = self.draft_writer.flush();
        self.leave();
        terminal::stop();
        self.terminal.resume();
    }

    fn die(&mut self, signal: i32) -> ! {
        self.keep_work();
        let _ = self.draft_writer.flush();
        terminal::restore();
        process::exit(128 + signal)
    }
}

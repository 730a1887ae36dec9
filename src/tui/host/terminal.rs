//! The terminal: entering and restoring it, and sending it only what changed.
//!
//! ratatui draws into memory, and the bytes are sent from here. So an unchanged frame costs
//! nothing, and a dead connection cannot make ratatui panic as it is dropped.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{
    self, Clear, ClearType, DisableLineWrap, EnableLineWrap, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, queue, style};
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::{Frame, TerminalOptions, Viewport};
use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};

/// Asks the terminal to report that it is well, which it does once it has drawn all before.
const STATUS_QUERY: &[u8] = b"\x1b[5n";
/// ratatui ends each frame with this, though the cursor is hidden throughout.
const HIDE_CURSOR: &[u8] = b"\x1b[?25l";
/// Past any real screen, and small enough that a false report cannot use up the memory.
const MOST_CELLS: (u16, u16) = (1000, 500);

static IS_ENTERED: AtomicBool = AtomicBool::new(false);

pub(super) struct Terminal {
    /// `None` when what is on the screen is not known.
    screen: Option<Screen>,
    /// The size that the last update was for.
    area: Rect,
}

struct Screen {
    ratatui: ratatui::Terminal<CrosstermBackend<Outbox>>,
    outbox: Outbox,
    shown: Buffer,
}

/// The bytes of the next frame.
#[derive(Clone, Default)]
struct Outbox(Rc<RefCell<Vec<u8>>>);

impl Write for Outbox {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Screen {
    /// A fixed viewport never asks the terminal anything, so no reply is taken from the read loop.
    fn blank(area: Rect) -> io::Result<Self> {
        let mut outbox = Outbox::default();
        queue!(outbox, Clear(ClearType::All))?;
        let options = TerminalOptions { viewport: Viewport::Fixed(area) };
        let ratatui =
            ratatui::Terminal::with_options(CrosstermBackend::new(outbox.clone()), options)?;
        Ok(Self { ratatui, outbox, shown: Buffer::empty(area) })
    }
}

/// Writes past the standard output's lock, which a thread that is stuck or has panicked may hold.
fn send(bytes: &[u8]) -> io::Result<()> {
    File::from(io::stdout().as_fd().try_clone_to_owned()?).write_all(bytes)
}

fn take_over() -> io::Result<()> {
    // The shell may have reset the modes while this program was stopped.
    restore_modes();
    terminal::enable_raw_mode()?;
    IS_ENTERED.store(true, Ordering::SeqCst);
    let mut bytes = Vec::new();
    queue!(bytes, EnterAlternateScreen, cursor::Hide, DisableLineWrap, EnableBracketedPaste)?;
    send(&bytes)
}

/// Leaves raw mode without writing, so it cannot block on a dead link.
pub(super) fn restore_modes() {
    let _ = terminal::disable_raw_mode();
}

pub(super) fn restore() {
    if IS_ENTERED.swap(false, Ordering::SeqCst) {
        restore_modes();
        let mut bytes = Vec::new();
        let _ = queue!(
            bytes,
            style::ResetColor,
            // mosh and GNU screen have no second screen, and would leave the prompt in the frame.
            cursor::MoveTo(0, 0),
            Clear(ClearType::FromCursorDown),
            DisableBracketedPaste,
            EnableLineWrap,
            cursor::Show,
            LeaveAlternateScreen
        );
        let _ = send(&bytes);
    }
}

/// Stops the whole job until the shell continues it. The signal is SIGSTOP, as SIGTSTP is caught.
/// A job that leads its session, as under `ssh -t host headspend`, has no shell to continue it, and
/// so goes on.
pub(super) fn stop() {
    if getsid(None).is_ok_and(|session| session != getpgrp()) {
        let _ = kill_current_process_group(Signal::STOP);
    }
}

impl Terminal {
    pub(super) fn enter() -> io::Result<Self> {
        // Under NO_COLOR crossterm would send empty codes, which cancel reverse video.
        style::force_color_output(true);
        take_over().inspect_err(|_| restore())?;
        Ok(Self { screen: None, area: Rect::ZERO })
    }

    pub(super) fn resume(&mut self) {
        let _ = take_over();
        self.forget_screen();
    }

    pub(super) fn forget_screen(&mut self) {
        self.screen = None;
    }

    /// The present size. A serial line has none, and gets the usual one.
    pub(super) fn area(&mut self) -> Rect {
        let window = rustix::termios::tcgetwinsize(io::stdout())
            .ok()
            .filter(|size| size.ws_col > 0 && size.ws_row > 0);
        let (width, height) = window.map_or((80, 24), |size| (size.ws_col, size.ws_row));
        self.area = Rect::new(0, 0, width.min(MOST_CELLS.0), height.min(MOST_CELLS.1));
        self.area
    }

    /// Sends what changed since the last frame, and says whether there was anything.
    pub(super) fn draw(
        &mut self,
        render: impl FnOnce(&mut Frame),
        asks_receipt: bool,
    ) -> io::Result<bool> {
        let known = self.screen.take().filter(|screen| screen.shown.area == self.area);
        let screen = self.screen.insert(known.map_or_else(|| Screen::blank(self.area), Ok)?);
        let drawn = screen.ratatui.draw(render)?.buffer;
        let bytes = screen.outbox.0.take();
        if *drawn == screen.shown {
            return Ok(false);
        }
        screen.shown.clone_from(drawn);
        let cells = bytes.strip_suffix(HIDE_CURSOR).unwrap_or(&bytes);
        send(&[cells, if asks_receipt { STATUS_QUERY } else { b"" }].concat())?;
        Ok(true)
    }

    pub(super) fn copy(&self, text: &str) {
        let _ = send(&super::kind::copy_request(text));
    }
}

//! The real binary in a pseudo-terminal, with an emulator as its screen.

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZero;
use std::os::fd::{AsFd, OwnedFd};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

/// Only ever reached by a failing test.
const GIVE_UP: Duration = Duration::from_secs(20);
const STATUS_QUERY: &[u8] = b"\x1b[5n";

pub struct Session {
    child: Child,
    /// `None` once the connection has dropped.
    master: Option<File>,
    slave: OwnedFd,
    emulator: vt100::Parser,
    /// Everything that the program has written.
    pub bytes: Vec<u8>,
    answered: usize,
    /// While set, the terminal confirms no frame, as behind a slow link.
    pub is_lagging: bool,
}

impl Session {
    /// Runs a shell `script`, in which `headspend` is the program, at 80 by 24.
    pub fn shell(home: &Path, script: &str) -> Self {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let slave = rustix::fs::open(ptsname(&master, []).unwrap(), flags, Mode::empty()).unwrap();
        tcsetwinsize(&master, size(80, 24)).unwrap();
        let folder = Path::new(env!("CARGO_BIN_EXE_headspend")).parent().unwrap();
        let mut command = Command::new("/bin/sh");
        command.args(["-c", script]).current_dir(home).env_clear().env("HOME", home);
        command.env("PATH", format!("{}:/usr/bin:/bin", folder.display()));
        command.envs([("LANG", "C.UTF-8"), ("TERM", "xterm-256color"), ("PS1", "prompt> ")]);
        let end = || slave.try_clone().unwrap();
        command.stdin(end()).stdout(end()).stderr(end());
        let take_terminal = || {
            rustix::process::setsid()?;
            Ok(rustix::process::ioctl_tiocsctty(rustix::stdio::stdin())?)
        };
        // SAFETY: two plain system calls, which are safe between fork and exec.
        unsafe { std::os::unix::process::CommandExt::pre_exec(&mut command, take_terminal) };
        Self {
            child: command.spawn().unwrap(),
            master: Some(master.into()),
            slave,
            emulator: vt100::Parser::new(cells(24), cells(80), 0),
            bytes: Vec::new(),
            answered: 0,
            is_lagging: false,
        }
    }

    /// The explorer, once it has drawn itself, with `variables` such as `NO_COLOR=1`.
    pub fn explorer(home: &Path, variables: &str) -> Self {
        let mut session = Self::shell(home, &format!("exec env {variables} headspend"));
        if session.wait_for("q quit").screen().contents().contains("Welcome") {
            session.press("p").wait_for("? help");
        }
        session
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.master.as_ref().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Takes in what comes within a moment, and says whether anything did.
    pub fn listen(&mut self) -> bool {
        let Some(mut master) = self.master.as_ref() else {
            std::thread::sleep(Duration::from_millis(20));
            return false;
        };
        let moment = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };
        let mut chunk = [0; 1 << 14];
        let is_ready = poll(&mut [PollFd::new(&master, PollFlags::IN)], Some(&moment)) == Ok(1);
        let count = if is_ready { master.read(&mut chunk).unwrap_or(0) } else { 0 };
        self.emulator.process(&chunk[..count]);
        self.bytes.extend(&chunk[..count]);
        while !self.is_lagging && self.answered < self.frames() {
            self.press("\x1b[0n").answered += 1;
        }
        count > 0
    }

    /// Each frame ends with a status query.
    pub fn frames(&self) -> usize {
        memchr::memmem::find_iter(&self.bytes, STATUS_QUERY).count()
    }

    #[track_caller]
    pub fn wait_until(
        &mut self,
        what: &str,
        mut is_so: impl FnMut(&mut Self) -> bool,
    ) -> &mut Self {
        let started = Instant::now();
        while !is_so(self) {
            assert!(started.elapsed() < GIVE_UP, "never {what}:\n{}", self.screen().contents());
            self.listen();
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |session| session.screen().contents().contains(text))
    }

    #[track_caller]
    pub fn wait_for_exit(&mut self) -> ExitStatus {
        self.wait_until("ended", |session| session.child.try_wait().unwrap().is_some());
        while self.listen() {}
        self.child.wait().unwrap()
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    /// Writes over the screen behind the program's back, as `wall` does.
    pub fn scribble(&mut self, text: &str) -> &mut Self {
        self.emulator.process(text.as_bytes());
        self
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.emulator.screen_mut().set_size(cells(rows), cells(columns));
        tcsetwinsize(self.master.as_ref().unwrap(), size(columns, rows)).unwrap();
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    pub fn hang_up(&mut self) -> &mut Self {
        self.master = None;
        self
    }

    #[track_caller]
    pub fn assert_restored(&self) {
        let (screen, modes) = (self.screen(), tcgetattr(self.slave.as_fd()).unwrap().local_modes);
        assert!(modes.contains(LocalModes::ICANON | LocalModes::ECHO), "still in raw mode");
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn cells(count: u16) -> NonZero<u16> {
    NonZero::new(count).unwrap()
}

fn size(columns: u16, rows: u16) -> Winsize {
    Winsize { ws_col: columns, ws_row: rows, ws_xpixel: 0, ws_ypixel: 0 }
}

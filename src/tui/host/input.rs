//! Reads the terminal, and times the pauses that its parser needs to know of.
//!
//! crossterm's reader spins for ever once the terminal is gone, and hides the receipts that pace
//! the frames, so the loop is our own.

use std::io;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use super::event::Event;
use super::parser::Parser;

/// Reads until the terminal is gone.
pub(super) fn read(mut deliver: impl FnMut(Event)) {
    let (stdin, mut parser, mut chunk) = (io::stdin(), Parser::default(), vec![0; 1 << 16]);
    loop {
        let wait = parser.timeout().and_then(|wait| Timespec::try_from(wait).ok());
        match poll(&mut [PollFd::new(&stdin, PollFlags::IN)], wait.as_ref()) {
            Ok(0) => parser.pause(),
            Ok(_) => match rustix::io::read(&stdin, &mut chunk[..]) {
                Err(Errno::INTR | Errno::AGAIN) => {}
                Ok(0) | Err(_) => return,
                Ok(count) => chunk[..count].iter().for_each(|byte| parser.feed(*byte)),
            },
            Err(Errno::INTR) => {}
            Err(_) => return,
        }
        parser.events.drain(..).for_each(&mut deliver);
    }
}

//! The thread that reads keys, clicks and pastes.

use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crossterm::event::{self, Event as TerminalEvent, KeyEventKind, MouseEventKind};

use super::graphics::Probe;
use super::{Event, signals};
use crate::editor::Input;

const HANGUP_STATUS: u8 = 129;

#[derive(Default)]
struct Locks {
    /// Passed before each read. Holding it keeps the reader from taking `reading` again.
    turnstile: Mutex<()>,
    reading: Mutex<()>,
}

pub struct Keyboard(Arc<Locks>);

fn hold(lock: &Mutex<()>) -> MutexGuard<'_, ()> {
    lock.lock().unwrap_or_else(PoisonError::into_inner)
}

fn translate(event: TerminalEvent) -> Option<Event> {
    Some(Event::Input(match event {
        TerminalEvent::Key(key) if key.kind != KeyEventKind::Release => Input::Key(key.into()),
        TerminalEvent::Mouse(mouse) if mouse.kind != MouseEventKind::Moved => Input::Mouse(mouse),
        TerminalEvent::Paste(text) => Input::Paste(text),
        TerminalEvent::Resize(..) => return Some(Event::Resize),
        _ => return None,
    }))
}

impl Keyboard {
    /// Call it in raw mode, before the first frame.
    pub fn listen(asks_for_graphics: bool, events: Sender<Event>) -> Keyboard {
        let (locks, probe) = (Arc::<Locks>::default(), asks_for_graphics.then(Probe::send));
        let keyboard = Keyboard(Arc::clone(&locks));
        std::thread::spawn(move || {
            let send = |event: Option<Event>| event.is_none_or(|event| events.send(event).is_ok());
            let reading = hold(&locks.reading);
            let graphics = probe.map(|probe| probe.finish(|event| _ = send(translate(event))));
            drop(reading);
            let mut next = graphics.map(Event::Graphics);
            while send(next) {
                drop(hold(&locks.turnstile));
                let _reading = hold(&locks.reading);
                let is_ready = event::poll(signals::LONGEST_READ);
                match is_ready.and_then(|is_ready| is_ready.then(event::read).transpose()) {
                    Ok(event) => next = event.and_then(translate),
                    Err(_) => break,
                }
            }
            send(Some(Event::End(HANGUP_STATUS)));
        });
        keyboard
    }

    /// Leaves the keys to another program until the result is dropped.
    pub fn pause(&self) -> impl Sized {
        let turnstile = hold(&self.0.turnstile);
        signals::interrupt_read();
        (turnstile, hold(&self.0.reading))
    }
}

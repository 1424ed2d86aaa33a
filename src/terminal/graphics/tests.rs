use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::input::Decoder;
use super::*;

const XTERM: &str = "\x1b[6;19;9t\x1b[?1;0;256S\x1b[?63;1;2;4;6c";

fn decode(input: &str) -> (Vec<Event>, Replies) {
    let mut decoder = Decoder::default();
    (input.bytes().filter_map(|byte| decoder.push(byte)).collect(), decoder.replies)
}

fn environment(variables: &[(&str, &str)]) -> impl Fn(&str) -> String {
    |name| variables.iter().find(|it| it.0 == name).map_or("", |it| it.1).to_owned()
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Event {
    Event::Key(KeyEvent::new(code, modifiers))
}

#[test]
fn keys_among_the_replies_are_kept() {
    let typed = "é\x1b[6;19;9tG\x13\x1b[1;2C\x1b[6~\x1b[<0;3;4M\x1b[200~1. e4\x1b[201~\x1b\r\x1b\x1b[?62;4c";
    let (events, replies) = decode(typed);
    let expected = [
        key(KeyCode::Char('é'), KeyModifiers::NONE),
        key(KeyCode::Char('G'), KeyModifiers::SHIFT),
        key(KeyCode::Char('s'), KeyModifiers::CONTROL),
        key(KeyCode::Right, KeyModifiers::SHIFT),
        key(KeyCode::PageDown, KeyModifiers::NONE),
        Event::Paste("1. e4".into()),
        key(KeyCode::Enter, KeyModifiers::ALT),
        key(KeyCode::Esc, KeyModifiers::NONE),
    ];
    assert_eq!(events, expected);
    assert_eq!(replies.cell, Some(Size::new(9, 19)));
    assert_eq!(replies.attributes, Some(vec![62, 4]));
}

#[test]
fn replies_and_variables_choose_the_protocol() {
    let kitty = [("TERM", "xterm-kitty")];
    let iterm2 = [("LC_TERMINAL", "iTerm2")];
    for (answers, variables, expected) in [
        (XTERM, &[][..], Some(Protocol::Sixel)),
        ("\x1b[?1;0;16S\x1b[?63;4c", &[], None),
        ("\x1b[?1;3;0S\x1b[?63;4c", &[], Some(Protocol::Sixel)),
        ("\x1b[?4;6c", &[], None),
        ("\x1b[?62;c", &kitty, Some(Protocol::Kitty)),
        ("", &kitty, None),
        (XTERM, &iterm2, Some(Protocol::Iterm2)),
        ("\x1b[?6c", &iterm2, None),
    ] {
        assert_eq!(protocol(&decode(answers).1, &environment(variables)), expected, "{answers:?}");
    }
}

#[cfg(unix)]
#[test]
fn multiplexers_are_not_asked() {
    assert!(is_worth_asking(&environment(&[("TERM", "xterm")])));
    assert!(!is_worth_asking(&environment(&[("TERM", "xterm"), ("TMUX", "1")])));
    assert!(!is_worth_asking(&environment(&[("TERM", "screen-256color")])));
}

#[cfg(unix)]
#[test]
fn what_follows_the_last_reply_is_left_unread() {
    use std::io::{Read, Write};
    use std::os::fd::OwnedFd;

    let (mut reader, mut writer) = std::io::pipe().unwrap();
    write!(writer, "l{XTERM}q").unwrap();
    drop(writer);
    let mut events = Vec::new();
    let tty = tty::Tty(OwnedFd::from(reader.try_clone().unwrap()).into());
    assert_eq!(tty.read_replies(|event| events.push(event)).colours, Some(256));
    assert_eq!(events, [key(KeyCode::Char('l'), KeyModifiers::NONE)]);
    let mut rest = String::new();
    reader.read_to_string(&mut rest).unwrap();
    assert_eq!(rest, "q");
}

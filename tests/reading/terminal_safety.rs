//! Control characters in a file, or in its name, are never printed.

use crate::program::{Run, run, run_on};

const CONTROLS: &str = "\x1b[2J\x07\u{9b}31m\x7f\x08";

fn assert_harmless(run: Run) {
    let printed = run.out + &run.err;
    assert!(!printed.is_empty());
    assert!(!printed.contains(|c: char| c.is_control() && c != '\n'), "{printed:?}");
}

#[test]
fn in_tags_comments_moves_and_stray_text() {
    let text = "title~\n[White \"a~\"]\n[Date \"~\"]\n[Result \"~\"]\n[A\x1bb \"c\"]\n\n\
                1. e4 {b~ [%x ~]} ;~\ne5 (1... c5 2. N~f3 d6) 2. ~ *";
    for command in ["check", "check --json", "show", "convert", "convert --to json"] {
        assert_harmless(run(command, text.replace('~', CONTROLS)));
    }
}

#[test]
fn in_a_game_that_is_kept_as_it_is() {
    for tag in ["Variant", "FEN"] {
        for command in ["check", "check --json", "show"] {
            assert_harmless(run(command, format!("[{tag} \"x{CONTROLS}\"]\n\n1. e4 {CONTROLS} *")));
        }
    }
}

#[cfg(unix)]
#[test]
fn in_a_file_name() {
    for command in ["check", "check --json", "convert", "show --game 2"] {
        for content in ["1. e5 *", "%PDF"] {
            assert_harmless(run_on(&format!("a{CONTROLS}.pgn"), command, content));
        }
    }
}

//! A picture of every screen, and every screen at every size.

use super::session::{Home, Session};
use super::{ANNOTATED, THREE};
use crate::editor::mode::Mode;
use crate::game::Date;

const EVALUATED: &str = "[White \"A\"]\n[Black \"B\"]\n[Date \"soon\"]\n\n\
    1. e4 { [%eval 0.2] [%clk 0:03:00] } f6 { [%eval 1.5] } 2. d4 { [%eval 1.4] } g5 { [%eval #1] } 3. Ke3 *\n";

/// Each screen's name, and the keys that lead to it.
const SCREENS: &[(&str, &str)] = &[
    ("list", "j "),
    ("filter", "/tal"),
    ("sort", "s"),
    ("game", "\nlll+:arrow f3e5\n"),
    ("move_entry", "\nllmN"),
    ("comment", "\nlllc And more."),
    ("drawing", "\nlllAf3e5 b1c3r"),
    ("nags", "\nlaadv"),
    ("tags", "\ntjjjj\n<Ctrl+U>"),
    ("command_line", "\n:ex"),
    ("help_game", "\n?"),
    ("help_list", "?"),
    ("help_search", "\n?/variation"),
    ("variation", "\njjjjj"),
    ("time_graph", "G\nl:time 12\nl:time 40\n<Ctrl+T>"),
    ("quit", "dq"),
    ("setup", "\n:setup\nk"),
    ("publish", "\n<Ctrl+P>"),
    ("handout", "\nllF"),
    ("themes", "\n:theme\n"),
    ("problems", ":problems\n"),
    ("explorer", "\nlo"),
    ("best_games", "/tal\n\nlo;"),
    ("report", ":report tal\n"),
    ("graph", "G\nll"),
    ("training", "\n:train\ne4 d4 "),
    ("practice", "\n:practice white\ne4 d4 "),
    ("practice_summary", "\n:practice white\ne4 ?<Esc>"),
    ("learn", "\nM"),
    ("tabs", "d:tab @/new.pgn\n<"),
    ("hidden_marks", "a/tal\nd"),
    ("engine", ":new 7k/5Q2/6K1/8/8/8/8/8 b\n:set engine.path /no/engine\ne"),
];

fn at_screen(keys: &str) -> Session {
    let mut it =
        Home::new().with("a.pgn", format!("{ANNOTATED}\n{THREE}\n{EVALUATED}")).open("a.pgn");
    it.keys(keys);
    if it.editor.study.engine.is_some() {
        it.wait_for("/no/engine");
    }
    if let Mode::Tags(form) = &mut it.editor.mode {
        form.today = Date { year: 2000, month: 1, day: 31 };
    }
    it
}

#[test]
fn every_screen_looks_as_it_did() {
    let mut settings = insta::Settings::clone_current();
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    for (name, keys) in SCREENS.iter().copied() {
        let mut it = at_screen(keys);
        let pictures =
            [(80, 24), (160, 50)].map(|(columns, rows)| it.resize(columns, rows).screen());
        insta::assert_snapshot!(name, pictures.join("\n"));
    }
}

#[test]
fn no_size_crashes_any_screen_and_a_window_too_small_says_so() {
    for (_, keys) in SCREENS.iter().copied() {
        let mut it = at_screen(keys);
        for columns in [1, 2, 9, 23, 24, 25, 31, 40, 54, 55, 56, 70] {
            for rows in [1, 2, 9, 10, 11, 14, 15, 19, 30] {
                let is_small = columns < 24 || rows < 10;
                let screen = it.resize(columns, rows).screen();
                assert!(columns < 9 || screen.contains("small") == is_small, "{screen}");
            }
        }
        it.resize(24, 120).resize(300, 10).shows("a.pgn");
    }
}

//! Searching the help, and running what is found.

use super::session::open;
use super::{ANNOTATED, THREE};
use crate::editor::commands;
use crate::editor::help::search;
use crate::editor::mode::Mode;

#[test]
fn words_find_a_command_and_enter_runs_it() {
    let mut it = open(ANNOTATED);
    it.keys("?/board fli").shows("flip the board").hides("next move");
    it.keys("\n").shows("h     g     f").keys("?flip\n").shows("a     b     c");
    it.keys("?/zzzz\n").shows("Nothing found").keys("<Ctrl+U><Backspace>").shows("First steps");
}

#[test]
fn a_command_that_needs_an_argument_waits_on_the_command_line() {
    open(ANNOTATED).keys("?/go to a move\n2\n").is_at("2. Nf3");
}

#[test]
fn a_key_finds_its_command_and_the_other_screens_commands_say_so() {
    let mut it = open(THREE);
    it.keys("?/L").shows(":next-fork  in a game").keys("\n").is_at("2. d3");
    it.keys("?").paste("fold").click_on("fold or unfold all").says("no variation");
}

#[test]
fn every_command_is_found_by_its_name_and_by_its_description() {
    let it = open(ANNOTATED);
    for command in commands::all() {
        let place = |typed| {
            search(&it.editor, typed).iter().position(|it| it.invocation.command == command)
        };
        assert!(place(command.name).is_some_and(|place| place < 2), "{}", command.name);
        assert!(place(command.help).is_some(), "{}", command.help);
    }
}

#[test]
fn the_keys_that_scroll_and_close_the_help_still_do() {
    let mut it = open(ANNOTATED);
    it.resize(80, 24).keys("?jj").hides("First steps").keys("g").shows("First steps");
    it.keys("G").shows(":theme").keys("q");
    assert!(matches!(it.editor.mode, Mode::Browse) && !it.editor.has_quit);
}

#[test]
fn a_search_for_a_sign_tells_its_meaning() {
    open("1. e4 *").keys("?/↪").shows("its position occurs elsewhere");
}

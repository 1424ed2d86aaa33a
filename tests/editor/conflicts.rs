//! Another program changes the open file.

use std::fs;

use super::session::{Session, open};
use super::{ANNOTATED, THREE};

/// As an editor does, by a rename; and as a shell does, through the same file.
const WAYS: [fn(&Session, &str); 2] = [
    |it, text| fs::rename(it.home.with("new", text).path("new"), it.home.path("a.pgn")).unwrap(),
    |it, text| fs::write(it.home.path("a.pgn"), text).unwrap(),
];

#[test]
fn with_nothing_unsaved_the_editor_follows_and_keeps_the_cursor() {
    for change in WAYS {
        let mut it = open(THREE);
        change(it.keys("j\nll"), &format!("{ANNOTATED}\n{}", THREE.replace("2.d4 ", "2.d4 b6 ")));
        it.poll().shows("Fischer – Tal").shows("3 of 4").is_at("1… e6").shows("b6").hides("[+]");
    }
}

#[test]
fn with_unsaved_edits_w_refuses_and_w_bang_puts_them_into_the_new_file() {
    for (change, is_noticed) in WAYS.into_iter().flat_map(|way| [(way, true), (way, false)]) {
        let (mut it, theirs) = (open(THREE), format!("{ANNOTATED}\n{THREE}"));
        change(it.keys("j\nl1"), &theirs);
        if is_noticed {
            it.poll().says("Another program has changed a.pgn").is_at("1. e4!");
        }
        it.keys(":w\n").says(":w!");
        assert_eq!(it.saved(), theirs);
        it.keys(":w!\n").says("Saved").is_at("1. e4!");
        let saved = it.saved();
        assert!(saved.starts_with(ANNOTATED) && saved.ends_with("1.d4 e6 2.e4 d5 0-1\n"));
        assert_eq!((saved.matches("Fischer").count(), saved.matches("e4 $1").count()), (1, 1));
    }
}

#[test]
fn an_edited_game_whose_original_is_gone_goes_to_the_end() {
    for change in WAYS {
        let mut it = open(THREE);
        change(it.keys("j\nl1"), ANNOTATED);
        it.keys(":w!\n");
        assert!(it.saved().starts_with(ANNOTATED) && it.saved().contains("1. e4 $1 1... e6"));
    }
}

#[test]
fn a_file_that_is_shortened_under_the_editor_garbles_no_game() {
    let mut it = open(THREE);
    WAYS[1](&it, &THREE[..40]);
    it.keys("jj\n").says("cannot be read").poll().shows("1 game").keys("\nl").hides("e6");
}

#[test]
fn edits_outlive_a_file_that_is_emptied() {
    let mut it = open(THREE);
    WAYS[1](it.keys("j\nl1"), "");
    it.poll().is_at("1. e4!").keys(":w @/b.pgn\n");
    assert!(it.home.read("b.pgn").contains("1. e4 $1 1... e6"));
}

#[test]
fn a_deleted_file_is_written_again() {
    let mut it = open(THREE);
    fs::remove_file(it.home.path("a.pgn")).unwrap();
    it.poll().says("is gone").keys(":e\n").says("not on the disk").keys(":w\n");
    assert_eq!(it.saved(), THREE);
}

#[test]
fn a_comment_being_typed_is_not_lost_to_a_change() {
    let mut it = open(THREE);
    WAYS[1](it.keys("j\nlcHalf a"), &format!("{THREE}\n{ANNOTATED}"));
    it.poll().keys(" thought\n").poll().keys(":w!\n");
    assert!(it.saved().contains("{ Half a thought }") && it.saved().ends_with(ANNOTATED));
}

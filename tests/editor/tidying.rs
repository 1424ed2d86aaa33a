//! Moving, copying, renaming and weeding out games.

use super::session::{Home, Session, open};
use crate::editor::{Input, Key};

fn game(white: &str, black: &str, moves: &str) -> String {
    format!("[White  \"{white}\"]\n[Black \"{black}\"]\n\n{moves} *\n\n")
}

/// A game for each letter.
fn file(letters: &str) -> String {
    letters.chars().map(|letter| game(&format!("{letter}x"), "Tal", "1.e4")).collect()
}

#[track_caller]
fn saves(it: &mut Session, letters: &str) {
    assert_eq!(it.keys(":w\n").saved(), file(letters));
}

#[test]
fn games_move_by_keys_and_keep_their_bytes() {
    let mut it = open(file("abcd"));
    it.keys("JJ").says("Moved to place 3 of 4").shows("[+]");
    saves(&mut it, "bcad");
    it.keys("JJ").says("This is the last game").keys("u").says("Undid moving 1 game").hides("[+]");
    it.keys("<Shift+Down>K").says("Moved 2 games to places 2 to 3 of 4");
    saves(&mut it, "badc");
    it.keys(":reorder 99\n").says("places 3 to 4").keys(":reorder 0\n").says("from 1");
    saves(&mut it, "bcad");
}

#[test]
fn going_back_shortens_a_run_of_marks() {
    let mut it = open(file("abcd"));
    it.keys("<Shift+Down><Shift+Down>").shows("3 marked").keys("<Shift+Up>").shows("2 marked");
}

#[test]
fn a_sorted_list_gives_its_order_to_the_file() {
    let mut it = open(file("cadb"));
    it.keys(":reorder\n").says("s sorts the list");
    it.keys(":sort white\nJ").says(":reorder gives the file that order").hides("[+]");
    it.keys(":reorder\n").says("The file has this order now").hides("▲");
    saves(&mut it, "abcd");
    saves(it.keys("u"), "cadb");
}

#[test]
fn under_a_filter_a_game_passes_the_next_one_shown_and_exports_follow_the_order() {
    let mut it = open(file("abac"));
    it.keys("G:reorder 1\n/-white:bx\n").keys("gJJ").says("place 4 of 4");
    it.keys("<Esc>a:export @/out.pgn\n");
    let out = it.home.read("out.pgn");
    assert!(out.find("bx") < out.find("cx"));
    saves(&mut it, "abac");
}

#[test]
fn a_copy_stands_right_after_its_game_and_is_the_one_to_be_edited() {
    let mut it = open(file("abc"));
    it.keys("j\nl:duplicate\n").says("this is the copy, game 3").is_at("1. e4");
    it.keys("1:w\n");
    assert!(it.saved().starts_with(&file("ab")) && it.saved().ends_with(&file("c")));
    assert_eq!(it.saved().matches("e4 $1").count(), 1);
    it.keys("uu<Tab>g G :duplicate\n").says("the copies are marked").keys("d");
    saves(&mut it, "abc");
}

#[test]
fn the_order_is_recovered() {
    let mut it = open(file("abc"));
    it.keys("JJ");
    let mut it = it.die().open("a.pgn");
    saves(it.shows("Recover the unsaved changes to 1 game").keys("y"), "bca");
}

fn spelled() -> String {
    let games = [("Gelfand,B", "Tal"), ("Anand", "Gelfand, Boris"), ("Tal", "Boris Gelfand")];
    games.map(|(white, black)| game(white, black, "1. e4")).concat()
}

#[test]
fn likely_twins_are_listed_together_and_unified_in_one_step() {
    let mut it = open(spelled());
    it.keys(":names\n").shows("1 player may have several spellings").shows("≈  Gelfand,B");
    it.keys("\n").shows("Boris Gelfand + Gelfand,B → Gelfand, Boris");
    it.keys("\n").says("in 2 games").shows("no likely twins").shows("3 games").keys("<Esc>:w\n");
    assert_eq!(it.saved().matches("Gelfand, Boris").count(), 3);
    assert_eq!(it.keys("u:w\n").saved(), spelled());
    it.keys(":names\nanand\n").keys("Anand, V\n").says("Renamed Anand to Anand, V in 1 game");
}

#[test]
fn the_usual_spelling_is_offered_and_a_team_is_no_twin() {
    let names =
        ["Kasparov, Gary", "Kasparov, Gary", "Kasparov, Garry", "Kasparov, Garry:Short, Nigel"];
    let mut it = open(names.map(|name| format!("[White \"{name}\"]\n\n*\n\n")).concat());
    it.keys(":names\n\n").hides("Short, Nigel →").hides("→ Kasparov, Garry:");
    it.keys("\n").says("Renamed Kasparov, Garry to Kasparov, Gary");
}

#[test]
fn a_player_is_renamed_with_both_colours_or_only_in_the_marked_games() {
    let mut it = open(spelled());
    it.keys(":rename tal = Tal, Mikhail\n").says("in 2 games").keys("u");
    it.keys("g :rename Tal = Tal, M\n").says("in 1 marked game");
    it.keys(":rename Anand = A\n").says("No marked game has a player Anand");
    it.keys(":rename Tal\n").says(":rename OLD = NEW");
}

#[test]
fn all_but_the_best_copies_are_marked_for_deletion() {
    let best = game("Gelfand, Boris", "Tal", "1. e4 {Best by test}");
    let other = game("Anand", "Tal", "1. d4");
    let mut it = open([game("Gelfand,B", "Tal", "1. e4"), other.clone(), best.clone()].concat());
    it.keys(":duplicates\n").says("d deletes").shows("1 marked").hides("Anand");
    assert!(it.screen().find("Gelfand, Boris") < it.screen().find("Gelfand,B"));
    it.keys("d").says("Deleted 1 game").shows("Anand").keys(":w\n");
    assert_eq!(it.saved(), other + &best);
    it.keys(":duplicates\n").says("No game is in this file twice");
}

#[test]
fn a_copy_with_notes_of_its_own_is_pointed_out() {
    let mut it =
        open(["1. e4 {Best by test}", "1. e4 {Mine}"].map(|it| game("Tal", "Keres", it)).concat());
    it.keys(":duplicates\n").says("Game 2 has notes that the best copy lacks");
}

#[test]
fn the_cursor_moves_during_a_bulk_edit_and_a_cancelled_one_changes_nothing() {
    let mut it = open(file(&"abcd".repeat(60)));
    it.keys("a").type_ahead(":tag Site Oslo\njj", |_| ());
    assert_eq!(it.editor.view().list.row, 2);
    it.settle().says("Site set in 240 games").keys("u").hides("[+]");
    it.type_ahead(":tag Site Oslo\n", |_| ());
    it.editor.take(Input::Key(Key::INTERRUPT));
    it.settle().says("nothing has changed").hides("[+]");
}

#[test]
#[ignore = "needs Stockfish"]
fn marked_games_are_reviewed_as_one_step() {
    let games =
        [game("A", "B", "1. f3 e5 2. g4 Qh4#"), game("C", "D", ""), game("E", "F", "1. e4")];
    let home = Home::new().with("config/config.toml", "review.depth = 4");
    let mut it = home.with("a.pgn", games.concat()).open("a.pgn");
    it.keys("a:review\n").says("Reviewed 2 games, and left out 1, such as game 2");
    it.keys("u").says("Undid the changes to 2 games").hides("[+]");
}

#[test]
#[ignore = "needs Stockfish"]
fn quitting_during_a_review_asks() {
    let home = Home::new().with("config/config.toml", "review.depth = 99");
    let mut it = home.with("a.pgn", file("ab")).open("a.pgn");
    it.type_ahead("a:review\nq", |_| ());
    it.draw().shows("A review is under way").type_ahead("n:q\n", |_| ());
    assert!(!it.editor.has_quit);
    it.type_ahead("y", |_| ());
    assert!(it.editor.has_quit);
}

#[test]
fn an_undo_names_the_game_and_the_tag_that_a_rename_changed() {
    let mut it = open(spelled());
    it.keys(":rename Anand = Anand, V\nu").says("Undid the change to White in game 2");
    it.keys(":rename Tal = Tal, M\nu").says("Undid the change to Black and White in 2 games");
    it.keys("\nl:crop\nu").says("Undid cutting the first moves");
}

#[test]
fn the_help_finds_a_tool_by_the_words_of_its_job() {
    for (words, command) in
        [("cut before", ":crop"), ("split chapter", ":split"), ("join", ":append")]
    {
        open(spelled()).keys(&format!("?/{words}")).shows(command);
    }
}

#[test]
fn a_middle_initial_does_not_make_twins_of_two_with_one_given_name() {
    let mut it = open("[White \"Anatoly S Lutikov\"]\n[Black \"Anatoly Shmit\"]\n\n1. e4 *\n");
    it.keys(":names\n").shows("Anatoly Shmit").hides("≈");
}

#[test]
fn a_far_more_usual_spelling_is_offered_before_a_stray_one_in_the_standards_form() {
    let game = |name: &str| format!("[White \"{name}\"]\n\n1. e4 *\n\n");
    let mut it = open(game("Mikhail Tal").repeat(9) + &game("Tal, Mihail") + &game("Tal, M."));
    it.keys(":names\n\n\n").says("to Mikhail Tal in 2 games");
}

//! Pages, worksheets and pictures from the editor.

use super::session::open;
use super::{ANNOTATED, THREE};

#[test]
fn pages_and_pictures_are_exported_and_never_saved() {
    let mut it = open(ANNOTATED);
    for name in ["b.pdf", "b.html", "b.png", "b.svg", "b.gif"] {
        it.keys(&format!(":w @/{name}\n")).says(":export NAME writes it");
        assert!(!it.home.path(name).exists());
    }
    it.keys(":export @/b.pdf\n").says("Exported 1 game on 1 page");
    it.keys(":export @/b.pdf\n").says(":export! NAME");
    it.keys(":export @/b.html --title Club night --paper letter\n").says("Exported 1 game");
    assert!(it.home.read("b.html").contains("<h1>Club night</h1>"));
    it.keys(":export @/c.pdf --size 300\n").says("--size is only for");
    it.keys(":export @/c.pdf --colour\n").says("--colour is none of");
}

#[test]
fn a_picture_is_of_the_board_as_it_is_seen_also_in_a_variation() {
    let mut it = open(ANNOTATED);
    it.keys("gllllJ:flip\n:export @/b.svg --size 200\n").says("Exported the position");
    let svg = it.home.read("b.svg");
    assert!(svg.contains("After 2...d6") && svg.contains("href=\"#b\""), "{svg}");
}

#[test]
fn a_handout_is_made_of_the_marked_games_with_their_unsaved_edits() {
    let mut it = open(THREE);
    it.keys(":worksheet @/sheet\n").says(":exercise makes one");
    it.keys("\nll:exercise\n:list\ng G ").shows("Ctrl+P publish");
    it.keys(":worksheet @/sheet\n")
        .says("Exported 1 exercise and 1 game (1 last, not to give a solution away) on 3 pages");
    assert!(it.home.path("sheet.pdf").exists());
    it.keys(":worksheet @/sheet.pdf\n").says(":worksheet! NAME");
    it.keys(":worksheet @/sheet.pgn\n").says("only for .pdf and .html");
}

#[test]
fn the_picker_leaves_a_command_with_a_name_on_the_line() {
    let mut it = open(THREE);
    it.keys("<Ctrl+P>").shows("Publish the 3 games of the list");
    it.keys("works\n").shows(":worksheet a-worksheet.pdf").shows("--paper letter");
    it.keys("<Esc>j\n<Ctrl+P>").shows("Publish this game").keys("\n").shows(":export a-2.pdf");
}

#[test]
fn typing_replaces_the_name_that_is_offered() {
    let mut it = super::session::open(super::ANNOTATED);
    it.keys(":publish book\n").shows(":export a.pdf").keys("mine.pdf").shows(":export mine.pdf");
}

#[test]
fn a_task_stands_at_its_diagram_and_a_withheld_introduction_is_told() {
    let exercise =
        |words| format!("[FEN \"4k3/8/8/8/8/8/4P3/4K3 w - - 0 1\"]\n\n{{ {words} }} 1. Kd2 *\n\n");
    let mut it = open(
        exercise("Hard. Win the pawn ending.")
            + &exercise("The king goes first.")
            + &exercise("Black resigned. Why?"),
    );
    it.keys(":worksheet @/sheet.html\n")
        .says("introduction of exercise 2 stands with its solution");
    let page = it.home.read("sheet.html");
    assert_eq!(page.matches("Black resigned. Why?").count(), 2);
    assert_eq!(
        ["Win the pawn ending.", "The king goes first."].map(|it| page.matches(it).count()),
        [2, 1]
    );
}

#[test]
fn a_second_try_is_offered_the_title_of_the_first_and_append_names_its_games() {
    let mut it = open(THREE);
    it.keys(":export @/a.pdf --title For Anna\n:publish book\n").shows(".pdf --title For Anna");
    it.keys("<Esc>:append ").shows("add the 3 games of the list");
    it.keys("<Esc> :append ").shows("add the 1 marked game");
}

#[test]
fn a_handout_gathers_exercises_and_games_from_several_files_and_leaves_those_alone() {
    let mut it = open(ANNOTATED);
    it.home.with("b.pgn", THREE);
    it.keys(":tab @/handout.pgn\n<gllF").shows("Add to handout.pgn").shows("The whole game");
    it.keys("<Up><Up><Up><Up><Up><Up>\n").shows("Task for the pupil").keys("Develop a piece\n");
    it.says("handout.pgn has 1 exercise now").hides("a.pgn [+]");
    it.keys("l:handout 2\n:handout game\n").says("2 exercises and 1 game");
    it.keys(":tab @/b.pgn\n jj F\n").says("2 exercises and 3 games").hides("b.pgn [+]");
    it.keys("<Ctrl+P>").shows("Print the handout: 2 exercises and 3 games").keys("\n");
    it.shows("Title of the handout").keys("Week 3\n").says("2 exercises and 3 games");
    it.keys("<").shows("Exercise: Develop a piece").shows("Game to read");
    it.keys("gjF").shows("Task for the pupil").keys("Defend e5\n\n").shows("Task: Defend e5");
    let first = std::fs::read(it.home.path("handout.pdf")).unwrap();
    it.keys("<Ctrl+P>\n").shows("Title of the handout: Week 3").keys("\n").says("handout.pdf");
    assert_ne!(std::fs::read(it.home.path("handout.pdf")).unwrap(), first);
    it.keys("<Tab>:worksheet @/h.html\n");
    assert!(
        ["Develop a piece", "Defend e5"].iter().all(|task| it.home.read("h.html").contains(task))
    );
    it.keys("GF").says("This is the handout").keys(":w\n");
    let saved = it.home.read("handout.pgn");
    assert!(saved.contains("[Task \"Develop a piece\"]") && saved.contains("\n2. Nf3"), "{saved}");
    assert_eq!(it.saved(), ANNOTATED);
}

#[test]
fn an_exercise_needs_a_solution() {
    open(ANNOTATED)
        .keys("G:handout 3\n")
        .says("No move follows")
        .keys(":handout print\n")
        .says("no handout yet");
}

#[test]
fn appending_a_game_that_a_closed_file_has_already_is_told() {
    let mut it = open(ANNOTATED);
    it.keys(":append @/b.pgn\n")
        .hides("already")
        .keys(":append @/b.pgn\n")
        .says("It had this game already");
}

#[test]
fn a_handout_does_not_replace_an_older_pdf() {
    let mut it = open(ANNOTATED);
    it.home.with("handout.pdf", "last week's");
    it.keys(":tab @/handout.pgn\n<gll:handout 1\n:handout print\n").says("handout-2.pdf");
    it.keys(">:w @/lesson.pgn\n:handout print\n").says("lesson.pdf");
    assert_eq!(it.home.read("handout.pdf"), "last week's");
}

#[test]
fn games_are_collected_a_few_at_a_time_and_each_once() {
    let mut it = open(THREE);
    it.keys(" j :collect @/c.toml\n").shows("2 marked");
    it.keys("*").shows("Add 2 games to:").keys("@/prep\n").says("Appended 2 games");
    it.hides("marked").keys(" j *\n").says("Appended 1 game").says("Left out 1 game");
    assert_eq!(it.home.read("prep.pgn").matches("[Event ").count(), 3);
}

#[test]
fn a_handout_takes_nothing_twice_and_undo_takes_the_last_addition_back() {
    let mut it = open(ANNOTATED);
    it.keys(":tab @/handout.pgn\n<gll:handout 1\n:handout 1\n").says("has this one already");
    it.keys(":handout 1 Develop\n").says("Replaced the handout's exercise");
    it.keys("l1:handout game\n").says("Copied 1 game").keys("u").says("which has 1 exercise now");
    it.shows("a.pgn [+]").keys("u").hides("a.pgn [+]").keys("uu").says("Undone in handout.pgn");
    it.keys("u").says("nothing to undo").keys("UUUU").says("which has 1 exercise and 1 game now");
}

#[test]
fn a_sideline_can_be_the_solution() {
    let mut it = open("1. e4 e5 2. Ba6 (2. Nf3 { Better. } Nc6 3. Bb5) bxa6 0-1");
    it.keys(":tab @/handout.pgn\n<llFsideline\nImprove\n>\n").shows("Task: Improve");
    it.has_moves("2. Nf3 { Better. } (2. Ba6 bxa6) 2... Nc6 3. Bb5");
}

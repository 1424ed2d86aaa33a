//! Practice, guessing and puzzles.

use super::session::{Home, Session, open};
use crate::analysis::practice::Day;

pub const FRENCH: &str = "\
[ChapterName \"Main\"]\n\n1. e4 e6 { Solid. } 2. d4 d5 3. Nc3 dxe4 4. Nxe4 Nd7 *\n\n\
[ChapterName \"Advance\"]\n\n1. e4 e6 2. d4 d5 3. e5 { Now c5 is the lever. } c5 *\n";

const LOG: &str = "data/practice.jsonl";

/// As if all that has been answered had been so many days earlier.
fn let_days_pass(home: &Home, days: i64) {
    let [today, then] = [0, -days].map(|by| String::from(Day::today().plus(by)));
    home.with(LOG, home.read(LOG).replace(&today, &then));
}

fn practised() -> Session {
    let mut it = open(FRENCH);
    it.keys(":practice black\ne6 d5 dxe4 Nd7 c5 \n");
    it
}

#[test]
fn a_sitting_leads_through_all_chapters_without_a_key_between_and_ends_with_a_summary() {
    let mut it = open(FRENCH);
    it.keys(":practice black\n").shows("New: find Black's move").hides("e6").shows("5 left");
    it.keys("e6 ").shows("Solid.").keys("d5 c5 ").shows("c5 is not the move").keys("dxe4 Nd7 ");
    it.wait_for("3. e5").shows("Advance").shows("4… Nd7 is right").hides("lever");
    it.keys("c5 ").shows("lever").keys("dxe4 \n").shows("4 right, 0 missed, 1 to learn");
    it.shows("Tomorrow    1 due").keys("dd: u").shows("All done").keys("q").says("Practice done");
    assert_eq!(it.hides("[+]").saved(), FRENCH);
    it.keys("Y").says("Nothing is due until tomorrow");
}

#[test]
fn what_was_learned_comes_back_when_it_is_due_also_in_a_renamed_file() {
    let home = practised().die();
    let_days_pass(&home, 2);
    home.open("a.pgn").keys("Y").says("Nothing is due until tomorrow");
    home.with(LOG, "").open("a.pgn").keys("Ye6 d5 dxe4 Nd7 c5 \n");
    let_days_pass(&home, 3);
    home.open("a.pgn").shows("practise 5");
    let mut it = home.with("b.pgn", "1. d4 e6 2. e4 d5 3. e5 c5 *").open("b.pgn");
    it.keys(":practice black\n")
        .shows("3 left")
        .keys("e6 d5 ")
        .shows("Find Black's move")
        .is_at("3. e5");
}

#[test]
fn the_limits_the_marks_and_a_pause_narrow_a_sitting() {
    let mut it = open(FRENCH);
    it.keys("j :practice black\n").shows("3 left").keys("<Esc><Tab><Esc>");
    it.keys(":set practice.depth 3\nY").shows("4 left").keys("<Esc>:set practice.depth none\n");
    it.keys(":game 2\n:3\n:pause\n")
        .says("3. e5 and what follows are paused")
        .keys("Y")
        .shows("4 left");
    it.keys("e6 d5 <Ctrl+P>").says("3. Nc3 is paused").shows("Nothing more today").keys("\n");
    it.keys(":game 2\n:3\n:pause\n").says("practised again");
    it.keys(":set practice.new 2\nY").says(":practice! goes on with the 1 new position");
    it.keys(":practice!\n").is_at("3. e5");
}

#[test]
fn a_stopped_sitting_shows_its_summary_and_a_miss_stays_due() {
    let mut it = open(FRENCH);
    it.keys(":practice black\n?<Esc>").shows("5 left for today").keys("d<Esc>").hides("[+]");
    it.says("Practice stopped").keys("Y").shows("Find Black's move").is_at("1. e4");
}

#[test]
fn a_change_of_the_file_ends_a_sitting_but_keys_still_edit_nothing() {
    let mut it = open(FRENCH);
    it.keys(":practice black\ne6 ").home.with("a.pgn", format!("1. d4 d5 *\n\n{FRENCH}"));
    it.poll().keys("d5 dxe4 Nd7 dd").shows("Stopped").hides("[+]").keys("\n").hides("Stopped");
}

#[test]
fn a_log_that_cannot_be_written_is_reported() {
    let mut it = open(FRENCH);
    it.keys(":practice black\n").home.with("data/practice.jsonl/in-the-way", "");
    it.keys("e6 ").says("The answer is not remembered").shows("e6 is right");
}

#[test]
fn lichess_puzzles_are_practised_from_the_solvers_side() {
    let rows = "a,6k1/5ppp/8/8/8/8/r7/1R4K1 b - - 0 1,a2a3 b1b8,900\n\
        b,1r4k1/R7/8/8/8/8/5PPP/6K1 w - - 0 1,a7a6 b8b1,900\n";
    let mut it = Home::new().with("p.csv", rows).open("p.csv");
    it.keys("p").shows("Find White's move").keys("Rb8 \n").shows("Find Black's move");
    it.keys("Rb1 \n").shows("2 right, 0 missed");
}

#[test]
fn each_best_move_of_an_epd_line_is_right() {
    let mut it = Home::new().with("p.epd", "4k3/8/8/8/8/8/P6P/4K3 w - - bm a4 h4;\n").open("p.epd");
    it.keys(":train\nh4 ").shows("h4 is right");
}

#[test]
fn a_question_is_asked_without_its_answer() {
    let mut it = open(r#"1. e4 e5 {[%tqu "En","Attack!","","","g1f3","The knight.",5]} 2. Nf3 *"#);
    it.keys(":train\n").shows("Attack!").hides("knight").keys("Nf3 ").shows("The knight.");
}

#[test]
fn guessing_takes_the_winners_side_and_ends_with_points() {
    let mut it = open("1. f3 e5 2. g4 Qh4# 0-1");
    it.keys(":guess\n").shows("Guess Black's move").hides("Qh4").keys("e6 ").shows("e6: 1 point");
    it.keys("Qh4 dd").says("4 of 6 points").keys("\n").hides("[+]");
}

const MY_GAMES: &str = "\
[White \"me\"]\n[Black \"Ann\"]\n\n1. f3 e5 2. g4?? (2. e4 Nf6) Qh4# 0-1\n\n\
[White \"Bob\"]\n[Black \"me\"]\n\n1. e4 e5 2. Qh5? (2. Nf3) Nc6 3. Bc4 Nf6?? 4. Qxf7# 1-0\n";

#[test]
fn my_mistakes_become_puzzles_once_and_are_practised() {
    let mut it = open(MY_GAMES);
    it.keys(":set engine.path /no/engine\n:puzzles\n").says("1 puzzle from the mistakes of me");
    it.says("1 mistake without a better line").shows("2. g4?? against Ann").keys("<Ctrl+S>Y");
    it.shows("You played 2. g4?? here").keys("g4 ").shows("As in the game").keys("e4 ");
    it.shows("e4 is right").keys("<Esc><Esc><:puzzles\n").says("No new puzzles");
    assert!(it.home.read("a-puzzles.pgn").contains("[Black \"Ann\"]"));
}

#[test]
#[ignore = "needs Stockfish"]
fn the_engine_supplies_the_better_line_and_the_moves_that_are_as_good() {
    let mut it = open(MY_GAMES);
    it.keys(":set review.depth 6\n:puzzles\n").says("2 puzzles").keys("Y");
    it.keys("e4 \n").shows("You played 3... Nf6??");
    it.keys("a6 ").shows("a6 is not the move").keys("g6 ").shows("g6 is right");
    let mut it = open("[White \"me\"]\n\n1. e4 e5 2. Ba6?? (2. Nf3) *");
    it.keys(":set review.depth 12\n:puzzles\nYNc3 ").shows("Nc3 is right too");
}

#[test]
fn one_sitting_goes_through_all_files_and_asks_a_shared_position_once() {
    let mut it = open(FRENCH);
    it.home.with("b.pgn", "1. e4 e6 2. d3 d5 *").with("w.pgn", "1. c4 e5 2. g3 *");
    it.keys(":repertoire black\n:repertoire black @/b.pgn\n:repertoire white @/w.pgn\n");
    it.shows("practise 8").keys("Y").shows("8 left").keys("e6 d5 dxe4 Nd7 c5 ");
    it.keys("c4 ").shows("2 left").keys("g3 \n").says("Now b.pgn, with Black").is_at("2. d3");
    it.keys("d5 \n").shows("8 positions: 8 right").shows("8 seen, 0 not yet, in 3 files");
    it.shows("In 3 days   8 due").keys("\nY").says("Nothing is due for 3 days");

    let home = it.die();
    let_days_pass(&home, 3);
    home.open("b.pgn").keys(":practice here\n").shows("2 left");
    let mut it = home.launch(Default::default());
    it.wait_for("Y practises today's positions: 2 in w.pgn, 5 in a.pgn, 1 in b.pgn");
    it.keys("Y?")
        .shows("8 left")
        .shows("0 right · 1 missed")
        .keys("<Esc>")
        .shows("8 left for today");
}

#[test]
fn a_file_that_is_no_repertoire_is_practised_alone_and_tells_of_the_others() {
    let home = practised().die().with("b.pgn", "1. d4 d5 *");
    let_days_pass(&home, 3);
    let mut it = home.open("b.pgn");
    it.keys(":practice black\nd5 \n\nY").says("Nothing is due here, but 5 in a.pgn");
    it.keys(":practice all\n").shows("5 left").keys("<Esc>:repertoire none\n<");
    it.keys(":practice all\n").says("Nothing is due for 3 days");
}

#[test]
fn the_early_moves_of_all_lines_come_before_the_late_ones_of_the_longest() {
    let long = "1. e4 (1. c4 e5) e6 2. d4 d5 3. Nc3 dxe4 4. Nxe4 Nd7 5. Nf3 Ngf6 6. Nxf6+ Nxf6 \
        7. Bd3 c5 8. dxc5 Bxc5 9. Qe2 O-O 10. Bg5 h6 11. Bh4 Qa5+ 12. c3 Be7 *";
    let mut it = open(long);
    it.keys(":set practice.new 9\n:practice black\ne6 d5 dxe4 Nd7 Ngf6 Nxf6 c5 Bxc5 ")
        .wait_for("1. c4");
}

#[test]
fn a_file_that_was_practised_is_in_the_menu_of_another() {
    let home = practised().die().with("b.pgn", "1. d4 *");
    home.open("b.pgn").keys("M").shows("Open a.pgn, which I practise");
}

#[test]
fn a_line_that_ends_in_a_shown_move_waits_for_a_key() {
    let mut it = open("1. e4 (1. d4 d5) e6 *");
    it.keys(":practice black\n?").shows("Enter goes on");
    assert!(it.editor.view().training.as_ref().is_some_and(|it| it.goes_on_at.is_none()));
}

#[test]
fn a_file_that_practice_opens_keeps_its_folds() {
    let mut it = open("1. e4 (1. d4 d5 2. c4 c6) e6 *");
    it.keys(":repertoire black\nZ:q\n");
    let mut other = it.home.launch(Default::default());
    other.keys(":practice all\n<Esc>:qa\n");
    it.home.open("a.pgn").shows("▸ 3 moves");
}

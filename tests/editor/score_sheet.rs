//! Typing on without looking at the screen.

use super::session::{Home, open};

#[test]
fn moves_after_a_refused_one_wait_until_the_slip_is_mended() {
    let mut it = open("");
    it.keys("me4 -- Nf3 Nc6 Nxe5 Nxe5 d4 Bb4+ c3 ").shows("Bb4+ c3");
    it.keys("<Esc>").says("2 moves are kept unplayed").keys(":1...\nr").shows("e5").hides("a6");
    it.keys("e5\n").has_moves("1. e4 e5 2. Nf3 Nc6 3. Nxe5 Nxe5 4. d4 Bb4+ 5. c3");
}

#[test]
fn a_refused_move_can_be_corrected_or_completed() {
    open("").keys("mNf4 <Backspace>3 <Esc>").has_moves("1. Nf3");
    open("[FEN \"8/4P3/8/8/8/8/k7/4K3 w - - 0 1\"]\n\n*").keys("me8 N <Esc>").shows("e8=");
}

#[test]
fn an_answer_that_is_no_move_does_not_stay_in_the_way() {
    open("1. e4 e5 2. Nf3 *").keys(":train white\nNf6 e4 ").is_at("1… e5");
}

#[test]
fn a_capture_or_a_check_that_is_none_is_entered_and_doubted() {
    let mut it = open("");
    it.keys("me4 e5 Nxf3 ").says("Nxf3 takes nothing").keys("Nc6+ ").says("gives no check");
    it.keys("Nxe5 ").hides("takes nothing").keys("<Esc>").has_moves("1. e4 e5 2. Nf3 Nc6 3. Nxe5");
}

#[test]
fn a_game_among_the_samples_is_led_to_append_and_takes_no_tags_from_them() {
    let mut it = Home::new().with("mine.pgn", "1. d4 *\n").launch(Default::default());
    it.keys(":new\n:play e4\nt").hides("Hoogovens?").keys("<Esc><Ctrl+S>").says(":append NAME");
    it.keys(":w @/mine.pgn\n").says(":append NAME adds to it");
}

#[test]
fn waiting_moves_are_saved_and_come_back_with_the_skipped_pair() {
    let mut it = open("");
    it.keys("me4 e5 Bb5 a6 Bxc6 dxc6 O-O f6 0-1 <Esc>:w\n");
    assert!(it.saved().contains("[Result \"0-1\"]"));
    assert!(it.saved().contains("[%unplayed v1 4. O-O f6]"), "{}", it.saved());
    let mut it = it.die().open("a.pgn");
    it.keys(":1...\nINf3 Nc6\n").has_moves("1. e4 e5 2. Nf3 Nc6 3. Bb5 a6 4. Bxc6 dxc6 5. O-O f6");
}

#[test]
fn a_skipped_move_number_is_told_until_the_numbers_agree() {
    let mut it = open("");
    it.keys("m1. e4 e5 3. Bb5 ").says("numbers differ from 2. on").keys("a6 ").says("from 2. on");
    it.keys("3.Ba4 ").hides("numbers differ").keys("1-0 ").hides("numbers differ");
}

#[test]
fn refused_moves_in_the_middle_of_a_game_leave_no_litter() {
    let mut it = open("1. e4 e5 2. Nf3 *");
    it.keys("lmQxf7 Qxb7 <Esc>").says("Not entered: Qxf7 Qxb7").hides("[+]");
}

#[test]
fn an_illegible_answer_to_a_check_is_told_by_the_later_moves_or_else_guessed() {
    let mut it = open("");
    it.keys("me4 d5 Bb5+ -- ").says("-- was Bd7 or Nc6 or Nd7 or Qd7 or c6");
    it.keys("a4 cxb5 ").says("Only c6 fits").has_moves("1. e4 d5 2. Bb5+ c6 3. a4 cxb5");
    let mut it = open("");
    it.keys("me4 d5 Bb5+ -- a4 <Esc>")
        .says("Bd7 is entered")
        .has_moves("1. e4 d5 2. Bb5+ Bd7 3. a4");
}

#[test]
fn a_missing_pair_also_goes_in_from_the_first_move_after_the_gap() {
    let mut it = open("1. e4 e5 2. Bb5 a6 *");
    it.keys("lllI").says("missing after 2. Bb5").keys("Nf3 Nc6\n").says("before Bb5");
    it.has_moves("1. e4 e5 2. Nf3 Nc6 3. Bb5 a6");
}

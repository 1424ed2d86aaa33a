use super::session::{Home, open};
use super::{ANNOTATED, THREE};

#[test]
fn moves_are_typed_in_any_spelling() {
    let mut it = Home::new().open("a.pgn");
    it.keys("m1. e2e4 1...e5 nf3 Ng8-f6!? bc4 Bc5\noo 0-0 5.-- d6 1-0 <Esc>:w\n");
    it.has_moves("1. e4 e5 2. Nf3 Nf6 $5 3. Bc4 Bc5 4. O-O O-O 5. -- d6");
    assert!(it.saved().contains("[Result \"1-0\"]"));
    open("[FEN \"7k/4P3/8/8/8/8/8/K7 w - - 0 1\"]\n\n*").keys("me8q ").has_moves("1. e8=Q+");
}

#[test]
fn a_known_move_is_followed_and_a_new_one_becomes_a_variation() {
    let mut it = open("1. e4 e5 *");
    it.keys("me4 ")
        .hides("[+]")
        .keys("c5 <Backspace>e6 ")
        .has_moves("1. e4 e5 (1... c5) (1... e6)");
}

#[test]
fn a_bad_move_stays_in_the_field_with_the_reason() {
    let mut it = open("1. Nf3 d5 2. d4 e6 *");
    it.keys("GmN").shows("Nbd2  Nc3").keys("d2 ").shows("3. Nd2").shows("ambiguous: Nbd2 or Nfd2");
    it.keys("<Ctrl+U>e5 ")
        .shows("e5 is not legal")
        .hides("[+]")
        .keys("<Ctrl+U>Nb<Tab> ")
        .is_at("3. Nbd2");
}

#[test]
fn variations_are_promoted_demoted_and_deleted() {
    let mut it = open("1. e4 e5 (1... c5) (1... e6 2. d4 (2. d3)) *");
    it.keys("llJJlp").has_moves("1. e4 e5 (1... e6 2. d4 (2. d3)) (1... c5)");
    it.keys("JP").has_moves("1. e4 e6 (1... e5) (1... c5) 2. d3 (2. d4)").is_at("2. d3");
    it.keys("h:demote\n").has_moves("1. e4 e5 (1... e6 2. d3 (2. d4)) (1... c5)");
    it.keys("d").is_at("1. e4").says("Deleted 3 moves").has_moves("1. e4 e5 (1... c5)");
    it.keys("gu").is_at("1… e6").keys("uuu").hides("[+]").keys("<Ctrl+R>U").is_at("2. d3");
}

#[test]
fn replace_keeps_the_later_moves_as_far_as_they_stay_legal() {
    let mut it =
        open("1. e4 e5 2. Nf3 Nc6 3. Be2 { Main. } a6 (3... Nf6) 4. O-O b5 5. Bd3 { Why? } d6 *");
    it.keys(":3\n:replace Bc4\n").is_at("3. Bc4").says("6 moves after it kept");
    it.has_moves(
        "1. e4 e5 2. Nf3 Nc6 3. Bc4 { Main. } 3... a6 (3... Nf6) 4. O-O b5 5. Bd3 { Why? } 5... d6",
    );
    it.keys(":replace d3\n").says("4 no longer legal left unplayed");
    it.has_moves(
        "1. e4 e5 2. Nf3 Nc6 3. d3 { Main. } 3... a6 { [%unplayed v1 4. O-O b5 5. Bd3 <Why?> d6] } (3... Nf6)",
    );
    it.keys("uu").hides("[+]").keys(":replace Ke3\n").says("not legal");
}

#[test]
fn glyph_keys_toggle_replace_and_step() {
    let mut it = open("1. e4 *");
    it.keys("1")
        .says("start position")
        .keys("l1")
        .has_moves("1. e4 $1")
        .keys("4")
        .has_moves("1. e4 $4");
    it.keys("4+").has_moves("1. e4 $14").keys("+++").has_moves("1. e4 $18");
    it.keys("=").has_moves("1. e4 $10").keys("--").has_moves("1. e4 $17").shows("e4 ∓");
    it.keys(":nag 146\n").has_moves("1. e4 $17 $146");
}

#[test]
fn the_picker_finds_a_nag_by_glyph_words_or_number() {
    let mut it = open("1. e4 *");
    it.keys("lablack zugzwang\n").has_moves("1. e4 $23").keys("a+/-\n").has_moves("1. e4 $23 $16");
    it.keys("a23\na$7\na!?\n").has_moves("1. e4 $5 $16 $7");
}

#[test]
fn comments_are_kept_or_dropped_and_their_commands_survive() {
    let mut it = open("1. e4 { [%clk 0:03:00] Old } e5 (1... c5) *");
    it.keys("cIntro\nlc").hides("%clk").keys(" one<Alt+Enter>two<Ctrl+J>three<Esc>");
    it.keys("c lost<Ctrl+C>lJCOr\n");
    it.has_moves(
        "{ Intro } 1. e4 { [%clk 0:03:00] Old one } { two } { three } 1... e5 ({ Or } 1... c5)",
    );
    it.keys("c{a}\n").says("parentheses").shows("(a)");
}

#[test]
fn the_tag_form_edits_adds_removes_completes_and_checks() {
    let mut it = open(THREE);
    it.keys("\ntjj\n<Ctrl+U>soon\n").says("YYYY.MM.DD").keys("<Ctrl+U>2024-03-07\n");
    it.keys("jj\n<Ctrl+U>ker").shows("Keres").keys("<Tab>\naanno<Tab>\nMe\n");
    it.keys("kkd<Esc>:tag Site \"Riga LAT\"\n:tag Black\n:tag Round x\n").says("3.1").keys(":w\n");
    let tags = "[Site \"Riga LAT\"]\n[Date \"2024.03.07\"]\n[Round \"?\"]\n[White \"Keres\"]\n\
                [Black \"?\"]\n[Result \"1-0\"]\n[Annotator \"Me\"]\n\n";
    assert!(it.saved().contains(tags), "{}", it.saved());
}

#[test]
fn the_start_of_a_game_changes_only_while_it_has_no_moves() {
    open(ANNOTATED).keys(":tag Variant Atomic\n").says("The moves depend on Variant").hides("[+]");
    let mut it = Home::new().open("a.pgn");
    it.keys(":tag White Me\n:tag Variant Horde\n:play e5\n:w\n");
    assert!(it.saved().contains("[White \"Me\"]") && it.saved().contains("[Variant \"Horde\"]"));
}

#[test]
fn arrows_and_marks_toggle() {
    let mut it = open("1. e4 *");
    it.keys("l:arrow g1f3\n:arrow d2 d4 red\n:mark e4 blue\n:arrow g1f3\n");
    it.has_moves("1. e4 { [%cal Rd2d4] [%csl Be4] }").keys(":arrow e9e4\n").says("e2e4");
}

#[test]
fn strip_removes_one_kind() {
    let mut it = open("1. e4 $1 { [%clk 0:01:00] [%eval 0.2] Good } (1. d4) *");
    it.keys("lJ:strip variations\n").is_at("start").keys(":strip clocks\n");
    it.has_moves("1. e4 $1 { [%eval 0.2] Good }").keys(":strip comments\n:strip nags\n");
    it.has_moves("1. e4 { [%eval 0.2] }").keys(":strip evals\n").has_moves("1. e4");
}

#[test]
fn edits_survive_switching_games_and_undo_returns_to_them() {
    let mut it = open(THREE);
    it.keys("\nl1]]ll2[[").is_at("1. e4!").keys("u").shows("3 of 3").is_at("1… e6");
    it.keys("u").shows("1 of 3").hides("[+]").keys("u").says("nothing to undo");
}

#[test]
fn esc_and_a_quick_next_key_are_both_taken() {
    open("1. e4 *")
        .keys("mc4 <Alt+1>cNote<Alt+h>")
        .has_moves("1. e4 (1. c4 $1 { Note })")
        .is_at("start");
}

#[test]
fn mend_reads_the_moves_after_an_illegal_one_again() {
    let mut it = open("1. e4 e5 { Mine. } 2. Nf6 Nc6 3. Bb5 { nice } a6 (3... d6) 4. Bh4 b5 *");
    it.keys(":mend Nf3\n").says("No moves were left").keys(":problems\n\n").says(":mend");
    it.keys(":mend Nf3\n").says("4. Bh4 is not legal").keys(":mend Ba4\n").hides("not legal");
    it.has_moves("1. e4 e5 { Mine. } 2. Nf3 Nc6 3. Bb5 { nice } 3... a6 (3... d6) 4. Ba4 b5");
}

#[test]
fn one_who_copies_a_score_sheet_is_told_how_to_mend_a_slip_and_that_the_game_is_over() {
    let mut it = Home::new().open("a.pgn");
    it.keys("mf3 e5 g3 <Backspace>g4 ").says("A variation").keys("<Esc>d");
    it.keys("lrg4\nmQh4 ").says("over: 0-1").has_moves("1. f3 e5 2. g4 Qh4#");
}

#[test]
fn new_takes_a_variant_or_the_number_of_a_chess960_position() {
    let mut it = open(THREE);
    for (number, pieces) in [(0, "bbqnnrkr"), (518, "rnbqkbnr"), (959, "rkrnnqbb")] {
        let fen = it.keys(&format!(":new chess960 {number}\n")).editor.game().start().fen();
        assert!(fen.starts_with(pieces) && fen.contains("KQkq"), "{fen}");
    }
    it.keys(":new king of the hill\n").shows("King of the Hill").keys(":new go\n").says("atomic");
}

#[test]
fn the_diagram_marks_of_chessbase_and_scid_are_one_mark() {
    let mut it = open("1. e4 { Diagram [#] Best by test. } e5 $201 2. Nf3 *");
    it.keys("g").shows("e4 ▦").shows("e5 ▦").shows("Best by test.").hides("[#]").hides("$201");
    it.keys("lD").says("Removed the diagram").keys("lDlD").says("just the diagrams that you mark");
    it.has_moves("1. e4 { Best by test. } 1... e5 2. Nf3 $201");
    it.keys("gD").has_moves("{ [#] } 1. e4 { Best by test. } 1... e5 2. Nf3 $201");
    it.keys("uuuu").has_moves("1. e4 { Diagram [#] Best by test. } 1... e5 $201 2. Nf3");
}

use std::collections::HashSet;

use super::session::{Home, open};
use super::{ANNOTATED, THREE};
use crate::editor::{Key, Launch};
use crate::game::NodeId;

#[test]
fn one_game_opens_on_the_game_and_several_on_the_list() {
    open(ANNOTATED).shows("Tal, Mikhail – Keres, Paul  1–0").is_at("start");
    open(THREE).shows("3 games").is_at("1 of 3").keys("j").shows("e6").keys("\n").is_at("start");
}

#[test]
fn without_a_file_the_tour_and_the_famous_games_open() {
    Home::new().launch(Launch::default()).shows("A tour of Sideline").shows("Morphy").hides("!  ");
}

#[test]
fn keys_step_through_moves_alternatives_and_forks() {
    let mut it = open(ANNOTATED);
    it.keys("l<Right>").is_at("1… e5").keys("h").is_at("1. e4").keys("L").is_at("2. Nf3");
    it.shows("Next: 2… Nc6 · d6 · Nf6")
        .keys("lJ")
        .is_at("2… d6")
        .keys("<Shift+Down>")
        .is_at("2… Nf6");
    it.keys("J").is_at("2… Nf6").keys("KG").is_at("4. Nxd4").keys("H").is_at("3. d4");
    it.keys("g").is_at("start").keys("<End>").is_at("3… a6");
    it.keys(":2\n").is_at("2. Nf3").keys(":1...\n").is_at("1… e5").keys(":9\n").says("no move 9");
}

#[test]
fn down_and_up_go_row_by_row_into_and_out_of_variations() {
    let mut it = open(ANNOTATED);
    for place in ["1. e4", "2. Nf3", "2… Nc6", "2… d6", "3… Nf6", "4. Nxd4", "2… Nf6", "3. Bb5"]
    {
        it.keys("j").is_at(place);
    }
    it.keys("kkk").is_at("3… Nf6").keys("kkkkkk").is_at("start");
}

#[test]
fn arrow_keys_alone_reach_every_move() {
    let mut it = Home::new().launch(Launch { game: Some(1), ..Launch::default() });
    it.resize(80, 24);
    let (mut seen, mut open) = (HashSet::from([NodeId::ROOT]), vec![NodeId::ROOT]);
    while let Some(node) = open.pop() {
        for arrow in ["Right", "Down"] {
            it.editor.tabs.current_mut().0.cursor.node = node;
            it.editor.take(crate::editor::Input::Key(Key::parse(arrow).unwrap()));
            open.extend(Some(it.editor.node()).filter(|next| seen.insert(*next)));
        }
    }
    assert_eq!(seen.len(), it.editor.game().nodes().count());
}

#[test]
fn the_current_move_is_always_in_view() {
    let shuffle = "Nf3 { out } Nf6 (Nh6 Ng1) Ng1 Ng8 ".repeat(40);
    let mut it = open(format!("{shuffle} e4 *"));
    it.resize(80, 24);
    for keys in ["G", "<PgUp>", "kkkkkkkkkkkkkkkkkkkkkkkkk", ":33\n", "g", "<PgDn><PgDn>j"] {
        it.keys(keys);
        let accent = it.editor.theme.accent;
        assert!(it.buffer.content.iter().any(|cell| cell.bg == accent), "{}", it.screen());
    }
}

#[test]
fn a_comment_longer_than_the_pane_can_be_read_to_its_end() {
    let mut it = open(format!("1. e4 {{ {} finale }} e5 *", "word ".repeat(250)));
    it.resize(80, 24).keys("l").hides("finale").keys("<PgDn>").shows("finale").is_at("1. e4");
}

#[test]
fn variations_fold_and_open_when_the_cursor_enters() {
    let mut it = open(ANNOTATED);
    it.keys(":2...\nJllz").is_at("2… d6").shows("2… d6 ▸ 5 moves").hides("exd4");
    it.keys("l").is_at("3. d4").shows("exd4").keys("gZ").hides("exd4").keys("Z").shows("Nc3");
}

#[test]
fn search_finds_comments_and_moves_in_reading_order() {
    let mut it = open(ANNOTATED);
    it.keys("/ATTACKS\n").is_at("2. Nf3").keys("/nf6\n").is_at("3… Nf6").says("1 of 2");
    it.keys("n").is_at("2… Nf6").keys("N").is_at("3… Nf6").keys("/zugzwang\n").says("No comment");
}

#[test]
fn the_board_flips_and_obeys_orientation() {
    open(ANNOTATED).shows("a     b     c").keys("f").shows("h     g     f");
    open("[Orientation \"black\"]\n\n1. e4 *").shows("h     g     f");
}

#[test]
fn commands_in_comments_are_shown_beside_the_board_and_not_as_text() {
    let mut it = open(
        "1. e4 { [%clk 1:02:03] [%cal Ge2e4] [%foo x] Fine. } d5 { [%clk 0:09:58] } 2. exd5 *",
    );
    it.keys("ll").shows("1:02:03").shows("9:58").shows("Fine.").hides("[%").keys("l").shows("♟ +1");
}

#[test]
fn wide_and_combining_characters_keep_the_pane_in_line() {
    let mut it = open(format!("1. e4 {{ {} e\u{301}nd }} *", "日本語".repeat(20)));
    it.resize(80, 24).shows("e\u{301}nd");
    assert_eq!(it.screen().matches('日').count(), 20);
}

#[test]
fn deep_nesting_stays_legible_in_a_narrow_pane() {
    let nest =
        "Nf3 (Nc3 Nc6 (Nf6 Nb1 (Na4 Ng8 (Nh5 Nc3 (Nb6 Nf6 (Nf4 Na4 (Nc4 Ng6 (Nh5 Na3 (Nb6 Nf6 (Nf4";
    let mut it = open(format!("{nest}{} *", ")".repeat(10)));
    it.resize(80, 24).keys("jjjjjjjjjjjj").is_at("5… Nf4").shows("10 ").shows("└ 5… Nf4");
}

#[test]
fn a_damaged_game_is_marked_and_problems_jumps_to_the_place() {
    let mut it = open(format!("{THREE}\n[White \"X\"]\n\n1. e4 e5 2. Ke3 keep me *\n"));
    it.shows("4 ! X").keys(":problems\n").shows("2. Ke3 is not legal").shows("game 4, line");
    it.keys("Ke3\n").is_at("1… e5").shows("keep me");
}

#[test]
fn a_game_that_cannot_be_played_is_shown_and_not_edited() {
    let mut it = open("[Variant \"Shogi\"]\n\n1. P7f *\n");
    it.shows("P7f")
        .keys("m")
        .says("cannot be played")
        .keys("c")
        .says("cannot be played")
        .hides("[+]");
}

#[test]
fn crazyhouse_shows_pockets_and_takes_drops() {
    let mut it = open("[Variant \"Crazyhouse\"]\n\n1. e4 d5 2. exd5 Qxd5 *\n");
    it.keys("G").shows("[♟]").keys("m@e4 ").has_moves("1. e4 d5 2. exd5 Qxd5 3. @e4");
}

#[test]
fn the_command_line_completes_and_recalls() {
    let mut it = open(ANNOTATED);
    it.keys(":stp").shows("remove one kind").keys("<Ctrl+U>stri<Tab>var<Tab>\n").hides("exd4");
    it.keys("u:<Up>\n").hides("exd4").keys(":nonsense\n").says("no command");
    it.keys(":tag\n").says(":tag NAME [VALUE]");
}

#[test]
fn a_file_reopens_where_it_was_left() {
    let mut it = open(format!("{THREE}\n{ANNOTATED}"));
    it.keys("G\n:2...\nJlq");
    assert!(it.editor.has_quit);
    it.home.open("a.pgn").shows("4 of 4").is_at("3. d4");
    it.home
        .with("b.pgn", ANNOTATED)
        .open("b.pgn")
        .keys("<Ctrl+O>")
        .shows("recent")
        .keys("\n")
        .is_at("3. d4");
}

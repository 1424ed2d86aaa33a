//! PCN, FEN and EPD in the editor, and setting up positions.

use super::session::{Home, open};
use super::{ANNOTATED, THREE};
use crate::editor::Launch;

const ENDGAME: &str = "8/8/4k3/8/8/4K3/4P3/8 w - - 0 1";

#[test]
fn a_game_goes_to_pcn_is_edited_there_and_keeps_its_custom_properties() {
    for name in ["b.toml", "b.json"] {
        let mut it = open(ANNOTATED);
        it.keys(&format!(":w @/{name}\n")).says("Saved");
        let text = it.home.read(name);
        let text = text.replacen("[meta]", "[meta]\nmine = 7", 1);
        let text = text.replacen("\"meta\": {", "\"meta\": { \"mine\": 7,", 1);
        it.home.with(name, text).open(name).keys("gl1:w\n").says("Saved");
        assert!(it.home.read(name).contains("mine") && it.home.read(name).contains("good"));
    }
}

#[test]
fn draw_offers_links_times_and_extra_results_are_seen_and_changed() {
    let mut it = open(ANNOTATED);
    it.keys(":w @/b.toml\nl:draw\n:time 1:05\n:link https://example.org/g video\n:tag Result 1/2-0\n:w\n");
    let saved = it.home.read("b.toml");
    for part in ["draw_offer = true", "elapsed_ms = 65000", "rel = \"video\"", "\"1/2-0\""] {
        assert!(saved.contains(part), "no {part} in {saved}");
    }
    let mut it = it.home.open("b.toml");
    it.keys("gl")
        .shows("e4 (=)")
        .shows("1:05 spent")
        .shows("½–0")
        .keys("t")
        .shows("https://example.org/g");
    it.keys("<PgDn>d<Esc>:draw\n:time\n:w\n");
    assert!(
        !["draw_offer", "elapsed", "example"].iter().any(|p| it.home.read("b.toml").contains(p))
    );
}

#[test]
fn a_save_that_would_drop_something_is_refused_and_names_export() {
    let mut it = open(THREE);
    it.keys(":w @/b.toml\n").says(":export").keys(":w @/b.fen\n").says(":export");
    assert!(!it.home.path("b.toml").exists() && !it.home.path("b.fen").exists());
    it.keys("\nl:export @/b.toml\n:export @/b.fen\n:export @/b.epd\n");
    assert!(it.home.read("b.toml").contains("Smyslov"));
    assert_eq!(
        it.home.read("b.fen"),
        "rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR b KQkq - 0 1\n"
    );
    assert!(
        it.home.read("b.epd").starts_with("rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR b KQkq -")
    );
}

#[test]
fn a_bad_document_is_refused_with_its_place() {
    let mut it = open(ANNOTATED);
    it.home.with("bad.toml", "[meta]\nevent = \n");
    it.keys(":e @/bad.toml\n").says("line 2").shows("a.pgn");
}

#[test]
fn fen_and_epd_files_are_lists_of_positions_that_save_back() {
    let home = Home::new().with("a.fen", format!("{ENDGAME}\n4k3/8/8/8/8/8/8/R3K3 w Q - 0 1\n"));
    home.open("a.fen")
        .shows("2 games")
        .shows("8/8/4k3")
        .keys("jd:new 7k/8/8/8/8/8/8/KQ6 b - - 0 9\n:w\n");
    assert_eq!(home.read("a.fen"), format!("{ENDGAME}\n7k/8/8/8/8/8/8/KQ6 b - - 0 9\n"));
    home.with("a.epd", "8/8/4k3/8/8/4K3/4P3/8 w - - bm Ke4; id \"one\"; acd 12;\n");
    home.open("a.epd").has_moves("1. Ke4").keys(":tag Event two\n:w\n");
    assert!(home.read("a.epd").contains("id \"two\";") && home.read("a.epd").contains("acd 12;"));
}

#[test]
fn the_fen_flag_starts_a_game() {
    let mut it = Home::new().launch(Launch { fen: Some(ENDGAME.into()), ..Launch::default() });
    it.keys("mKe4 <Esc>:w\n").says(":w NAME").keys(":w @/a.pgn\n");
    assert!(it.saved().contains(&format!("[FEN \"{ENDGAME}\"]\n[SetUp \"1\"]\n\n1. Ke4 *")));
}

#[test]
fn setup_places_pieces_and_says_at_once_what_is_not_legal() {
    let mut it = Home::new().open("a.pgn");
    it.keys(":setup\nc").shows("the board is empty").keys("K\n").says("a king is missing");
    it.keys("<Up><Up>k<Right>Q")
        .shows("not to move is in check")
        .keys("t+")
        .shows("is legal")
        .keys("\n:w\n");
    assert!(it.saved().contains("[FEN \"8/8/4kQ2/8/4K3/8/8/8 b - - 0 2\"]"), "{}", it.saved());
    assert_eq!(it.saved().matches("[Event").count(), 1);
}

#[test]
fn setup_sets_rights_and_drops_those_that_the_board_rules_out() {
    let mut it = Home::new().open("a.pgn");
    it.keys(":setup\nci Ke1 Ra1 Rh1 ke8 e5 pd5 30\n12")
        .shows("K Q - -")
        .keys("3")
        .says("not at home");
    it.keys("e").shows("En passant   d6").keys("iKd1\n").shows("- - - -").keys("\n:w\n");
    assert!(it.saved().contains("4k3/8/8/3pP3/8/8/8/R2K3R w - d6 0 30"), "{}", it.saved());
}

#[test]
fn setup_on_a_game_with_moves_makes_a_new_game() {
    let mut it = open(ANNOTATED);
    it.keys("l:setup\n \n").shows("2 of 2").keys("[").shows("Attacks e5").keys("u").hides("[+]");
}

use super::session::{Home, Session, open};
use super::{ANNOTATED, THREE};

fn with_config(config: &str, pgn: &str) -> Session {
    Home::new().with("config/config.toml", config).with("a.pgn", pgn).open("a.pgn")
}

#[test]
fn the_explorer_follows_the_cursor_plays_a_move_and_lists_its_games() {
    let mut it = open(THREE);
    it.keys("\no").shows("3 games in a.pgn").shows("e4         2").shows("2700   75%      1960");
    it.keys(".\n").is_at("1. d4").keys("\n\n").is_at("2. e4").shows("2 games in");
    it.keys("O").shows("1 of 3 games").keys("\n").shows("Botvinnik – Keres").is_at("2… d5");
}

#[test]
fn the_explorer_reads_a_reference_file_and_quotes_its_games() {
    let mut it = open("1. e4 e5 *");
    it.home.with("base.pgn", THREE);
    it.keys(":set reference @/base.pgn\nlo")
        .shows("2 games in base.pgn")
        .keys("O")
        .shows("Tal – Smyslov");
    it.keys("\n").has_moves("1. e4 e5 (1... c6 2. d3 { 1-0 Tal – Smyslov, 1959.09.18 })");
    it.keys(":set reference @/none.pgn\n").says("no such file").shows("in a.pgn");
}

#[test]
fn the_opening_is_named_by_position_and_fills_the_tags() {
    let mut it = open("1. d4 e6 2. e4 d5 3. e5 *");
    it.keys("G").shows("C02 French Defense: Advance").keys(":opening\n:w\n");
    assert!(it.saved().contains("[ECO \"C02\"]\n[Opening \"French Defense: Advance Variation\"]"));
}

#[test]
fn a_position_that_occurs_twice_is_marked_and_one_key_jumps() {
    let mut it = open("1. e4 (1. d4 e6 2. e4) e6 2. d4 *");
    it.keys("G").shows("d4 ↪").keys("T").is_at("2. e4").keys("T").is_at("2. d4");
}

#[test]
fn evaluations_give_a_graph_error_counts_and_jumps() {
    let mut it =
        open("1. e4 { [%eval 0.2] } f6 { [%eval 1.5] } 2. d4 { [%eval 1.5] } g5 { [%eval #1] } *");
    it.shows("White 100% accuracy")
        .shows("1 blunder, 1 mistake")
        .keys("}")
        .is_at("1… f6")
        .shows("▲");
    it.keys("}").is_at("2… g5").keys("{").is_at("1… f6").keys("v").hides("accuracy");
}

#[test]
fn merge_joins_the_marked_games_into_a_new_one() {
    let mut it = open(THREE);
    it.keys(" j :merge\n").says("Merged 2 games").has_moves("1. e4 c6 (1... e6 2. d4) 2. d3");
    it.keys("u").hides("[+]");
}

#[test]
fn training_hides_the_moves_brings_missed_lines_back_and_ends_with_a_score() {
    let mut it = open("1. e4 { Centre. } e5 (1... c5 2. c3) 2. Nf3 *");
    it.keys(":train\n")
        .hides("e4")
        .hides("Nf3")
        .keys("e4 ")
        .shows("Centre.")
        .is_at("1… e5")
        .hides("Nf3");
    it.keys("Bc4 ").shows("Bc4 is not the move").keys("?").shows("2. Nf3 was the move");
    it.keys("\ne4 ").is_at("1… c5").keys("c3 \ne4 Nf3 \n").says("Score: 5 of 6 moves").hides("[+]");
}

#[test]
fn training_goes_on_to_the_next_puzzle() {
    let puzzle = |fen, solution| format!("[FEN \"{fen} - - 0 1\"]\n\n{solution} *\n\n");
    let mut it = open(
        puzzle("6k1/5ppp/8/8/8/8/8/R3K3 w", "Ra8#") + &puzzle("r3k3/8/8/8/8/8/5PPP/6K1 b", "Ra1#"),
    );
    it.keys("\n:train\nRa8 \n")
        .shows("2 of 2")
        .shows("Find Black's move")
        .keys("Ra1 \n")
        .says("2 of 2 moves");
}

#[test]
fn a_missing_engine_gets_a_message_and_the_editor_goes_on() {
    let mut it = with_config("engine.path = \"/no/such/engine\"", ANNOTATED);
    it.keys("e")
        .wait_for("Stockfish")
        .keys("l ")
        .says("no move yet")
        .keys("e:review\n")
        .says("such/engine");
    it.is_at("1. e4").hides("[+]");
}

#[test]
#[ignore = "needs Stockfish"]
fn the_engine_shows_lines_plays_its_move_and_shows_the_threat() {
    let mut it = open("1. e4 e5 2. Bc4 Nc6 3. Qh5 Nf6 *");
    it.keys("eG")
        .wait_for("#1 › 4. Qxf7#")
        .keys(" ")
        .is_at("4. Qxf7#")
        .wait_for("The game is over");
    it.keys("hh").hides("› 4. Qxf7#").keys("x").wait_for("#1 › 4. Qxf7#").shows("Threat");
    it.keys("E").has_moves("1. e4 e5 2. Bc4 Nc6 3. Qh5 Nf6 (3... -- 4. Qxf7#) 4. Qxf7#");
}

#[test]
#[ignore = "needs Stockfish"]
fn a_review_annotates_the_game_in_one_undo() {
    let mut it =
        with_config("review.depth = 6", "1. e4 e5 2. Bc4 Nc6 3. Qh5 Nf6 { Mine. } 4. Qxf7# 1-0");
    it.keys(":review\n")
        .says("is reviewed")
        .shows("Nf6??")
        .shows("Mine.")
        .shows("1 blunder")
        .hides("[%");
    it.keys("u").hides("[+]");
}

#[test]
fn the_explorer_never_plays_a_move_of_another_position() {
    open(THREE).keys("\nol<Tab>jj:explorer-move\n").hides("[+]");
}

#[test]
fn a_players_games_with_black_merge_into_a_tree_to_train_as_black() {
    let game = |white, moves| format!("[White \"{white}\"]\n[Black \"Me\"]\n\n{moves} 1-0\n\n");
    let mut it = open(game("A", "1. e4 e6") + &game("B", "1. d4 e6"));
    it.keys(":merge\n").hides("1–0").keys(":train\n").shows("Find Black's move");
}

#[test]
#[ignore = "needs Stockfish"]
fn a_review_waits_for_a_comment_that_is_being_typed() {
    let mut it = with_config("review.depth = 2", "1. e4 e5 *");
    it.type_ahead(":review\nlcMine", |_| ());
    it.wait_for("Reviewing 100%").hides("[+]").keys("\n").shows("Mine").says("is reviewed");
}

#[test]
fn far_down_a_line_the_opening_is_still_that_of_its_own_start() {
    let shuffle = "Nf3 Nf6 Ng1 Ng8 ".repeat(30);
    let mut it = open(format!("1. e4 c6 (1... e6 {shuffle}) {shuffle} *"));
    it.keys("Gh")
        .shows("Caro-Kann")
        .keys(":1...\nJGh")
        .shows("French")
        .keys(":55\n")
        .shows("Caro-Kann");
}

#[test]
fn the_explorer_counts_only_games_under_the_same_rules() {
    let variant = |name| format!("[Variant \"{name}\"]\n\n1. e3 *\n\n");
    let mut it = open(["1. e4 *\n\n".into(), variant("Atomic"), variant("Antichess")].concat());
    it.keys("\no").shows("1 game in").hides("e3").keys("]").shows("1 game in").hides("e4");
}

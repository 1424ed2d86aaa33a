use super::{game, game_from, node_at};
use crate::analysis::openings::{is_ready, opening_at};
use crate::game::{Game, NodeId};

fn name_at_end(game: &Game) -> Option<String> {
    opening_at(game, game.line_end(NodeId::ROOT)).map(|opening| opening.to_string())
}

#[test]
fn the_name_follows_the_line() {
    let game = game("1. e4 e5 (1... c5) 2. Nf3 Nc6 3. Bb5 h5 4. a4 *");
    assert_eq!(opening_at(&game, NodeId::ROOT), None);
    assert_eq!(opening_at(&game, node_at(&game, "e4 c5")).unwrap().name, "Sicilian Defense");
    assert_eq!(name_at_end(&game).unwrap(), "C60 Ruy Lopez");
    assert!(is_ready());
}

#[test]
fn transpositions_and_set_up_positions_are_named() {
    assert_eq!(name_at_end(&game("1. Nf3 Nc6 2. e4 e5 3. Bb5 *")).unwrap(), "C60 Ruy Lopez");
    let french = "rnbqkbnr/pppp1ppp/4p3/8/4P3/8/PPPP1PPP/RNBQKBNR w KQkq - 0 2";
    assert_eq!(name_at_end(&game_from(french, "")).unwrap(), "C00 French Defense");
}

#[test]
fn a_very_long_game_keeps_its_name() {
    let game = game(&format!("e4 c5 {}", "Nh3 Nh6 Ng1 Ng8 ".repeat(12_500)));
    assert!(name_at_end(&game).unwrap().contains("Sicilian"));
}

#[test]
fn variants_diagrams_and_compositions_have_no_name() {
    assert_eq!(name_at_end(&game("[Variant \"Atomic\"]\n\n1. e4 c5 *")), None);
    assert_eq!(name_at_end(&game_from("8/8/8/8/8/8/8/4K3 w - - 0 1", "")), None);
    let queens = "7k/7p/8/8/8/QQQQQQ2/QQQQQQQQ/KQQQQQQQ b - - 0 1";
    assert_eq!(name_at_end(&game_from(queens, "")), None);
}

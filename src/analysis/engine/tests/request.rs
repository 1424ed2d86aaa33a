use super::{game, game_from, request_at_end};
use crate::analysis::engine::Request;
use crate::game::NodeId;

#[test]
fn the_history_is_sent() {
    assert_eq!(
        request_at_end(&game("e4 { quit } e5")).command(),
        "position fen rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQkq - 0 1 moves e2e4 e7e5"
    );
}

#[test]
fn the_history_begins_after_the_last_null_move() {
    assert_eq!(
        request_at_end(&game("e4 -- d4")).command(),
        "position fen rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR w KQkq - 1 2 moves d2d4"
    );
}

#[test]
fn a_very_long_game_makes_a_short_command() {
    let request = request_at_end(&game(&"Nf3 Nf6 Ng1 Ng8 ".repeat(5000)));
    assert!(request.command().contains(" KQkq - 100 5000 moves g1f3"));
    assert!(request.command().len() < 2000);
}

#[test]
fn castling_is_written_as_the_rules_need() {
    let moves = "[FEN \"4k3/8/8/8/8/8/8/4K2R w K - 0 1\"]\n\nO-O *";
    assert!(request_at_end(&game(moves)).command().ends_with("e1g1"));
    let chess960 = game(&format!("[Variant \"Chess960\"]\n{moves}"));
    assert!(request_at_end(&chess960).command().ends_with("e1h1"));
}

#[test]
fn positions_that_crash_engines_are_refused() {
    let refusal = |fen| Request::at(&game_from(fen, ""), NodeId::ROOT).unwrap_err();
    assert!(refusal("8/8/8/8/8/8/8/4K3 w - - 0 1").contains("a king is missing"));
    assert!(refusal("4k3/8/3N1N2/8/8/8/8/K3R3 b - - 0 1").contains("no game can reach"));

    let crowded = game_from("4k3/8/8/8/8/2p5/PPPPPPPP/NNN1K3 b - - 0 1", "cxb2");
    assert!(Request::at(&crowded, NodeId::ROOT).unwrap_err().contains("too much material"));
    assert!(!request_at_end(&crowded).command().contains("moves"));
}

#[test]
fn a_threat_is_the_other_sides_move() {
    let game = game("e4 f5 Qh5+ g6");
    let threat = |plies| Request::threat(&game, game.mainline_at(plies));
    assert!(threat(1).unwrap().command().ends_with(" w KQkq - 1 2"));
    assert!(threat(3).unwrap_err().contains("check"));
}

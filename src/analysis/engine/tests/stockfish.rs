use super::{first_moves, game, game_from, report_when, request_at_end};
use crate::analysis::engine::{Analyser, EngineConfig, Report, Request};
use crate::game::{Eval, Game};

fn stockfish(lines: usize) -> Analyser {
    Analyser::start(EngineConfig::default(), lines, || {})
}

fn analysed(analyser: &mut Analyser, game: &Game) -> Report {
    analyser.analyse(request_at_end(game));
    report_when(analyser, |report| report.depth >= 8)
}

#[test]
#[ignore = "needs Stockfish"]
fn it_follows_a_racing_cursor() {
    let game = game("f3 e5 g4 Qh4#");
    let mut analyser = stockfish(3);
    analysed(&mut analyser, &Game::default());
    for step in 0..500 {
        let request = Request::at(&game, game.mainline_at(step % 5)).unwrap();
        analyser.analyse(request.clone());
        std::thread::sleep(std::time::Duration::from_millis(step as u64 % 4));
        let report = analyser.report();
        assert!(report.lines.iter().all(|line| line.first_play().is_legal(request.position())));
        assert_eq!((report.game_over, report.failure), (step % 5 == 4, None));
    }
    let report = analysed(&mut analyser, &super::game("f3 e5 g4"));
    assert!(report.name.starts_with("Stockfish"));
    assert_eq!((report.lines.len(), report.lines[0].eval), (3, Eval::Mate(-1)));
}

#[test]
#[ignore = "needs Stockfish"]
fn it_sees_a_repetition() {
    let lost = game_from("7k/8/8/8/8/8/1Q6/K7 b - - 0 1", "Kg8 Qb1 Kh8 Qb2+ Kg8 Qb1 Kh8 Qb2+");
    let report = analysed(&mut stockfish(1), &lost);
    assert_eq!(first_moves(&report), ["Kg8"]);
    assert!(matches!(report.lines[0].eval, Eval::Centipawns(-5..=5)));
}

#[test]
#[ignore = "needs Stockfish"]
fn it_shows_the_threat() {
    let game = game("e4 e5 Qh5 Nc6 Bc4");
    let mut analyser = stockfish(1);
    analyser.analyse(Request::threat(&game, game.mainline_at(5)).unwrap());
    assert_eq!(first_moves(&report_when(&analyser, |report| report.depth >= 5)), ["Qxf7#"]);
}

#[test]
#[ignore = "needs Stockfish"]
fn it_plays_chess960_and_goes_on_after_refusing_a_variant() {
    let mut analyser = stockfish(1);
    let refusal = analysed(&mut analyser, &game("[Variant \"Atomic\"]\n\ne4 *")).failure;
    assert!(refusal.unwrap().contains("does not play Atomic"));
    let chess960 = game_from("2rkr3/2p1p3/8/8/8/8/8/RK6 w A - 0 1", "");
    assert_eq!(first_moves(&analysed(&mut analyser, &chess960)), ["O-O-O#"]);
}

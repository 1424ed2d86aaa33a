use shakmaty::variant::Variant;

use crate::analysis::engine::config::find_stockfish;
use crate::analysis::engine::lines::BestLines;
use crate::analysis::engine::protocol::{Message, OfferedOption};
use crate::game::{Play, Pos};

/// The lines after these `info` messages, with Black to move in the initial position.
fn lines_after(messages: &[&str]) -> Result<Vec<String>, String> {
    let mut position = Pos::new(Variant::Chess);
    Play::Null.apply(&mut position);
    let mut best = BestLines::new(&position, 2);
    for message in messages {
        match Message::parse(message) {
            Message::Info(info) => _ = best.update(&info)?,
            Message::BestMove(uci) => best.conclude(uci)?,
            other => panic!("{other:?}"),
        }
    }
    let words = best.lines.iter().map(|line| {
        line.moves.iter().fold(line.eval.to_string(), |text, (_, san)| format!("{text} {san}"))
    });
    Ok(words.collect())
}

#[test]
fn the_greeting_is_read_whatever_the_spacing() {
    assert_eq!(Message::parse(" id\tname  A \u{1b}[2JB"), Message::Name("A [2JB".into()));
    assert_eq!(Message::parse("id author uciok"), Message::Other);
    assert_eq!(Message::parse("unknown uciok"), Message::UciOk);
    assert_eq!(Message::parse("Stockfish 15.1 by its developers"), Message::Unknown);
    assert_eq!(
        Message::parse("option name Play Style type combo default a var a var b"),
        Message::Offer(OfferedOption {
            name: "Play Style".into(),
            choices: vec!["a".into(), "b".into()]
        })
    );
}

#[test]
fn scores_are_turned_to_whites_side() {
    let lines = lines_after(&[
        "info depth 9 seldepth 12 multipv 1 score mate 3 nodes 99999999999 pv e7e5 e2e4",
        "info multipv 2 pv d7d5 score cp -2147483648 wdl 1 2 3 depth 9",
    ]);
    assert_eq!(lines.unwrap(), ["#-3 e5 e4", "999.00 d5"]);
}

#[test]
fn bounds_and_messages_without_a_line_change_nothing() {
    let lines = lines_after(&[
        "info depth 5 score cp 10 pv e7e5",
        "info depth 6 score cp 90 lowerbound pv d7d5",
        "info depth 6 currmove a7a6 currmovenumber 2",
        "info depth 0 score mate 0",
        "info string score cp 5 pv h7h5",
        "info score cp many pv h7h5",
        "info multipv 2000000000 score cp 1 pv h7h5",
    ]);
    assert_eq!(lines.unwrap(), ["-0.10 e5"]);
}

#[test]
fn a_move_that_changes_rank_is_not_shown_twice() {
    let lines = lines_after(&[
        "info multipv 1 score cp 10 pv e7e5",
        "info multipv 2 score cp 5 pv d7d5",
        "info multipv 1 score cp 20 pv d7d5",
    ]);
    assert_eq!(lines.unwrap(), ["-0.20 d5", "-0.10 e5"]);
}

#[test]
fn an_illegal_move_cuts_a_line_and_an_illegal_first_move_is_an_error() {
    assert_eq!(lines_after(&["info score cp 0 pv e7e5 e2e5 d7d5"]).unwrap(), ["0.00 e5"]);
    assert!(lines_after(&["info score cp 0 pv e2e4"]).unwrap_err().contains("e2e4"));
}

#[test]
fn a_best_move_stands_in_for_a_line() {
    assert_eq!(
        lines_after(&["info score cp 7", "bestmove e7e5 ponder e2e4"]).unwrap(),
        ["-0.07 e5"]
    );
    for none in ["bestmove (none)", "bestmove 0000", "bestmove"] {
        assert!(lines_after(&["info depth 0 score mate 0", none]).is_err());
    }
}

#[test]
fn a_missing_engine_says_how_to_get_one() {
    assert!(find_stockfish([".".into()].into_iter()).unwrap_err().contains("apt install"));
}

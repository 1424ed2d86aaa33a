#[cfg(unix)]
mod mock_engines;
mod protocol;
mod request;
mod stockfish;

use std::thread::sleep;
use std::time::Duration;

use super::{Analyser, Report, Request};
use crate::analysis::tests::{game, game_from};
use crate::game::{Game, NodeId};

fn request_at_end(game: &Game) -> Request {
    Request::at(game, game.line_end(NodeId::ROOT)).unwrap()
}

/// Polls for up to a minute, so that a busy machine is no failure.
fn eventually<T>(mut poll: impl FnMut() -> Option<T>) -> T {
    let mut polls = (0..12_000).inspect(|_| sleep(Duration::from_millis(5)));
    polls.find_map(|_| poll()).expect("it never happened")
}

fn report_when(analyser: &Analyser, is_ripe: impl Fn(&Report) -> bool) -> Report {
    eventually(|| Some(analyser.report()).filter(|r| is_ripe(r) || r.failure.is_some()))
}

fn first_moves(report: &Report) -> Vec<String> {
    report.lines.iter().map(|line| line.moves[0].1.to_string()).collect()
}

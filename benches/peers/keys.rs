//! From a key to its finished frame, in a game of 100,000 moves.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::time::Duration;

use shakmaty::san::San;
use shakmaty::{Chess, Position, Role};

use crate::corpus::Corpus;
use crate::editor::{Editor, is_indexed};
use crate::peers::{Peer, Peers};
use crate::report::{Goal, Quantity, Row};
use crate::terminal::Output;

const SAMPLES: usize = 1000;
const BETWEEN_KEYS: Duration = Duration::from_millis(2);

/// Each changes the move that the bottom line names.
const MOVING: [&str; 12] = ["j", "l", "h", "j", "l", "h", "j", "l", "h", "k", "k", "k"];
const EDITING: [&str; 4] = ["1", "j", "2", "k"];

/// Plays a quiet move of a piece, so that the game never ends.
fn wander(pos: &mut Chess, choice: usize) -> String {
    let mut moves = pos.legal_moves();
    moves.retain(|m| {
        let mut after = pos.clone();
        after.play_unchecked(*m);
        m.role() != Role::Pawn && !m.is_capture() && !after.is_check()
    });
    let m = moves[choice % moves.len()];
    let san = San::from_move(pos, m);
    pos.play_unchecked(m);
    format!("{san} ")
}

/// Half of its moves are in variations.
fn game(moves: usize) -> String {
    let (mut text, mut pos) = ("[Event \"Long\"]\n\n".to_owned(), Chess::default());
    for ply in 0..moves / 2 {
        let (choice, mut side) = (ply * ply / 3 + ply, pos.clone());
        text += &wander(&mut pos, choice);
        if ply % 5 == 0 {
            let line: String = (1..=5).map(|step| wander(&mut side, choice + step)).collect();
            text += &format!("{{ A remark. }} ({line})\n");
        }
    }
    text + "*\n\n"
}

fn current_move(output: &Output) -> String {
    let line = output.screen().rows(0, 120).last().unwrap_or_default();
    line.split("  ").nth(1).unwrap_or_default().to_owned()
}

/// The median and the 99th percentile, from the middle of the game.
fn latency(
    file: &Path,
    middle: usize,
    keys: &[&str],
    while_indexing: bool,
) -> io::Result<[Duration; 2]> {
    let mut times = Vec::new();
    for _ in 0..50 {
        let mut editor = Editor::start(file, &["--game", "1"])?;
        editor.time_until(|_| true);
        // A large tree opens folded, and would be less work so.
        if editor.terminal.look(|output| output.shows("unfold all")) {
            editor.time_keys("Z", |output| !output.shows("unfold all"));
        }
        editor.time_keys(&format!(":{middle}\r"), |o| {
            current_move(o).starts_with(&format!("{middle}."))
        });
        for key in keys.iter().cycle().take(SAMPLES) {
            let (before, has_ended) = editor.terminal.look(|o| (current_move(o), is_indexed(o)));
            if while_indexing && has_ended {
                break;
            }
            std::thread::sleep(BETWEEN_KEYS);
            times.push(editor.time_keys(key, |output| current_move(output) != before));
        }
        if times.len() >= SAMPLES {
            break;
        }
    }
    times.sort();
    let at = |percent: usize| times.get(times.len() * percent / 100).copied();
    at(50).zip(at(99)).map(Into::into).ok_or(io::Error::other("indexing ended before any key"))
}

pub fn rows(corpus: &Corpus, _: &Peers) -> io::Result<Vec<Row>> {
    if corpus.is_huge() {
        return Ok(Vec::new());
    }
    let [small, long, both] =
        ["small.pgn", "long.pgn", "both.pgn"].map(|name| corpus.folder.path().join(name));
    fs::write(&small, game(200))?;
    fs::write(&long, game(100_000))?;
    fs::copy(&long, &both)?;
    let mut file = File::options().append(true).open(&both)?;
    io::copy(&mut File::open(&corpus.path)?, &mut file)?;
    file.sync_all()?;

    let cases: [([&'static str; 2], &Path, &[&str]); 3] = [
        (["key to frame, median", "key to frame, 99th percentile"], &long, &MOVING),
        (
            ["the same while indexing, median", "the same while indexing, 99th percentile"],
            &both,
            &MOVING,
        ),
        (["edit to frame, median", "edit to frame, 99th percentile"], &long, &EDITING),
    ];
    let mut rows = Vec::new();
    for ([median, slow], file, keys) in cases {
        let peer = Peer { name: "200 moves", time: Some(latency(&small, 25, keys, false)?[0]) };
        let ours = latency(file, 12_500, keys, file == both);
        let Ok(ours) = ours.inspect_err(|why| println!("- {median}: skipped, {why}")) else {
            continue;
        };
        let limit = Goal::AtMost(Quantity::Time(Duration::from_millis(5)));
        rows.push(Row::beside(median, ours[0], peer, Goal::Within(3.0)));
        rows.push(Row::alone(slow, Quantity::Time(ours[1]), limit));
    }
    Ok(rows)
}

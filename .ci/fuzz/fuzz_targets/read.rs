//! Any bytes are read without a panic or a hang, and exporting an export changes nothing.

#![no_main]

use std::io::Cursor;

use sideline::Game;

fn exported(bytes: &[u8]) -> String {
    let games = sideline::read(Cursor::new(bytes.to_vec())).into_iter().flatten().flatten();
    // A broken line of FEN or EPD is kept as it is, and so is no PGN.
    let is_pgn = |game: &Game| game.is_playable() || game.tags().count() > 7;
    games.filter(is_pgn).map(|game| game.to_pgn()).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let once = exported(bytes);
    assert_eq!(exported(once.as_bytes()), once);
});

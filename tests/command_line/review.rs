use super::*;

const BLUNDER: &str = "1. e4 e5 2. Qh5 Nc6 3. Bc4 { Mine } Nf6 4. Qxf7# 1-0\n";

#[test]
fn a_missing_engine_is_named_and_nothing_is_written() {
    let folder = Folder::new();
    folder.run("review games.pgn --engine ./no-engine -o a.pgn").says(2, "no-engine");
    assert_eq!(folder.names(), ["games.pgn"]);
}

#[test]
fn depth_and_movetime_exclude_each_other() {
    Folder::new().run("review games.pgn --depth 5 --movetime 10").says(2, "--movetime");
}

#[test]
#[ignore = "needs Stockfish"]
fn a_blunder_is_marked_and_comments_stay() {
    let moves = moves_of(&Folder::new().run_with(&["review", "-", "--depth", "6"], BLUNDER).fine());
    for part in ["Nf6 $4", "[%eval ", "Mine", "(3... "] {
        assert!(moves.contains(part), "{part} in {moves}");
    }
}

#[test]
#[ignore = "needs Stockfish"]
fn a_file_is_reviewed_onto_itself() {
    let folder = Folder::new();
    folder.run("review games.pgn --movetime 10 -o games.pgn").fine();
    let text = folder.text("games.pgn");
    assert!(values_of("White", &text) == "Tal Euwe" && text.contains("[%eval "), "{text}");
}

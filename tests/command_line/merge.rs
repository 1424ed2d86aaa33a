use super::*;

const LINES: &str = "1. d4 d5 *\n\n1. e4 e5 2. Nf3 *\n\n1. e4 c5 *\n\n1. e4 c5 2. c3 *\n";

#[test]
fn the_most_played_move_comes_first() {
    let out = Folder::new().run_with(&["merge", "-"], LINES).fine();
    assert_eq!(moves_of(&out), "1. e4 (1. d4 d5) 1... c5 (1... e5 2. Nf3) 2. c3 *");
}

#[test]
fn plies_cuts_every_line() {
    let out = Folder::new().run_with(&["merge", "-", "--plies", "1"], LINES).fine();
    assert_eq!(moves_of(&out), "1. e4 (1. d4) *");
}

#[test]
fn several_files_become_one_game_with_their_comments() {
    let folder = Folder::new().with("a.pgn", LINES);
    folder.run("merge games.pgn a.pgn -o tree.json").fine();
    assert!(folder.run("convert tree.json").fine().contains("{ Sharp }"));
}

#[test]
fn errors_give_status_1_and_still_a_tree() {
    let out = Folder::new().run_with(&["merge", "-"], ILLEGAL).says(1, "2. Nf6");
    assert!(moves_of(&out).starts_with("1. e4 e5"));
}

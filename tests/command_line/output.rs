//! `-o`, which every command that writes games shares.

use super::*;

#[test]
fn the_extension_picks_the_format() {
    let folder = Folder::new();
    for format in ["pgn", "toml", "json", "fen", "epd"] {
        assert_eq!(folder.run(&format!("convert games.pgn --game 1 -o a.{format}")).fine(), "");
        let printed = folder.run(&format!("convert games.pgn --game 1 --to {format}")).fine();
        assert_eq!(folder.text(&format!("a.{format}")), printed);
    }
}

#[test]
fn to_overrides_the_extension() {
    let folder = Folder::new();
    folder.run("convert games.pgn --game 1 --to pgn -o a.fen").fine();
    assert_eq!(folder.text("a.fen"), TAL_EXPORTED);
}

#[test]
fn a_folder_gets_a_file_for_each_game() {
    let folder = Folder::new();
    folder.run("convert games.pgn -o split/").fine();
    assert_eq!(folder.text("split/game-0001.pgn"), TAL_EXPORTED);
    folder.run("convert games.pgn --to toml -o split").fine();
    assert!(folder.text("split/game-0002.toml").contains("Euwe"));
}

#[test]
fn the_output_may_be_the_input() {
    let folder = Folder::new().with("games.pgn", many_games());
    let printed = folder.run("convert games.pgn").fine();
    folder.run("convert games.pgn -o games.pgn").fine();
    assert!(folder.text("games.pgn") == printed);
    assert_eq!(folder.names(), ["games.pgn"]);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_input_whole() {
    let folder = Folder::new().with("games.pgn", many_games());
    let script = r#"trap '' XFSZ; ulimit -f 64; exec "$0" convert games.pgn -o games.pgn"#;
    let output = folder.command("sh").args(["-c", script, PROGRAM]).output().unwrap();
    Run::from(output).says(2, "games.pgn: file too large");
    assert!(folder.text("games.pgn") == many_games());
    assert_eq!(folder.names(), ["games.pgn"]);
}

#[test]
fn the_input_is_not_replaced_by_a_file_that_lacks_its_games() {
    let folder = Folder::new();
    folder.run("convert games.pgn --to fen --at 2 -o games.pgn").says(2, "would lose 1 game");
    folder.run("find fischer games.pgn -o games.pgn").says(1, "was not written");
    assert_eq!(folder.text("games.pgn"), [TAL, EUWE].concat());
}

#[test]
fn an_input_that_could_not_be_read_to_its_end_is_not_replaced() {
    let packed = zstd::encode_all(many_games().as_bytes(), 1).unwrap();
    let damaged = &packed[..packed.len() / 2];
    let folder = Folder::new().with("a.pgn", damaged).with("a.toml", "= broken");
    folder.run("convert a.pgn -o a.pgn").says(2, "not written");
    folder.run("convert a.toml games.pgn --to pgn -o a.toml").says(2, "not written");
    assert!(fs::read(folder.path("a.pgn")).unwrap() == damaged);
}

#[test]
fn a_missing_input_leaves_the_output_as_it_was() {
    let folder = Folder::new().with("old.pgn", EUWE);
    folder.run("convert games.pgn missing.pgn -o old.pgn").says(2, "missing.pgn: ");
    assert_eq!(folder.text("old.pgn"), EUWE);
}

#[test]
fn an_output_that_cannot_be_written_is_named() {
    let folder = Folder::new();
    folder.run("convert games.pgn -o nowhere/a.pgn").says(2, "a.pgn: its folder does not exist");
    folder.run("convert games.pgn -o a.pgn.gz").says(2, "compressed files are read, not written");
    assert_eq!(folder.names(), ["games.pgn"]);
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new().with("a.pgn", TAL);
    fs::set_permissions(folder.path("a.pgn"), fs::Permissions::from_mode(0o600)).unwrap();
    symlink("a.pgn", folder.path("link.pgn")).unwrap();
    folder.run("convert link.pgn -o link.pgn").fine();
    assert_eq!(folder.text("a.pgn"), TAL_EXPORTED);
    assert_eq!(folder.path("a.pgn").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

//! What all commands share: help, exit statuses and pipes.

use std::process::Stdio;

use super::*;

const COMMANDS: [&str; 6] = ["convert", "check", "show", "find", "merge", "review"];

#[test]
fn version_is_the_crates() {
    let expected = format!("sideline {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(Folder::new().run("--version").fine(), expected);
}

#[test]
fn help_names_every_command_and_each_has_examples() {
    let help = Folder::new().run("--help").fine();
    assert!(help.contains("Examples:") && help.contains("Exit status"));
    for command in COMMANDS {
        assert!(help.contains(&format!("\n  {command} ")), "{command}");
        let own = Folder::new().run(&format!("{command} --help")).fine();
        assert!(own.contains(&format!("\n  sideline {command} ")), "{own}");
        assert!(own.contains("--input-encoding"), "{own}");
    }
}

#[test]
fn the_manual_page_covers_every_command_and_the_queries() {
    let page = Folder::new().run("man").fine();
    assert!(page.contains(".TH sideline 1") && page.contains("material:KRPvKR"), "{page}");
    for command in COMMANDS {
        assert!(page.contains(&format!("SIDELINE {}", command.to_uppercase())), "{command}");
    }
}

#[test]
fn completions_exist_for_the_common_shells() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(Folder::new().run(&format!("completions {shell}")).fine().contains("unique"));
    }
    Folder::new().run("completions dos").says(2, "bash");
}

#[test]
fn wrong_usage_is_status_2() {
    for line in ["--nonsense", "convert", "find tal", "check games.pgn --input-encoding runes"] {
        assert_eq!(Folder::new().run(line).says(2, "error"), "");
    }
}

#[test]
fn a_file_that_cannot_be_opened_is_status_2() {
    let folder = Folder::new().with("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    for command in ["convert", "check", "show", "find tal", "merge"] {
        folder.run(&format!("{command} missing.pgn")).says(2, "sideline: missing.pgn: ");
        folder.run(&format!("{command} a.png")).says(2, "no chess text");
        folder.run(&format!("{command} .")).says(2, "sideline: .: ");
    }
}

#[test]
fn check_prints_problems_then_a_count() {
    let folder = Folder::new().with("a.pgn", ILLEGAL);
    assert_eq!(folder.run("check games.pgn").fine(), "2 games, 0 errors, 0 warnings\n");
    let out = folder.run("check a.pgn").says(1, "");
    assert!(
        out.starts_with("a.pgn:3:13: error: game 1: ") && out.ends_with("1 error, 0 warnings\n")
    );
}

#[test]
fn what_convert_writes_passes_a_strict_check() {
    let folder = Folder::new();
    folder.run("check --strict games.pgn").says(1, "");
    folder.run("convert games.pgn -o games.pgn").fine();
    folder.run("check --strict games.pgn").fine();
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let folder = Folder::new().with("a.pgn", many_games());
    #[rustfmt::skip]
    let lines = [
        "convert a.pgn", "convert a.pgn --sort", "find moves:e4 a.pgn", "find 1 a.pgn --count",
        "check a.pgn", "merge a.pgn", "show a.pgn", "man", "completions bash",
    ];
    for line in lines {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(PROGRAM);
        let output = command.args(line.split(' ')).stdin(Stdio::null()).stdout(writer).output();
        Run::from(output.unwrap()).fine();
    }
}

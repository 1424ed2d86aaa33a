use super::*;

const AFTER_E4: &str = "rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR b KQkq - 0 1\n";
const AFTER_C5: &str = "rnbqkbnr/pp1ppppp/8/2p5/4P3/8/PPPP1PPP/RNBQKBNR w KQkq - 0 2\n";
const AFTER_NF3: &str = "rnbqkbnr/pp1ppppp/8/2p5/4P3/5N2/PPPP1PPP/RNBQKB1R b KQkq - 1 2\n";

#[test]
fn it_prints_export_format() {
    assert_eq!(Folder::new().with("a.pgn", TAL).run("convert a.pgn").fine(), TAL_EXPORTED);
}

#[test]
fn a_dash_is_standard_input() {
    let out = Folder::new().run_with(&["convert", "games.pgn", "-"], TAL).fine();
    assert_eq!(values_of("White", &out), "Tal Euwe Tal");
}

#[test]
fn a_large_file_keeps_its_order() {
    let out = Folder::new().with("a.pgn", many_games()).run("convert a.pgn").fine();
    assert!(values_of("Event", &out).split(' ').eq((1..=6000).map(|n| n.to_string())));
}

#[test]
fn a_compressed_file_is_read() {
    let folder = Folder::new().with("a.pgn.zst", zstd::encode_all(TAL.as_bytes(), 1).unwrap());
    assert_eq!(folder.run("convert a.pgn.zst").fine(), TAL_EXPORTED);
}

#[test]
fn game_counts_from_one_through_all_files() {
    let folder = Folder::new().with("a.pgn", many_games());
    assert_eq!(folder.run("convert games.pgn --game 1").fine(), TAL_EXPORTED);
    assert_eq!(
        values_of("Event", &folder.run("convert games.pgn a.pgn --game 5002").fine()),
        "5000"
    );
}

#[test]
fn a_game_that_is_not_there_is_wrong_usage() {
    let folder = Folder::new();
    folder.run("convert games.pgn --game 3 -o a.pgn").says(2, "no game 3: the input has 2 games");
    folder.run("convert games.pgn --game 0").says(2, "--game");
    assert_eq!(folder.names(), ["games.pgn"]);
}

#[test]
fn pcn_comes_back_as_the_same_game_and_is_known_by_its_content() {
    let folder = Folder::new();
    for format in ["toml", "json"] {
        let document = folder.run(&format!("convert games.pgn --game 1 --to {format}")).fine();
        assert_eq!(document.starts_with('{'), format == "json");
        assert_eq!(folder.run_with(&["convert", "-"], document).fine(), TAL_EXPORTED);
    }
}

#[test]
fn several_games_are_no_pcn_document() {
    assert_eq!(Folder::new().run("convert games.pgn --to json").says(2, "-o FOLDER/"), "");
}

#[test]
fn fen_and_epd_give_the_last_position_of_each_game() {
    let fens = Folder::new().run("convert games.pgn --to fen").fine();
    assert!(fens.starts_with(AFTER_NF3) && fens.lines().count() == 2, "{fens}");
    let epd = Folder::new().run("convert games.pgn --to epd").fine();
    assert!(epd.starts_with(AFTER_NF3.trim_end_matches(" 1 2\n")), "{epd}");
}

#[test]
fn at_chooses_whites_move_blacks_or_the_end() {
    for (at, fen) in [("1", AFTER_E4), ("1...", AFTER_C5), ("end", AFTER_NF3)] {
        let line = format!("convert games.pgn --game 1 --to fen --at {at}");
        assert_eq!(Folder::new().run(&line).fine(), fen);
    }
}

#[test]
fn a_game_that_ends_before_at_is_left_out_with_a_message() {
    let run = Folder::new().run("convert games.pgn --to fen --at 2");
    assert_eq!(run.says(1, "game 2 was left out"), AFTER_NF3);
}

#[test]
fn options_that_do_not_fit_the_format_are_wrong_usage() {
    for (options, why) in [
        ("--at 1", "--to fen"),
        ("--to fen --at soon", "12..."),
        ("--to toml --reduced", "--reduced"),
        ("--to json --encoding latin1", "UTF-8"),
        ("--to doc", "pgn"),
    ] {
        Folder::new().run(&format!("convert games.pgn {options}")).says(2, why);
    }
}

#[test]
fn a_position_becomes_a_game_with_a_fen_tag() {
    let out = Folder::new().run_with(&["convert", "-"], AFTER_E4).fine();
    assert_eq!(values_of("FEN", &out), AFTER_E4.trim_end());
}

#[test]
fn reduced_keeps_the_roster_and_the_main_line() {
    let out = Folder::new().run("convert games.pgn --game 1 --reduced").fine();
    assert_eq!((values_of("ECO", &out), moves_of(&out)), ("".into(), "1. e4 c5 2. Nf3 1-0".into()));
}

#[test]
fn latin_1_is_written_or_refused_by_game_and_character() {
    let folder = Folder::new().with("a.pgn", "{ é } *").with("b.pgn", "1. e4 *\n\n1. e4 { Ł } *");
    folder.run("convert a.pgn --encoding latin1 -o out.pgn").fine();
    assert!(fs::read(folder.path("out.pgn")).unwrap().ends_with(b"{ \xe9 } *\n\n"));
    folder.run("convert b.pgn --encoding latin1 -o no.pgn").says(2, "game 2: Latin-1 has no Ł");
    assert!(!folder.path("no.pgn").exists());
}

#[test]
fn input_encoding_overrides_the_guess() {
    let folder = Folder::new().with("a.pgn", b"[White \"\xd2\xe0\xeb\xfc\"] *");
    let out = folder.run("convert a.pgn --input-encoding windows-1251").fine();
    assert_eq!(values_of("White", &out), "Таль");
}

#[test]
fn an_error_is_one_line_and_harms_no_other_game() {
    let run = Folder::new().with("a.pgn", [EUWE, ILLEGAL, TAL].concat()).run("convert a.pgn");
    let out = run.says(1, "a.pgn:6:13: error: game 2: 2. Nf6 is not legal here");
    assert!(out.contains("Nf6") && out.ends_with(TAL_EXPORTED));
}

#[test]
fn warnings_are_only_counted() {
    Folder::new().run_with(&["convert", "-"], "1. e2-e4 *").says(0, "1 warning;");
}

use super::*;

fn find(query: &str) -> Run {
    Folder::new().run_with(&["find", query, "games.pgn"], "")
}

#[test]
fn it_prints_the_games_in_export_format() {
    assert_eq!(find("white:tal result:1-0").fine(), TAL_EXPORTED);
}

#[test]
fn it_looks_at_moves_and_comments() {
    for query in ["moves:\"1. Nf3 c5 2. e4\"", "text:sharp", "moves:\"e4 e5\" in:variations"] {
        assert_eq!(find(query).fine(), TAL_EXPORTED);
    }
}

#[test]
fn a_query_may_begin_with_a_minus() {
    for query in ["-euwe", "-has:errors -euwe", "-white:euwe"] {
        assert_eq!(find(query).fine(), TAL_EXPORTED, "{query}");
    }
}

#[test]
fn finding_nothing_is_status_1() {
    assert_eq!(find("fischer").says(1, ""), "");
    assert_eq!(Folder::new().run("find fischer games.pgn --count").says(1, ""), "0\n");
}

#[test]
fn a_bad_query_names_its_term() {
    find("tal elo:high").says(2, "elo:high: expected a rating");
}

#[test]
fn count_covers_all_files_and_standard_input() {
    let run = Folder::new().run_with(&["find", "--count", "tal", "games.pgn", "-"], TAL);
    assert_eq!(run.fine(), "2\n");
}

#[test]
fn count_and_output_go_together() {
    let folder = Folder::new();
    assert_eq!(folder.run("find tal games.pgn --count -o a.pgn").fine(), "1\n");
    assert_eq!(folder.text("a.pgn"), TAL_EXPORTED);
}

#[test]
fn it_finds_the_games_with_errors() {
    let run = Folder::new().with("a.pgn", [TAL, ILLEGAL].concat()).run("find has:errors a.pgn");
    assert_eq!(values_of("White", &run.says(1, "error: game 2")), "Nobody");
}

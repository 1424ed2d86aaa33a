use serde_json::{Value, json};

use super::*;

const FRENCH: &str = "1. e4 e6 2. d4 d5 3. Nc3 (3. h4 c5) dxe4 (3... f5? 4. exf5 e5) 4. Nxe4 Nd7 *\n\n\
    1. e4 e6 2. d3 d5 *\n\n1. e4 e6 2. Nc3 d5 *\n";

fn games(rows: &[(usize, &str, &str)]) -> String {
    let game = |(count, white, moves): &(usize, &str, &str)| {
        format!("[White \"{white}\"]\n[Black \"Me\"]\n\n{moves} 1-0\n\n").repeat(*count)
    };
    rows.iter().map(game).collect()
}

fn folder() -> Folder {
    let reference = games(&[
        (6, "A", "1. e4 e6 2. d4 d5 3. Nd2 c5"),
        (2, "B", "1. d4 e6 2. e4 d5 3. e5"),
        (4, "A", "1. e4 e6 2. d4 d5 3. Nc3 Bb4"),
        (2, "A", "1. e4 e6 2. Nc3 d5 3. d4"),
        (6, "A", "1. e4 c5"),
    ]);
    Folder::new().with("french.pgn", FRENCH).with("ref.pgn", reference)
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn gaps(more: &[&str]) -> Run {
    let arguments = ["gaps", "french.pgn", "--side", "black", "--reference", "ref.pgn"];
    folder().run_with(&[&arguments, more].concat(), "")
}

fn columns(list: &str, names: &[&str]) -> Value {
    let row = |entry: &Value| names.iter().map(|name| entry[*name].clone()).collect::<Value>();
    parsed(list).as_array().unwrap().iter().map(row).collect()
}

#[test]
fn gaps_come_by_their_chance_given_my_own_moves_and_a_transposition_is_none() {
    let out = gaps(&["--json"]).fine();
    let line = "1. e4 e6 2. d4 d5";
    let expected = json!([[line, "Nd2", 6], [line, "e5", 2], ["", "d4", 2]]);
    assert_eq!(columns(&out, &["line", "move", "games"]), expected);
    // 1. e4 in 18 of 20, 2. d4 in 10 of 12, and 3. Nd2 in 6 of 12.
    assert!((parsed(&out)[0]["chance"].as_f64().unwrap() - 0.9 * (10.0 / 12.0) * 0.5).abs() < 1e-9);
    assert_eq!(parsed(&out)[0]["transposes_after"], json!(["dxe4", "Nxe4"]));
}

#[test]
fn gaps_start_after_moves_and_follow_a_query() {
    let out = gaps(&["--moves", "1. d4 e6 2. e4 d5", "--query", "white:b", "--json"]).fine();
    assert_eq!(
        columns(&out, &["line", "move", "chance"]),
        json!([["1. d4 e6 2. e4 d5", "e5", 1.0]])
    );
    gaps(&["--moves", "1. a3"]).says(2, "does not reach");
    gaps(&["--moves", "1. e5"]).says(2, "--moves:");
    gaps(&["--query", "nobody"]).says(1, "no game of ref.pgn");
    folder().run("gaps no.pgn --side black --reference ref.pgn").says(2, "no.pgn");
}

#[test]
fn gaps_give_the_share_that_is_covered_and_the_lines_that_nobody_plays() {
    // The sentences are wrapped.
    let out = Vec::from_iter(gaps(&[]).fine().split_whitespace()).join(" ");
    assert!(
        out.contains("20 games in ref.pgn") && out.contains("covered to move 5 is 0%"),
        "{out}"
    );
    assert!(out.contains("for 2.2 moves") && out.matches("transposes").count() == 2, "{out}");
    let (_, unplayed) = out.split_once("nobody plays").unwrap();
    assert!(unplayed.contains("3. h4") && unplayed.contains("2. d3"), "{out}");
}

#[test]
fn compare_says_who_left_the_book_and_where() {
    let mine = games(&[
        (1, "A", "1. d4 e6 2. e4 d5 3. Nd2"),
        (2, "A", "1. e4 e6 2. d4 d5 3. Nc3 f5 4. exf5"),
        (1, "A", "1. e4 e6 2. d3 d5 3. Nd2"),
        (1, "A", "1. e4 e6"),
    ]) + "[White \"Me\"]\n[Black \"Meyer\"]\n\n1. e4 c5 *\n";
    let folder = folder().with("mine.pgn", mine);
    let line = "compare mine.pgn --repertoire french.pgn --side black";
    let out = folder.run(&format!("{line} --player me --json")).fine();
    let expected = json!([
        [1, 5, "opponent", "Nd2", ["Nc3", "h4"]],
        [2, 6, "player", "f5", ["dxe4"]],
        [3, 6, "player", "f5", ["dxe4"]],
        [4, 5, "end", "Nd2", []],
        [5, 3, "end", null, ["d4", "d3", "Nc3"]],
    ]);
    assert_eq!(columns(&out, &["game", "ply", "by", "played", "expected"]), expected);
    let text = folder.run(line).fine();
    let slip = text.lines().skip_while(|line| !line.starts_with("You left")).nth(1).unwrap();
    assert!(
        slip.starts_with("  3... f5, book: dxe4  after 1. e4") && slip.contains(" 2 "),
        "{text}"
    );
    let none = folder.run(&format!("{line} --player zed --json")).says(1, "is by zed");
    assert_eq!(parsed(&none), json!([]));
}

#[test]
fn chapters_that_disagree_are_named() {
    let folder = folder().with("more.pgn", "1. e4 c5 *");
    let run = folder.run("gaps french.pgn more.pgn --side black --reference ref.pgn");
    run.says(0, "disagree: 1... e6 (game 1) or 1... c5 (game 1)");
}

#[cfg(unix)]
#[test]
fn due_counts_by_the_log_and_by_the_local_day() {
    let folder = folder();
    let due = |side: &str, zone: &str| {
        let mut command = folder.command(PROGRAM);
        command.args(["due", "french.pgn", "--side", side, "--json"]).env("TZ", zone);
        parsed(&Run::from(command.output().unwrap()).fine())
    };
    assert_eq!(due("black", "UTC"), json!({ "new": 7, "due": 0, "known": 0 }));
    // It is always a day later in the one zone than in the other.
    let (behind, ahead) = ("AAA+12", "BBB-12");
    let today = folder.command("date").arg("+%F").env("TZ", behind).output().unwrap().stdout;
    let record = |event| {
        let day = String::from_utf8_lossy(today.trim_ascii());
        json!({ "version": 1, "day": day, "event": event, "position": "463b96181691fc9c", "move": "e2e4" })
    };
    fs::create_dir(folder.path("sideline")).unwrap();
    let log = format!("{}\n{}\n{{\"vers", record("missed"), record("right"));
    fs::write(folder.path("sideline/practice.jsonl"), log).unwrap();
    assert_eq!([&due("white", behind)["known"], &due("white", ahead)["due"]], [1, 1]);
}

#[test]
fn due_without_a_file_counts_the_named_repertoires() {
    let folder = folder().with("white.pgn", "1. c4 e5 2. g3 *");
    folder.run("due").says(2, ":repertoire");
    fs::create_dir_all(folder.path("sideline")).unwrap();
    let [white, black] = ["white.pgn", "french.pgn"].map(|name| [folder.path(name)]);
    let named = json!({ "version": 1, "white": white, "black": black });
    fs::write(folder.path("sideline/repertoires.json"), named.to_string()).unwrap();
    assert_eq!(folder.run("due").fine(), "new 9\ndue 0\nknown 0\n");
    assert_eq!(folder.run("due --side white").fine(), "new 2\ndue 0\nknown 0\n");
}

const MISTAKES: &str = "[White \"Me\"]\n[Black \"Ann\"]\n\n\
    1. f3?! (1. e4) e5? (1... d5) 2. g4?? (2. h3? Qh4+) (2. e4 {Safe.} Nf6) Qh4# 0-1\n";

#[test]
fn puzzles_have_the_position_the_better_line_and_the_source() {
    let folder = Folder::new().with("a.pgn", MISTAKES);
    folder.run("puzzles a.pgn --player me --engine /no/engine -o p.pgn").fine();
    let out = folder.text("p.pgn");
    assert_eq!(
        values_of("FEN", &out),
        "rnbqkbnr/pppp1ppp/8/4p3/8/5P2/PPPPP1PP/RNBQKBNR w KQkq - 0 2"
    );
    assert_eq!(values_of("Black", &out), "Ann");
    assert!(
        moves_of(&out).ends_with("2. e4 { Safe. } (2. g4 $4 { As in the game. }) 2... Nf6 *"),
        "{out}"
    );
    folder.run("check p.pgn --strict").says(0, "");
    assert_eq!(folder.run("due p.pgn").fine(), "new 1\ndue 0\nknown 0\n");
    folder.run("puzzles a.pgn --player me --engine /no/engine -o a.pgn").says(2, "a.pgn");
    assert_eq!(folder.text("a.pgn"), MISTAKES);
}

#[test]
fn puzzles_say_what_they_lack() {
    let folder = Folder::new().with("a.pgn", "[White \"Me\"]\n\n1. f3? e5 *\n");
    folder.run("puzzles a.pgn --engine /no/engine").says(1, "1 mistake without a better line");
    folder.run("puzzles games.pgn --player euwe").says(1, "--review");
    folder.run("puzzles games.pgn").says(2, "--player");
}

#[test]
#[ignore = "needs Stockfish"]
fn the_engine_finds_the_mistakes_of_a_game_without_evaluations() {
    let folder = Folder::new().with("a.pgn", "[White \"Me\"]\n\n1. f3 e5 2. g4 Qh4# 0-1\n");
    let out = folder.run("puzzles a.pgn --review --depth 6").fine();
    assert!(out.contains("2. g4??") && out.contains("$144"), "{out}");
}

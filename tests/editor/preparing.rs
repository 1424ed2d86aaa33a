//! Preparing for an opponent: the filtered explorer, reports, and citing games.

use super::THREE;
use super::session::{Home, Session, open};

fn game(white: &str, black: &str, year: u16, result: &str, moves: &str) -> String {
    format!(
        "[White \"{white}\"]\n[Black \"{black}\"]\n[Date \"{year}.??.??\"]\n[Result \"{result}\"]\n\
         [WhiteElo \"2500\"]\n[BlackElo \"2500\"]\n\n{moves} {result}\n\n"
    )
}

/// Keres wins with the Sicilian, loses with the French, and has lately taken up the Caro-Kann.
fn career() -> String {
    [
        game("Tal", "Keres, Paul", 1950, "0-1", "1. e4 c5 2. Nf3 d6").repeat(12),
        game("Euwe", "Keres,P", 1955, "1-0", "1. e4 e6 2. d4 d5").repeat(8),
        game("Spassky", "Keres, Paul", 1965, "1/2-1/2", "1. e4 c6 2. d4 d5").repeat(2),
        game("Keres, Paul", "Tal", 1965, "1-0", "1. e4 e5 2. Nf3 Nc6"),
        game("Tal", "Euwe", 1960, "1-0", "1. e4 g6"),
    ]
    .concat()
}

/// Checks a row, whatever the gaps between its cells.
#[track_caller]
fn has_row(it: &mut Session, start: &str, end: &str) {
    let screen = it.screen();
    let mut rows = screen.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" "));
    assert!(rows.any(|row| row.contains(start) && row.contains(end)), "{start} … {end}:\n{screen}");
}

#[test]
fn the_explorer_counts_what_the_filter_leaves_with_that_players_score() {
    let mut it = open(career());
    it.keys("/black:keres\n\no").shows("22 games in").shows("Black perf").keys("l").hides("g6");
    has_row(&mut it, "c5 12", "100% 3300 1950");
    has_row(&mut it, "c6 2", "50% 2500 1965");
    it.keys("W").shows("24 games in").shows("g6");
}

#[test]
fn listing_a_moves_games_narrows_the_filter_and_one_key_goes_back() {
    let mut it = open(career());
    it.keys("/black:keres\n\nol.O").shows("8 of 24 games   black:keres › 1. e4 e6");
    it.keys("W").is_at("1. e4").shows("Tal – Keres").shows("22 games in");
    it.keys("O\nO").shows("black:keres › 1. e4 c5 2. Nf3").hides("fen:");
    it.keys("<Esc><Esc>").shows("22 of 24 games").keys("<Esc>").hides(" of 24 games");
}

#[test]
fn a_filter_on_both_colours_is_offered_the_side_to_move() {
    let mut it = open(career());
    it.keys("/keres\n\nol").shows("w one colour").keys("w").shows("/black:keres");
    it.keys("\n").shows("22 games in").keys("wwhite:tal").shows("13 games in");
    it.keys("<Esc>").shows("22 games in");
}

#[test]
fn the_explorer_sorts_by_score_and_recency() {
    let mut it = open(career());
    it.keys("/white:euwe | white:spassky\n\nol");
    it.keys("S").says("score").keys("S").says("recency").keys("\n").is_at("1… c6");
    it.keys("u:explorer-filter black:keres\ngl:explorer-sort score\n..\n").is_at("1… e6");
}

#[test]
fn a_best_game_has_a_preview_and_opens_or_is_quoted() {
    let mut it = open("1. e4 e5 *");
    it.home.with("base.pgn", career());
    it.keys(":reference @/base.pgn\nlowblack:keres\n").shows("22 games in base.pgn");
    it.keys(";")
        .shows("1… c6 2. d4 d5")
        .keys("Q")
        .says("Quoted Spassky – Keres")
        .says("to its end");
    it.has_moves("1. e4 e5 (1... c6 2. d4 d5 { 1/2-1/2 Spassky – Keres, Paul, 1965 })");
    it.keys("h;Q").says("already").keys("\n").shows("Spassky – Keres, Paul").is_at("1. e4");
    it.keys("<u").has_moves("1. e4 e5");
}

#[test]
fn a_long_game_is_quoted_for_ten_moves_past_the_fork() {
    let mut it = open("1. d4 d5 2. c4 *");
    let long = format!("1. d4 d5 {}", "Nf3 Nf6 Ng1 Ng8 ".repeat(10));
    it.home.with("base.pgn", game("A", "B", 2000, "1-0", &long));
    it.keys(":reference @/base.pgn\noQ").is_at("2. Nf3").keys("G").is_at("11… Ng8");
    it.keys("gQ").says("already");
}

#[test]
fn variations_count_in_a_repertoire_but_not_in_a_game_that_was_played() {
    let lines = "1. e4 e6 (1... c5 2. Nf3 (2. c3) d6) 2. d4";
    let mut it =
        open(format!("[Event \"Mine\"]\n\n{lines} *\n\n{}", game("A", "B", 2000, "1-0", lines)));
    it.keys("\nol").shows("2 games in").keys(".\n").is_at("1… c5").shows("1 game in");
    has_row(&mut it, "c3 1", "");
    it.keys(".O").shows("1 of 2 games").keys("\n").is_at("2. c3");
}

#[test]
fn a_filtered_list_sums_itself_up() {
    let mut it = open(career());
    it.keys("/keres\n").shows("Keres, Paul: 13 won, 2 drawn, 8 lost  score 61%").shows("R report");
    it.keys("/date:1960..\n").shows("White: 2 won, 2 drawn, 0 lost");
}

#[test]
fn a_tag_that_no_game_has_is_named_with_the_right_term() {
    let mut it = open(THREE);
    it.keys("/year:1960\n").shows("No game has the tag year; try date:1960");
    it.keys("/whtie:tal\n").shows("try white:tal").keys("/Won:tal\n").shows("try won:tal");
    it.keys("/whiteelo:1\n").hides("has the tag").keys("/player:@me\n").shows(":set me");
}

#[test]
fn the_filter_completes_terms_and_players() {
    let mut it = open(career());
    it.keys("/").shows("a player's losses").keys("los<Tab>").shows("/lost:");
    it.keys("ker")
        .shows("Keres, Paul  (23 games)")
        .keys("<Tab>\n")
        .shows("8 of 24 games   lost:Keres");
    it.keys(":report spa<Tab>\n").shows("Spassky   2 games");
}

#[test]
fn my_games_are_found_by_whole_names_and_open_from_my_side() {
    let games =
        game("Tal", "Ann", 2000, "1-0", "1. e4") + &game("Anna", "Tal", 2000, "0-1", "1. d4");
    let home = Home::new().with("config/config.toml", "me = [\"ann\", \"Smith, Ann\"]");
    let mut it = home.with("a.pgn", games).open("a.pgn");
    it.keys("/lost:@me\n").shows("1 of 2 games").keys("\n").shows("h     g     f");
    it.keys("R")
        .shows("Ann   within lost:@me: 1 game")
        .keys("q:set me nobody\n")
        .shows("a     b     c");
}

#[test]
fn a_report_names_weak_and_new_lines_and_its_rows_list_their_games() {
    let mut it = open(career());
    it.keys(":report keres\n").shows("Keres, Paul   23 games, 1950–1965, also as Keres,P");
    has_row(&mut it, "With Black", "22 12 2 8 59%");
    has_row(&mut it, "Black 1. e4 e6 French", "8 0% 45% 1955");
    it.shows("New since 1964").keys("<Tab>\n").shows("8 of 24 games   Keres with Black, 1. e4 e6");
    it.keys("<Esc>").shows("Weak spots").keys("<Tab><Tab>o").is_at("1… c6").shows("2 games in");
    it.keys("R").shows("Weak spots").keys("G").shows("1950").keys("<Esc>").hides("Weak spots");
}

#[test]
fn a_report_keeps_to_the_filter_until_that_is_dropped() {
    let mut it = open(career());
    it.keys("/date:1965\n:report keres\n").shows("within date:1965: 3 games");
    it.keys("W").shows("23 games").keys("ptal\n").shows("Tal   14 games");
    it.keys(":report nobody\n").says("No player in a.pgn fits \"nobody\"");
}

#[test]
fn a_name_that_fits_several_people_says_so() {
    let played = |name| game(name, "Talbot", 2000, "1-0", "1. e4");
    let mut it = open(["Polgar, Judit", "Polgar,Ju", "Polgar, Sofia"].map(played).concat());
    it.keys(":report polgar\n").says("fits 2 people. This is Polgar, Judit, not Polgar, Sofia");
    it.keys("<Tab>\n").shows("Polgar, Sofia   1 game");
}

#[test]
fn evaluations_and_clocks_give_accuracy_and_time_trouble() {
    let moves = "1. e4 { [%eval 0.2] [%clk 0:01:00] } f6 { [%eval 0.3] [%clk 0:01:00] } \
        2. d4 { [%eval 0.3] [%clk 0:00:58] } g5 { [%eval #1] [%clk 0:00:03] } 3. Qh5# { [%clk 0:00:57] }";
    let mut it = open(game("A", "Me", 2000, "1-0", moves));
    it.keys(":report me\n").shows("50% of the moves, and 1 of the 1 mistakes");
    has_row(&mut it, "In the opening 2", "0 0 1");
    has_row(&mut it, "In time trouble 1", "0 0 1");
}

#[test]
fn similar_lists_the_same_pawns_or_the_same_kind_of_endgame() {
    let ending = |fen: &str| format!("[FEN \"{fen} w - - 0 1\"]\n\n*\n\n");
    let games = [
        "[Event \"a\"]\n\n1. e4 d5 2. exd5 Qxd5 *\n\n[Event \"b\"]\n\n1. e4 d5 2. exd5 Nf6 3. Nf3 Nxd5 *\n\n".into(),
        "[Event \"c\"]\n\n1. e4 d5 2. a3 a6 3. exd5 Qxd5 *\n\n".into(),
        ending("4k3/r7/8/8/8/8/P7/N3K3"),
        ending("4k3/npp5/8/8/8/8/8/R3K3"),
    ];
    let mut it = open(games.concat());
    it.keys("\nG:similar\n").shows("2 of 5 games   the same pawn structure");
    it.keys("W:similar centre\n").shows("3 of 5 games");
    it.keys("<Esc>G\n:similar\n").shows("2 of 5 games   R against N");
}

#[test]
fn a_novelty_is_marked_past_transpositions_copies_and_later_games() {
    let own = game("Me", "You", 1990, "1-0", "1. Nf3 d5 2. d4 Nf6 3. g3 c5");
    let base = [
        game("Old", "One", 1950, "0-1", "1. d4 d5 2. Nf3 Nf6 3. Bf4 e6"),
        game("Best", "Two", 1980, "1-0", "1. d4 Nf6 2. Nf3 d5 3. c4 e6"),
        game("Later", "Three", 2000, "1-0", "1. d4 d5 2. Nf3 Nf6 3. g3 c5"),
        own.clone(),
    ];
    let home = Home::new().with("base.pgn", base.concat()).with("a.pgn", own);
    let config = format!("reference = '{}'", home.path("base.pgn").display());
    let mut it = home.with("config/config.toml", config).open("a.pgn");
    let marked = "1. Nf3 d5 2. d4 Nf6 3. g3 $146 (3. c4 e6 { 1-0 Best – Two, 1980 }) 3... c5";
    it.keys(":novelty\n").says("3. g3 is new: 2 earlier games").has_moves(marked);
    it.keys(":novelty\n").has_moves(marked).keys("u").hides("[+]");
    it.keys(":reference none\n:novelty\n").says("no earlier game");
}

#[test]
fn a_narrowed_filter_outlives_a_change_by_another_program() {
    let mut it = open(THREE);
    it.keys("\noO").shows("2 of 3 games   1. e4");
    it.home.with("a.pgn", format!("[White \"New\"]\n\n1. e4 *\n\n{THREE}"));
    it.poll().shows("3 of 4 games   1. e4").keys("<Esc>").shows(" 4 games");
}

#[test]
fn a_query_in_a_rows_games_stays_among_them() {
    let mut it = open(career());
    it.keys(":report keres\nj\n").shows("22 of 24 games");
    it.keys("/result:1-0\n").shows("8 of 24 games").shows("with Black › result:1-0");
    it.keys("<Esc>").shows("22 of 24 games").keys("<Esc>").shows("Weak spots");
}

/// Keres hangs his queen twice in the same position, and once lets a mate in one pass.
fn careless() -> String {
    let hangs = "1. e4 {[%eval 0.2]} e5 {[%eval 0.2]} 2. Qh5 {[%eval 0]} Nc6 {[%eval 0]} \
                 3. Qxe5+ {[%eval -8]} Nxe5 {[%eval -8]}";
    let misses = "1. e4 {[%eval 0.2]} f6 {[%eval 1]} 2. d4 {[%eval 1]} g5 {[%eval #1]} \
                  3. a3 {[%eval 2]} h6 {[%eval 2]}";
    let games = [("Tal", hangs), ("Euwe", hangs), ("Fine", misses)];
    games.map(|(black, moves)| game("Keres", black, 1950, "0-1", moves)).concat()
}

#[test]
fn recurring_mistakes_are_told_by_kind_and_open_at_the_move() {
    let mut it = open(careless());
    it.keys(":report keres\n");
    has_row(&mut it, "Left material to be taken", "2 2 0%");
    has_row(&mut it, "Missed a mate", "1 1 0%");
    has_row(&mut it, "3. Qxe5+?? in the same position", "2 2 0%");
    it.keys("<Tab><Tab>j\n").shows("1 of 3 games").keys("\n").is_at("3. a3");
}

#[test]
fn copies_of_a_game_are_mentioned_and_repeat_no_mistake() {
    let moves = format!(
        "{} e4 {{[%eval 0]}} e5 {{[%eval 0]}} Ba6 {{[%eval -4]}}",
        "Nf3 Nf6 Ng1 Ng8 ".repeat(6)
    );
    let mut it = open(game("Keres", "Tal", 1950, "0-1", &moves).repeat(9));
    it.keys(":report keres\n").shows("8 of these seem to be copies").hides("same position");
    it.shows("No line scores clearly below");
    has_row(&mut it, "Left material to be taken", "1 1 0%");
}

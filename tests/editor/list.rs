use super::THREE;
use super::session::{Home, open};
use crate::editor::Launch;

#[test]
fn the_filter_narrows_as_you_type_and_esc_takes_it_back() {
    let mut it = open(THREE);
    it.keys("/tal").shows("2 of 3 games").hides("Botvinnik").keys("<Esc>").shows("Botvinnik");
    it.keys("/black:tal\n").shows("1 of 3 games").keys("\n").shows("Fischer – Tal").shows("1 of 1");
    it.keys(":filter elo:x\n").says("elo:x").keys(":filter nobody\n").shows("No game matches");
    it.keys("\nd").says("no game").keys("<Esc>").is_at("1 of 3");
}

#[test]
fn sorting_reverses_and_the_file_keeps_its_order() {
    let mut it = open(THREE);
    it.keys("sdate\n\n").shows("Botvinnik – Keres").keys("]").shows("Tal – Smyslov");
    it.keys(":sort date\n").shows("Date▼").keys("\n").shows("Fischer – Tal").hides("[+]");
}

#[test]
fn marked_games_are_tagged_exported_appended_and_deleted() {
    let mut it = open(THREE);
    it.home.with("old.pgn", "1.c4 *");
    it.keys(" jj ").shows("2 marked").keys(":tag Site Moscow\n").says("2 games");
    it.keys(":export @/new.pgn\n:append @/old.pgn\n").says("Appended 2 games");
    let new = it.home.read("new.pgn");
    assert_eq!((new.matches("Moscow").count(), new.contains("Fischer")), (2, false));
    assert_eq!(it.home.read("old.pgn").trim_end(), format!("1.c4 *\n\n{new}").trim_end());
    it.keys("d").shows("1 game").keys("u").shows("3 games").keys("U:w\n");
    assert_eq!(it.saved().matches("[White ").count(), 1);
}

#[test]
fn without_marks_export_takes_the_games_shown() {
    let mut it = open(THREE);
    it.keys("/tal\n:export @/b.pgn\n").says("Exported 2 games");
    it.keys(":export @/b.pgn\n").says("exists").keys(":export! @/b.pgn\n").says("Exported");
    it.keys(":export! @/a.pgn\n").says("is the open file");
}

#[test]
fn position_lists_the_games_that_reach_it_and_opens_each_there() {
    let mut it = open(THREE);
    it.keys("j\nG:position\n").shows("2 of 3 games").keys("j\n").shows("Botvinnik").is_at("2. e4");
}

#[test]
fn a_study_is_listed_by_chapter() {
    let chapter = |name| format!("[Event \"S\"]\n[ChapterName \"{name}\"]\n\n1. e4 *\n\n");
    open(chapter("Lucena") + &chapter("Philidor")).shows("Chapter").shows("2   Philidor");
    let older = |name| format!("[Event \"Rook endings: {name}\"]\n\n1. e4 *\n\n");
    open(older("Lucena") + &older("Vancura")).shows("games   Rook endings").shows("2   Vancura");
    let renamed = older("Lucena") + "[Event \"Mine\"]\n\n*\n\n" + &older("Vancura");
    open(renamed).shows("2   Mine").shows("3   Vancura");
}

#[test]
fn every_game_can_be_deleted_and_a_new_one_added() {
    let mut it = open(THREE);
    it.keys("ad").shows("There are no games").keys(":new\nmd4 <Esc>:w\n");
    assert!(it.saved().trim_start().starts_with("[Event") && it.saved().contains("1. d4 *"));
    it.keys("uuu").shows("Smyslov");
}

#[test]
fn keys_typed_ahead_wait_for_the_index_and_the_save() {
    let home = Home::new().with("a.pgn", format!("{THREE}\n").repeat(8000));
    let mut it = home.launch(Launch {
        files: vec![home.path("a.pgn")],
        game: Some(24_000),
        ..Launch::default()
    });
    it.shows("24,000 of 24,000").type_ahead("l1:w\n2:wq\n", |_| ());
    it.settle();
    assert!(it.editor.has_quit && it.saved().trim_end().ends_with("1. d4 $2 1... e6 2. e4 d5 0-1"));
}

#[test]
fn keys_typed_ahead_go_to_the_file_that_is_being_opened() {
    let mut it = open(THREE);
    it.home.with("b.pgn", "1. c4 e5 *");
    it.keys("\n").type_ahead(":e @/b.pgn\nll", |_| ());
    it.settle().is_at("1… e5");
}

#[test]
fn the_tag_form_stays_on_a_game_that_leaves_the_filter() {
    let mut it = open(THREE);
    it.keys("/player:tal\ntjjjj\n<Ctrl+U>X\nkkk\nRiga\n<Esc>").shows("1 of 3 games");
    it.keys(":filter white:x site:riga\n").shows("1 of 3 games");
}

#[test]
fn many_games_are_tagged_in_one_step() {
    let mut it = open(format!("{THREE}\n").repeat(100));
    it.keys("a:tag Site Riga\n").says("300 games").keys(":w\n");
    assert_eq!(it.saved().matches("Riga").count(), 300);
    it.keys("u:w\n");
    assert_eq!(it.saved(), format!("{THREE}\n").repeat(100));
}

#[test]
fn the_preview_shows_the_moves_that_lead_to_its_board() {
    let long = format!("{} e4 1-0\n\n", "Nf3 Nf6 Ng1 Ng8 ".repeat(30));
    let mut it = open(long.repeat(2));
    it.shows("61. e4").hides("Start").keys("\n").is_at("start").shows("Start");
}

#[test]
fn a_puzzle_shows_its_task_and_not_its_solution() {
    let fen = "6k1/5ppp/8/8/8/8/8/R5K1 w - - 0 1";
    let puzzle = format!("[FEN \"{fen}\"]\n\n{{ Be quick. }} 1. Ra8# *\n\n[FEN \"{fen}\"]\n\n*\n");
    let mut it = open(puzzle);
    it.shows("White to move, KR v KPPP").shows("Be quick.").hides("Ra8").hides("5ppp");
    it.shows("Enter shows the moves").keys("\n").shows("Ra8#");
}

#[test]
fn what_all_chapters_begin_with_is_shown_once() {
    let file = |tag: &str, names: [&str; 2]| {
        open(names.map(|name| format!("[{tag} \"{name}\"]\n\n1. e4 *\n\n")).concat())
    };
    for tag in ["ChapterName", "Event"] {
        let mut it = file(tag, ["French - Winawer: 4. e5", "French - Winawer: 4. a3"]);
        assert_eq!(it.shows("games   French - Winawer").screen().matches("Winawer").count(), 1);
        file(tag, ["Chapter 1", "Chapter 2"]).shows("2   Chapter 2");
    }
    file("Event", ["Endings: Rooks: Lucena", "Endings: Rooks: Vancura"])
        .shows("games   Endings: Rooks")
        .shows("2   Vancura");
}

#[test]
fn games_show_their_code_and_length_at_120_columns() {
    let tags = "[Event \"Candidates\"]\n[ECO \"B10\"]\n[BlackElo \"2600\"]\n[White ";
    let mut it = open(THREE.replace("[White ", tags));
    it.resize(120, 40).shows("B10").shows("Len").shows("B10   2");
}

#[test]
fn a_bare_year_that_finds_nothing_is_explained() {
    open(THREE).keys("/tal 1960").shows("a year is date:1960");
}

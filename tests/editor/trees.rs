//! Knowing where you are in a tree: the way there, the lit line, the choices, searches and folds.

use ratatui::buffer::Cell;
use ratatui::style::Modifier;

use super::ANNOTATED;
use super::session::{Home, Session, open};

/// The words in the move pane whose cells pass a test.
pub(super) fn words_that(it: &Session, test: impl Fn(&Cell) -> bool) -> String {
    let area = it.buffer.area;
    let divider = (0..area.width).find(|x| it.buffer[(*x, 1)].symbol() == "│").unwrap();
    let row = |y| (divider + 1..area.width).map(move |x| (x, y));
    let cells = (2..area.height - 4).flat_map(row).map(|at| &it.buffer[at]);
    let text: String = cells.map(|cell| if test(cell) { cell.symbol() } else { " " }).collect();
    Vec::from_iter(text.split_whitespace()).join(" ")
}

fn lit_line(it: &Session) -> String {
    words_that(it, |cell| cell.modifier.contains(Modifier::BOLD))
}

fn current_match(it: &Session) -> String {
    words_that(it, |cell| cell.modifier.contains(Modifier::REVERSED))
}

#[test]
fn the_way_names_each_turn_and_leads_back() {
    let mut it = open(ANNOTATED);
    it.keys("jjjjjl").is_at("4. Nc3").shows("2… d6 › 3… Nf6").shows("B leave");
    it.keys("B").is_at("3. d4").hides("›").keys("B").is_at("2. Nf3").hides("B leave");
    it.keys("B").says("main line").keys("jjjl").click_on("d6 ›").is_at("2… d6");
}

#[test]
fn a_long_way_keeps_its_first_and_last_turns() {
    let nest = "Nf3 (Nc3 Nc6 (Nf6 Nb1 (Na4 Ng8 (Nh5 Nc3 (Nb6 Nf6 (Nf4 Na4 (Nc4 Ng6 (Nh5";
    let mut it = open(format!("{nest}{} *", ")".repeat(8)));
    it.resize(50, 24).keys("jjjjjjjjjj").shows("1. Nc3 › … › 3. Nb6 › 3… Nf4 › 4. Nc4 › 4… Nh5");
}

#[test]
fn the_whole_current_line_is_lit_and_nothing_else() {
    let mut it = open(ANNOTATED);
    assert_eq!(lit_line(it.keys("l")), "e4 e5 Nf3 Nc6 Bb5 a6 1–0");
    assert_eq!(lit_line(it.keys("jjj")), "e4 e5 Nf3 d6 d4 exd4 Nxd4 1–0");
    assert_eq!(lit_line(it.keys("j")), "e4 e5 Nf3 d6 d4 Nf6 Nc3 1–0");
    assert_eq!(lit_line(it.keys("P")), "e4 e5 Nf3 d6 d4 Nf6 Nc3 1–0");
    assert_eq!(lit_line(it.hides("B leave").keys("u")), "e4 e5 Nf3 d6 d4 Nf6 Nc3 1–0");
}

#[test]
fn a_line_says_that_it_ends_and_where_its_position_goes_on() {
    let mut it = open("1. d4 (1. c4 e6 2. d4) (1. e4) (1. d3 e6) e6 (1... d6) 2. c4 d5 *");
    it.keys("jjG").is_at("2. d4").shows("End of the line · T goes on elsewhere");
    it.keys("l").says("T goes to where 2… d5 follows").keys("Tl").is_at("2… d5");
    it.shows("End of the line").keys("l").says("main line ends");
    it.keys("gjJJl").is_at("1. e4").says("B goes back to start");
    open("1. Nf3 Nf6 2. Ng1 Ng8 1/2-1/2").keys("G").shows("End of the game").hides("goes on");
}

#[test]
fn the_keys_for_alternatives_stand_in_the_list_that_they_walk() {
    let mut it = open("1. e4 e5 (1... c5 2. Nf3 (2. c3)) 2. Nf3 *");
    let row_with = |it: &mut Session, text: &str| {
        it.screen().lines().find(|row| row.contains(text)).unwrap().to_owned()
    };
    assert!(row_with(it.keys("l"), "Next: 1… e5 · c5").contains(" s sideline"));
    assert!(row_with(it.keys("J"), "Here: 1… e5 · c5").contains(" J K "));
    assert!(!row_with(&mut it, "Next: 2. Nf3 · c3").contains(" J "));
}

#[test]
fn of_many_alternatives_the_current_one_is_in_view() {
    let others: String = "abcdfgh".chars().map(|file| format!("({file}3) ({file}4) ")).collect();
    let mut it = open(format!("1. e4 {others}*"));
    it.resize(80, 24).keys("l").shows("Here: 1. e4 · a3 · a4").shows(" more");
    it.keys(&"J".repeat(14)).is_at("1. h4").shows("‹ 1. ").shows("h3 · h4");
}

#[test]
fn a_search_goes_through_a_long_comment_and_lights_just_the_phrase() {
    let filler = "bad words ".repeat(150);
    let mut it =
        open(format!("1. e4 {{ {filler} one bad Bíshop. {filler} Two: BAD bishops }} e5 *"));
    it.resize(80, 24).keys("/bad bishop\n").says("1 of 2").shows("one");
    assert_eq!(current_match(&it), "bad Bíshop");
    assert_eq!(current_match(it.keys("n").says("2 of 2").is_at("1. e4")), "BAD bishop");
    assert_eq!(current_match(it.keys("<Esc>").shows("bishops")), "");
    assert_eq!(current_match(it.keys("N").resize(100, 30)), "bad Bíshop");
}

#[test]
fn a_search_follows_edits_and_opens_folds_and_finds_text_without_spaces() {
    let mut it = open(format!("1. e4 (1. d4 d5 {{ {}終わり }}) e5 *", "日本語".repeat(200)));
    it.resize(80, 24).keys("Z/語終わり\n").is_at("1… d5");
    assert_eq!(current_match(&it).replace(' ', ""), "語終わり");
    it.keys("dn").says("No comment").keys("un").says("1 of 1");
}

#[test]
fn folds_last_through_other_games_an_outside_change_and_a_restart() {
    let text = format!("{ANNOTATED}\n{ANNOTATED}");
    let mut it = open(&text);
    it.keys("\njjjjz").hides("exd4").keys("]").shows("exd4").keys("[").hides("exd4");
    it.home.with("a.pgn", text.replacen("Nc6 (", "Nc6 (2... f5 3. exf5) (", 1));
    it.poll().shows("exf5").hides("exd4").keys("]q");
    it.home.open("a.pgn").shows("exd4").keys("[").hides("exd4").shows("▸ 5 moves");
}

#[test]
fn the_first_releases_list_of_recent_files_opens_and_keeps_its_version() {
    let home = Home::new().with("a.pgn", ANNOTATED);
    let path = serde_json::json!(home.path("a.pgn").canonicalize().unwrap());
    let rest =
        r#""game":1,"route":{"plies":5,"turns":[[4,1]]},"is_in_game":true,"is_flipped":false"#;
    home.with(
        "state/recent.json",
        format!(r#"{{"version":1,"files":[{{"path":{path},{rest}}}]}}"#),
    );
    home.open("a.pgn").is_at("3. d4").keys("zq");
    assert!(home.read("state/recent.json").starts_with(r#"{"version":1,"#));
    assert!(home.read("state/recent.json").contains("folds"));
}

#[test]
fn from_every_move_the_current_line_is_its_way_and_its_continuation() {
    let mut it = open(
        "1. e4 (1. d4 d5 (1... f5 2. g3 (2. c4 e6) (2. e4)) 2. c4 (2. Bf4 c5)) (1. c4) e5 (1... c5 2. c3 (2. b4) d5) *",
    );
    let game = it.editor.game().clone();
    for node in game.nodes() {
        it.editor.tabs.current_mut().0.cursor.node = node;
        let moves = &it.draw().editor.view().move_list;
        let lit = Vec::from_iter(game.nodes().skip(1).filter(|it| moves.is_on_line(&game, *it)));
        assert_eq!(lit, game.path(game.line_end(node)));
        assert!(game.variation_heads(node).eq(moves.turns().iter().rev().copied()));
    }
}

#[test]
fn a_long_name_of_an_opening_keeps_its_family_and_its_end() {
    let mut it = open("1. e4 e6 2. d4 d5 3. Nc3 Bb4 4. e5 c5 5. a3 Bxc3+ 6. bxc3 Ne7 7. Qg4 *");
    it.keys("G").resize(200, 24).shows("French Defense: Winawer Variation, Advance Variation");
    it.resize(80, 24).shows("French Defense: Winawer, Advance\n");
}

#[test]
fn lines_that_run_together_are_marked_where_they_meet_and_end() {
    let mut it = open("1. d4 (1. c4 e6 2. d4 d5 3. Nc3 Nf6) e6 2. c4 d5 3. Nc3 Nf6 4. Bg5 *");
    it.shows("2. d4 ↪ d5 3. Nc3 Nf6 ↪");
}

#[test]
fn a_glance_at_the_folded_game_leaves_the_cursor_where_it_was() {
    let mut it = super::session::open(super::ANNOTATED);
    it.keys("llllJll").is_at("3… exd4").keys("Z").is_at("2… d6").keys("Z").is_at("3… exd4");
}

#[test]
fn a_second_tab_does_not_shrink_the_board() {
    let mut it = super::session::open(super::ANNOTATED);
    let divider = |screen: String| screen.lines().nth(9).unwrap().chars().position(|c| c == '│');
    let alone = divider(it.resize(100, 30).screen());
    assert_eq!(divider(it.keys(":tab @/new.pgn\n<").shows("new.pgn").screen()), alone);
}

#[test]
fn the_tabs_row_tells_the_game_where_it_has_taken_the_titles_place() {
    let mut it = super::session::open(super::THREE);
    it.resize(100, 30).keys("j\n:tab @/new.pgn\n<").shows("2 of 3");
}

#[test]
fn a_large_tree_opens_folded_unless_it_was_left_open() {
    let lines = ["d4", "c4", "b3"].map(|it| format!("(1. {it} {})", "Nf6 Nf3 Ng8 Ng1 ".repeat(45)));
    let mut it = open(format!("1. e4 {} e5 *\n\n[Event \"Next\"]\n\n1. c4 *\n", lines.concat()));
    it.keys("\n")
        .shows("180 moves")
        .keys("lJl")
        .shows("unfold all")
        .keys("Z")
        .is_at("1… Nf6")
        .hides("180 moves");
    it.keys("][").hides("180 moves");
}

#[test]
fn dots_that_a_line_break_has_parted_are_shown_together() {
    let it = &mut open("1. e4 { intending .\n..f6, 2..\n.g6. Well... ...h6 } *");
    it.shows("intending ...f6, 2...g6. Well... ...h6");
}

#[test]
fn a_comment_that_ends_in_the_next_number_does_not_stutter() {
    let mut it = open("1. e4 (1. d4 { answered by 1... } 1... d5 { ! }) 1... e5 { ! } *");
    it.shows("answered by 1… d5").shows("e5 !");
    it.keys("l1:w\n");
    assert!(it.saved().contains("answered by 1... }"));
}

#[test]
fn pages_and_rows_pass_over_no_word() {
    let words = |from: usize, count: usize| {
        Vec::from_iter((from..from + count).map(|it| format!("w{it}x")))
    };
    let said = |from, count| words(from, count).join(" ");
    let text = format!(
        "{{ {} }} 1. e4 {{ {} }} (1. d4 {{ {} }} d5) e5 {{ {} }} 2. Nf3 {{ {} }} Nc6 *",
        said(0, 300),
        said(300, 60),
        said(360, 200),
        said(560, 90),
        said(650, 50)
    );
    for key in ["<PgDn>", "j"] {
        let mut it = open(&text);
        let mut seen = it.resize(80, 24).shows("the comment goes on").screen();
        (0..60).for_each(|_| seen += &it.keys(key).screen());
        let missed = Vec::from_iter(words(0, 700).into_iter().filter(|word| !seen.contains(word)));
        assert_eq!(missed, [""; 0], "{key}");
        (0..20).for_each(|_| _ = it.keys("<PgUp>"));
        it.is_at("start").shows("w0x");
    }
}

#[test]
fn a_long_comment_is_scrolled_both_ways_and_the_start_key_shows_its_top() {
    let mut it = open(format!("{{ first {} }} 1. e4 *", "word ".repeat(400)));
    it.resize(80, 24).keys("jj").hides("first").keys("kk").shows("first");
    it.keys("jj").hides("first").keys("g").shows("first");
}

#[test]
fn keys_that_lead_nowhere_or_far_away_say_so() {
    let mut it = open("1. e4 (1. Nf3 Nc6 2. e4) Nc6 2. Nf3 e5 *");
    it.keys("lK").says("J goes to the next").keys("JJ").says("the last alternative");
    it.keys("lJ").says("no alternative").keys("lT").says("in the main line; T returns");
    it.keys("gs")
        .is_at("1. Nf3")
        .keys("s")
        .says("No sideline")
        .keys("lZ")
        .says("goes back to 1… Nc6");
    it.keys("ZgZlJ").hides("2. e4").shows("open the line").keys("\n").shows("2. e4");
}

#[test]
fn all_but_the_current_line_can_be_folded() {
    let mut it = open("1. e4 (1. d4 d5 (1... Nf6 2. c4 g6) (1... f5 2. g3)) (1. c4 e5) e6 *");
    it.keys("lss")
        .is_at("1… Nf6")
        .keys("l<Ctrl+F>")
        .is_at("2. c4")
        .shows("g6")
        .hides("g3")
        .hides("e5");
    it.keys("L").says("No fork is left");
}

#[test]
fn space_reads_every_move_in_the_order_of_the_text() {
    let mut it = open("1. e4 e5 { Open. } (1... c5 2. Nf3 (2. c3) d6) 2. Nf3 *");
    it.shows("Space read on");
    for place in ["1. e4", "1… e5", "1… c5", "2. Nf3", "2. c3", "2… d6", "2. Nf3"] {
        it.keys(" ").is_at(place);
    }
    it.hides("read on").keys(" ").says("The text ends here").keys("<Backspace>").is_at("2… d6");
}

#[test]
fn a_page_of_one_comment_has_that_moves_board() {
    let mut it = open(format!("1. e4 e5 2. Nf3 {{ {} }} Nc6 *", "word ".repeat(600)));
    it.resize(80, 24).keys("<PgDn>").is_at("2. Nf3");
}

#[test]
fn reading_on_opens_folds_and_keeps_its_place_when_keys_outrun_the_frames() {
    let text = format!("{{ {} }} 1. e4 (1. d4 d5 2. c4) e5 *", "word ".repeat(150));
    let mut it = open(text);
    it.resize(80, 24).keys("Z").type_ahead(&" ".repeat(20), |_| ());
    it.settle().is_at("1… e5").shows("2. c4");
}

#[test]
fn a_way_that_a_message_cuts_short_shows_the_cut() {
    let mut it = open("1. e4 (1. d4 d5 (1... Nf6 2. c4 (2. Nf3 g6))) *");
    it.resize(70, 24).keys("lsssll").says("The line ends").shows("  … › 2. Nf3");
}

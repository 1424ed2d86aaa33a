//! Naming a repertoire, its gaps, and games against it.

use super::practice::FRENCH;
use super::session::{Home, Session};

pub fn games(rows: &[(usize, &str, &str)]) -> String {
    let game = |(count, white, moves): &(usize, &str, &str)| {
        format!("[White \"{white}\"]\n[Black \"Me\"]\n\n{moves} 1-0\n\n").repeat(*count)
    };
    rows.iter().map(game).collect()
}

pub fn home() -> Home {
    let games = games(&[
        (3, "Ann", "1. e4 e6 2. d4 d5 3. Nd2 dxe4 4. Nxe4 Nd7"),
        (2, "Bob", "1. e4 e6 2. d4 d5 3. Nc3 Bb4"),
        (1, "Cy", "1. d4 e6 2. e4 d5 3. exd5 exd5"),
    ]);
    Home::new().with("a.pgn", FRENCH).with("games.pgn", games)
}

fn named() -> Session {
    let mut it = home().open("a.pgn");
    it.keys(":repertoire black\n").says("Your Black repertoire is a.pgn: 5 positions");
    it
}

#[test]
fn a_gap_is_filled_from_the_explorer_and_is_then_gone() {
    let mut it = named();
    it.keys(":reference @/games.pgn\n\n:2...\n:gaps\n")
        .shows("Black's gaps after 1. e4 e6 2. d4 d5");
    it.shows("6 games in").shows("for 0.3 moves").shows("3… dxe4 4. Nxe4 transposes");
    it.keys("j\n").is_at("2… d5").shows("✓Nc3").hides("✓Nd2").hides("[+]");
    it.keys("\n\n").is_at("3… exd5").keys("hh").shows("✓exd5");
    it.keys("M\n").hides("exd5").keys("a").is_at("4. Nxe4");
    it.keys("M\n").shows("None. ").keys("<Esc>uuu").hides("[+]");
}

#[test]
fn a_query_narrows_the_gaps_and_the_reference_file_can_ask_for_them_too() {
    let mut it = named();
    it.keys(":reference @/games.pgn\n:gaps white:cy\n").shows("1 game with white:cy").hides("Nd2");
    let mut it = it.die().open("games.pgn");
    it.keys("/ann\n:gaps\n")
        .shows("3. Nd2")
        .hides("exd5")
        .keys("\n")
        .shows("a.pgn")
        .shows("games.pgn");
    it.keys("\n").is_at("3. Nd2").shows("[+]");
}

#[test]
fn a_command_asks_for_the_file_that_it_lacks_and_then_goes_on() {
    let home = home();
    home.open("games.pgn").keys("q");
    let mut it = home.open("a.pgn");
    it.keys(":gaps black\n").shows("Which games").keys("<Esc>").hides("gaps");
    it.keys(":gaps black\n\n").shows("3. Nd2").keys("<Esc>q");
    home.open("games.pgn")
        .keys(":compare black\n")
        .shows("Which file")
        .keys("\n")
        .shows("You left");
}

#[test]
fn every_game_shows_where_it_left_and_the_name_is_remembered() {
    let mut it = named().die().open("games.pgn");
    it.shows("The whole game is in the book")
        .keys("G\n")
        .shows("Black book: White left it at 3. exd5");
    it.keys("V").is_at("3. exd5").keys("[V").is_at("3… Bb4").keys("r").keys("dxe4\n");
    it.shows("The whole game").keys(":repertoire black none\n").hides("the book");
}

#[test]
fn from_the_comparison_a_slip_is_made_due_and_a_reply_is_added() {
    let mut it = named().die().open("games.pgn");
    it.keys(":compare\n")
        .shows("you left the book in 2, opponents in 1")
        .shows("3… Bb4, book: dxe4");
    it.keys("\n").shows("2 of 6 games").keys("<Esc>d").says("3… dxe4 is due today");
    it.keys("j\n").is_at("3. exd5").keys("M\na").shows("a.pgn [+]").is_at("3. exd5");
    it.keys("<Tab>").shows("1 due").shows("3 new").keys(":set practice.new 0\nY").is_at("3. Nc3");
}

#[test]
fn chapters_that_disagree_are_listed_and_shown_at_the_place() {
    let mut it = named();
    it.home.with("b.pgn", "1. d4 e6 2. e4 d5 3. Nc3 Bb4 *");
    it.keys(":repertoire black @/b.pgn\n")
        .says("a.pgn, b.pgn")
        .says("disagree about your move in 1");
    it.keys(":repertoire\n").shows("or 3… Bb4").keys("G\n").shows("b.pgn  3… Bb4");
    it.keys("h")
        .shows("Your lines disagree: dxe4, Bb4")
        .keys(":repertoire none\n")
        .hides("disagree");
    it.keys(":repertoire white @/no.pgn\n").says("no.pgn").keys(":repertoire\n").hides("no.pgn");
}

#[test]
fn a_paused_branch_is_listed_and_resumed() {
    let mut it = named();
    it.keys("\n:3\n:pause\n:repertoire\n").shows("Black: paused").shows("3 new");
    it.keys("Gr<Esc>:repertoire\n").hides("paused").shows("5 new");
}

#[test]
fn the_reports_look_as_they_did_and_fit_any_size() {
    let mut settings = insta::Settings::clone_current();
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    let screens = [
        ("gaps", ":reference @/games.pgn\n:gaps\n"),
        ("compare", ":e @/games.pgn\n:compare\n"),
        ("departure", ":e @/games.pgn\nG\nV"),
        ("due", "Y?<Esc><Esc><Tab>"),
    ];
    for (name, keys) in screens {
        let mut it = named();
        it.keys(keys).resize(24, 10).resize(31, 11).resize(55, 14);
        let pictures =
            [(80, 24), (160, 50)].map(|(columns, rows)| it.resize(columns, rows).screen());
        insta::assert_snapshot!(name, pictures.join("\n"));
    }
}

#[test]
fn the_menu_finds_my_losses_without_being_told_my_name() {
    home().open("games.pgn").keys("M\n").shows("lost:\"Me\"").shows("6 of 6 games");
}

#[test]
fn my_games_with_white_are_not_held_against_my_black_repertoire() {
    let home = named().die();
    let mine = format!("{}[White \"Me\"]\n\n1. d4 d5 1-0\n", home.read("games.pgn"));
    home.with("games.pgn", mine)
        .open("games.pgn")
        .keys("G")
        .hides("Black book")
        .keys("k")
        .shows("Black book");
}

#[test]
fn the_names_of_a_later_version_are_not_written_over() {
    let later = r#"{"version":2,"black":[]}"#;
    let mut it = home().with("data/repertoires.json", later).open("a.pgn");
    assert_eq!(
        it.keys(":repertoire black\n").says("later").home.read("data/repertoires.json"),
        later
    );
}

#[test]
fn an_opponents_games_count_with_the_colour_that_meets_the_repertoire() {
    let home = named().die();
    let with_black = "[White \"Cy\"]\n[Black \"Ann\"]\n\n1. c4 e5 1-0\n";
    let mut it = home.with("games.pgn", home.read("games.pgn") + with_black).open("games.pgn");
    it.keys(":gaps\no").shows("1. c4").keys("/ann\n").shows(" 3 games with ann").hides("1. c4");
    it.keys("/bob<Esc>").shows(" 3 games with ann");
    it.keys("<Esc>:report bob\na")
        .shows("2 games in games.pgn: Bob with White")
        .shows("you will meet");
}

#[test]
fn a_gap_is_added_with_the_moves_that_transpose() {
    let home = named().die();
    let others = games(&[(5, "Di", "1. e4 e6 2. d4 d5 3. Nd2 c5")]);
    let mut it = home.with("games.pgn", home.read("games.pgn") + &others).open("games.pgn");
    it.keys(":gaps\na").says("Nd2 dxe4 Nxe4 is added, and transposes").is_at("4. Nxe4");
    it.keys("u").hides("[+]");
}

#[test]
fn the_menus_report_is_on_all_my_games_and_a_bare_start_leads_to_the_repertoire() {
    let mut it = home().open("games.pgn");
    it.keys("/ann\nMrecurring\n").shows("6 games").hides("within");
    named().die().open("games.pgn").keys("Mrecurring\na").shows("You left the book");
    let mut it = named().die().start(Default::default());
    it.wait_for("Y practises today's positions").keys("M\n").shows("Black's move");
}

#[test]
fn the_explorer_at_a_gap_counts_the_games_of_the_gaps_and_not_an_older_filter() {
    let mut it = named().die().open("games.pgn");
    it.keys("/cy\n:gaps white:ann\n\n").shows("3 games in").keys("\n").is_at("3. Nd2");
}

#[test]
fn a_comparison_names_a_typed_filter_and_drops_that_of_a_report() {
    let mut it = named().die().open("games.pgn");
    it.keys("/bob\n:compare black me\n").shows("Me with Black within bob, 2 games");
    it.keys("<Esc><Esc>:report ann\n\n:compare\n").shows("Me with Black, 6 games");
}

#[test]
fn the_games_of_the_gaps_are_asked_for_only_once() {
    let mut it = named();
    it.keys(":reference @/games.pgn\n:gaps\n").shows("3. Nd2");
    it.die().open("a.pgn").keys(":gaps\n").hides("Which games").shows("5 of 6 games in games.pgn");
}

#[test]
fn after_a_move_marked_as_an_error_the_gaps_begin_before_it() {
    let home = home().with("a.pgn", "1. e4 e6 2. d4 d5 (2... f5 $2 3. exf5 exf5) 3. Nc3 dxe4 *");
    let mut it = home.open("a.pgn");
    it.keys(":repertoire black\n:reference @/games.pgn\ngllllJll:gaps\n")
        .shows("gaps after 1. e4 e6 2. d4");
}

#[test]
fn a_guessed_side_is_told_and_naming_one_forgets_the_old_report() {
    let mut it = home().open("a.pgn");
    it.keys(":reference @/games.pgn\n:gaps\n").says("is for the other side");
    it.keys("<Esc>M").shows("Back to the last report");
    it.keys("<Esc>:repertoire white\nM").hides("Back to the last report");
}

#[test]
fn the_menu_finds_the_gaps_of_the_whole_file_wherever_the_cursor_is() {
    let mut it = named();
    it.keys(":reference @/games.pgn\n:2...\nMgaps after\n").shows("gaps after 1. e4 e6 2. d4 d5");
    it.keys("<Esc>Mgaps\n").shows("gaps after 1. e4  ");
    it.keys("/ann\n").shows("gaps after 1. e4  ").shows(" 3 games");
}

#[test]
fn a_file_on_one_opening_leaves_the_other_first_moves_out() {
    let mut it = named();
    it.keys(":reference @/games.pgn\n:gaps\n").shows("gaps after 1. e4 ").hides("1. d4");
    it.keys("o").hides("gaps after").shows("1. d4");
    it.keys("o/bob\n").shows("gaps after 1. e4 ").shows(" 2 games");
}

#[test]
fn the_share_that_is_covered_does_not_fall_when_a_line_grows() {
    let line = "1. e4 e6 2. d4 d5 3. Nc3 dxe4 4. Nxe4 Nd7 5. Nf3 Ngf6";
    let played = games(&[
        (1, "Ann", &format!("{line} 6. Nxf6+ Nxf6")),
        (2, "Ann", &format!("{line} 6. Bd3 c5")),
        (1, "Bob", "1. e4 e6 2. d3 d5"),
    ]);
    let home = home().with("games.pgn", played).with("b.pgn", format!("{line} *"));
    let (mut it, covered) = (home.open("b.pgn"), "5 is 75%");
    it.keys(":reference @/games.pgn\n:gaps black\n").shows(covered);
    it.keys("<Tab>a\n").is_at("6… c5").keys("M\n").shows(covered).shows("6. Nxf6+");
}

#[test]
fn a_longer_line_makes_the_repertoire_deeper_and_a_known_move_is_not_called_added() {
    let mut it = home().with("a.pgn", "1. e4 e6 2. d4 *").open("a.pgn");
    it.keys(":repertoire black\n:reference @/games.pgn\n:gaps\n").shows("for 1.0 moves");
    it.keys("a").says("d4 was there already").hides("[+]");
    it.keys("\nM\n").shows("for 2.0 moves");
}

#[test]
fn the_other_sides_book_is_silent_in_a_file_whose_gaps_are_being_filled() {
    let mut it = home().with("w.pgn", "1. e4 e6 2. d4 d5 3. Nd2 *").open("w.pgn");
    it.keys(":repertoire black @/a.pgn\n:reference @/games.pgn\n:2...\no").shows("✓Nc3");
    it.keys(":gaps white\n<Esc>").shows("Nc3").hides("✓").hides("Black book");
}

#[test]
fn a_strangers_game_in_another_opening_tells_of_the_book_only_when_asked() {
    let others = "[White \"A\"]\n[Black \"B\"]\n\n1. e4 c5 1-0\n\n\
        [White \"C\"]\n[Black \"D\"]\n\n1. e4 e6 2. d4 d5 3. Nc3 Bb4 0-1\n\n\
        [White \"E\"]\n[Black \"F\"]\n\n1. c4 0-1\n";
    let mut it = home().with("others.pgn", others).open("others.pgn");
    it.keys(":repertoire black @/a.pgn\n\n").hides("Black book").keys("V").is_at("1… c5");
    it.keys("]").shows("left at 3… Bb4");
}

#[test]
fn castling_that_an_exporter_forgot_is_given_back_with_the_moves_kept() {
    let fen = "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w - - 0 1";
    let text = format!("[FEN \"{fen}\"]\n\n1. e4 {{ Best. }} e5 2. Nf3 Nf6 3. Be2 Be7 *\n");
    let mut it = home().with("b.pgn", &text).open("b.pgn");
    it.keys("G")
        .shows("Its FEN forbids castling")
        .keys(":castling\n")
        .hides("forbids")
        .is_at("3… Be7");
    it.keys("mO-O <Esc>").is_at("4. O-O").shows("Best.");
    it.keys(&format!(":tag FEN {fen}\n")).says("The moves depend on FEN");
    it.keys("uu").shows("Its FEN forbids castling").hides("[+]");
}

#[test]
fn two_move_orders_into_one_gap_are_one_row() {
    let played =
        games(&[(2, "Ann", "1. d4 d5 2. c4 e6 3. Nf3"), (1, "Bob", "1. d4 d5 2. Nf3 e6 3. c4")]);
    let home = home().with("b.pgn", "1. d4 d5 2. c4 (2. Nf3 e6) e6 *").with("games.pgn", played);
    let mut it = home.open("b.pgn");
    it.keys(":reference @/games.pgn\n:gaps black\n").shows("by 2 move orders").hides("3. c4");
    it.keys("<Esc>:repertoire black\nM\n").shows("by 2 move orders");
}

#[test]
fn the_answer_that_transposes_is_chosen_also_after_going_to_the_gap() {
    let played = games(&[
        (3, "Ann", "1. e4 e6 2. d4 d5 3. Nd2 c5"),
        (1, "Bob", "1. e4 e6 2. d4 d5 3. Nd2 dxe4"),
    ]);
    let mut it = home().with("games.pgn", played).open("a.pgn");
    it.keys(":reference @/games.pgn\n:gaps black\n\n\n1u\n").is_at("3… dxe4");
}

#[test]
fn a_file_is_taken_out_from_the_list_of_repertoires() {
    named().keys(":repertoire\nd").says("a.pgn is in no repertoire now");
}

#[test]
fn my_losses_are_found_under_each_of_my_accounts() {
    let other = games(&[(1, "Ann", "1. e4"), (1, "Bob", "1. d4")]).replace("Me", "Myself");
    let mut it = home().with("other.pgn", other).open("games.pgn");
    it.keys("Mlosses\n:tab @/other.pgn\n/lost:@me\n").shows("@me plays in none of these games");
    it.keys("Mlosses\n:filter lost:@me\n").shows("2 of 2 games");
}

#[test]
fn going_to_a_gap_offers_to_give_the_castling_back_that_its_answers_need() {
    let text = "[FEN \"rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w - - 0 1\"]\n\n1. e4 e6 *\n";
    let mut it = home().with("b.pgn", text).open("b.pgn");
    it.keys(":reference @/games.pgn\n:gaps black\nan").shows("forbids").hides("[+]");
    it.keys("M\nay").says("d4 is added").hides("forbids");
}

#[test]
fn the_explorer_of_a_repertoire_counts_the_games_of_its_last_gaps() {
    let mut it = named();
    it.keys(":reference @/games.pgn\n:gaps\n");
    it.die().open("a.pgn").keys("\no").shows("6 games in games.pgn");
}

#[test]
fn a_file_that_branches_at_the_named_sides_moves_is_doubted() {
    let text = "1. e4 (1. d4) e6 2. d4 (2. d3) d5 3. Nc3 (3. e5) dxe4 4. Nxe4 (4. f3) Nd7 5. Nf3 (5. g3) *";
    let mut it = home().with("b.pgn", text).open("b.pgn");
    it.keys(":repertoire white\n").says("looks like Black's");
}

#[test]
fn a_row_of_a_report_gives_a_report_on_its_games() {
    let mut it = home().open("games.pgn");
    it.keys(":report me\n").shows("6 games").keys("<Tab>R").shows("Me with Black, 1. e4   5 games");
    it.keys("\n").shows("5 of 6 games").keys("<Esc>").shows("Me with Black, 1. e4   5 games");
    it.keys("<Esc>").shows("Me   6 games").keys("<Esc>").shows("6 games").hides(" of 6 games");
}

#[test]
fn the_gaps_against_a_player_keep_to_the_rows_dates_and_are_narrowed_further() {
    let game = |(white, year, reply)| {
        format!(
            "[White \"{white}\"]\n[Black \"X{year}\"]\n[Date \"{year}.01.01\"]\n\n1. e4 e6 2. {reply} 1-0\n\n"
        )
    };
    let played =
        [("Ann", 1990, "d3"), ("Ann", 1991, "d3"), ("Ann", 2020, "b3"), ("Bob", 2020, "c4")];
    let mut it = home().with("games.pgn", played.map(game).concat()).open("games.pgn");
    it.keys(":repertoire black @/a.pgn\n:report ann\nv")
        .shows("3 games in games.pgn: Ann with White");
    it.keys("/date:2020..\n").shows(" 1 game").shows("2. b3").hides("2. c4");
    it.keys("<Esc>").shows("3 games in").keys("y").shows("1 game in").keys("<Esc><Esc>");
    it.shows("Results");
    it.keys("<Tab>a").shows("1 game in games.pgn: Ann with White since").hides("2. d3");
    it.keys("\n").is_at("1… e6").keys("M\n<Esc>").shows("Most played since");
}

#[test]
fn taking_moves_back_is_no_transposition() {
    let played = games(&[(3, "Ann", "1. e4 e6 2. d4 d5 3. Nc3 Nf6 4. Nf3 Be7")]);
    let home = home()
        .with("games.pgn", played)
        .with("b.pgn", "1. e4 e6 2. d4 d5 3. Nc3 (3. Nf3 dxe4) Nf6 *");
    home.open("b.pgn")
        .keys(":reference @/games.pgn\n:gaps black\n")
        .shows("4. Nf3")
        .hides("transpose");
}

#[test]
fn the_chosen_model_game_is_still_chosen_after_a_look_at_it() {
    let mut it = named();
    it.keys(":reference @/games.pgn\n\n:2...\no;;").shows("Q quote");
    let chosen = it.editor.study.chosen_model().map(|model| model.id);
    it.keys("\n<").shows("Q quote");
    assert_eq!(it.editor.study.chosen_model().map(|model| model.id), chosen);
}

#[test]
fn what_is_opened_over_a_report_returns_to_it_when_it_is_cancelled() {
    let mut it = named().die().open("games.pgn");
    it.keys(":report ann\n");
    for keys in ["p", "?", ":", "M", "<Ctrl+O>"] {
        it.keys(keys).shows("Results").keys("<Esc>").shows("p player");
    }
    it.keys("v/")
        .shows("No answer")
        .keys("<Esc>")
        .shows("/ filter games")
        .keys("<Esc><Esc>")
        .hides("Results");
}

#[test]
fn at_a_gap_the_arrows_choose_the_answer_until_esc() {
    let played = games(&[(3, "Ann", "1. e4 e6 2. d3 d5"), (2, "Bob", "1. e4 e6 2. d3 c5")]);
    let mut it = home().with("games.pgn", played).open("a.pgn");
    it.keys(":reference @/games.pgn\n:gaps black\n").shows("With a.pgn").keys("a").shows("choose");
    it.keys("<Down>\n").is_at("2… c5").keys("<Esc>").hides("choose").keys("<Up>").is_at("2. d4");
}

#[test]
fn the_answer_that_was_offered_at_a_gap_is_not_told_in_practice() {
    let mut it = named();
    it.keys(":reference @/games.pgn\n:gaps\n\n\n\nY");
    for keys in ["e6 ", "d5 ", "?", "?", "\n", "\n"] {
        it.keys(keys).hides("explorer's games");
    }
}

#[test]
fn the_menu_returns_to_the_list_of_disagreements() {
    let home = home().with("b.pgn", "1. e4 e6 *\n\n1. e4 c5 *\n");
    let mut it = home.open("b.pgn");
    it.keys(":repertoire black\n:repertoire\n<Tab>\n").is_at("1… e6").keys("M\n").shows("disagree");
    it.keys("p").says("1… e6 is paused").hides("disagree").keys("Gr").shows("disagree");
}

#[test]
fn marks_outlast_the_way_back_to_a_report_and_a_chosen_model_game_is_what_is_collected() {
    let mut it = home().open("games.pgn");
    it.keys(":report me\n\n").shows("Date▼").keys(" <Esc>").shows("Results").keys("<Esc>");
    it.shows("1 marked").hides("▼");
    let mut it = named();
    it.keys(":reference @/games.pgn\n\n:2...\no;*").shows(" – Me to:").keys("@/prep\n");
    assert!(it.home.read("prep.pgn").contains("[Black \"Me\"]"));
}

#[test]
fn an_answer_is_said_to_transpose_only_if_most_opponents_go_along() {
    let gaps = |along| {
        let played = games(&[
            (9, "Ann", "1. d4 Nf6 2. c4"),
            (along, "Bob", "1. d4 e6 2. e4"),
            (3, "Cy", "1. d4 e6 2. c4"),
        ]);
        let mut it = home().with("games.pgn", played).open("a.pgn");
        it.keys(":reference @/games.pgn\n:gaps black\n");
        it
    };
    gaps(2).shows("1. d4").hides("transposes");
    gaps(4).shows("1… e6 2. e4 is usual, and transposes").keys("a").is_at("2. e4");
}

#[test]
fn practice_takes_the_likely_moves_of_the_last_gaps_games_first() {
    let home = home().with("games.pgn", games(&[(9, "Ann", "1. d4 d5")]));
    let mut it = home.with("b.pgn", "1. e4 (1. d4 d5) e6 2. d4 d5 *").open("b.pgn");
    it.keys(":repertoire black\n:reference @/games.pgn\n:gaps\n");
    it.die().open("b.pgn").keys("Y").is_at("1. d4");
}

#[test]
fn a_comparison_with_one_colour_offers_the_other() {
    let mut it = named().die().open("games.pgn");
    it.keys(":compare\n")
        .says("The games with White need")
        .keys("c")
        .shows("your White repertoire?");
}

#[test]
fn my_report_has_the_games_of_a_row_reviewed() {
    let mut it = home().open("games.pgn");
    it.keys(":set engine.path /no/engine\nMrecurring\n").says("6 games without evaluations");
    it.keys("e").hides("marked").wait_for("/no/engine");
}

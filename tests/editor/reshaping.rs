//! Inserting, cutting, pasting, cropping and splitting.

use super::session::{Home, Session, open};
use super::{ANNOTATED, THREE};
use crate::formats::pgn;

fn tag<'a>(it: &'a Session, name: &str) -> Option<&'a str> {
    it.editor.game().tags.get(name)
}

fn paste(it: &mut Session) -> &mut Session {
    it.keys(":paste\n").editor.requests.clear();
    it.editor.take_clipboard(Err("no desktop"));
    it.settle()
}

#[test]
fn a_skipped_pair_is_inserted_and_the_later_moves_keep_their_notes() {
    let text = "{ [%evp 0,3,10,20,30,40] } 1. e4 e5 { Open. } 2. Bb5 $1 { Pin. } (2. Bc4) a6 *";
    let mut it = open(text);
    it.keys("llI").says("missing after 1… e5").keys("2. Nf3! Nc6\n").is_at("2… Nc6");
    it.says("Inserted 2 moves; 3 moves after it kept").has_moves(
        "{ [%evp 0,5,10,20,30,32767,32767,40] } 1. e4 e5 { Open. } 2. Nf3 $1 2... Nc6 3. Bb5 $1 \
         { Pin. } (3. Bc4) 3... a6",
    );
    it.keys("u").hides("[+]").keys(":insert Nf3 Ke3\n").says("2... Ke3 is not legal").hides("[+]");
}

#[test]
fn half_a_pair_leaves_the_rest_waiting_for_the_other_half() {
    let mut it = open("1. e4 e5 2. Nf3 Nf6 3. Bc4 Bc5 4. O-O { Safe. } O-O (4... d6 5. c3) *");
    it.keys(":3...\nId3\n").says("when I puts in Black's move").shows("Unplayed: 5. O-O");
    it.keys("Ia6\n").says("4 moves after it came back").has_moves(
        "1. e4 e5 2. Nf3 Nf6 3. Bc4 Bc5 4. d3 a6 5. O-O { Safe. } 5... O-O (5... d6 6. c3)",
    );
}

#[test]
fn an_insertion_brings_back_the_moves_that_lacked_it_and_may_repeat_the_next() {
    let mut it = open("1. e4 e5 2. Bb5 a6 3. O-O { Safe. } axb5 *");
    it.keys("ll:insert Nf3 Nc6\n").says("2 moves came back");
    it.has_moves("1. e4 e5 2. Nf3 Nc6 3. Bb5 a6 4. O-O { Safe. } 4... axb5");
    open("1. Nf3 d5 *").keys("INf3 Nf6 Ng1 Ng8\n").has_moves("1. Nf3 Nf6 2. Ng1 Ng8 3. Nf3 d5");
}

#[test]
fn replace_takes_several_moves_played_unplayed_or_new() {
    let mut it = open("1. e4 { A } e5 { B } (1... c5) 2. Nf3 Nc6 *");
    it.keys("l:replace 1. d4 d5!\n")
        .is_at("1… d5!")
        .says("Replaced 2 moves; 3 moves after it kept");
    it.has_moves("1. d4 { A } 1... d5 $1 { B } (1... c5) 2. Nf3 Nc6");
    it.keys("G:replace Nf6 c4 e6\n")
        .has_moves("1. d4 { A } 1... d5 $1 { B } (1... c5) 2. Nf3 Nf6 3. c4 e6");
    it.keys(":replace e 6\n").says("the move that stands here");
    let mut it = open("1. e4 e6 2. Nf6 { Mine. } Nc6 *");
    it.keys("G:replace e5 Nf3\n").has_moves("1. e4 e5 2. Nf3 { Mine. } 2... Nc6");
}

#[test]
fn the_later_moves_tell_what_an_illegible_one_may_have_been() {
    let mut it = Home::new().open("a.pgn");
    it.keys("me4 e5 Nf3 -- ").says("r puts the real move").keys("Bb5 Nd4 ");
    it.says("if 2… -- was Nc6").keys("<Ctrl+U>Qa1 ").says("I inserts");
    open("1. e4 d5 2. Bb5+ *").keys("Gm-- ").says("-- was Bd7 or").says("Bd7");
    let mut it = open("1. e4 e5 2. Nf3 Nc6 3. Bb5 Nd4 4. Nxd4 *");
    it.keys(":2...\nrd6\n").says("unplayed").keys("r").shows("Nc6").keys("<Tab>\n");
    it.has_moves("1. e4 e5 2. Nf3 Nc6 3. Bb5 Nd4 4. Nxd4");
}

#[test]
fn a_copied_variation_finds_its_position_in_another_game_and_merges() {
    let other = "1. Nf3 e5 2. e4 d6 { Ours. } 3. d4 Nd7 *";
    let mut it = open(format!("{ANNOTATED}\n{other}\n\n{THREE}"));
    it.keys("\nllllJcTheirs.\nyv").says("6 moves from 2… d6").keys("]");
    paste(&mut it).is_at("2… d6").says("4 of them new").has_moves(
        "1. Nf3 e5 2. e4 d6 { Ours. } { Theirs. } 3. d4 Nd7 (3... exd4 4. Nxd4) (3... Nf6 4. Nc3)",
    );
    paste(&mut it).says("has these moves already");
    paste(it.keys("]")).says("never reaches the position before 2… d6").has_moves("1. e4 c6 2. d3");
    it.keys("G:paste!\n").says("Pasted").shows("Unplayed");
}

#[test]
fn a_cut_variation_goes_back_or_to_the_cursor() {
    let mut it = open("1. e4 e5 ({ Or } 1... c5 $1 2. c3) 2. Nf3 Nc6 *");
    it.keys("X").says("start position").keys("llJX").says("Cut 2 moves").is_at("1. e4");
    it.has_moves("1. e4 e5 2. Nf3 Nc6");
    paste(it.keys("g")).has_moves("1. e4 e5 ({ Or } 1... c5 $1 2. c3) 2. Nf3 Nc6");
    it.keys("ugG:paste!\n").has_moves("1. e4 e5 2. Nf3 Nc6 ({ Or } 2... c5 $1 3. c3)");
    paste(it.keys(":new\n"))
        .says("starts from their position")
        .has_moves("{ Or } 1... c5 $1 2. c3");
}

#[test]
fn crop_keeps_the_number_the_rights_and_the_words_on_the_position_and_counts_the_rest() {
    let mut it = open(
        "[Result \"1-0\"]\n[PlyCount \"7\"]\n\n{ [%evp 0,7,0,1,2,3,4,5,6,7] Intro. } 1. e4 { A } (1. d4 { B }) \
         h6 2. e5 Rh7 3. a3 d5 { [%clk 0:01:00] [%csl Rd6] Now? } 4. exd6 { [%clk 0:02:00] } (4. d4) 1-0",
    );
    it.keys(":crop\n").says("starts here already").keys(":3...\n:crop\n").is_at("start");
    it.says("Cut 6 moves, up to 3… d5, with 1 variation and 2 comments").keys(":w\n");
    let mut again = it.home.open("a.pgn");
    again.has_moves(
        "{ [%csl Rd6] [%evp 0,1,6,7] Intro. } { Now? } 4. exd6 { [%clk 0:02:00] } (4. d4)",
    );
    assert_eq!(
        tag(&again, "FEN"),
        Some("rnbqkbn1/ppp1pppr/7p/3pP3/8/P7/1PPP1PPP/RNBQKBNR w KQq d6 0 4")
    );
    assert_eq!((tag(&again, "PlyCount"), tag(&again, "Result")), (Some("1"), Some("1-0")));
    it.keys("u").is_at("3… d5").shows("h6");
}

#[test]
fn a_variation_that_becomes_a_game_has_no_result() {
    let mut it = open(ANNOTATED);
    it.keys("llllJ:crop\n").says("the main line").has_moves("3. d4 exd4 (3... Nf6 4. Nc3) 4. Nxd4");
    assert_eq!((tag(&it, "Result"), tag(&it, "White")), (None, Some("Tal, Mikhail")));
}

#[test]
fn a_cropped_game_reads_back_the_same_in_every_variant_and_format() {
    let games = [
        "[Variant \"Crazyhouse\"]\n\n1. e4 d5 2. exd5 Qxd5 3. @e4 @e5 *",
        "[Variant \"Three-check\"]\n\n1. e4 d5 2. Bb5+ c6 3. Bxc6+ Nxc6 *",
        "[Variant \"Chess960\"]\n[FEN \"rk5r/pppppppp/8/8/8/8/PPPPPPPP/RK5R w KQkq - 0 1\"]\n\n\
         1. a3 a6 2. b3 b6 3. O-O O-O-O *",
        "1. e4 e5 2. Nf3 -- 3. Nxe5 d6 *",
    ];
    for (text, name) in games.into_iter().flat_map(|text| [(text, "a.pgn"), (text, "b.toml")]) {
        let mut it = open(text);
        it.keys(&format!(":w! @/{name}\n"));
        let mut it = it.home.open(name);
        it.keys("llll:crop\n:w\n").hides("[+]");
        let again = it.home.open(name);
        assert_eq!(again.editor.game().start(), it.editor.game().start(), "{name} {text}");
        assert_eq!(
            again.editor.game().mainline().count(),
            2,
            "{}",
            pgn::export(again.editor.game())
        );
    }
}

#[test]
fn an_exercise_is_added_at_the_end_and_the_cursor_stays() {
    let mut it = open(format!("{ANNOTATED}\n{THREE}"));
    it.keys("\nlll:exercise\n")
        .says("game 5, with the moves to 3… a6")
        .is_at("2. Nf3")
        .shows("1 of 5");
    it.keys(":w\n");
    assert!(it.saved().starts_with(ANNOTATED));
    it.keys(":game 5\n").shows("Tal, Mikhail").shows("Attacks e5.").keys("l").is_at("2… Nc6");
}

#[test]
fn displacing_the_moves_of_a_finished_game_is_said() {
    let mut it = open(ANNOTATED);
    it.keys("llllJP").says("from 2… Nc6 on, are now a variation, and the result is still 1-0");
    open("1. e4 (1. d4) *").keys("lJP").hides("variation, and");
}

#[test]
fn mate_and_stalemate_set_an_unknown_result_in_the_same_step() {
    let mut it = open("1. f3 e5 2. g4 d5 (2... Qh4#) *");
    assert_eq!(tag(it.keys("GJP"), "Result"), Some("0-1"));
    assert_eq!(tag(it.keys("u1").keys("u").hides("[+]"), "Result"), None);
    let ending = "[FEN \"7k/8/6K1/8/8/8/8/5Q2 w - - 0 1\"]\n";
    assert_eq!(tag(open(format!("{ending}\n*")).keys(":play Qf7\n"), "Result"), Some("1/2-1/2"));
    open(format!("{ending}[Result \"0-1\"]\n\n0-1")).keys("mQf8 ").says("typing 1-0 corrects");
}

#[test]
fn substitute_changes_prose_everywhere_and_no_command() {
    let game = "{ clk } 1. e4 { [%clk 0:01:00] clk/clk } ({ clk } 1. d4) Ke3 { clk } *\n\n";
    let mut it = open(game.repeat(3));
    it.keys("\n:substitute /clk/time/\n").says("5 times").has_moves(
        "{ time } 1. e4 { [%clk 0:01:00] [%unplayed v1 1... Ke3 <time>] time/time } ({ time } 1. d4)",
    );
    it.keys(":substitute/time\\/time//\n").says("once").keys("uu").hides("[+]");
    it.keys(":substitute /none/x/\n")
        .says("No comment has")
        .keys(":substitute clk\n")
        .says("/OLD/NEW/");
    it.keys("<Tab>a:substitute |clk|time\n").says("in 3 games").keys("u").hides("[+]");
}

#[test]
fn shapes_are_typed_until_esc_and_show_as_they_are_typed() {
    open("1. e4 *").keys("laarrow\ne4 ").has_moves("1. e4 { [%csl Ge4] }");
    let mut it = open("1. e4 e5 *");
    let before = it.keys("lA").buffer.clone();
    assert_ne!(it.keys("g1f3").hides("[+]").buffer.content[..120 * 30], before.content[..120 * 30]);
    it.keys(" be4 b1c3r d2-d4 yellow h5 <Backspace>dq ")
        .says("e2e4")
        .keys("<Ctrl+U><Right>Rf7<Esc>");
    it.has_moves("1. e4 { [%cal Gg1f3,Rb1c3,Yd2d4] [%csl Be4] } 1... e5 { [%csl Rf7] }");
    it.keys("Af7r é4 <Ctrl+U>a1<Ctrl+C>")
        .has_moves("1. e4 { [%cal Gg1f3,Rb1c3,Yd2d4] [%csl Be4] } 1... e5");
}

#[test]
#[ignore = "needs Stockfish"]
fn the_engines_line_ends_in_its_verdict_and_never_lengthens_a_finished_game() {
    let mut it = open("1. e4 e5 2. Nf3 Qh4 1-0");
    it.keys("Ge").wait(|it| it.editor.study.engine.as_ref().unwrap().report.depth >= 8);
    it.keys(":engine-line 0\n").says("half-moves").keys(":engine-line 3\n").is_at("3. Nxh4");
    let game = it.editor.game();
    assert_eq!((game.mainline().count(), game.nodes().count()), (4, 9));
    it.shows("+−").shows("at depth").keys("u").hides("[+]");
}

#[test]
fn a_split_puts_the_rest_right_after_the_game_in_one_step() {
    let mut it = open(format!("{ANNOTATED}\n{THREE}"));
    it.keys("\n:split\n").says("start position").keys("G:split\n").says("No moves follow");
    it.keys(":2\n:split\n")
        .says("after 2. Nf3; this is game 2")
        .keys("u")
        .hides("[+]")
        .keys("U:w\n");
    let mut it = it.home.open("a.pgn");
    it.keys(":game 1\n")
        .has_moves("1. e4 e5 2. Nf3 { Attacks e5. }")
        .keys("]")
        .shows("Tal, Mikhail");
    it.has_moves("2... Nc6 (2... d6 3. d4 exd4 (3... Nf6 4. Nc3) 4. Nxd4) (2... Nf6) 3. Bb5 a6");
    assert!(it.saved().ends_with(THREE));
}

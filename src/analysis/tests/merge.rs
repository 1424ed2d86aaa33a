use super::{game, game_from, movetext};
use crate::analysis::merge::Merger;
use crate::game::Game;

fn merge(plies: Option<u32>, games: impl IntoIterator<Item = Game>) -> Vec<Game> {
    let mut merger = Merger::new(plies);
    games.into_iter().for_each(|game| merger.add(&game));
    merger.finish()
}

fn merged(texts: &[&str]) -> String {
    movetext(&merge(None, texts.iter().copied().map(game))[0])
}

#[test]
fn the_most_played_move_comes_first() {
    assert_eq!(
        merged(&["d4 d5", "e4 e5", "e4 c5", "e4 c5 Nf3", "c4"]),
        "1. e4 (1. d4 d5) (1. c4) 1... c5 (1... e5) 2. Nf3"
    );
}

#[test]
fn a_move_that_was_played_beats_one_that_was_only_suggested() {
    assert_eq!(merged(&["e4 (c4)", "d4 (c4)"]), "1. e4 (1. d4) (1. c4)");
}

#[test]
fn a_game_merged_with_itself_is_unchanged() {
    let text = "[White \"A\"]\n\n{ Hi } 1. e4 $1 { [%clk 0:01:00] [%cal Ge2e4,Rd2d4] One } \
                ({ Or } 1. d4 d5 (1... f5)) 1... e5 *";
    assert_eq!(merge(None, [game(text), game(text)]), [game(text)]);
}

#[test]
fn comments_nags_and_arrows_are_kept_once() {
    assert_eq!(
        merged(&["e4! { [%cal Ga1a2] [%x 1] A } { B }", "e4! $14 { [%cal Rb1b2,Ga1a2] B } { C }"]),
        "1. e4 $1 $14 { [%cal Ga1a2,Rb1b2] [%x 1] A } { B } { C }"
    );
}

#[test]
fn clocks_stay_only_where_the_games_agree_and_a_move_has_one_evaluation() {
    assert_eq!(
        merged(&[
            "e4 { [%eval 0.3] [%clk 0:03:00] } e5 { [%clk 0:02:59] }",
            "e4 { [%eval 0.2] [%clk 0:05:00] }"
        ]),
        "1. e4 { [%eval 0.3] } 1... e5 { [%clk 0:02:59] }"
    );
}

#[test]
fn plies_cut_every_line() {
    let tree = &merge(Some(2), [game("[PlyCount \"3\"]\n\ne4 (d4 d5 c4) e5 Nf3 (f4) *")])[0];
    assert_eq!(movetext(tree), "1. e4 (1. d4 d5) 1... e5");
    assert_eq!(tree.tags.get("PlyCount"), None);
}

#[test]
fn only_shared_tags_are_kept() {
    let one = game("[White \"A\"]\n[Black \"B\"]\n[ECO \"C20\"]\n\ne4 1-0");
    let other = game("[White \"A\"]\n[Black \"C\"]\n\nd4 0-1");
    let tags = &merge(None, [one, other])[0].tags;
    assert_eq!((tags.get("White"), tags.get("Black"), tags.get("ECO")), (Some("A"), None, None));
    assert_eq!(tags.result(), "*");
}

#[test]
fn each_start_and_each_variant_has_its_own_tree() {
    let unplayable = game("[Variant \"Duck\"]\n\n1. e4 *");
    let trees = merge(
        None,
        [
            game("e4"),
            game_from("4k3/8/8/8/8/8/8/R3K3 w - - 0 1", "Ra7"),
            game("[Variant \"Atomic\"]\n\ne4 *"),
            game_from("4k3/8/8/8/8/8/8/R3K3 w - - 3 40", "Ra2"),
            unplayable.clone(),
        ],
    );
    assert_eq!(trees.len(), 4);
    assert_eq!(movetext(&trees[1]), "1. Ra7 (1. Ra2)");
    assert_eq!(trees[1].tags.get("FEN"), Some("4k3/8/8/8/8/8/8/R3K3 w - - 0 1"));
    assert_eq!(trees[3], unplayable);
}

#[test]
fn ten_thousand_comments_meet_on_one_move() {
    let games = (0..10_000).map(|n| game(&format!("e4 {{ [%clk {n}] Note {n} }}")));
    let tree = &merge(None, games)[0];
    let comment = &tree.notes(tree.mainline_at(1)).after;
    assert_eq!((comment.paragraphs().len(), comment.commands().len()), (10_000, 0));
}

use shakmaty::Color;

use super::game;
use crate::analysis::evaluations::{ErrorCounts, Evaluations, winning_chances};
use crate::analysis::verdict::judge;
use crate::game::Eval::{self, Centipawns, Mate};
use crate::game::Nag;

fn of(text: &str) -> Evaluations {
    Evaluations::of(&game(text)).unwrap()
}

#[test]
fn every_spelling_of_an_evaluation_is_read() {
    let cases = [
        ("0.17", Some(Centipawns(17))),
        ("+1.5", Some(Centipawns(150))),
        ("-0.30,18", Some(Centipawns(-30))),
        ("-72,20", Some(Centipawns(-72))),
        ("#-3", Some(Mate(-3))),
        ("-#3", Some(Mate(-3))),
        ("+#11", Some(Mate(11))),
        ("32746,28", Some(Mate(11))),
        ("-32765,9", Some(Mate(-1))),
        ("#", None),
        ("nan", None),
    ];
    for (text, eval) in cases {
        assert_eq!(Eval::parse(text), eval, "{text}");
    }
}

#[test]
fn chances_follow_the_logistic_curve() {
    assert_eq!(winning_chances(Centipawns(0)), 0.0);
    assert!((winning_chances(Centipawns(-300)) + 0.5023).abs() < 1e-3);
    assert_eq!(winning_chances(Centipawns(i32::MIN)), -1.0);
    assert_eq!(winning_chances(Mate(7)), 1.0);
}

#[test]
fn errors_are_graded_at_their_thresholds_for_both_sides() {
    let cases = [
        (Centipawns(0), Centipawns(-54), ""),
        (Centipawns(0), Centipawns(-55), "?!"),
        (Centipawns(0), Centipawns(-110), "?!"),
        (Centipawns(0), Centipawns(-111), "?"),
        (Centipawns(0), Centipawns(-168), "?"),
        (Centipawns(0), Centipawns(-169), "??"),
        (Centipawns(1500), Centipawns(900), ""),
        (Centipawns(-700), Mate(-4), "??"),
        (Centipawns(-701), Mate(-4), "?"),
        (Centipawns(-999), Mate(-4), "?"),
        (Centipawns(-1000), Mate(-4), "?!"),
        (Mate(3), Centipawns(700), "??"),
        (Mate(3), Centipawns(701), "?"),
        (Mate(3), Centipawns(1000), "?!"),
        (Mate(3), Mate(-2), "??"),
        (Mate(3), Mate(9), ""),
        (Mate(-9), Mate(-1), ""),
        (Centipawns(0), Mate(2), ""),
    ];
    let flip = |eval| match eval {
        Centipawns(cp) => Centipawns(-cp),
        Mate(moves) => Mate(-moves),
    };
    for (before, after, glyph) in cases {
        assert_eq!(judge(before, after, Color::White), Nag::parse(glyph), "{before} to {after}");
        assert_eq!(judge(flip(before), flip(after), Color::Black), Nag::parse(glyph));
    }
}

#[test]
fn a_game_without_evaluations_has_none() {
    assert_eq!(Evaluations::of(&game("1. f3? (1. e4 { [%eval 0.3] }) e5 2. g4 Qh4# 0-1")), None);
}

#[test]
fn unmarked_errors_are_worked_out_and_the_mate_ends_the_graph() {
    let found = of("1. f3 { [%eval -0.6] } e5 { [%eval -0.6] } 2. g4 { [%eval #-1] } Qh4# 0-1");
    assert_eq!(found.errors.white, ErrorCounts { inaccuracies: 1, mistakes: 0, blunders: 1 });
    assert_eq!(found.errors.black, ErrorCounts::default());
    assert_eq!((found.plies[3].chances, found.plies[3].eval), (Some(-1.0), None));
}

#[test]
fn a_nag_overrules_the_numbers_and_a_gap_blames_nobody() {
    let found = of("1. e4! { [%eval -3] } e5? { [%eval -3] } 2. a3 a6 { [%eval 5] } *");
    let errors: Vec<_> = found.plies.iter().map(|ply| ply.error).collect();
    assert_eq!(errors, [None, Some(Nag::MISTAKE), None, None]);
    assert_eq!(found.plies[2].chances, None);
}

#[test]
fn a_chessbase_profile_starts_at_its_own_ply_and_yields_to_eval() {
    let found = of("{ [%evp 2,5,30,32767, -29998,7] } e4 e5 Nf3 Nc6 Bb5 { [%eval 40,20] } a6 *");
    let evals: Vec<_> = found.plies.iter().map(|ply| ply.eval).collect();
    assert_eq!(
        evals,
        [None, Some(Centipawns(30)), None, Some(Mate(-2)), Some(Centipawns(40)), None]
    );
}

#[test]
fn a_broken_profile_is_ignored() {
    for list in ["", "x", "5,1,3", "4294967295,4294967295,1,2", "0,4000000000"] {
        assert_eq!(Evaluations::of(&game(&format!("{{ [%evp {list}] }} e4 *"))), None);
    }
}

//! FEEN and PMN, against the libraries of the notations' author.

use sashite_sanki_engine::{engine, pmn as their_pmn, position::Position as TheirPosition};
use shakmaty::Position;
use shakmaty::variant::Variant;

use super::super::{feen, pmn};
use super::random_games::{pick, random_game, seeded};
use super::*;
use crate::game::{Play, Rules, Start};

#[test]
fn feen_and_pmn_agree_with_the_authors_engine_on_random_games() {
    let mut rng = seeded(3);
    let mut seen = String::new();
    for _ in 0..60 {
        let mut pos = Start::default().position().unwrap().clone();
        let mut theirs = TheirPosition::parse(&START_FEEN.replace("C/c", "W/w")).unwrap();
        for _ in 0..150 {
            let mut moves = pos.legal_moves();
            if moves.is_empty() {
                break;
            }
            if moves.iter().any(|m| m.is_castle() || m.is_en_passant())
                && pick(&mut rng, &[true, false])
            {
                moves.retain(|m| m.is_castle() || m.is_en_passant());
            }
            let play = Play::Move(pick(&mut rng, &moves));
            let text = pmn::write(play, pos.turn());
            assert_eq!(pmn::read(&text, &pos), Some(play));
            let their_move = their_pmn::parse_canonical(&theirs, &text).unwrap();
            theirs = engine::apply(&theirs, &their_move).unwrap();
            play.apply(&mut pos);

            let ours = feen::write(&Start::from_position(pos.clone(), Rules::default()));
            let their_feen = theirs.to_feen();
            assert_eq!(ours.split(' ').next(), their_feen.split(' ').next());
            assert_eq!(feen::write(&feen::read(&their_feen).unwrap()), ours);
            assert!(sashite_feen::Feen::is_valid(&ours));
            seen.extend([text, ours]);
        }
    }
    for rarity in ["e1~g1", "e8~c8", "5~", "=q", "=N", "-P", "-k^", "+R"] {
        assert!(seen.contains(rarity), "{rarity}");
    }
}

#[test]
fn crazyhouse_hands_are_canonical() {
    let rules = Rules { variant: Variant::Crazyhouse, chess960: false };
    let start = Start::from_fen("k7/8/8/8/8/8/8/K7[QNPPBBppr] w - - 0 1", rules).unwrap().0;
    assert_eq!(feen::write(&start), "k^7/8/8/8/8/8/8/K^7 2B2PNQ/2pr C/c");
    random_game(&mut seeded(4), start).for_each_position(|_, pos| {
        let text = feen::write(&Start::from_position(pos.clone(), rules));
        assert!(sashite_feen::Feen::is_valid(&text), "{text}");
        assert_eq!(feen::write(&feen::read_under(&text, rules).unwrap()), text);
    });
}

#[test]
fn both_conventions_give_castling_rights() {
    let rights = |text| feen::read(text).unwrap().fen().split(' ').nth(2).unwrap().to_owned();
    assert_eq!(rights("-r3k^2r/8/8/8/8/8/8/+R3K^2+R / C/c"), "KQq");
    assert_eq!(rights("+r3k^2+r/8/8/8/8/8/8/R3+K^2+R / C/c\n"), "K");
}

#[test]
fn a_pasted_feen_of_another_game_is_refused_in_words() {
    assert_eq!(feen::read("9/9 / S/s").unwrap_err(), "the style S is not chess");
    assert_eq!(feen::read("8/8/8/8/8/8/8/9K / C/c").unwrap_err(), "rank 1 has 10 squares");
}

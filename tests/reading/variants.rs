//! Chess960 and the seven other variants. Each game has a move or an end that chess lacks.

use crate::program::{movetexts, run};

const SHUFFLED: &str = "[FEN \"rk2r3/pppppppp/8/8/8/8/PPPPPPPP/RK2R3 w KQkq - 0 1\"]\n";

/// Spellings of the name, other tags, and the moves in export format.
#[rustfmt::skip]
const GAMES: [(&[&str], &str, &str); 8] = [
    (&["Chess960", "chess 960", "fischerandom"], SHUFFLED, "1. O-O (1. O-O-O O-O) 1... O-O-O *"),
    (&["Crazyhouse", "crazyhouse"], "", "1. e4 d5 2. exd5 Qxd5 3. @e4 (3. Nc3 @e4) 3... Qxe4+ *"),
    (&["Atomic", "atomic"], "", "1. Nf3 a6 2. Ne5 a5 3. Nxf7# 1-0"),
    (&["Antichess", "giveaway"], "", "1. e3 b5 2. Bxb5 Bb7 3. Bxd7 Bxg2 4. Bxe8 *"),
    (&["King of the Hill", "kingofthehill"], "", "1. e3 a6 2. Ke2 a5 3. Kd3 a4 4. Kd4# 1-0"),
    (&["Three-check", "3check", "3-check"], "", "1. e4 e5 2. Bc4 a6 3. Bxf7+ Kxf7 4. Qh5+ Ke7 5. Qxe5# 1-0"),
    (&["Horde", "horde"], "", "1. a5 e6 2. fxe6 fxe6 *"),
    (&["Racing Kings", "racingkings"], "", "1. Kg3 Kb3 2. Kg4 Ka4 *"),
];

#[test]
fn every_variant_is_read_and_written_in_each_spelling() {
    for (names, tags, moves) in GAMES {
        for name in names {
            let text = format!("[Variant \"{name}\"]\n{tags}\n{}\n", moves.replace(['+', '#'], ""));
            let converted = run("convert", text);
            assert_eq!((converted.status, &*converted.err), (0, ""), "{name}");
            assert_eq!(movetexts(&converted.out), [moves], "{name}");
            assert_eq!(run("check --strict", &converted.out).status, 0, "{name}");
        }
    }
}

#[test]
fn the_reduced_format_keeps_the_rules() {
    for (names, tags, moves) in GAMES {
        let reduced = run("convert --reduced", format!("[Variant \"{}\"]{tags}{moves}", names[0]));
        assert_eq!(run("check --strict", &reduced.out).status, 0, "{reduced:?}");
    }
}

#[test]
fn shredder_castling_rights_give_the_same_game() {
    let (_, tags, moves) = GAMES[0];
    let converted = run("convert", tags.replace("KQkq", "EAea") + moves);
    assert_eq!(movetexts(&converted.out), [moves]);
}

#[test]
fn show_prints_the_pockets() {
    let shown = run("show", "[Variant \"Crazyhouse\"] 1. e4 d5 2. exd5 Qxd5 3. Nc3 Qxg2 4. Bxg2 *");
    assert!(shown.out.contains("In hand: White PQ, Black PP\n"), "{}", shown.out);
}

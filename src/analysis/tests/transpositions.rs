use super::{game, node_at};
use crate::analysis::transpositions::Transpositions;

#[test]
fn the_places_of_a_position_form_a_ring() {
    let game = game("1. d4 (1. c4 e6 2. d4 Nf6) (1. c4 Nf6 2. d4 e6) 1... Nf6 2. c4 e6 3. g3 *");
    let found = Transpositions::of(&game);
    let first = node_at(&game, "d4 Nf6 c4 e6");
    let second = found.next(first).unwrap();
    let third = found.next(second).unwrap();
    assert_eq!(second, node_at(&game, "c4 e6 d4 Nf6"));
    assert_eq!(found.next(third), Some(first));
    assert!(found.is_repeated(third));
    assert!(!found.is_repeated(node_at(&game, "d4 Nf6 c4 e6 g3")));
    assert_eq!(found.next(node_at(&game, "d4")), None);
}

#[test]
fn lost_castling_rights_make_another_position() {
    let game = game("1. e4 e5 2. Ke2 Ke7 3. Ke1 Ke8 *");
    assert!(!Transpositions::of(&game).is_repeated(node_at(&game, "e4 e5")));
}

#[test]
fn a_very_long_game_is_handled() {
    let game = game(&"Nf3 Nf6 Ng1 Ng8 ".repeat(12_500));
    assert_eq!(Transpositions::of(&game).next(game.mainline_at(1)), Some(game.mainline_at(5)));
}

use super::*;
use crate::collection::Column;

/// One game for each value, with the events a, b, c and so on.
fn sample(column: Column, values: &[&str]) -> Sample {
    let game =
        |(value, event)| format!("[Event \"{event}\"]\n[{} \"{value}\"]\n\n*\n\n", column.tag());
    Sample::new(values.iter().zip('a'..).map(game).collect::<String>())
}

fn sorted(games: &Collection, column: Column, is_descending: bool) -> String {
    let mut ids = ids(games);
    games.snapshot().sort(&mut ids, column, is_descending);
    events_of(games, &ids)
}

#[test]
fn names_sort_without_case_or_accents_and_equals_keep_their_order() {
    let sample = sample(Column::White, &["Zukertort", "émile", "Adams", "Emile"]);
    assert_eq!(sorted(&sample.open(), Column::White, false), "c b d a");
    assert_eq!(sorted(&sample.open(), Column::White, true), "a b d c");
}

#[test]
fn unknown_values_come_last_either_way() {
    let sample = sample(Column::Date, &["????.??.??", "2001.01.02", "2001.??.??", "1999.12.31"]);
    assert_eq!(sorted(&sample.open(), Column::Date, false), "d c b a");
    assert_eq!(sorted(&sample.open(), Column::Date, true), "b c d a");
}

#[test]
fn rounds_and_ratings_sort_as_numbers() {
    let rounds = sample(Column::Round, &["10", "2.10", "2.9", "2"]);
    assert_eq!(sorted(&rounds.open(), Column::Round, false), "d c b a");
    let ratings = sample(Column::WhiteElo, &["2100", "", "950"]);
    assert_eq!(sorted(&ratings.open(), Column::WhiteElo, false), "c a b");
}

#[test]
fn edited_and_added_games_sort_by_their_new_values() {
    let sample = Sample::abc();
    let mut games = sample.open();
    set_tag(&mut games, id(0), "White", "Zukertort");
    games.add([game("[Event \"d\"] [White \"Bronstein\"] *")], None);
    assert_eq!(sorted(&games, Column::White, false), "b d c a");
}

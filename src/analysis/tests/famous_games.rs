use crate::formats::pgn;

const FAMOUS_GAMES: &str = include_str!("../../../assets/famous-games.pgn");

#[test]
fn the_famous_games_are_in_export_format() {
    let exported = pgn::games(FAMOUS_GAMES).map(|reading| {
        assert!(reading.problems.is_empty(), "{:?}", reading.problems);
        pgn::export(&reading.game.unwrap())
    });
    assert_eq!(exported.collect::<String>(), FAMOUS_GAMES);
}

#[test]
fn the_famous_games_name_their_opening_and_their_annotator() {
    for game in pgn::games(FAMOUS_GAMES).map(|reading| reading.game.unwrap()) {
        assert!(game.tags.known("ECO").and(game.tags.known("Opening")).is_some());
        assert_eq!(game.tags.get("Annotator"), Some("Sideline, model-written"));
    }
}

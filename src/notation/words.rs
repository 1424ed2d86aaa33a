//! Games, moves and positions in words, for titles and for those who listen to the screen.

use shakmaty::{Color, Move, Outcome, Position, Role, Setup};

use crate::game::{Game, Nag, NodeId, Pos, Tags};

pub fn side_name(side: Color) -> &'static str {
    side.fold_wb("White", "Black")
}

pub fn role_name(role: Role) -> &'static str {
    ["pawn", "knight", "bishop", "rook", "queen", "king"][role as usize - 1]
}

/// For `?!`, `?` and `??`.
pub fn error_name(nag: Nag) -> &'static str {
    match nag {
        Nag::BLUNDER => "blunder",
        Nag::MISTAKE => "mistake",
        _ => "inaccuracy",
    }
}

/// The chapter's name, the players, or else the event.
pub fn title(tags: &Tags) -> Option<String> {
    let players = match (tags.known("White"), tags.known("Black")) {
        (Some(white), Some(black)) => Some(format!("{white} – {black}")),
        (one, other) => one.or(other).map(str::to_owned),
    };
    let named = |name| tags.known(name).map(str::to_owned);
    named("ChapterName").or(players).or_else(|| named("Event"))
}

/// The date without its unknown parts.
pub fn date(tags: &Tags) -> Option<&str> {
    let date = tags.known("Date").or(tags.known("UTCDate"))?;
    Some(date.trim_end_matches(".??"))
}

/// Where and when, as far as the title does not say it.
pub fn occasion(tags: &Tags) -> String {
    let title = title(tags);
    let event = tags.known("StudyName").or(tags.known("Event"));
    let event = event.filter(|event| title.as_deref() != Some(event));
    let site = tags.known("Site").filter(|site| !site.contains("://"));
    [event, site, date(tags)].into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// `White to move`, `Checkmate` and so on.
pub fn state(pos: &Pos) -> String {
    let side = side_name(pos.turn());
    match pos.outcome() {
        _ if pos.is_checkmate() => "Checkmate".to_owned(),
        _ if pos.is_stalemate() => "Stalemate".to_owned(),
        Outcome::Known(known) => match known.winner() {
            Some(winner) => format!("{} has won", side_name(winner)),
            None => "Drawn".to_owned(),
        },
        Outcome::Unknown if pos.is_check() => format!("{side} to move, in check"),
        Outcome::Unknown => format!("{side} to move"),
    }
}

/// `12. Black knight g8 takes f6, check`
pub fn spoken_move(game: &Game, node: NodeId) -> String {
    let number = game.number(node);
    let action = match game.play(node).as_move() {
        None => "passes".to_owned(),
        Some(Move::Put { role, to }) => format!("drops a {} on {to}", role_name(role)),
        Some(m @ Move::Castle { .. }) => {
            let is_short = m.castling_side().is_some_and(|side| side.is_king_side());
            format!("castles {}side", if is_short { "king" } else { "queen" })
        }
        Some(m) => {
            let from = m.from().map(|from| from.to_string()).unwrap_or_default();
            let verb = if m.is_capture() { "takes" } else { "to" };
            let promotion = m.promotion().map(|role| format!(", promotes to {}", role_name(role)));
            let rest = promotion.unwrap_or_default();
            format!("{} {from} {verb} {}{rest}", role_name(m.role()), m.to())
        }
    };
    let check = match game.san(node).suffix.map(|suffix| suffix.char()) {
        Some('#') => ", checkmate",
        Some(_) => ", check",
        None => "",
    };
    format!("{}. {} {action}{check}", number.number, side_name(number.side))
}

/// Every piece and its square.
pub fn spoken_position(setup: &Setup) -> String {
    let army = |color: Color| {
        let groups = Role::ALL.into_iter().rev().filter_map(|role| {
            let squares = setup.board.by_piece(role.of(color)).into_iter();
            let mut places: Vec<String> = squares.map(|square| square.to_string()).collect();
            let held = setup.pockets.map_or(0, |pockets| *pockets.get(color).get(role));
            places.extend((held > 0).then(|| format!("{held} in hand")));
            let plural = if places.len() > 1 { "s" } else { "" };
            (!places.is_empty())
                .then(|| format!("{}{plural} {}", role_name(role), places.join(" ")))
        });
        format!("{}: {}.", side_name(color), groups.collect::<Vec<_>>().join(", "))
    };
    format!("{} {} {} to move.", army(Color::White), army(Color::Black), side_name(setup.turn))
}

/// In a repertoire, the ECO tag is that of one line only.
pub fn code_of_played_game(tags: &Tags) -> Option<&str> {
    tags.known("ECO").filter(|_| tags.result() != "*")
}

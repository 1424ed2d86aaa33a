//! Changing the tags that give the start position: FEN, SetUp and Variant.

use std::fmt;

use super::{Change, Edit, Game, NodeId, Rules, Start};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StartTagError {
    UnknownVariant,
    /// What is wrong with it.
    BadFen(String),
    SetUpIsDerived,
    /// The game has moves, and the tag of this name would give them another start.
    MovesDependOn(String),
}

impl fmt::Display for StartTagError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            StartTagError::UnknownVariant => f.write_str("Sideline cannot play that variant"),
            StartTagError::BadFen(why) => write!(f, "This is no FEN: {why}"),
            StartTagError::SetUpIsDerived => f.write_str("SetUp follows from the FEN tag"),
            StartTagError::MovesDependOn(name) => {
                write!(f, "The moves depend on {name}; :setup or :new starts a new game")
            }
        }
    }
}

impl std::error::Error for StartTagError {}

impl Game {
    /// The start position that the game would have with the tag `name` set to `value`.
    fn start_with_tag(&self, name: &str, value: &str) -> Result<Start, StartTagError> {
        let tag = |wanted| if name == wanted { value } else { self.tags.get(wanted).unwrap_or("") };
        let (variant, fen) = (tag("Variant"), tag("FEN"));
        let rules = match name {
            "SetUp" => return Err(StartTagError::SetUpIsDerived),
            "Variant" if !value.is_empty() => Rules::from_typed_name(value),
            _ => Rules::from_name(variant),
        };
        let rules = rules.ok_or(StartTagError::UnknownVariant)?;
        if fen.is_empty() {
            return Ok(Start::initial(rules));
        }
        let read = if name == "FEN" && variant.is_empty() {
            Start::from_lone_fen(fen)
        } else {
            Start::from_fen(fen, rules)
        };
        read.map(|(start, _)| start).map_err(StartTagError::BadFen)
    }
}

impl Change<'_> {
    /// Sets FEN, SetUp or Variant, or with an empty value removes it. An error changes nothing.
    pub fn set_start_tag(&mut self, name: &str, value: &str) -> Result<(), StartTagError> {
        if self.tags.get(name).unwrap_or("") == value {
            return Ok(());
        }
        let start = self.start_with_tag(name, value)?;
        let is_same = start == *self.start();
        let has_moves = self.next(NodeId::ROOT).is_some();
        if is_same && name == "Variant" {
            self.set_tag(name, Some(value).filter(|value| !value.is_empty()));
        } else if !has_moves {
            self.restart(start);
        } else if !is_same {
            let described = Game::starting_from(start.clone()).tags;
            let mut new =
                self.with_start(start).ok_or(StartTagError::MovesDependOn(name.to_owned()))?;
            for name in ["FEN", "SetUp"] {
                match described.get(name) {
                    Some(value) => new.tags.set(name, value),
                    None => new.tags.remove(name),
                };
            }
            self.apply(Edit::Whole(Box::new(new)));
        }
        Ok(())
    }
}

//! The user's repertoires as they stand now, and what they say of the current file and game.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use shakmaty::Color;
use shakmaty::san::SanPlus;

use crate::analysis::players::Person;
use crate::analysis::practice::{Card, Day, Event, Limits, Tally};
use crate::analysis::repertoire::compare::Departure;
use crate::analysis::repertoire::{Place, PositionKey, Repertoire};
use crate::collection::{Collection, GameId, Spot, Stamp};
use crate::editor::command::Invocation;
use crate::editor::jobs::DocumentId;
use crate::editor::view::{Filter, Moment};
use crate::game::{Game, NodeId, Play};
use crate::settings::NamedFiles;

/// A repertoire, and the files that its chapters name by their place.
#[derive(Clone)]
pub struct Shelf {
    pub book: Arc<Repertoire>,
    pub files: Vec<ShelvedFile>,
}

impl Shelf {
    pub fn names(&self) -> String {
        Vec::from_iter(self.files.iter().map(|file| file.name.as_str())).join(", ")
    }
}

#[derive(Clone)]
pub struct ShelvedFile {
    pub name: String,
    pub path: Option<PathBuf>,
}

/// What changes whenever a file's games do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Version {
    Open(DocumentId, u64),
    OnDisk(Option<Stamp>),
}

/// All that the counts of a file's cards depend on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DueBasis {
    pub document: DocumentId,
    pub epoch: u64,
    pub state: u64,
    pub stamps: [Option<Stamp>; 2],
    pub today: Day,
    pub limits: Limits,
    pub shelved: Vec<(Color, Version)>,
}

#[derive(Default)]
pub struct DueList {
    /// The due cards, and the new ones that the limit allows.
    pub today: usize,
    pub chapters: HashMap<GameId, Tally>,
    /// The other practised files that then have cards for today, and how many.
    pub elsewhere: Vec<(PathBuf, usize)>,
}

impl DueList {
    pub fn in_all_files(&self) -> usize {
        self.today + self.elsewhere.iter().map(|(_, count)| count).sum::<usize>()
    }

    /// Such as `7 in french.pgn`.
    pub fn rest(&self) -> Option<String> {
        let part = |(path, count): &(PathBuf, usize)| {
            format!("{count} in {}", path.file_name().unwrap_or_default().display())
        };
        (!self.elsewhere.is_empty())
            .then(|| Vec::from_iter(self.elsewhere.iter().map(part)).join(", "))
    }
}

/// What a command lacks, and has asked the user for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Reference,
    Repertoire(Option<Color>),
}

/// All that a search for gaps needs to be made again.
#[derive(Clone)]
pub struct GapSearch {
    /// The file that is taken as the repertoire, unless that is the named one of `side`.
    pub unnamed: Option<DocumentId>,
    pub side: Option<Color>,
    pub reference: DocumentId,
    pub games: Arc<Filter>,
    pub cursor: Option<(Arc<Game>, NodeId)>,
    /// Without a cursor: if just one first move of the opponent's is prepared for, only after it.
    pub keeps_to_opening: bool,
    /// The date of a player's recent games, if these are of all years.
    pub lately: Option<String>,
}

/// A report to come back to.
#[derive(Clone)]
pub enum Inspection {
    Gaps(GapSearch),
    /// Any other, by its command in a document.
    Other(DocumentId, Invocation),
}

/// A place in a repertoire, perhaps with a move that it lacks there, and the games that have that.
#[derive(Clone)]
pub struct Target {
    pub shelf: Arc<Shelf>,
    pub place: Place,
    pub play: Option<Play>,
    /// The moves after that one which lead back into the repertoire.
    pub bridge: Vec<SanPlus>,
    /// Which games of the reference were counted.
    pub filter: Option<Arc<Filter>>,
    pub reference: Option<DocumentId>,
}

impl Target {
    pub fn at(shelf: &Arc<Shelf>, place: Place, play: Option<Play>) -> Target {
        let shelf = Arc::clone(shelf);
        Target { shelf, place, play, bridge: Vec::new(), filter: None, reference: None }
    }
}

/// What a key does on a row of a report about a repertoire.
#[derive(Clone)]
pub enum Errand {
    /// Runs a command in a document's list, where no move is the cursor's.
    InList(DocumentId, Invocation),
    Run(Invocation),
    /// Has the engine review these games.
    Review(DocumentId, Vec<GameId>),
    /// Holds a player's games against the named repertoire of the search's side.
    Oppose(GapSearch),
    /// Asks which games the last search for gaps is to count.
    AskGames,
    Visit(Target),
    Add(Target),
    /// With the move in words.
    Log(Event, Card, String),
    /// A game of the current file.
    Open(Spot),
    Return(Inspection),
    /// Takes a file out of its repertoire.
    Unname(PathBuf),
    /// A command about the player whose games the current file holds.
    OfOwner(fn(&Person) -> Invocation),
}

#[derive(Default)]
pub struct Repertoires {
    pub named: NamedFiles,
    pub named_stamp: Option<Stamp>,
    pub shelves: Vec<Shelf>,
    pub shelved: Vec<(Color, Version)>,
    /// Who plays in most games of a file, if anybody does.
    pub owner: Option<(DocumentId, Option<Person>)>,
    pub due: Option<(DueBasis, DueList)>,
    /// Where the current game left a repertoire, if it is no chapter of one.
    pub departure: Option<(Color, Departure)>,
    /// That is worth a line under the moves, and not only an answer to a key.
    pub shows_departure: bool,
    /// The moves at the cursor that a repertoire covers, and those that its chapters disagree about.
    pub covered: Vec<Play>,
    pub disputed: Vec<SanPlus>,
    /// What those three are of.
    pub examined: Option<Moment>,
    /// The move to choose in the explorer, once it has counted this position.
    pub to_choose: Option<(Moment, Play)>,
    /// A gap's position in a document, and the answer that transposes. It is chosen when the
    /// cursor gets there.
    pub bridge: Option<(DocumentId, PositionKey, Play)>,
    /// Where that was last looked for, so that the user may choose another move.
    pub bridged_at: Option<Moment>,
    /// The chapter that a gap has led to. There, Up and Down choose in the explorer.
    pub filled_in: Option<(DocumentId, GameId)>,
    pub last: Option<Inspection>,
    /// The setting `me` was empty, and holds the owners of the files that the user called theirs.
    pub is_me_guessed: bool,
    /// A command to run again once it has what it needs.
    pub waiting: Option<(Need, Errand)>,
}

impl Repertoires {
    /// The side for which this file is a repertoire.
    pub fn side_of(&self, file: &Collection) -> Option<Color> {
        self.named.side_of(file.path.as_ref()?)
    }

    /// That, or the side for which the last search for gaps took the file as a repertoire.
    pub fn assumed_side(&self, id: DocumentId, file: &Collection) -> Option<Color> {
        self.side_of(file).or(match &self.last {
            Some(Inspection::Gaps(search)) if search.unnamed == Some(id) => search.side,
            _ => None,
        })
    }

    pub fn due_in(&self, document: DocumentId) -> Option<&DueList> {
        self.due.as_ref().filter(|(basis, _)| basis.document == document).map(|(_, list)| list)
    }
}

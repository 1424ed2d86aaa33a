//! The moves that the current file, or the reference file, has from the position at the cursor.

use std::io;
use std::sync::Arc;

use shakmaty::san::SanPlus;
use shakmaty::{Color, Position};

use crate::analysis::explorer::{Exploration, explore_among};
use crate::analysis::quotation::{QUOTED_PLIES, junction};
use crate::collection::{GameId, GameSet, Progress, Snapshot};
use crate::editor::view::{Filter, Verdict};
use crate::game::{MoveNumber, Pos, Tags};

/// A position, the state of the file that is counted, and its filter.
#[derive(Clone, PartialEq)]
pub struct Inquiry {
    pub pos: Option<Pos>,
    pub state: u64,
    pub filter: Filter,
}

/// The games that a filter leaves, which are sought once for all positions.
pub struct Scope {
    state: u64,
    pub filter: Filter,
    pub games: Option<GameSet>,
    pub verdict: Verdict,
}

/// One of the best games from the position.
pub struct ModelGame {
    pub id: GameId,
    pub tags: Tags,
    /// How it goes on.
    pub moves: Vec<SanPlus>,
}

pub struct Answer {
    pub exploration: Exploration,
    pub models: Vec<ModelGame>,
    pub scope: Arc<Scope>,
    pub next_number: MoveNumber,
    /// Whose score is shown: that of the filter's player who has one colour, else the mover's.
    pub side: Color,
}

#[derive(Default)]
pub struct Explorer {
    pub asked: Option<Inquiry>,
    /// Never that of another position.
    pub found: Option<Result<Answer, String>>,
    pub last_scope: Option<Arc<Scope>>,
}

impl Scope {
    /// The name of the filter's player, and the colours that they have in its games.
    pub fn player(&self) -> Option<(&str, Vec<Color>)> {
        let (name, scores) = self.verdict.summary.player.as_ref()?;
        let sides = [Color::White, Color::Black].into_iter().filter(|it| scores.get(*it).games > 0);
        Some((name, sides.collect()))
    }
}

impl Inquiry {
    pub fn answer(
        &self,
        pos: &Pos,
        games: &Snapshot,
        last_scope: Option<Arc<Scope>>,
        progress: &Progress,
    ) -> io::Result<Answer> {
        let scope = match last_scope.filter(|it| it.state == self.state && it.filter == self.filter)
        {
            Some(scope) => scope,
            None => Arc::new(self.scope(games, progress)?),
        };
        let exploration = explore_among(games, pos, scope.games.as_ref(), progress)?;
        let best = Vec::from_iter(exploration.best.iter().map(|(_, id)| *id));
        let models = games.gather(&best, progress, |id, source| {
            let game = games.realise(&source)?;
            let moves = game.line(junction(&game, pos)?).take(QUOTED_PLIES);
            Some(ModelGame {
                id,
                tags: game.tags.clone(),
                moves: moves.map(|it| game.san(it)).collect(),
            })
        })?;
        let side = match scope.player().as_ref().map(|(_, sides)| &sides[..]) {
            Some([only]) => *only,
            _ => pos.turn(),
        };
        Ok(Answer { exploration, models, scope, next_number: MoveNumber::of(pos), side })
    }

    fn scope(&self, games: &Snapshot, progress: &Progress) -> io::Result<Scope> {
        let (state, filter) = (self.state, self.filter.clone());
        let found = (!filter.is_empty()).then(|| filter.search(games, progress)).transpose()?;
        let verdict = filter.verdict(games, found.as_deref().unwrap_or_default(), progress)?;
        Ok(Scope { state, filter, games: found.map(GameSet::from_iter), verdict })
    }
}

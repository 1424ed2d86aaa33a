//! What a player gets wrong again and again: kinds of mistakes, and the very same move.

use std::cmp::Reverse;

use hashbrown::HashMap;
use shakmaty::san::SanPlus;
use shakmaty::{Color, Move, Position, Role};

use super::{Games, Played};
use crate::analysis::evaluations::winning_chances;
use crate::analysis::repertoire::PositionKey;
use crate::game::{Eval, MoveNumber, Nag, Play, Pos, worth};

/// In pawns. A single pawn is seldom what makes a move a mistake.
const LEAST_MATERIAL: i32 = 2;
/// Winning chances from -1 to 1: about three pawns up, and about one.
const WON: f32 = 0.5;
const NO_LONGER_WON: f32 = 0.2;
const MOST_REPEATED: usize = 8;

/// The first that fits a mistake is its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    MissedMate,
    AllowedMate,
    LeftMaterial,
    MissedMaterial,
    SpoiltWin,
    BadCapture,
    BadPawnMove,
    BadKingMove,
    Other,
    /// It teaches least, whatever else it is.
    WhenLost,
}

impl Kind {
    const ALL: [Kind; 10] = [
        Kind::MissedMate,
        Kind::AllowedMate,
        Kind::LeftMaterial,
        Kind::MissedMaterial,
        Kind::SpoiltWin,
        Kind::BadCapture,
        Kind::BadPawnMove,
        Kind::BadKingMove,
        Kind::Other,
        Kind::WhenLost,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Kind::MissedMate => "Missed a mate",
            Kind::AllowedMate => "Allowed a mate",
            Kind::LeftMaterial => "Left material to be taken",
            Kind::MissedMaterial => "Missed a winning capture",
            Kind::SpoiltWin => "Let a won position go",
            Kind::BadCapture => "A wrong capture or exchange",
            Kind::BadPawnMove => "A wrong pawn move",
            Kind::BadKingMove => "A wrong king move",
            Kind::Other => "Other mistakes",
            Kind::WhenLost => "In a position that was lost already",
        }
    }

    /// `evals` are those before and after the move.
    fn of(pos: &Pos, play: Play, evals: [Option<Eval>; 2]) -> Kind {
        let sign = pos.turn().fold_wb(1, -1);
        let mate = evals.map(|eval| match eval {
            Some(Eval::Mate(moves)) => sign * moves.signum(),
            _ => 0,
        });
        let chances = evals.map(|eval| eval.map(|it| sign as f32 * winning_chances(it)));
        let mut after = pos.clone();
        play.apply(&mut after);
        let taken = play.as_move().map_or(0, value_of_capture);
        let gained = play.as_move().map_or(0, |m| gain(pos, m));
        match (mate, chances) {
            ([1, ..=0], _) => Kind::MissedMate,
            (_, [Some(before), _]) if before <= -WON => Kind::WhenLost,
            ([0, -1], _) => Kind::AllowedMate,
            _ if best_gain(&after) - taken >= LEAST_MATERIAL => Kind::LeftMaterial,
            _ if best_gain(pos) - gained.max(0) >= LEAST_MATERIAL => Kind::MissedMaterial,
            (_, [Some(WON..), Some(..NO_LONGER_WON)]) => Kind::SpoiltWin,
            _ => match play.as_move().map(|m| (m.is_capture(), m.role())) {
                Some((true, _)) => Kind::BadCapture,
                Some((_, Role::Pawn)) => Kind::BadPawnMove,
                Some((_, Role::King)) => Kind::BadKingMove,
                _ => Kind::Other,
            },
        }
    }
}

fn value_of_capture(m: Move) -> i32 {
    m.capture().map_or(0, worth)
}

/// What a move wins once both sides have taken on its square for as long as that pays.
fn gain(pos: &Pos, m: Move) -> i32 {
    let mut after = pos.clone();
    after.play_unchecked(m);
    let replies = after.capture_moves().into_iter().filter(|reply| reply.to() == m.to());
    let cheapest = replies.min_by_key(|reply| reply.role());
    value_of_capture(m) - cheapest.map_or(0, |reply| gain(&after, reply).max(0))
}

fn best_gain(pos: &Pos) -> i32 {
    pos.capture_moves().into_iter().map(|m| gain(pos, m)).max().unwrap_or(0).max(0)
}

/// An error in a game's main line.
#[derive(Clone)]
pub struct Slip {
    pub number: MoveNumber,
    pub san: SanPlus,
    pub glyph: Nag,
    pub(super) ply: usize,
    position: PositionKey,
    /// `None` for an inaccuracy.
    kind: Option<Kind>,
}

impl Slip {
    pub(super) fn new(
        pos: &Pos,
        (ply, play, glyph): (usize, Play, Nag),
        evals: [Option<Eval>; 2],
    ) -> Slip {
        let kind = (glyph != Nag::DUBIOUS).then(|| Kind::of(pos, play, evals));
        let (number, position) = (MoveNumber::of(pos), PositionKey::of(pos));
        Slip { number, san: play.san(pos), glyph, ply, position, kind }
    }
}

/// The same error in the same position.
pub struct Repeated {
    pub slip: Slip,
    pub side: Color,
    pub games: Games,
}

pub struct Slips {
    /// With how often each happened, the most frequent first.
    pub kinds: Vec<(Kind, usize, Games)>,
    pub repeated: Vec<Repeated>,
}

impl Slips {
    /// A game that is in the file twice repeats no mistake.
    pub(super) fn of(played: &[Played]) -> Slips {
        let mut kinds = Vec::from(Kind::ALL.map(|kind| (kind, 0, Games::default())));
        let (mut repeated, mut places) = (Vec::<Repeated>::new(), HashMap::new());
        for game in played.iter().filter(|game| !game.is_copy) {
            for slip in game.quality.iter().flat_map(|quality| &quality.slips) {
                if let Some(kind) = slip.kind {
                    let (_, times, games) = &mut kinds[kind as usize];
                    *times += 1;
                    games.add_at(game, slip.ply);
                }
                let place = *places.entry((slip.position, slip.san)).or_insert_with(|| {
                    let (slip, games) = (slip.clone(), Games::default());
                    repeated.push(Repeated { slip, side: game.side, games });
                    repeated.len() - 1
                });
                repeated[place].games.add_at(game, slip.ply);
            }
        }
        kinds.retain(|(_, times, _)| *times > 0);
        kinds.sort_by_key(|(kind, times, _)| {
            (*kind == Kind::WhenLost, *kind == Kind::Other, Reverse(*times))
        });
        repeated.retain(|it| it.games.ids.len() > 1);
        repeated.sort_by_key(|it| Reverse(it.games.ids.len()));
        repeated.truncate(MOST_REPEATED);
        Slips { kinds, repeated }
    }
}

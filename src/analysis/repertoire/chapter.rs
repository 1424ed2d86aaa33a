//! One game of a repertoire, and which of its moves are right for the player.

use std::sync::Arc;

use hashbrown::HashSet;
use shakmaty::san::Suffix;
use shakmaty::variant::Variant;
use shakmaty::{Board, ByColor, Color, Position};

use super::PositionKey;
use crate::analysis::is_error;
use crate::collection::GameId;
use crate::game::{Game, Nag, NodeId, Play, Pos};

/// How the chapters are to be read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Terms {
    /// `None` leaves it to the chapters.
    pub side: Option<Color>,
    /// No chapter is a puzzle, as the user has called them a repertoire.
    pub is_repertoire: bool,
}

impl Terms {
    pub fn repertoire(side: Color) -> Terms {
        Terms { side: Some(side), is_repertoire: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Any sound move of the player's is right.
    Lines,
    /// One move is right.
    Puzzle,
    /// Only the moves with a `[%tqu]` are asked for, of either side.
    Questions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A move for the player to find.
    Right,
    /// An error of the player's, or a pass.
    Wrong,
    /// A move that is played for them.
    Reply,
}

/// A playable game with the keys of its positions, before it is known whose moves are asked for.
pub struct Draft {
    pub game: Arc<Game>,
    pub id: GameId,
    /// Which of the files it is from, and its number there.
    pub file: usize,
    pub number: usize,
    /// It is from EPD, where each first move is a best one.
    pub lists_best_moves: bool,
    start: Pos,
    keys: Vec<PositionKey>,
}

/// Whether the game begins later than at the first move.
pub fn is_set_up(game: &Game) -> bool {
    let (start, setup) = (game.start(), game.start().setup());
    let is_array = setup.board.pawns() == Board::new().pawns()
        && setup.board.occupied() == Board::new().occupied();
    !start.is_initial() && !is_array
}

pub(super) fn start_of(game: &Game) -> Option<Pos> {
    let start = game.position(NodeId::ROOT)?;
    Some(if game.start().lacks_castling() { Pos::new(Variant::Chess) } else { start })
}

/// The position after `node`, as a repertoire has it.
pub fn position_at(game: &Game, node: NodeId) -> Option<Pos> {
    let mut pos = start_of(game)?;
    game.path(node).into_iter().for_each(|step| game.play(step).apply(&mut pos));
    Some(pos)
}

impl Draft {
    pub fn new(game: Arc<Game>, id: GameId) -> Option<Draft> {
        let start = start_of(&game)?;
        let mut keys = vec![PositionKey::of(&start); game.node_capacity()];
        let mut stack = vec![(NodeId::ROOT, start.clone())];
        while let Some((parent, before)) = stack.pop() {
            for node in game.children(parent) {
                let mut pos = before.clone();
                game.play(node).apply(&mut pos);
                keys[node.index()] = PositionKey::of(&pos);
                stack.push((node, pos));
            }
        }
        Some(Draft { game, id, file: 0, number: 1, lists_best_moves: false, start, keys })
    }

    pub fn key(&self, node: NodeId) -> PositionKey {
        self.keys[node.index()]
    }

    pub fn keys(&self) -> impl Iterator<Item = PositionKey> {
        self.game.nodes().map(|node| self.keys[node.index()])
    }
}

fn tagged_side(game: &Game) -> Option<Color> {
    let mut tags = ["TrainingSide", "Orientation"].into_iter();
    tags.find_map(|name| game.tags.get(name)?.to_lowercase().parse().ok())
}

/// Whose repertoire this is: a repertoire has few moves for its owner and many for the opponent.
pub fn likely_side(drafts: &[Draft]) -> Color {
    if drafts.iter().find_map(|draft| tagged_side(&draft.game)) == Some(Color::Black) {
        return Color::Black;
    }
    let (mut positions, mut moves) = (HashSet::new(), HashSet::new());
    let mut choices = ByColor::<usize>::default();
    for Draft { game, keys, .. } in drafts {
        for (node, parent) in game.nodes().filter_map(|node| Some((node, game.parent(node)?))) {
            let from = keys[parent.index()];
            let is_choice = moves.insert((from, game.play(node))) & !positions.insert(from);
            *choices.get_mut(game.number(node).side) += usize::from(is_choice);
        }
    }
    // Failing that, a chapter of a study ends with its owner's move.
    let last_mover = |game: &Game| game.number(game.line_end(NodeId::ROOT)).side;
    match drafts.iter().find(|it| it.game.tags.known("ChapterName").is_some()) {
        Some(chapter) if choices.white == choices.black => last_mover(&chapter.game),
        _ => Color::from_white(choices.white <= choices.black),
    }
}

/// How a line ends for the side that is asked.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    #[default]
    Fine,
    SlightlyWorse,
    Lost,
}

/// What follows a move along its main line.
#[derive(Clone, Copy, Default)]
struct Outlook {
    ending: Ending,
    has_fork: bool,
}

fn is_marked_bad(game: &Game, node: NodeId) -> bool {
    game.notes(node).nags.iter().any(|nag| is_error(*nag) || *nag == Nag::WORSE_IS)
}

fn is_mate(game: &Game, node: NodeId) -> bool {
    game.san(node).suffix == Some(Suffix::Checkmate)
}

fn ending_at(game: &Game, last: NodeId, side: Color) -> Ending {
    if is_mate(game, last) {
        return if game.number(last).side == side { Ending::Fine } else { Ending::Lost };
    }
    // From $14 to $21, White's advantages are even and Black's odd.
    let is_against = |nag: &&Nag| (14..=21).contains(&nag.0) && (nag.0 % 2 == 1) == side.is_white();
    match game.notes(last).nags.iter().find(is_against) {
        Some(Nag(14 | 15)) => Ending::SlightlyWorse,
        Some(_) => Ending::Lost,
        None => Ending::Fine,
    }
}

fn outlooks(game: &Game, side: Color) -> Vec<Outlook> {
    let mut outlooks = vec![Outlook::default(); game.node_capacity()];
    for node in Vec::from_iter(game.nodes()).into_iter().rev() {
        outlooks[node.index()] = match game.next(node) {
            None => Outlook { ending: ending_at(game, node, side), has_fork: false },
            // A later error takes the blame.
            Some(next) if game.number(next).side == side && is_marked_bad(game, next) => {
                Outlook::default()
            }
            Some(next) => {
                let later = outlooks[next.index()];
                Outlook { has_fork: later.has_fork || game.is_fork(node), ..later }
            }
        };
    }
    outlooks
}

pub struct Chapter {
    pub source: Draft,
    pub kind: Kind,
    pub side: Color,
    roles: Vec<Role>,
}

impl Chapter {
    /// A set-up position that is among the `openings` is no puzzle, but goes on from another chapter.
    pub(super) fn new(
        source: Draft,
        side: Color,
        terms: Terms,
        openings: &HashSet<PositionKey>,
    ) -> Chapter {
        let game = Arc::clone(&source.game);
        let first_question = game.nodes().find(|node| game.question(*node).is_some());
        let mut chapter = Chapter { source, kind: Kind::Lines, side, roles: Vec::new() };
        chapter.roles = vec![Role::Reply; game.node_capacity()];
        if let Some(first) = first_question.filter(|_| !terms.is_repertoire) {
            (chapter.kind, chapter.side) = (Kind::Questions, chapter.turn(first));
            chapter.judge_answers();
            return chapter;
        }
        let is_opening = !is_set_up(&game) || openings.contains(&chapter.key(NodeId::ROOT));
        if !is_opening && !terms.is_repertoire {
            chapter.kind = Kind::Puzzle;
            chapter.side = terms.side.unwrap_or_else(|| chapter.solver());
        }
        chapter.judge_moves();
        chapter
    }

    /// The side that mates or wins, or that the board is turned to, or else the one to move.
    fn solver(&self) -> Color {
        let game = self.game();
        let last = game.line_end(NodeId::ROOT);
        let side = tagged_side(game).unwrap_or(self.turn(NodeId::ROOT));
        side ^ (ending_at(game, last, side) == Ending::Lost && !game.is_fork(NodeId::ROOT))
    }

    fn judge_answers(&mut self) {
        let game = Arc::clone(&self.source.game);
        for node in game.nodes() {
            let Some(question) = game.question(node) else { continue };
            let pos = self.position(node);
            let answers = question.best_answers().filter_map(|it| it.uci.to_move(&pos).ok());
            let best = Vec::from_iter(answers.map(Play::Move));
            let mut right =
                Vec::from_iter(game.children(node).filter(|it| best.contains(&game.play(*it))));
            if right.is_empty() {
                right.extend(game.next(node).filter(|next| game.play(*next) != Play::Null));
            }
            // The game goes on with its own move, even if that is not the answer.
            for child in game.children(node).skip(1) {
                self.roles[child.index()] = Role::Wrong;
            }
            right.into_iter().for_each(|child| self.roles[child.index()] = Role::Right);
        }
    }

    fn judge_moves(&mut self) {
        let game = Arc::clone(&self.source.game);
        let outlooks = outlooks(&game, self.side);
        let main_line: HashSet<NodeId> = game.mainline().collect();
        for parent in game.nodes() {
            let moves = game.children(parent).filter(|node| game.play(*node) != Play::Null);
            let right = match self.turn(parent) == self.side {
                true => self.right_among(moves.collect(), &outlooks, &main_line),
                false => Vec::new(),
            };
            for child in game.children(parent) {
                self.roles[child.index()] = match game.play(child) {
                    _ if right.contains(&child) => Role::Right,
                    Play::Move(_) if self.turn(parent) != self.side => Role::Reply,
                    _ => Role::Wrong,
                };
            }
        }
    }

    /// Of the player's moves in one position.
    fn right_among(
        &self,
        moves: Vec<NodeId>,
        outlooks: &[Outlook],
        main_line: &HashSet<NodeId>,
    ) -> Vec<NodeId> {
        let (game, is_puzzle) = (self.game(), self.kind == Kind::Puzzle);
        let is_refuted = |node: NodeId| {
            let Outlook { ending, has_fork } = outlooks[node.index()];
            if game.starts_variation(node) {
                return ending > Ending::Fine;
            }
            // Before a later fork the move may well be sound.
            ending == Ending::Lost && (!has_fork || game.has_alternatives(node))
        };
        let unmarked = Vec::from_iter(
            moves.into_iter().filter(|node| is_mate(game, *node) || !is_marked_bad(game, *node)),
        );
        let mut sound = Vec::from_iter(unmarked.iter().copied().filter(|node| !is_refuted(*node)));
        if sound.is_empty() && !is_puzzle {
            // A game that the player lost can still be learned by heart.
            return unmarked.into_iter().filter(|node| main_line.contains(node)).collect();
        }
        let solution = sound.first().copied();
        sound.retain(|node| {
            !is_puzzle
                || Some(*node) == solution
                || is_mate(game, *node)
                || game.notes(*node).nags.contains(&Nag::EQUAL_IS)
                || (self.source.lists_best_moves && game.depth(*node) == 1)
        });
        sound
    }

    pub fn game(&self) -> &Game {
        &self.source.game
    }

    pub fn key(&self, node: NodeId) -> PositionKey {
        self.source.key(node)
    }

    pub fn role(&self, node: NodeId) -> Role {
        self.roles[node.index()]
    }

    /// The side to move after `node`.
    pub fn turn(&self, node: NodeId) -> Color {
        self.source.start.turn() ^ (self.game().depth(node) % 2 == 1)
    }

    pub fn position(&self, node: NodeId) -> Pos {
        position_at(self.game(), node).unwrap_or_else(|| self.source.start.clone())
    }
}

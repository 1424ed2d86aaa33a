//! The one place where moves, NAGs, comments and brackets become a tree.

use std::cell::OnceCell;

use shakmaty::Role;
use shakmaty::san::San;

use crate::game::{Comment, Game, LineBreaks, MoveNumber, Nag, NodeId, Notes, Play, Pos};

/// The main line, or a variation that is still open.
struct Line {
    /// Its last move, or where it branches off while it has none.
    tip: NodeId,
    pos: Pos,
    /// The position before `tip`, where a variation would start. Kept only if there may be one.
    earlier: Option<Pos>,
    has_moves: bool,
    follows_variation: bool,
}

pub struct Builder<'a> {
    game: Game,
    line: Line,
    outer: Vec<Line>,
    /// What was said ahead of the next move.
    waiting: Option<Box<Notes>>,
    movetext: &'a str,
    has_variations: bool,
    breaks: OnceCell<LineBreaks>,
}

impl<'a> Builder<'a> {
    /// `pos` is the start position of `game`, which has no moves yet.
    pub fn new(mut game: Game, pos: Pos, movetext: &'a str) -> Builder<'a> {
        game.reserve(movetext.len().min(4096) / 4);
        let line = Line {
            tip: NodeId::ROOT,
            pos,
            earlier: None,
            has_moves: false,
            follows_variation: false,
        };
        let has_variations = memchr::memchr2(b'(', b'[', movetext.as_bytes()).is_some();
        Builder {
            game,
            line,
            outer: Vec::new(),
            waiting: None,
            movetext,
            has_variations,
            breaks: OnceCell::new(),
        }
    }

    pub fn position(&self) -> &Pos {
        &self.line.pos
    }

    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    pub fn line_has_moves(&self) -> bool {
        self.line.has_moves
    }

    /// Plays SAN that is exact, or at most too careful. `false` if it is not.
    #[inline]
    pub fn play_san(&mut self, san: San) -> bool {
        if let Pos::Chess(chess) = &self.line.pos
            && let Some(m) = super::shortcut::only_move(chess, san)
        {
            self.advance(|game, tip, pos| game.push_san(tip, m, san, pos));
            return true;
        }
        self.play_any_san(san)
    }

    fn play_any_san(&mut self, san: San) -> bool {
        let is_canonical = match san {
            San::Normal { role: Role::Pawn, file, rank, capture, .. } => {
                if rank.is_some() || file.is_some() != capture {
                    return false;
                }
                true
            }
            San::Normal { file, rank, .. } => file.is_none() && rank.is_none(),
            _ => true,
        };
        let Ok(m) = san.to_move(&self.line.pos) else { return false };
        let san = if is_canonical { san } else { San::from_move(&self.line.pos, m) };
        self.advance(|game, tip, pos| game.push_san(tip, m, san, pos));
        true
    }

    /// Plays a legal move.
    pub fn play(&mut self, play: Play) {
        self.advance(|game, tip, pos| game.push(tip, play, pos));
    }

    #[inline]
    fn advance(&mut self, push: impl FnOnce(&mut Game, NodeId, &mut Pos) -> NodeId) {
        let line = &mut self.line;
        if self.has_variations {
            line.earlier = Some(line.pos.clone());
        }
        line.tip = push(&mut self.game, line.tip, &mut line.pos);
        if !line.has_moves && line.follows_variation && self.outer.is_empty() {
            // The variations came before the game's first move, which is still the main line.
            let mut moves: Vec<NodeId> = self.game.children(NodeId::ROOT).collect();
            moves.rotate_right(1);
            self.game.set_children(NodeId::ROOT, &moves);
        }
        (line.has_moves, line.follows_variation) = (true, false);
        if let Some(notes) = self.waiting.take() {
            *self.game.notes_mut(line.tip) = *notes;
        }
    }

    fn opens_variation(&self) -> bool {
        !self.line.has_moves && !self.outer.is_empty()
    }

    pub fn nag(&mut self, nag: Nag) {
        match self.opens_variation() {
            true => self.waiting.get_or_insert_default().add_nag(nag),
            false => self.game.notes_mut(self.line.tip).add_nag(nag),
        }
    }

    pub fn comment(&mut self, text: &str) {
        let breaks = match memchr::memchr2(b'\n', b'\r', text.as_bytes()) {
            Some(_) => *self.breaks.get_or_init(|| line_breaks(self.movetext)),
            None => LineBreaks::AreSpaces,
        };
        let comment = match self.opens_variation() || self.line.follows_variation {
            true => &mut self.waiting.get_or_insert_default().before,
            false => &mut self.game.notes_mut(self.line.tip).after,
        };
        comment.push_text(text, breaks);
    }

    /// Opens an alternative to the last move.
    pub fn open(&mut self) {
        let line = &self.line;
        let (tip, pos) = match (&line.earlier, self.game.parent(line.tip)) {
            (Some(earlier), Some(parent)) if line.has_moves => (parent, earlier.clone()),
            _ => (line.tip, line.pos.clone()),
        };
        let inner = Line { tip, pos, earlier: None, has_moves: false, follows_variation: false };
        self.outer.push(std::mem::replace(&mut self.line, inner));
    }

    /// The move that the variation just opened would replace.
    pub fn replaced_move(&self) -> Option<Play> {
        let outer = self.outer.last().filter(|outer| outer.has_moves && !self.line.has_moves)?;
        Some(self.game.play(outer.tip))
    }

    /// For a variation just opened: where the move `number` was made, at most `reach` moves back.
    pub fn earlier_branch(&self, number: MoveNumber, reach: usize) -> Option<(NodeId, Pos)> {
        let moves = self.game.ancestors(self.line.tip).take(reach);
        let replaced = moves
            .filter(|_| self.opens_variation())
            .find(|node| self.game.number(*node) == number)?;
        let node = self.game.parent(replaced)?;
        Some((node, self.game.position(node)?))
    }

    /// Has the variation just opened start after `node`, whose position is `pos`.
    pub fn branch_at(&mut self, node: NodeId, pos: Pos) {
        (self.line.tip, self.line.pos) = (node, pos);
    }

    /// Closes the innermost variation. `false` if there is none.
    pub fn close(&mut self) -> bool {
        let Some(outer) = self.outer.pop() else { return false };
        let inner = std::mem::replace(&mut self.line, outer);
        self.line.follows_variation |= inner.has_moves;
        if inner.has_moves {
            self.settle_on(inner.tip);
        } else if !self.opens_variation() {
            self.settle_on(self.line.tip);
        }
        true
    }

    /// Notes that waited for a move in vain go to the last one there is.
    fn settle_on(&mut self, node: NodeId) {
        if let Some(waiting) = self.waiting.take() {
            let notes = self.game.notes_mut(node);
            waiting.nags.iter().for_each(|nag| notes.add_nag(*nag));
            notes.after.append(waiting.before);
        }
    }

    /// The game, and the last move and position of its main line.
    pub fn finish(mut self) -> (Game, NodeId, Pos) {
        while self.close() {}
        self.settle_on(self.line.tip);
        (self.game, self.line.tip, self.line.pos)
    }
}

/// In a game written without wrapping, a line break in a comment was typed on purpose.
fn line_breaks(movetext: &str) -> LineBreaks {
    const WRAPPED_WIDTHS: std::ops::RangeInclusive<usize> = 101..=255;
    let lines = || movetext.split(['\n', '\r']).filter(|line| !line.is_empty());
    if lines().all(|line| {
        line.len() < *WRAPPED_WIDTHS.start() || breakable_width(line) < *WRAPPED_WIDTHS.start()
    }) {
        return LineBreaks::AreSpaces;
    }
    let widths: Vec<usize> = lines().map(|line| line.chars().count()).collect();
    let widest = widths.iter().copied().max().unwrap_or(0);
    let full = widths.iter().filter(|width| **width + 20 >= widest).count();
    let is_wrapped_wide =
        WRAPPED_WIDTHS.contains(&widest) && full >= 3 && full * 3 >= widths.len() * 2;
    if is_wrapped_wide { LineBreaks::AreSpaces } else { LineBreaks::StartParagraphs }
}

/// A line's width without what a wrapping writer could not have broken.
fn breakable_width(mut line: &str) -> usize {
    let width = |text: &str| -> usize {
        let words =
            text.split(' ').filter(|word| !word.is_empty() && !word.starts_with(['%', '[']));
        words.map(|word| word.chars().count().min(20) + 1).sum()
    };
    let mut total = 0;
    while let Some((before, command, after)) = Comment::split_at_command(line) {
        total += width(before) + command.len().min(20);
        line = after;
    }
    total + width(line)
}

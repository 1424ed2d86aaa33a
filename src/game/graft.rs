//! Copying lines of moves, with their notes, onto another place of a tree.

use shakmaty::Position;

use super::{Alphabet, Change, Game, LineBreaks, NodeId, Notes, Play, Pos, read_move};

pub struct Grafted {
    /// Where the copied main line ends.
    pub end: NodeId,
    /// Moves that are not legal in their new place. Their text is kept as a comment.
    pub stranded: usize,
}

impl Change<'_> {
    /// Copies the notes of `from` and all that follows it in `source` to `onto`.
    /// Moves that are there already are followed, and gain the notes that they lack.
    pub fn graft(&mut self, source: &Game, from: NodeId, onto: NodeId) -> Grafted {
        let mut grafted = Grafted { end: onto, stranded: 0 };
        let mut stack = Vec::from_iter(self.position(onto).map(|pos| (from, onto, pos, true)));
        while let Some((old, new, pos, is_main)) = stack.pop() {
            self.edit_notes(new, |notes| blend(notes, source.notes(old)));
            if is_main {
                grafted.end = new;
            }
            for (place, child) in source.children(old).enumerate() {
                if let Some(play) = counterpart(source, child, &pos) {
                    let mut after = pos.clone();
                    let copy = self.add_move(new, play, &mut after);
                    stack.push((child, copy, after, is_main && place == 0));
                } else {
                    grafted.stranded += source.subtree(child).count();
                    let text = in_words(source, child);
                    self.edit_notes(new, |n| n.after.push_text(&text, LineBreaks::AreSpaces));
                }
            }
        }
        grafted
    }

    /// Puts the legal move `play` in the place of `node`, and keeps what follows as far as it
    /// stays legal. Returns the new move, and the number of those that did not.
    pub fn replace_move(&mut self, node: NodeId, play: Play) -> Option<(NodeId, usize)> {
        let (parent, place, before) = (self.parent(node)?, self.place(node), Game::clone(self));
        let mut pos = self.position(parent)?;
        self.set_place(node, None);
        let new = self.add_move(parent, play, &mut pos);
        self.set_place(new, place.min(self.place(new)));
        Some((new, self.graft(&before, node, new).stranded))
    }
}

fn blend(notes: &mut Notes, other: &Notes) {
    other.nags.iter().for_each(|nag| notes.add_nag(*nag));
    notes.before.merge(&other.before);
    notes.after.merge(&other.after);
    notes.properties.extend(other.properties.clone());
}

/// The move between the same squares, or else the one that is written the same.
fn counterpart(source: &Game, node: NodeId, pos: &Pos) -> Option<Play> {
    let path = |m: shakmaty::Move| (m.role(), m.from(), m.to(), m.promotion(), m.is_castle());
    let old = source.play(node).as_move().map(path);
    let same = pos.legal_moves().into_iter().find(|m| Some(path(*m)) == old).map(Play::Move);
    same.or_else(|| read_move(&source.san(node).to_string(), pos, &Alphabet::ENGLISH).ok())
}

fn in_words(game: &Game, top: NodeId) -> String {
    let mut words = Vec::new();
    for node in game.subtree(top) {
        let notes = game.notes(node);
        words.extend(notes.before.paragraphs().iter().map(|text| format!("({text})")));
        let has_number =
            node == top || game.number(node).side.is_white() || game.starts_variation(node);
        words.push(if has_number { game.label(node) } else { game.san(node).to_string() });
        words.extend(notes.nags.iter().map(|nag| nag.glyph(true)));
        words.extend(notes.after.paragraphs().iter().map(|text| format!("({text})")));
    }
    words.join(" ")
}

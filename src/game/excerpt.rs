//! A part of a game as a game of its own: from a position on, or up to one.

use super::{
    Annotation, Change, Comment, Edit, Game, NodeId, Notes, REVIEW_SIGNATURE, Start, Tags, prose,
};

/// Tags that say how the main line ended.
const ENDING_TAGS: [&str; 3] = ["Result", "OriginalResult", "Termination"];

/// What a worksheet asks above an exercise's diagram.
pub const TASK_TAG: &str = "Task";

/// What stood before the new start of a cropped game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cropped {
    /// Those that led to the position.
    pub moves: usize,
    /// The lines that branched off them.
    pub variations: usize,
    /// On all of these moves.
    pub comments: usize,
    /// The position was in a variation, so the game's own moves and its result are gone.
    pub has_left_main_line: bool,
}

impl Game {
    /// The move `top` and all that follows it, as a game without tags from the position before it.
    pub fn branch(&self, top: NodeId) -> Option<Game> {
        let mut branch = self.starting_at(self.parent(top)?)?;
        branch.copy_moves(self, &[top]);
        Some(branch)
    }

    /// The game from the position after `node` on, with its tags, its move numbers, and what is
    /// said of that position. A variation does not inherit the result.
    pub fn continuation(&self, node: NodeId) -> Option<Game> {
        let mut rest = self.starting_at(node)?;
        rest.copy_moves(self, &Vec::from_iter(self.children(node)));
        let is_main = self.is_on_main_line(node);
        for (name, value) in self.tags.iter() {
            let is_replaced = Tags::describes_start(name) && name != "Variant";
            if !is_replaced && (is_main || !ENDING_TAGS.contains(&name)) {
                rest.tags.set(name, value);
            }
        }
        rest.properties = self.properties.clone();
        let mut opening = self.notes(node).after.clone();
        if node != NodeId::ROOT {
            opening.forget_move();
            opening.append(self.profile_from(node));
        }
        rest.notes_mut(NodeId::ROOT).after = opening;
        Change::new(&mut rest).count_plies();
        Some(rest)
    }

    /// The position before the move `first`, with at most `plies` from that move on as its
    /// solution. What was said of the move before stays behind.
    pub fn exercise(&self, first: NodeId, plies: usize, task: &str) -> Option<Game> {
        let node = self.parent(first)?;
        let mut exercise = self.continuation(node)?;
        if node != NodeId::ROOT {
            exercise.notes_mut(NodeId::ROOT).after.keep_only_what_follows();
        }
        let mut change = Change::new(&mut exercise);
        if self.starts_variation(first) {
            change.set_place(change.child_playing(NodeId::ROOT, self.play(first))?, Some(0));
            change.set_tag("Result", None);
        }
        let last = change.mainline().take(plies).last()?;
        // One more move ends the game, and belongs to the solution.
        if change.next(last).is_some_and(|reply| change.next(reply).is_some()) {
            change.truncate(last);
        }
        change.set_tag(TASK_TAG, Some(task).filter(|task| !task.is_empty()));
        // It would name the solver, who is the side to move here.
        change.set_tag("Orientation", None);
        Some(exercise)
    }

    fn starting_at(&self, node: NodeId) -> Option<Game> {
        let start = Start::from_position(self.position(node)?, self.start().rules());
        Some(Game::starting_from(start))
    }

    /// Gives this game, which has no moves, the `heads` of `source` and all that follows them.
    fn copy_moves(&mut self, source: &Game, heads: &[NodeId]) {
        let mut stack = Vec::from_iter(heads.iter().rev().map(|head| (*head, NodeId::ROOT)));
        while let Some((old, parent)) = stack.pop() {
            let new = self.push_named(parent, source.play(old), source.san(old));
            if let Some(notes) = source.notes_if_any(old) {
                *self.notes_mut(new) = notes.clone();
            }
            let children = Vec::from_iter(source.children(old));
            stack.extend(children.into_iter().rev().map(|child| (child, new)));
        }
    }

    /// ChessBase's evaluations from `node` on, as a comment that has nothing else.
    fn profile_from(&self, node: NodeId) -> Comment {
        let mut profile = Comment::default();
        if self.is_on_main_line(node) {
            profile.set_command("evp", self.notes(NodeId::ROOT).after.arguments("evp").next());
            let passed = self.depth(node) as usize;
            profile.edit_profile(|scores| drop(scores.drain(..passed.min(scores.len()))));
        }
        profile
    }
}

impl Comment {
    /// Keeps what is true of the position, without the move that led to it.
    fn forget_move(&mut self) {
        self.set_clock(None);
        self.set_elapsed(None);
        self.set_command(REVIEW_SIGNATURE, None);
        self.set_command(prose::LEAD_IN, None);
    }

    /// Removes all but the unplayed moves and the evaluations of later ones.
    pub fn keep_only_what_follows(&mut self) {
        let profile = self.arguments("evp").next().map(str::to_owned);
        self.keep_only_tails();
        self.set_command("evp", profile.as_deref());
    }

    /// Removes all but the moves that wait here unplayed.
    pub fn keep_only_tails(&mut self) {
        let tails = std::mem::take(self).take_tails();
        tails.iter().for_each(|tail| self.add_tail(tail));
    }
}

impl Change<'_> {
    /// Makes the position after `node` the start. The game's opening words stay.
    pub fn crop(&mut self, node: NodeId) -> Option<Cropped> {
        let mut rest = self.continuation(node).filter(|_| node != NodeId::ROOT)?;
        let mut opening = self.notes(NodeId::ROOT).clone();
        let waiting = opening.after.take_tails().len();
        opening.after.strip(Annotation::Arrows);
        opening.after.strip(Annotation::Evals);
        opening.after.append(std::mem::take(&mut rest.notes_mut(NodeId::ROOT).after));
        *rest.notes_mut(NodeId::ROOT) = opening;

        let comments = |game: &Game, top| {
            let count = |notes: &Notes| {
                usize::from(notes.prose_before().next().is_some())
                    + usize::from(notes.prose_after().next().is_some())
            };
            game.subtree(top).skip(1).map(|node| count(game.notes(node))).sum::<usize>()
        };
        let is_kept = usize::from(self.notes(node).prose_after().next().is_some());
        let forks = self.ancestors(node).skip(1).map(|step| self.children(step).count() - 1);
        let cropped = Cropped {
            moves: self.depth(node) as usize,
            variations: waiting + forks.sum::<usize>(),
            comments: comments(self, NodeId::ROOT) - comments(self, node) - is_kept,
            has_left_main_line: !self.is_on_main_line(node),
        };
        self.apply(Edit::Whole(Box::new(rest)));
        Some(cropped)
    }

    /// Removes all that follows `node`, played or not.
    pub fn truncate(&mut self, node: NodeId) {
        self.set_children(node, Vec::new());
        self.edit_notes(node, |notes| drop(notes.after.take_tails()));
        if self.is_on_main_line(node) {
            let kept = self.depth(node) as usize + 1;
            self.edit_notes(NodeId::ROOT, |notes| {
                notes.after.edit_profile(|scores| scores.truncate(kept));
            });
            self.count_plies();
        }
    }

    /// Brings the PlyCount tag up to date, if there is one.
    fn count_plies(&mut self) {
        if self.tags.get("PlyCount").is_some() {
            self.set_tag("PlyCount", Some(&self.mainline().count().to_string()));
        }
    }
}

//! A game as a tree of moves in an arena.

use std::collections::HashMap;
use std::iter::successors;
use std::num::NonZeroU32;
use std::sync::{LazyLock, Mutex, PoisonError};

use shakmaty::san::{San, SanPlus};
use shakmaty::{EnPassantMode, Move, Position, Setup};

use super::arena::Arena;
use super::play::check_suffix;
use super::trail::Trail;
use super::{Comment, MoveNumber, Nag, Play, Pos, Record, Start, Tags};

/// What another format stored that has no place in tags and comments, kept for the way back.
pub type Properties = serde_json::Map<String, serde_json::Value>;

/// A move of one game, and the position after it. It stays valid through every edit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    /// The start position. It has no move; its comment opens the game.
    pub const ROOT: NodeId = NodeId(0);

    /// Below [`Game::node_capacity`], for tables with an entry a node.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The root is nobody's child or sibling, so in a link it means "none".
    fn linked(self) -> Option<NodeId> {
        (self != NodeId::ROOT).then_some(self)
    }
}

/// All that is said about one move.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    pub nags: Vec<Nag>,
    pub before: Comment,
    pub after: Comment,
    pub properties: Properties,
}

impl Notes {
    pub fn is_empty(&self) -> bool {
        self.nags.is_empty() && !self.has_comment() && self.properties.is_empty()
    }

    pub fn has_comment(&self) -> bool {
        !self.before.is_empty() || !self.after.is_empty()
    }

    pub fn has_draw_offer(&self) -> bool {
        self.properties.get("draw_offer") == Some(&true.into())
    }

    pub fn set_draw_offer(&mut self, is_offered: bool) {
        match is_offered {
            true => self.properties.insert("draw_offer".into(), true.into()),
            false => self.properties.shift_remove("draw_offer"),
        };
    }

    pub fn add_nag(&mut self, nag: Nag) {
        if !self.nags.contains(&nag) {
            self.nags.push(nag);
        }
    }

    /// Gives the move a glyph, if there is one, in the place of its old judgement.
    pub fn judge(&mut self, nag: Option<Nag>) {
        if let Some(nag) = nag.filter(|nag| !self.nags.contains(nag)) {
            self.toggle_nag(nag);
        }
    }

    /// Adds or removes a NAG. A judgement of the move or the position replaces the old one.
    pub fn toggle_nag(&mut self, nag: Nag) {
        let was_there = self.nags.contains(&nag);
        self.nags.retain(|old| {
            *old != nag
                && (was_there || !(old.judges_move() && nag.judges_move()))
                && (was_there || !(old.judges_position() && nag.judges_position()))
        });
        if !was_there {
            self.nags.insert(if nag.judges_move() { 0 } else { self.nags.len() }, nag);
        }
    }
}

#[derive(Clone, Debug)]
struct Node {
    parent: NodeId,
    first_child: NodeId,
    last_child: NodeId,
    next_sibling: NodeId,
    depth: u32,
    play: Play,
    san: SanPlus,
    /// Its place among the notes of the game, from 1.
    notes: Option<NonZeroU32>,
}

impl Node {
    fn new(parent: NodeId, depth: u32, play: Play, san: SanPlus) -> Node {
        let [first_child, last_child, next_sibling] = [NodeId::ROOT; 3];
        Node { parent, first_child, last_child, next_sibling, depth, play, san, notes: None }
    }
}

/// Positions remembered along long lines. A node's move and parent never change, so they
/// never go stale.
#[derive(Debug, Default)]
struct Checkpoints(Mutex<HashMap<NodeId, Pos>>);

const CHECKPOINT_SPACING: u32 = 128;

impl Clone for Checkpoints {
    fn clone(&self) -> Checkpoints {
        Checkpoints(self.0.lock().unwrap_or_else(PoisonError::into_inner).clone().into())
    }
}

/// Tags, a start position, and a tree of moves. A node's first child is the main line.
///
/// Readers build a game with [`Game::push`] and [`Game::notes_mut`]. Once a user sees it, it
/// changes only through an [`Edit`](super::Edit). A deleted move stays in the arena, unlinked,
/// so that undo can bring it back.
#[derive(Clone, Debug)]
pub struct Game {
    pub tags: Tags,
    pub properties: Properties,
    pub record: Record,
    start: Start,
    nodes: Arena<Node>,
    notes: Arena<Notes>,
    checkpoints: Checkpoints,
    pub trail: Trail,
}

impl Default for Game {
    fn default() -> Game {
        Game::new(Tags::default(), Start::default())
    }
}

impl Game {
    /// A game without moves. `tags` must already describe `start`.
    pub fn new(tags: Tags, start: Start) -> Game {
        let root = Node::new(NodeId::ROOT, 0, Play::Null, SanPlus { san: San::Null, suffix: None });
        let mut nodes = Arena::default();
        nodes.push(root);
        Game {
            tags,
            properties: Properties::new(),
            record: Record::Playable,
            start,
            nodes,
            notes: Arena::default(),
            checkpoints: Checkpoints::default(),
            trail: Trail::default(),
        }
    }

    /// A game without moves, with the FEN, SetUp and Variant tags that `start` needs.
    pub fn starting_from(start: Start) -> Game {
        let mut tags = Tags::default();
        if !start.is_initial() {
            tags.set("FEN", start.fen());
            tags.set("SetUp", "1");
        }
        if !start.rules().is_standard() {
            tags.set("Variant", start.rules().name());
        }
        Game::new(tags, start)
    }

    pub fn is_playable(&self) -> bool {
        matches!(self.record, Record::Playable)
    }

    /// The source text of a game that we cannot play, unless it is oversized.
    pub fn unplayable_text(&self) -> Option<&str> {
        match &self.record {
            Record::Unplayable { text, .. } => Some(text),
            Record::Playable | Record::Oversized => None,
        }
    }

    pub fn start(&self) -> &Start {
        &self.start
    }

    /// The same moves from a start that differs only in rights and counters, if they stay legal.
    /// The tags are left to the caller.
    pub(super) fn with_start(&self, start: Start) -> Option<Game> {
        let outward = |it: &Start| (it.rules(), it.setup().board.clone(), it.setup().turn);
        let has_same_pockets = start.setup().pockets == self.start.setup().pockets;
        (outward(&start) == outward(&self.start) && has_same_pockets).then_some(())?;
        let mut waiting = vec![(NodeId::ROOT, start.position()?.clone())];
        while let Some((parent, before)) = waiting.pop() {
            for node in self.children(parent) {
                let (play, mut pos) = (self.play(node), before.clone());
                (play.is_legal(&pos) && play.apply_and_name(&mut pos) == self.san(node))
                    .then_some(())?;
                waiting.push((node, pos));
            }
        }
        Some(Game { start, checkpoints: Checkpoints::default(), ..self.clone() })
    }

    pub fn reserve(&mut self, moves: usize, notes: usize) {
        self.nodes.reserve(moves);
        self.notes.reserve(notes);
    }

    pub fn node_capacity(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    #[inline]
    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        id.linked().map(|id| self.node(id).parent)
    }

    /// The move that continues the line.
    #[inline]
    pub fn next(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).first_child.linked()
    }

    #[inline]
    pub fn next_sibling(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).next_sibling.linked()
    }

    pub fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        successors(self.next(id), |child| self.next_sibling(*child))
    }

    pub fn child_playing(&self, id: NodeId, play: Play) -> Option<NodeId> {
        self.children(id).find(|child| self.play(*child) == play)
    }

    /// Whether there is more than one move to choose from after `id`.
    pub fn is_fork(&self, id: NodeId) -> bool {
        self.node(id).first_child != self.node(id).last_child
    }

    /// Whether another move stands in the place of `id`.
    pub fn has_alternatives(&self, id: NodeId) -> bool {
        self.parent(id).is_some_and(|parent| self.is_fork(parent))
    }

    /// The first move of each variation that `id` lies in, the innermost first.
    pub fn variation_heads(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self.ancestors(id).filter(|node| self.starts_variation(*node))
    }

    pub fn is_on_main_line(&self, id: NodeId) -> bool {
        self.variation_heads(id).next().is_none()
    }

    /// Whether `id` is the first move of a variation.
    #[inline]
    pub fn starts_variation(&self, id: NodeId) -> bool {
        self.parent(id).is_some_and(|parent| self.next(parent) != Some(id))
    }

    /// The moves after `id`, to the end of its line.
    pub fn line(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        successors(self.next(id), |node| self.next(*node))
    }

    pub fn mainline(&self) -> impl Iterator<Item = NodeId> {
        self.line(NodeId::ROOT)
    }

    pub fn line_end(&self, id: NodeId) -> NodeId {
        self.line(id).last().unwrap_or(id)
    }

    /// The node after `plies` half-moves of the main line, or its last.
    pub fn mainline_at(&self, plies: usize) -> NodeId {
        self.mainline().take(plies).last().unwrap_or(NodeId::ROOT)
    }

    /// The main line's move with this number.
    pub fn mainline_move(&self, number: MoveNumber) -> Option<NodeId> {
        self.mainline().find(|node| self.number(*node) == number)
    }

    /// `id`, its parent, and so on up to the root.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        successors(Some(id), |node| self.parent(*node))
    }

    /// The last move that leads to both. It costs only the way between them.
    pub fn common_ancestor(&self, mut one: NodeId, mut other: NodeId) -> NodeId {
        while one != other {
            let deeper = if self.depth(one) > self.depth(other) { &mut one } else { &mut other };
            *deeper = self.node(*deeper).parent;
        }
        one
    }

    /// The moves that lead to `id`, from the first to `id` itself.
    pub fn path(&self, id: NodeId) -> Vec<NodeId> {
        let mut path: Vec<NodeId> = self.ancestors(id).filter_map(NodeId::linked).collect();
        path.reverse();
        path
    }

    /// `top` and every node under it, each before its children, main lines first.
    pub fn subtree(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        successors(Some(top), move |&node| {
            self.next(node).or_else(|| {
                let below_top = self.ancestors(node).take_while(|up| *up != top);
                below_top.filter_map(|up| self.next_sibling(up)).next()
            })
        })
    }

    /// The root and every move of the game, in the order of [`Game::subtree`].
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.subtree(NodeId::ROOT)
    }

    /// Calls `visit` with every node and its position, in the order of [`Game::nodes`].
    pub fn for_each_position(&self, mut visit: impl FnMut(NodeId, &Pos)) {
        let mut stack =
            Vec::from_iter(self.start.position().map(|pos| (NodeId::ROOT, pos.clone())));
        while let Some((first, mut pos)) = stack.pop() {
            for node in successors(Some(first), |node| self.next(*node)) {
                stack.extend(self.next_sibling(node).map(|sibling| (sibling, pos.clone())));
                if node != NodeId::ROOT {
                    self.play(node).apply(&mut pos);
                }
                visit(node, &pos);
            }
        }
    }

    /// Whether `id` is part of the game, and not of a deleted line.
    pub fn contains(&self, id: NodeId) -> bool {
        id.index() < self.nodes.len()
            && self.ancestors(id).all(|node| node == NodeId::ROOT || self.place(node).is_some())
    }

    /// Where `id` stands among its siblings; 0 is the main line.
    pub fn place(&self, id: NodeId) -> Option<usize> {
        self.children(self.parent(id)?).position(|child| child == id)
    }

    /// The number of half-moves from the start to `id`.
    pub fn depth(&self, id: NodeId) -> u32 {
        self.node(id).depth
    }

    /// The root has no move, and answers [`Play::Null`].
    pub fn play(&self, id: NodeId) -> Play {
        self.node(id).play
    }

    #[inline]
    pub fn san(&self, id: NodeId) -> SanPlus {
        self.node(id).san
    }

    #[inline]
    pub fn number(&self, id: NodeId) -> MoveNumber {
        self.start.first_number().plus(self.depth(id).saturating_sub(1))
    }

    /// `12... Nf6`, for messages.
    pub fn label(&self, id: NodeId) -> String {
        format!("{} {}", self.number(id), self.san(id))
    }

    pub fn notes(&self, id: NodeId) -> &Notes {
        static NONE: LazyLock<Notes> = LazyLock::new(Notes::default);
        self.notes_if_any(id).unwrap_or(&NONE)
    }

    /// A quick way past the many moves that have no notes. What it returns may be empty.
    #[inline]
    pub fn notes_if_any(&self, id: NodeId) -> Option<&Notes> {
        self.node(id).notes.map(|place| &self.notes[place.get() as usize - 1])
    }

    /// A quick test that fails for nearly every PGN game. A deleted move counts too.
    pub fn may_have_properties(&self) -> bool {
        !self.properties.is_empty() || self.notes.iter().any(|notes| !notes.properties.is_empty())
    }

    #[inline(always)]
    pub fn notes_mut(&mut self, id: NodeId) -> &mut Notes {
        let place = self.nodes[id.index()].notes.get_or_insert_with(|| {
            self.notes.push(Notes::default());
            NonZeroU32::new(self.notes.len() as u32).unwrap_or(NonZeroU32::MAX)
        });
        &mut self.notes[place.get() as usize - 1]
    }

    /// The position after `id`; `None` in a diagram or a game that we cannot play.
    pub fn position(&self, id: NodeId) -> Option<Pos> {
        let start = self.start.position().filter(|_| self.is_playable())?;
        let mut checkpoints = self.checkpoints.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_checkpoint = |node| self.depth(node).is_multiple_of(CHECKPOINT_SPACING);
        let mut pending = Vec::new();
        let mut pos = start.clone();
        for node in self.ancestors(id).filter_map(NodeId::linked) {
            if is_checkpoint(node)
                && let Some(known) = checkpoints.get(&node)
            {
                pos = known.clone();
                break;
            }
            pending.push(node);
        }
        for node in pending.into_iter().rev() {
            self.play(node).apply(&mut pos);
            if is_checkpoint(node) {
                checkpoints.insert(node, pos.clone());
            }
        }
        Some(pos)
    }

    /// The board and the rest of the FEN after `id`, also in a diagram.
    pub fn setup(&self, id: NodeId) -> Setup {
        let legal = self.position(id).map(|pos| pos.to_setup(EnPassantMode::Legal));
        legal.unwrap_or_else(|| self.start.setup().clone())
    }

    /// The position after `id`, as [`Start::lone_fen`] writes it.
    pub fn fen(&self, id: NodeId) -> String {
        match self.position(id) {
            Some(pos) => Start::from_position(pos, self.start.rules()).lone_fen(),
            None => self.start.lone_fen(),
        }
    }

    /// Adds a legal move as the last child of `parent`, and advances `pos`, the position there.
    pub fn push(&mut self, parent: NodeId, play: Play, pos: &mut Pos) -> NodeId {
        let san = play.apply_and_name(pos);
        self.push_named(parent, play, san)
    }

    /// [`Game::push`] for a caller that knows the canonical SAN but for its check sign.
    pub fn push_san(&mut self, parent: NodeId, m: Move, san: San, pos: &mut Pos) -> NodeId {
        pos.play_unchecked(m);
        self.push_named(parent, Play::Move(m), SanPlus { san, suffix: check_suffix(pos) })
    }

    /// [`Game::push`] for a move copied from the same position of another game.
    #[inline(always)]
    pub fn push_named(&mut self, parent: NodeId, play: Play, san: SanPlus) -> NodeId {
        let id = NodeId(self.nodes.len() as u32);
        let node = &mut self.nodes[parent.index()];
        let depth = node.depth + 1;
        match std::mem::replace(&mut node.last_child, id).linked() {
            Some(last) => self.nodes[last.index()].next_sibling = id,
            None => node.first_child = id,
        }
        self.nodes.push(Node::new(parent, depth, play, san));
        id
    }

    /// Makes `children`, all of them made under `parent`, its moves, in this order.
    pub fn set_children(&mut self, parent: NodeId, children: &[NodeId]) {
        let node = &mut self.nodes[parent.index()];
        node.first_child = children.first().copied().unwrap_or_default();
        node.last_child = children.last().copied().unwrap_or_default();
        for (place, child) in children.iter().enumerate() {
            self.nodes[child.index()].next_sibling =
                children.get(place + 1).copied().unwrap_or_default();
        }
    }
}

/// Games are equal when a reader would see no difference, wherever their nodes lie in the arena.
impl PartialEq for Game {
    fn eq(&self, other: &Game) -> bool {
        fn shape(game: &Game) -> impl Iterator<Item = (u32, Play, &Notes)> {
            game.nodes().map(|id| (game.depth(id), game.play(id), game.notes(id)))
        }
        (&self.tags, &self.properties, &self.record, &self.start)
            == (&other.tags, &other.properties, &other.record, &other.start)
            && shape(self).eq(shape(other))
    }
}

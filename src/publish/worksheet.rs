//! What a worksheet is made of: exercises, whole games to read, and solutions, in that order.

use std::collections::HashSet;
use std::io::Write;
use std::iter::once;

use shakmaty::{Board, Color, Position};

use super::diagram::{Diagram, checks_left};
use super::heading::Heading;
use crate::analysis::repertoire::is_set_up;
use crate::formats::counted;
use crate::formats::export::{Checkpoint, ExportError, Losses, Manuscript, Press, Report};
use crate::game::{Change, Game, NodeId, TASK_TAG};
use crate::notation::article::{self, Diagrams, Part, Style, legible};
use crate::notation::words;

pub const EXERCISES_ON_A_SHEET: usize = 6;
pub const NO_SOLUTION: &str = "No solution is given.";
/// Half-moves of the game that answer a marked diagram.
const LONGEST_ANSWER: usize = 9;
/// A sentence that begins so sets a task.
#[rustfmt::skip]
const TASK_WORDS: [&str; 14] = [
    "Find ", "Win ", "Save ", "Defend ", "Mate ", "Draw ", "Calculate ", "Show ", "Prove ", "Choose ",
    "Assess ", "Stop ", "White to ", "Black to ",
];
const LONGEST_QUESTION: usize = 150;

/// All that is shown before the solutions. It has no arrows, names or comments.
pub struct Exercise {
    pub number: usize,
    pub diagram: Diagram,
    /// `White to move`
    pub task: String,
    /// `Mate in 2`, or the annotator's question. It may be empty.
    pub question: String,
}

pub struct Solution {
    pub number: usize,
    pub game: Game,
}

impl Solution {
    pub fn source(&self) -> String {
        Heading::of(&self.game).source()
    }

    pub fn parts(&self) -> Vec<Part> {
        article::compose(&self.game, Style::book(Diagrams::Marked))
    }
}

/// A format's way to set them. The calls come in the order of the pages.
pub trait Sheets {
    fn exercise(&mut self, exercise: Exercise) -> Result<(), ExportError>;
    fn whole_game(&mut self, game: &Game) -> Result<(), ExportError>;
    fn solution(&mut self, solution: &Solution) -> Result<(), ExportError>;
    fn finish(self, out: &mut dyn Write, report: &mut Report) -> Result<(), ExportError>;
}

struct Worksheet<S> {
    sheets: S,
    solutions: Vec<Solution>,
    games: Vec<Game>,
    /// The numbers of the exercises with an introduction of which nothing stands at the diagram.
    unasked: Losses,
}

pub fn press(sheets: impl Sheets + 'static) -> Box<dyn Press> {
    Box::new(Worksheet {
        sheets,
        solutions: Vec::new(),
        games: Vec::new(),
        unasked: Losses::default(),
    })
}

/// The game from `node` on, for a few moves or up to the next mark.
fn continuation(game: &Game, node: NodeId) -> Option<Game> {
    let mut rest = game.continuation(node)?;
    let mut change = Change::new(&mut rest);
    let line = Vec::from_iter(change.mainline());
    let next_mark = line.iter().position(|it| change.notes(*it).has_diagram_after());
    let len = next_mark.map_or(LONGEST_ANSWER, |place| LONGEST_ANSWER.min(place + 1));
    if line.len() > len + 2 || (next_mark.is_some() && line.len() > len) {
        change.set_children(line[len - 1], Vec::new());
        change.set_tag("Result", None);
    }
    for node in Vec::from_iter(change.nodes()) {
        if change.notes(node).has_diagram() {
            change.edit_notes(node, |notes| notes.toggle_diagram(false));
        }
    }
    Some(rest)
}

/// `Mate in 2`, if the text says so.
fn stipulation(text: &str) -> Option<String> {
    let text = text.to_ascii_lowercase();
    let (_, rest) = text.split_once("mate in ").or(text.split_once("mates in "))?;
    let count = rest.split(|c: char| !c.is_ascii_alphanumeric()).next()?;
    let spelled = ["one", "two", "three", "four", "five"].iter().position(|word| *word == count);
    Some(format!("Mate in {}", spelled.map(|place| place + 1).or(count.parse().ok())?))
}

/// Any other sentence might tell the answer, and so might a question that names a move.
fn question(game: &Game) -> Option<String> {
    if let Some(task) = game.tags.known(TASK_TAG) {
        return Some(legible(task).chars().take(LONGEST_QUESTION).collect());
    }
    let notes = game.notes(NodeId::ROOT);
    let prose = Vec::from_iter(notes.prose_before().chain(notes.prose_after()));
    let names_move = |text: &str| {
        let is_square = |pair: &[u8]| matches!(pair, [b'a'..=b'h', b'1'..=b'8']);
        text.as_bytes().windows(2).any(is_square) || text.contains("O-O") || text.contains("0-0")
    };
    let sentences = prose.iter().flat_map(|text| text.split_inclusive(['.', '!', '?']));
    // A bare `Why?` needs the sentence before it.
    let whole = prose
        .iter()
        .map(|text| &**text)
        .filter(|text| text.ends_with('?') && text.matches(['.', '!', '?']).count() == 2);
    let asked = sentences.chain(whole).map(str::trim).find(|text| {
        let is_task =
            TASK_WORDS.iter().any(|word| text.starts_with(word)) && !text.ends_with("to move.");
        (text.ends_with('?') || is_task)
            && (8..=LONGEST_QUESTION).contains(&text.chars().count())
            && text.starts_with(|c: char| c.is_uppercase() || c == '¿')
            && !names_move(text)
    });
    let tags = game.tags.iter().map(|(_, value)| value);
    let stipulated = prose.iter().map(|text| &**text).chain(tags).find_map(stipulation);
    asked.map(|text| legible(text).into_owned()).or(stipulated)
}

impl<S: Sheets> Worksheet<S> {
    fn add_exercise(&mut self, mut game: Game) -> Result<(), ExportError> {
        let (number, setup) = (self.solutions.len() + 1, game.start().setup());
        let rules = game.start().rules();
        let task = [
            Some(format!("{} to move", words::side_name(setup.turn))),
            (!rules.is_standard()).then(|| rules.name().to_owned()),
            checks_left(setup),
        ];
        let question = question(&game);
        if question.is_none() && game.notes(NodeId::ROOT).has_prose() {
            self.unasked.add(&number.to_string());
        }
        self.sheets.exercise(Exercise {
            number,
            diagram: Diagram { shapes: Vec::new(), ..Diagram::of(&game, NodeId::ROOT, setup.turn) },
            task: Vec::from_iter(task.into_iter().flatten()).join(" · "),
            question: question.unwrap_or_default(),
        })?;
        // The players' result would say that one of them resigned where the solution was cut.
        let last = game.position(game.line_end(NodeId::ROOT));
        if game.tags.known("White").and(game.tags.known("Black")).is_some()
            && !last.is_some_and(|pos| pos.is_game_over())
        {
            game.tags.set("Result", "*");
        }
        self.solutions.push(Solution { number, game });
        Ok(())
    }
}

/// Whether the game plays on from one of the positions.
fn gives_away(game: &Game, positions: &HashSet<(&Board, Color)>) -> bool {
    let mut is_found = false;
    game.for_each_position(|_, pos| is_found |= positions.contains(&(pos.board(), pos.turn())));
    is_found
}

impl<S: Sheets> Press for Worksheet<S> {
    fn game(&mut self, manuscript: Manuscript) -> Result<(), ExportError> {
        if is_set_up(&manuscript.game) {
            return self.add_exercise(manuscript.into_exercise());
        }
        self.games.push(manuscript.game);
        Ok(())
    }

    fn finish(
        mut self: Box<Self>,
        out: &mut dyn Write,
        report: &mut Report,
        go_on: Checkpoint,
    ) -> Result<(), ExportError> {
        // Without set-up positions, the games are not for reading: their diagrams are the exercises.
        if self.solutions.is_empty() {
            for game in std::mem::take(&mut self.games) {
                go_on()?;
                let is_marked = |node: &NodeId| {
                    let next = game.next(*node).map(|next| game.notes(next));
                    next.is_some_and(|next| {
                        next.before.has_diagram() || game.notes(*node).has_diagram_after()
                    })
                };
                for rest in game.nodes().filter(is_marked).filter_map(|it| continuation(&game, it))
                {
                    self.add_exercise(rest)?;
                }
            }
        }
        let Worksheet { mut sheets, solutions, games, unasked } = *self;
        if solutions.is_empty() {
            return Err(ExportError::NoExercise);
        }
        let setups = solutions.iter().map(|solution| solution.game.start().setup());
        let positions = HashSet::from_iter(setups.map(|setup| (&setup.board, setup.turn)));
        let mut telling = Vec::new();
        for game in &games {
            go_on()?;
            match gives_away(game, &positions) {
                true => telling.push(game),
                false => sheets.whole_game(game)?,
            }
        }
        for solution in &solutions {
            go_on()?;
            sheets.solution(solution)?;
        }
        for game in &telling {
            go_on()?;
            sheets.whole_game(game)?;
        }
        let read = (!games.is_empty()).then(|| counted(games.len(), "game"));
        let counts = once(counted(solutions.len(), "exercise")).chain(read);
        report.contents = Vec::from_iter(counts).join(" and ");
        if !telling.is_empty() {
            report.contents += &format!(" ({} last, not to give a solution away)", telling.len());
        }
        if !unasked.is_empty() {
            report.remark = format!(
                "The introduction of exercise {unasked:.6} stands with its solution; only a question, or a task such as \"Find…\", goes above a diagram"
            );
        }
        sheets.finish(out, report)
    }
}

//! Putting a game's moves right: inserting, replacing and mending.

use shakmaty::Position;

use crate::editor::command::{Call, Command, in_game};
use crate::editor::mode::{Mode, MoveEntry, Prompt, without_number};
use crate::editor::{Editor, Outcome};
use crate::formats::counted;
use crate::formats::pgn::{self, Correction, CorrectionError};
use crate::game::{Change, Game, MoveNumber, Nag, NodeId, Play, Pos};

pub const INSERT: Command = in_game("insert", "put in missing moves, keep the later ones", insert)
    .takes("[MOVES]")
    .keys(&["I"]);
pub const REPLACE: Command =
    in_game("replace", "replace a wrong move, keep the later ones", replace)
        .takes("[MOVES]")
        .suggests(fitting_moves)
        .keys(&["r"]);
pub const MEND: Command =
    in_game("mend", "put right the first of the unplayed moves", mend).takes("MOVE");

/// With more candidates than this, the later moves tell too little about a wrong one.
pub const MOST_CANDIDATES: usize = 8;

/// Moves that a user typed, each with its glyph.
#[derive(Default)]
struct TypedLine {
    plays: Vec<Play>,
    nags: Vec<Option<Nag>>,
}

impl TypedLine {
    /// One move may have spaces in it, as `e8 Q` has.
    fn read(text: &str, pos: &Pos) -> Outcome<TypedLine> {
        TypedLine::of_words(text, pos.clone())
            .or_else(|why| TypedLine::of_words(&text.replace(' ', ""), pos.clone()).or(Err(why)))
    }

    fn of_words(text: &str, mut pos: Pos) -> Outcome<TypedLine> {
        let mut line = TypedLine::default();
        for word in text.split_whitespace().filter(|word| !without_number(word).is_empty()) {
            let (play, nag) = MoveEntry::read(word, &pos)
                .map_err(|why| format!("{} {}", MoveNumber::of(&pos), why.0))?;
            play.apply(&mut pos);
            line.plays.push(play);
            line.nags.push(nag);
        }
        if line.plays.is_empty() { Err("There is no move in that".into()) } else { Ok(line) }
    }

    /// Gives the moves that end in `last` their glyphs.
    fn judge(&self, game: &mut Change, last: NodeId) {
        for (node, nag) in Vec::from_iter(game.ancestors(last).zip(self.nags.iter().rev())) {
            game.edit_notes(node, |notes| notes.judge(*nag));
        }
    }
}

/// Makes a correction as one step, leaves the cursor on its last move, and says what it did.
fn correct(
    editor: &mut Editor,
    line: &TypedLine,
    done: &str,
    make: impl FnOnce(&mut Change, NodeId) -> Result<Correction, CorrectionError>,
) -> Outcome {
    let mut outcome = Err(CorrectionError::NoMove);
    editor.edit(|game, cursor| {
        outcome = make(game, cursor);
        let Ok(Correction { node, .. }) = outcome else { return cursor };
        line.judge(game, node);
        node
    })?;
    let correction = outcome.map_err(|error| error.to_string())?;
    let news = format!("{done}; {correction}");
    if correction.is_whole() {
        editor.notice.say(news);
    } else {
        editor.notice.warn(news);
    }
    Ok(())
}

fn insert(editor: &mut Editor, call: Call) -> Outcome {
    let pos = editor.position()?;
    if call.argument.is_empty() {
        let place = match editor.node() {
            NodeId::ROOT => "at the start".to_owned(),
            node => format!("after {}", editor.config.notation.label(editor.game(), node)),
        };
        editor.notice.say(format!("Type the moves that are missing {place}; the later ones stay"));
        editor.mode = Mode::Prompt(Prompt::command(&editor.theme, INSERT.name));
        return Ok(());
    }
    let (line, after, pos) = match TypedLine::read(call.argument, &pos) {
        Ok(line) => (line, editor.node(), pos),
        // The cursor may be on the first move that is out of place.
        Err(why) => {
            let fitting = |parent| {
                let before = editor.game().position(parent)?;
                let line = TypedLine::read(call.argument, &before).ok()?;
                (line.plays.len() % 2 == 0).then_some((line, parent, before))
            };
            editor.game().parent(editor.node()).and_then(fitting).ok_or(why)?
        }
    };
    let mut done = format!("Inserted {}", counted(line.plays.len(), "move"));
    if after != editor.node() {
        done +=
            &format!(" before {}", editor.config.notation.san(editor.game().san(editor.node())));
    }
    correct(editor, &line, &done, |game, _| pgn::insert_moves(game, after, &line.plays))?;
    if line.plays.len() % 2 == 1 && editor.game().notes(editor.node()).after.tails().count() > 0 {
        let (side, key) = ((!pos.turn()).fold_wb("White", "Black"), editor.key_for(&INSERT));
        editor.notice.add(format!("They come back when {key} puts in {side}'s move too"));
    }
    Ok(())
}

fn replace(editor: &mut Editor, call: Call) -> Outcome {
    let (old, game) = (editor.view().cursor.current_move()?, editor.game());
    if call.argument.is_empty() {
        if fitting_moves(editor, "").is_empty() {
            let label = editor.config.notation.label(game, old);
            editor.notice.say(format!("Type the right move for {label}; the later ones stay"));
        }
        editor.mode = Mode::Prompt(Prompt::command(&editor.theme, REPLACE.name));
        return Ok(());
    }
    let before = game.parent(old).and_then(|parent| game.position(parent)).unwrap_or_default();
    let line = TypedLine::read(call.argument, &before)?;
    let done = match line.plays.len() {
        1 => "Replaced".to_owned(),
        count => format!("Replaced {count} moves"),
    };
    correct(editor, &line, &done, |game, _| pgn::replace_moves(game, old, &line.plays))
}

fn mend(editor: &mut Editor, call: Call) -> Outcome {
    let line = TypedLine::read(&call.argument.replace(' ', ""), &editor.position()?)?;
    correct(editor, &line, "Mended", |game, node| pgn::mend(game, node, line.plays[0]))?;
    editor.view_mut().cursor.node = editor.game().line_end(editor.node());
    Ok(())
}

/// The other moves in the place of `old` after which the most of the `later` ones can be played,
/// and how many that is.
pub fn candidates(game: &Game, old: NodeId, later: &[String]) -> (Vec<String>, usize) {
    let Some(pos) = game.parent(old).and_then(|parent| game.position(parent)) else {
        return (Vec::new(), 0);
    };
    best_fitting(&pos, game.play(old), later)
}

/// [`candidates`] among the moves in `pos` other than `old`.
pub fn best_fitting(pos: &Pos, old: Play, later: &[String]) -> (Vec<String>, usize) {
    let others = pos.legal_moves().into_iter().map(Play::Move).filter(|it| *it != old);
    let mut fits = Vec::from_iter(others.map(|play| {
        let mut after = pos.clone();
        let san = play.apply_and_name(&mut after).to_string();
        let mut follow = |word: &String| {
            let (next, _) = MoveEntry::read(word, &after).ok()?;
            // The reader forgives a wrong `x`, but here it is evidence.
            let is_capture = next.as_move().is_some_and(|m| m.is_capture());
            (is_capture || !word.contains('x')).then(|| next.apply(&mut after))
        };
        (san, later.iter().map_while(&mut follow).count())
    }));
    fits.sort();
    let most = fits.iter().map(|(_, plies)| *plies).max().unwrap_or(0);
    (fits.into_iter().filter(|(_, plies)| *plies == most).map(|(san, _)| san).collect(), most)
}

/// For an illegible move: what the rest of the line says that it may have been.
fn fitting_moves(editor: &Editor, typed: &str) -> Vec<String> {
    let (game, old) = (editor.game(), editor.node());
    let mut later = pgn::later_moves(game, old);
    let here = editor.view().cursor.game.map(|game| (editor.document().id, game));
    let refused = editor.typing.refused.as_ref().filter(|it| Some(it.game) == here);
    later.extend(refused.map(|it| it.word.clone()));
    let (fitting, _) = candidates(game, old, &later);
    let is_telling = !typed.is_empty() || fitting.len() <= MOST_CANDIDATES;
    if is_telling && !typed.contains(' ') { fitting } else { Vec::new() }
}

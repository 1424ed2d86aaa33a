//! Adding, ordering and deleting moves, and taking edits back.

use super::{Call, Group, anywhere, in_game};
use crate::collection::{Collection, Spot};
use crate::editor::modes::{Mode, MoveEntry};
use crate::editor::{Editor, Outcome};
use crate::formats::{Level, Reading, counted, pgn};
use crate::game::{Alphabet, Game, NodeId, Spelling, Start};

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Editing", commands: &[
    in_game("enter-moves", "enter moves, until Esc", enter_moves).keys(&["m", "i"]),
    in_game("play", "play moves from here", play).takes("MOVES"),
    in_game("replace", "replace a wrong move, keep the later ones", replace)
        .takes("[MOVE]").keys(&["r"]),
    in_game("mend", "put right the illegal move that became a comment", mend).takes("MOVE"),
    in_game("promote", "move this variation up", promote).keys(&["p"]),
    in_game("make-main", "make this the main line", make_main).keys(&["P"]),
    in_game("demote", "move this variation down", demote),
    in_game("delete", "delete from this move on", delete).keys(&["d"]),
    anywhere("undo", "undo", |e, _| revert(e, Collection::undo, "undo")).keys(&["u"]),
    anywhere("redo", "redo", |e, _| revert(e, Collection::redo, "redo")).keys(&["U", "Ctrl+R"]),
]};

fn enter_moves(editor: &mut Editor, _: Call) -> Outcome {
    editor.position()?;
    editor.mode = Mode::Moves(MoveEntry::default());
    Ok(())
}

fn play(editor: &mut Editor, call: Call) -> Outcome {
    call.argument.split_whitespace().try_for_each(|word| MoveEntry::enter(editor, word))
}

fn replace(editor: &mut Editor, call: Call) -> Outcome {
    let (old, game) = (editor.current_move()?, editor.game());
    if call.argument.is_empty() {
        return editor.run("command-line replace");
    }
    let before = game.parent(old).and_then(|parent| game.position(parent)).unwrap_or_default();
    let (play, nag) = MoveEntry::read(&call.argument.replace(' ', ""), &before)?;
    if play == game.play(old) {
        return Err(format!("{} is the move that stands here", call.argument).into());
    }
    let (following, mut stranded) = (game.subtree(old).count() - 1, 0);
    editor.edit(|game, _| {
        let new;
        (new, stranded) = game.replace_move(old, play).unwrap_or((old, 0));
        game.edit_notes(new, |notes| notes.judge(nag));
        new
    })?;
    let news = format!("Replaced; {} after it kept", counted(following - stranded, "move"));
    match stranded {
        0 => editor.say(news),
        _ => editor.warn(format!("{news}, and {stranded} no longer legal became a comment")),
    }
    Ok(())
}

/// Within a comment, braces became parentheses. Those that open no variation turn back.
fn with_braces(text: &str) -> String {
    let (mut restored, mut depth) = (String::new(), 0);
    for (at, c) in text.char_indices() {
        let opens_variation = || {
            let word = text[at + 1..].split_whitespace().next().unwrap_or_default();
            let spelling = word.trim_end_matches([')', '!', '?']);
            word.starts_with(|c: char| c.is_ascii_digit() || c == '(')
                || Spelling::parse(spelling, &Alphabet::ENGLISH).is_some()
        };
        let sign;
        (sign, depth) = match (c, depth) {
            ('(', 0) if !opens_variation() => ('{', 1),
            ('(', 1..) => (c, depth + 1),
            (')', 1) => ('}', 0),
            (')', 2..) => (c, depth - 1),
            _ => (c, depth),
        };
        restored.push(sign);
    }
    restored
}

/// The reader and `:replace` leave moves that they cannot play as a comment's last paragraph.
fn mend(editor: &mut Editor, call: Call) -> Outcome {
    let (pos, game) = (editor.position()?, editor.game());
    let none = "No moves were left in this move's comment; :problems goes to those that were";
    let (last, others) =
        game.notes(editor.cursor.node).after.paragraphs().split_last().ok_or(none)?;
    let unnumbered = last.trim_start_matches(|c: char| c.is_ascii_digit() || ".… ".contains(c));
    let (wrong, rest) = unnumbered.split_once(' ').unwrap_or((unnumbered, ""));
    if unnumbered == last && !wrong.contains(|c: char| c.is_ascii_digit() || c == '-') {
        return Err(none.into());
    }
    MoveEntry::read(call.argument, &pos)?;
    let rest = with_braces(rest);
    let start = pgn::export(&Game::starting_from(Start::from_position(pos, game.start().rules())));
    let text = format!("{}{} {rest} *", start.trim_end().trim_end_matches('*'), call.argument);
    let Reading { game: line, problems } = pgn::read(&text);
    let (line, others) = (line.ok_or(none)?, others.join("\n"));
    editor.edit(|game, node| {
        game.edit_notes(node, |notes| notes.after.set_prose(&others));
        game.graft(&line, NodeId::ROOT, node).end
    })?;
    let news = format!("Mended, with {}", counted(line.nodes().count() - 1, "move"));
    match problems.iter().find(|problem| problem.level == Level::Error) {
        Some(problem) => editor.warn(format!("{news}; then {}", problem.message)),
        None => editor.say(news),
    }
    Ok(())
}

/// The first moves of the variations that the cursor is in, the innermost first.
fn heads(editor: &Editor) -> Outcome<Vec<NodeId>> {
    let game = editor.game();
    let heads = game.variation_heads(editor.cursor.node);
    let heads = Some(heads.collect::<Vec<_>>()).filter(|heads| !heads.is_empty());
    Ok(heads.ok_or("This is the main line already")?)
}

fn promote(editor: &mut Editor, _: Call) -> Outcome {
    let head = heads(editor)?[0];
    editor.edit(|game, node| {
        game.set_place(head, game.place(head).map(|place| place - 1));
        node
    })
}

fn make_main(editor: &mut Editor, _: Call) -> Outcome {
    let heads = heads(editor)?;
    editor.edit(|game, node| {
        heads.into_iter().for_each(|head| game.set_place(head, Some(0)));
        node
    })
}

/// In a variation it is that one which moves, unless the cursor's own move has alternatives.
fn demote(editor: &mut Editor, _: Call) -> Outcome {
    let (game, node) = (editor.game(), editor.cursor.node);
    let is_choice = |step: &NodeId| game.has_alternatives(*step);
    let head = (Some(node).filter(is_choice))
        .or_else(|| heads(editor).ok().map(|heads| heads[0]))
        .or_else(|| game.ancestors(node).find(is_choice))
        .filter(|head| game.next_sibling(*head).is_some())
        .ok_or("There is no variation below this one")?;
    editor.edit(|game, node| {
        game.set_place(head, game.place(head).map(|place| place + 1));
        node
    })
}

fn delete(editor: &mut Editor, _: Call) -> Outcome {
    let moves = counted(editor.game().subtree(editor.current_move()?).count(), "move");
    editor.edit(|game, node| {
        game.set_place(node, None);
        game.parent(node).unwrap_or(node)
    })?;
    editor.say(format!("Deleted {moves}; {} undoes it", editor.key_for("undo")));
    Ok(())
}

fn revert(editor: &mut Editor, step: fn(&mut Collection) -> Option<Spot>, verb: &str) -> Outcome {
    let spot = step(&mut editor.file).ok_or(format!("There is nothing to {verb}"))?;
    editor.list.drop_deleted(&editor.file);
    if editor.file.contains(spot.game) {
        editor.go_to(spot);
    }
    editor.mend_cursor();
    editor.leave_deleted_moves();
    Ok(())
}

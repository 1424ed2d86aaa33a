//! Tags, and the links of a PCN game.

use chrono::Datelike;

use super::annotating::warn_unless_pcn;
use crate::analysis::openings::opening_at;
use crate::collection::GameId;
use crate::editor::command::{Call, Command, Group, Reach, anywhere, in_game, strings};
use crate::editor::mode::{Mode, TagForm};
use crate::editor::selection::{edit_games, marked_or_current};
use crate::editor::{Editor, Outcome};
use crate::formats::counted;
use crate::game::{Change, Date, Game, KNOWN_TAGS, NodeId, ROSTER, StartTagError, Tags};

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Tags", commands: &[
    TAGS,
    TAG,
    anywhere("opening", "fill in the ECO and Opening tags", name_openings).aliases(&["eco"])
        .reaches(Reach::MarkedGames),
    CASTLING,
    in_game("link", "add or remove a link", link).takes("URL [RELATION]"),
]};

pub const TAGS: Command =
    anywhere("tags", "tag editor", open_form).keys(&["t"]).reaches(Reach::MarkedGames);

pub const TAG: Command = anywhere("tag", "set or remove a tag, on all marked games", tag)
    .takes("NAME [VALUE]")
    .suggests(|_, _| strings(ROSTER.iter().chain(KNOWN_TAGS).copied()))
    .reaches(Reach::MarkedGames);
pub const CASTLING: Command =
    in_game("castling", "give the initial position its castling back", castling);

fn castling(editor: &mut Editor, _: Call) -> Outcome {
    if !editor.game().start().lacks_castling() {
        return Err("This is for a game whose FEN is the initial position without castling".into());
    }
    set_start_tag(editor, "FEN", "")?;
    editor.notice.say("Both sides may castle now");
    Ok(())
}

fn open_form(editor: &mut Editor, _: Call) -> Outcome {
    let (id, file, tags) = (editor.spot()?.game, editor.file(), &editor.game().tags);
    let is_new = id.row().is_none() || tags.known("White").or(tags.known("Black")).is_none();
    let before = file.numbered(file.number(id) - 1).filter(|_| is_new);
    let before = before.filter(|id| !editor.document().is_sample(*id));
    let previous = before
        .map(|id| file.peek(id).map_or_else(|| file.summary(id), |(game, _)| game.tags.clone()));
    editor.mode = Mode::Tags(TagForm { previous, today: today(), ..TagForm::default() });
    Ok(())
}

fn today() -> Date {
    let now = chrono::Local::now();
    Date { year: now.year() as u16, month: now.month() as u8, day: now.day() as u8 }
}

/// The name as the game or the standard spells it.
pub fn checked_name(game: &Game, typed: &str) -> Outcome<String> {
    let own = game.tags.iter().map(|(name, _)| name).find(|name| name.eq_ignore_ascii_case(typed));
    let name = own.or(Tags::spelling(typed)).or(Tags::is_valid_name(typed).then_some(typed));
    Ok(name.ok_or("A tag's name has only letters, digits and _")?.to_owned())
}

/// Sets a tag, or with an empty value removes it.
pub fn set_tag(editor: &mut Editor, games: Vec<GameId>, name: &str, value: &str) -> Outcome {
    if Tags::describes_start(name) {
        if games != editor.view().cursor.game.as_slice() {
            return Err(format!("{name} can be changed only in one game at a time").into());
        }
        return set_start_tag(editor, name, value);
    }
    let value = (!value.is_empty()).then(|| Tags::checked_value(name, value)).transpose()?;
    let is_own = games == editor.view().cursor.game.as_slice();
    let own_news =
        value.as_ref().map_or(format!("{name} removed"), |it| format!("{name} set to {it}"));
    let news = format!("{name} {}", if value.is_some() { "set in" } else { "removed from" });
    let name = name.to_owned();
    let change = move |game: &mut Change| game.set_tag(&name, value.as_deref());
    edit_games(editor, games, change, move |changed| match changed {
        0 => "The tag was like that already".to_owned(),
        _ if is_own => own_news,
        _ => format!("{news} {}", counted(changed, "game")),
    })
}

fn set_start_tag(editor: &mut Editor, name: &str, value: &str) -> Outcome {
    let mut outcome: Result<(), StartTagError> = Ok(());
    editor.edit(|game, node| {
        outcome = game.set_start_tag(name, value);
        node
    })?;
    outcome.map_err(|why| why.to_string().into())
}

fn tag(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let (name, value) = argument.split_once(' ').unwrap_or((argument, ""));
    let (name, value) = (checked_name(editor.game(), name)?, value.trim());
    let quoted = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let value = quoted.filter(|inner| !inner.contains('"')).unwrap_or(value);
    set_tag(editor, marked_or_current(editor)?, &name, value)
}

fn name_openings(editor: &mut Editor, _: Call) -> Outcome {
    let name = |game: &mut Change| {
        if let Some(opening) = opening_at(game, game.line_end(NodeId::ROOT)) {
            game.set_tag("ECO", Some(opening.eco));
            game.set_tag("Opening", Some(opening.name));
        }
    };
    let games = marked_or_current(editor)?;
    let own = (games == editor.view().cursor.game.as_slice()).then(|| {
        match opening_at(editor.game(), editor.game().line_end(NodeId::ROOT)) {
            Some(opening) => format!("Tagged as {} {}", opening.eco, opening.name),
            None => "The main line reaches no named opening".to_owned(),
        }
    });
    edit_games(editor, games, name, |changed| {
        own.unwrap_or_else(|| format!("Named the opening of {}", counted(changed, "game")))
    })
}

pub fn remove_link(editor: &mut Editor, place: usize) -> Outcome {
    editor.edit(|game, node| {
        game.remove_link(place);
        node
    })?;
    editor.notice.say("Link removed");
    Ok(())
}

fn link(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let (url, relation) = argument.split_once(' ').unwrap_or((argument, "related"));
    let known = editor.game().links().position(|(_, old)| old == url);
    if let Some(place) = known {
        return remove_link(editor, place);
    }
    if !url.contains("://") {
        return Err("A link is written https://example.org/page, and then its relation".into());
    }
    editor.edit(|game, node| {
        game.add_link(relation.trim(), url);
        node
    })?;
    editor.notice.say("Link added; the tag editor lists it");
    warn_unless_pcn(editor, "a link");
    Ok(())
}

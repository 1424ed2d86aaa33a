//! Comments, glyphs, arrows and the other notes on a move.

use std::time::Duration;

use crate::editor::command::{Call, Command, Group, Reach, anywhere, in_game, strings};
use crate::editor::mode::{Action, CommentEditor, Drawing, Item, Mode, Picker};
use crate::editor::selection::{edit_games, marked_or_current};
use crate::editor::{Editor, Outcome};
use crate::formats::counted;
use crate::game::{
    Annotation, Change, Comment, Ink, Nag, NodeId, Shape, format_clock, parse_clock,
};

#[rustfmt::skip]
pub const GROUP: Group = Group { title: "Annotating", commands: &[
    COMMENT,
    in_game("comment-before", "comment before the move", |e, _| comment(e, true))
        .keys(&["C"]),
    in_game("good", "! good move", |e, _| toggle(e, Nag(1))).keys(&["1", "!"]),
    in_game("mistake", "? mistake", |e, _| toggle(e, Nag(2))).keys(&["2"]),
    in_game("brilliant", "!! brilliant move", |e, _| toggle(e, Nag(3))).keys(&["3"]),
    in_game("blunder", "?? blunder", |e, _| toggle(e, Nag(4))).keys(&["4"]),
    in_game("interesting", "!? interesting move", |e, _| toggle(e, Nag(5))).keys(&["5"]),
    in_game("dubious", "?! dubious move", |e, _| toggle(e, Nag(6))).keys(&["6"]),
    in_game("better-for-white", "better for White", |e, _| tilt(e, 1)).keys(&["+"]),
    in_game("better-for-black", "better for Black", |e, _| tilt(e, -1)).keys(&["-"]),
    in_game("equal", "equal position", |e, _| toggle(e, Nag::EQUAL)).keys(&["="]),
    ANNOTATE,
    NAG,
    DRAW_SHAPES,
    in_game("arrow", "toggle an arrow", |e, call| shape(e, call, true))
        .takes("e2e4 [COLOUR]").suggests(colours),
    in_game("mark", "toggle a marked square", |e, call| shape(e, call, false))
        .takes("e4 [COLOUR]").suggests(colours),
    DIAGRAM,
    in_game("draw", "toggle a draw offer with this move", draw_offer),
    in_game("time", "set the time spent on this move", time_spent)
        .takes("[M:SS]"),
    in_game("clock", "set the time left after this move", time_left)
        .takes("[H:MM:SS]"),
    anywhere("strip", "remove one kind of annotation", strip)
        .takes("KIND").suggests(|_, _| strings(Annotation::NAMED.map(|(_, name)| name)))
        .reaches(Reach::MarkedGames),
    super::substitute::SUBSTITUTE,
]};

pub const COMMENT: Command =
    in_game("comment", "comment after the move", |e, _| comment(e, false)).keys(&["c"]);
pub const ANNOTATE: Command = in_game("annotate", "pick any glyph", pick_nag).keys(&["a"]);
pub const DRAW_SHAPES: Command =
    in_game("shapes", "draw arrows and marks, until Esc", draw_shapes).keys(&["A"]);
pub const NAG: Command = in_game("nag", "toggle a glyph by its number", nag).takes("N");
pub const DIAGRAM: Command =
    in_game("diagram", "toggle a diagram here, for print", diagram).keys(&["D"]);

/// From Black's win to White's.
const VERDICTS: [u8; 7] = [19, 17, 15, 10, 14, 16, 18];

fn comment(editor: &mut Editor, is_before: bool) -> Outcome {
    let node = editor.view().cursor.editable_spot(editor.file())?.node;
    editor.mode = Mode::Comment(CommentEditor::new(editor.game(), node, is_before));
    Ok(())
}

pub(super) fn toggle(editor: &mut Editor, nag: Nag) -> Outcome {
    editor.view().cursor.current_move()?;
    editor.edit_notes(|notes| notes.toggle_nag(nag))
}

fn tilt(editor: &mut Editor, by: isize) -> Outcome {
    let nags = &editor.game().notes(editor.view().cursor.current_move()?).nags;
    let place = |Nag(number): &Nag| match number {
        20 => Some(6),
        21 => Some(0),
        _ => VERDICTS.iter().position(|verdict| verdict == number),
    };
    let next = nags.iter().find_map(place).unwrap_or(3).saturating_add_signed(by);
    editor.edit_notes(|notes| notes.judge(Some(Nag(VERDICTS[next.min(6)]))))
}

fn nag(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let nag = argument.parse().ok().map(Nag).or_else(|| Nag::parse(argument));
    toggle(editor, nag.ok_or("A NAG is a number from 0 to 255, or a glyph such as +/-")?)
}

fn pick_nag(editor: &mut Editor, _: Call) -> Outcome {
    let set = &editor.game().notes(editor.view().cursor.current_move()?).nags;
    let item = |nag @ Nag(number): Nag| {
        let glyphs = [nag.glyph(false), nag.glyph(true), nag.glyph(false).replace('−', "-")];
        let own = glyphs.into_iter().filter(|glyph| Nag::parse(glyph) == Some(nag));
        let names = own.chain([number.to_string(), format!("${number}")]);
        let glyph = Some(editor.config.notation.glyph(nag)).filter(|g| !g.starts_with('$'));
        Item {
            sign: glyph.unwrap_or_default(),
            aside: format!("${number}"),
            is_on: set.contains(&nag),
            names: names.map(|name| name.to_lowercase()).collect(),
            ..Item::new(nag.meaning(), Action::Run(NAG.with(number.to_string())))
        }
    };
    let unnamed = set.iter().copied().filter(|nag| *nag > Nag::LAST_NAMED);
    let glyphs = (1..=Nag::LAST_NAMED.0).chain([0]).map(Nag).chain(unnamed).map(item);
    // One who looks for arrows looks here first.
    let drawing = Item {
        aside: editor.key_for(&DRAW_SHAPES),
        ..Item::new("draw arrows, mark squares", Action::Run((&DRAW_SHAPES).into()))
    };
    let items = glyphs.chain([drawing]).collect();
    let title = format!("Annotate {}", editor.config.notation.label(editor.game(), editor.node()));
    editor.mode = Mode::Picker(Picker::new(title, items, 0));
    Ok(())
}

fn draw_shapes(editor: &mut Editor, _: Call) -> Outcome {
    editor.view().cursor.editable_spot(editor.file())?;
    editor.mode = Mode::Drawing(Drawing::default());
    Ok(())
}

fn colours(_: &Editor, typed: &str) -> Vec<String> {
    let squares = typed.split_once(' ').map(|(squares, _)| squares);
    squares.iter().flat_map(|at| Ink::NAMED.map(|(_, name)| format!("{at} {name}"))).collect()
}

fn shape(editor: &mut Editor, Call { argument, .. }: Call, is_arrow: bool) -> Outcome {
    let (squares, colour): (Vec<&str>, Vec<&str>) =
        argument.split_whitespace().partition(|word| word.contains(|c: char| c.is_ascii_digit()));
    let (squares, colour) = (squares.concat(), colour.first().unwrap_or(&"green"));
    let ink = Ink::from_name(colour).ok_or("The colours are green, red, blue and yellow")?;
    let form = if is_arrow { "An arrow is written e2e4" } else { "A square is written e4" };
    let shape = Shape::parse(&squares.to_lowercase().replace('-', ""), ink);
    let shape = shape.filter(|shape| (shape.from != shape.to) == is_arrow).ok_or(form)?;
    editor.edit_notes(|notes| notes.after.toggle_shape(shape))
}

fn diagram(editor: &mut Editor, _: Call) -> Outcome {
    let node = editor.node();
    editor.edit_notes(|notes| notes.toggle_diagram(node == NodeId::ROOT))?;
    let key = editor.key_for(&super::publishing::PUBLISH);
    editor.notice.say(match editor.game().notes(node).has_diagram() {
        true => {
            format!("In print, this game now has just the diagrams that you mark; {key} prints")
        }
        false => "Removed the diagram".to_owned(),
    });
    Ok(())
}

fn draw_offer(editor: &mut Editor, _: Call) -> Outcome {
    let had_offer = editor.game().notes(editor.view().cursor.current_move()?).has_draw_offer();
    editor.edit_notes(|notes| notes.set_draw_offer(!had_offer))?;
    if !had_offer {
        warn_unless_pcn(editor, "a draw offer");
    }
    Ok(())
}

pub(super) fn warn_unless_pcn(editor: &mut Editor, what: &str) {
    let format = editor.file().format();
    if !format.is_document() {
        let name = format.name();
        editor
            .notice
            .warn(format!("{name} has no place for {what}; a .toml or .json file keeps it"));
    }
}

fn time_spent(editor: &mut Editor, call: Call) -> Outcome {
    set_time(editor, call.argument, "time spent", Comment::set_elapsed)
}

fn time_left(editor: &mut Editor, call: Call) -> Outcome {
    set_time(editor, call.argument, "time left", Comment::set_clock)
}

fn set_time(
    editor: &mut Editor,
    argument: &str,
    what: &str,
    set: fn(&mut Comment, Option<Duration>),
) -> Outcome {
    editor.view().cursor.current_move()?;
    let read = || parse_clock(argument).ok_or("A time is written 1:02:03, 2:03 or in seconds");
    let time = (!argument.is_empty()).then(read).transpose()?;
    editor.edit_notes(|notes| set(&mut notes.after, time))?;
    let time = time.map(format_clock);
    editor.notice.say(
        time.map_or(format!("Removed the {what}"), |time| format!("Set the {what} to {time}")),
    );
    Ok(())
}

fn strip(editor: &mut Editor, call: Call) -> Outcome {
    let named = Annotation::NAMED.into_iter().find(|(_, name)| *name == call.argument);
    let names = Annotation::NAMED.map(|(_, name)| name).join(", ");
    let (annotation, kind) = named.ok_or(format!(":strip takes one of {names}"))?;
    let kind = if annotation == Annotation::Unplayed { "unplayed moves" } else { kind };
    let strip = move |game: &mut Change| game.strip(annotation);
    edit_games(editor, marked_or_current(editor)?, strip, move |changed| match changed {
        0 => format!("There are no {kind} to remove"),
        _ => format!("Removed the {kind} of {}", counted(changed, "game")),
    })
}

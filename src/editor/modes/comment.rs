//! The comment editor. It shows a comment's prose, a paragraph a line, and keeps its commands.

use crossterm::event::{KeyCode, KeyModifiers};
use tui_textarea::WrapMode;

use super::{Field, Mode, Next};
use crate::editor::{Editor, Key, Outcome, Request};
use crate::game::{Comment, Game, LineBreaks, NodeId, Notes};

pub struct CommentEditor {
    pub field: Field,
    pub is_before: bool,
    original: String,
}

fn wrapping_field(text: &str) -> Field {
    let mut field = Field::new(text);
    field.0.set_wrap_mode(WrapMode::WordOrGlyph);
    field
}

/// Text from elsewhere, a paragraph a line. Where empty lines part paragraphs, other breaks
/// are only wrapping.
fn as_paragraphs(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let text = text.replace(|c: char| c.is_control() && c != '\n', " ");
    match text.trim().contains("\n\n") {
        true => {
            text.split("\n\n").map(|p| p.trim().replace('\n', " ")).collect::<Vec<_>>().join("\n")
        }
        false => text,
    }
}

impl CommentEditor {
    pub fn open(editor: &mut Editor, is_before: bool) -> Outcome {
        let node = editor.editable_spot()?.node;
        let (is_before, notes) = (is_before && node != NodeId::ROOT, editor.game().notes(node));
        let original = if is_before { &notes.before } else { &notes.after }.paragraphs().join("\n");
        let field = wrapping_field(&original);
        editor.mode = Mode::Comment(CommentEditor { field, is_before, original });
        Ok(())
    }

    pub fn changed_text(&self) -> Option<String> {
        Some(self.field.text()).filter(|text| *text != self.original)
    }

    fn write_into(&self, notes: &mut Notes) {
        if self.is_before { &mut notes.before } else { &mut notes.after }
            .set_prose(&self.field.text());
    }

    /// The game as it would be if the text were kept now.
    pub fn drafted_game(&self, editor: &Editor) -> Option<Game> {
        self.changed_text()?;
        let mut game = editor.game().clone();
        self.write_into(game.notes_mut(editor.cursor.node));
        Some(game)
    }

    fn keep(&self, editor: &mut Editor) -> Outcome {
        if self.field.text().contains('}') {
            editor.warn("PGN cannot hold } in a comment, so braces became parentheses");
        }
        editor.edit_notes(|notes| self.write_into(notes))
    }

    pub(super) fn press(&mut self, editor: &mut Editor, key: Key) -> Outcome<Next> {
        match key {
            Key::ENTER | Key::ESC => return self.keep(editor).map(|()| Next::Close),
            Key::Ctrl('s') => {
                self.keep(editor)?;
                let outcome = editor.run("write");
                editor.report(outcome);
                return Ok(Next::Close);
            }
            Key::INTERRUPT => return Ok(Next::Close),
            Key::Ctrl('j') | Key::Held(KeyModifiers::ALT | KeyModifiers::SHIFT, KeyCode::Enter) => {
                self.field.0.insert_newline();
            }
            Key::Ctrl('g') => {
                let text = self.field.0.lines().join("\n\n") + "\n";
                editor.requests.push(Request::EditOutside(text));
            }
            Key::Ctrl('v') => editor.requests.push(Request::Paste),
            _ => drop(self.field.press(key)),
        }
        Ok(Next::Stay)
    }

    pub(super) fn paste(&mut self, text: &str) {
        self.field.0.insert_str(as_paragraphs(text));
    }
}

impl Editor {
    /// Takes the text that the outside editor saved, in which empty lines part paragraphs.
    pub fn take_outside_text(&mut self, text: Result<String, String>) {
        match (text, &mut self.mode) {
            (Ok(text), Mode::Comment(comment)) => {
                let typed = Comment::parse(&text, LineBreaks::AreSpaces);
                let lines = [typed.paragraphs(), typed.commands()].concat();
                comment.field = wrapping_field(&lines.join("\n"));
                if text.contains('}') {
                    self.warn("PGN cannot hold } in a comment, so braces became parentheses");
                }
            }
            (outcome, _) => self.report(outcome.map(drop).map_err(Into::into)),
        }
    }
}

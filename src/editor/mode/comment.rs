//! The comment editor. It shows a comment's prose, a paragraph a line, and keeps its commands.

use tui_textarea::WrapMode;

use super::field::Field;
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
    pub fn new(game: &Game, node: NodeId, is_before: bool) -> CommentEditor {
        let (is_before, notes) = (is_before && node != NodeId::ROOT, game.notes(node));
        let comment = if is_before { &notes.before } else { &notes.after };
        let mut original = comment.paragraphs().join("\n");
        // What is typed must not run into an engine's score.
        if comment.ends_in_score() {
            original.push('\n');
        }
        CommentEditor { field: wrapping_field(&original), is_before, original }
    }

    pub fn changed_text(&self) -> Option<String> {
        Some(self.field.text()).filter(|text| *text != self.original)
    }

    pub fn write_into(&self, notes: &mut Notes) {
        if self.is_before { &mut notes.before } else { &mut notes.after }
            .set_prose(&self.field.text());
    }

    /// The game as it would be if the text were kept now, at `node`.
    pub fn drafted_game(&self, game: &Game, node: NodeId) -> Option<Game> {
        self.changed_text()?;
        let mut game = game.clone();
        self.write_into(game.notes_mut(node));
        Some(game)
    }

    pub fn paste(&mut self, text: &str) {
        self.field.0.insert_str(as_paragraphs(text));
    }

    /// For an outside editor, in which empty lines part paragraphs.
    pub fn outside_text(&self) -> String {
        self.field.0.lines().join("\n\n") + "\n"
    }

    pub fn set_outside_text(&mut self, text: &str) {
        let typed = Comment::parse(text, LineBreaks::AreSpaces);
        let mut lines = Vec::from_iter(typed.parts());
        lines.rotate_left(typed.commands().len());
        self.field = wrapping_field(&lines.join("\n"));
    }
}

//! `:compare`: the user's games against their repertoires.

use std::sync::Arc;

use shakmaty::Color;

use super::errands::errand_key;
use super::gaps::ask_for_repertoire;
use super::practice::{sides, split_side};
use super::puzzles::owner;
use super::report;
use crate::analysis::practice::{Card, Event};
use crate::analysis::repertoire::compare::{self, Compared, LeftBy};
use crate::collection::{Progress, Spot};
use crate::editor::command::{Call, Command, Invocation, anywhere};
use crate::editor::document::DocumentId;
use crate::editor::files::repertoire::{chosen_games, named_files, named_sides, read_shelf};
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Mode, RowKey};
use crate::editor::study::{Errand, Inspection, Shelf, Target};
use crate::editor::view::{Filter, Narrowing, Origin};
use crate::editor::{Editor, Key, Outcome};
use crate::game::Play;
use crate::notation::Notation;
use crate::notation::repertoire::{compare_report, departure_text};
use crate::notation::words::side_name;

pub const COMPARE: Command = anywhere("compare", "where my games left my repertoire", run)
    .takes("[white|black] [PLAYER]")
    .suggests(sides);

fn run(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let ((side, typed), again) = (split_side(argument), COMPARE.with(argument));
    if editor.study.repertoires.side_of(editor.file()).is_some() {
        return Err(
            "This is the repertoire; :compare is for a file of your games (:tab NAME)".into()
        );
    }
    let mut named = named_sides(editor);
    named.retain(|it| side.is_none_or(|side| side == *it));
    if named.is_empty() {
        return ask_for_repertoire(editor, side, Errand::Run(again));
    }
    // The filter that a report's row has set is no choice of the user's.
    let mut filter = editor.view().list.filter().clone();
    if filter.is_from_report() {
        filter = filter.widest().clone();
        editor.view_mut().list.set_filter(filter.clone());
    }
    let games = chosen_games(editor);
    let books = Vec::from_iter(named.iter().map(|side| (*side, named_files(editor, *side))));
    let (typed, me, wider) = (typed.to_owned(), editor.config.me.clone(), Arc::new(filter.clone()));
    let work = move |progress: &Progress| {
        let games = games(progress)?;
        let player = owner(&typed, &me, "compare", &games, progress)?;
        let (mut shelves, mut found) = (Vec::new(), Vec::new());
        for (side, files) in books {
            let shelf = read_shelf(files, Some(side), progress)?;
            found.extend(compare::compare(&shelf.book, &games, &player, progress)?);
            shelves.push(Arc::new(shelf));
        }
        if found.is_empty() {
            let sides = Vec::from_iter(named.into_iter().map(side_name)).join(" or ");
            return Err(
                format!("{} has no game with {sides} in the repertoire", player.name).into()
            );
        }
        found.sort_by_key(|game| game.number);
        Ok((shelves, found, player.name))
    };
    let (document, state) = (editor.document().id, editor.file().state());
    editor.spawn(document, Task::Report, work, move |editor, (shelves, found, name)| {
        let is_same = editor.document().id == document && editor.file().state() == state;
        if is_same && matches!(editor.mode, Mode::Browse | Mode::Report(_)) {
            let notation = editor.config.notation;
            let within = match editor.view().list.marked.is_empty() {
                true => (!wider.is_empty()).then(|| format!(" within {}", wider.shown())),
                false => Some(" among the marked".to_owned()),
            };
            let books = Vec::from_iter(shelves.iter().map(|shelf| shelf.names())).join(", ");
            let only = match &shelves[..] {
                [only] => format!(" with {}", side_name(only.book.side)),
                _ => String::new(),
            };
            let lacking = shelves
                .first()
                .map(|it| !it.book.side)
                .filter(|it| !named_sides(editor).contains(it));
            let name = name + &only + &within.unwrap_or_default();
            let rows = Rows { shelves, document, wider, again: again.clone(), notation };
            let mut found = compare_report(&found, &name, notation).map(|games| rows.keys(&games));
            if let Some(first) = found.sections.first_mut() {
                first.remark = format!("The book is {books}; :repertoire changes that.");
            }
            let other = |side: Color| {
                let does = side.fold_wb("games with White", "games with Black");
                RowKey::new(Key::Char('c'), does, Action::Run(COMPARE.with(side.to_string())))
            };
            report::show(editor, found, Vec::from_iter(lacking.map(other)));
            if let Some(side) = lacking.map(side_name) {
                editor.notice.say(format!(
                    "The games with {side} need a repertoire of their own; c asks for it"
                ));
            }
            editor.study.repertoires.last = Some(Inspection::Other(document, again));
        }
        Ok(())
    });
    Ok(())
}

/// What all rows have in common.
struct Rows {
    shelves: Vec<Arc<Shelf>>,
    document: DocumentId,
    wider: Arc<Filter>,
    again: Invocation,
    notation: Notation,
}

impl Rows {
    fn show_games(&self, games: &[&Compared]) -> RowKey {
        let departure = &games[0].departure;
        if let [only] = games {
            let spot = Spot { game: only.id, node: departure.node };
            return errand_key(Key::ENTER, "open the game", Errand::Open(spot));
        }
        let label = departure_text(departure, self.notation);
        let terms = format!("fen:\"{}\"", departure.fen);
        let narrowing = Narrowing::new(label, terms, Origin::Command(self.again.clone()))
            .among(Some(games.iter().map(|game| game.id).collect()));
        let (document, wider) = (self.document, Arc::clone(&self.wider));
        let list =
            Action::List { document, wider, narrowing: Arc::new(narrowing), explores: false };
        RowKey::new(Key::ENTER, "games", list)
    }

    fn keys(&self, games: &[&Compared]) -> Vec<RowKey> {
        let (Compared { side, departure, .. }, mut keys) = (games[0], vec![self.show_games(games)]);
        let Some(shelf) = self.shelves.iter().find(|shelf| shelf.book.side == *side) else {
            return keys;
        };
        let (book, place) = (&shelf.book, departure.place);
        if let Some(right) =
            book.at(place).main_moves().next().filter(|_| departure.by == LeftBy::Player)
        {
            let label = self.notation.label(book.game(right.place), right.place.node);
            let errand = Errand::Log(Event::Forgot, Card::new(book.key(place), right.play), label);
            keys.push(errand_key(Key::Char('d'), "due today", errand).staying());
        }
        let played = departure.played.map(|(play, _)| play).filter(|play| *play != Play::Null);
        let target = |play| Target::at(shelf, place, play);
        if played.is_some() && departure.by != LeftBy::Player {
            keys.push(errand_key(Key::Char('a'), "add to the book", Errand::Add(target(played))));
        }
        keys.push(errand_key(Key::Char('b'), "see the book", Errand::Visit(target(None))));
        keys
    }
}

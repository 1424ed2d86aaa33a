//! Reports on the whole screen, and the one on a player.

use std::sync::Arc;

use shakmaty::Color;
use shakmaty::san::SanPlus;

use super::compare::COMPARE;
use super::narrowing::{self, WIDEN, filtered_document};
use crate::analysis::dossier::Dossier;
use crate::analysis::players::{self, Person};
use crate::collection::{ME, Progress, ScopedGames, Snapshot, WHO_AM_I, contains_folded, fold};
use crate::editor::command::{Call, Command, anywhere};
use crate::editor::document::DocumentId;
use crate::editor::files::reference;
use crate::editor::jobs::Task;
use crate::editor::mode::{Action, Item, Mode, Picker, ReportScreen, RowKey};
use crate::editor::study::{Errand, Explorer, GapSearch};
use crate::editor::view::{Filter, Narrowing, Origin};
use crate::editor::{Editor, Key, Outcome, Screen};
use crate::formats::counted;
use crate::game::MoveNumber;
use crate::notation::Notation;
use crate::notation::dossier::{self, RowGames, Subject};
use crate::notation::figures::or_blank;
use crate::notation::report::Report;
use crate::notation::words::side_name;

pub const REPORT: Command =
    anywhere("report", "a player's results, openings and weak spots", report)
        .takes("[PLAYER]")
        .about("prepare opponent dossier recurring mistakes time trouble statistics")
        .keys(&["R"]);

/// Opens a report, at the row where it was left. `keys` hold on every row.
pub fn show(editor: &mut Editor, report: Report<Vec<RowKey>>, keys: Vec<RowKey>) {
    let mut screen = ReportScreen::new(report, keys);
    if let Some(bookmark) = editor.study.report_bookmarks.get(&screen.report.title) {
        screen.return_to(bookmark);
    }
    editor.mode = Mode::Report(Box::new(screen));
}

/// A whole name, which goes before all others that it is a part of.
fn quoted(name: &str) -> String {
    format!("\"{name}\"")
}

/// Without a name: the filter's player, else oneself, else one that is picked.
fn report(editor: &mut Editor, Call { argument, .. }: Call) -> Outcome {
    let id = filtered_document(editor).id;
    let verdict = match editor.study.answer().filter(|_| editor.screen() == Screen::Game) {
        Some(answer) => &answer.scope.verdict,
        None => &editor.view().list.verdict,
    };
    let filtered = verdict.summary.player.as_ref().map(|(name, _)| quoted(name));
    // A key that was typed ahead comes before the filter has found its player.
    let mention = editor.tabs.filter_of(id).query.player().map(|it| it.name.clone());
    let filtered = filtered.or(mention.filter(|_| editor.document().is_filtering()));
    match (argument, filtered) {
        ("?", _) => pick_player(editor, id),
        (ME, _) if editor.config.me.is_empty() => Err(WHO_AM_I.into()),
        ("", Some(name)) => compile(editor, id, name, pick_player),
        ("", None) => compile(editor, id, ME.to_owned(), pick_player),
        (name, _) => {
            let name = name.to_owned();
            compile(editor, id, name.clone(), |editor, tried| try_reference(editor, tried, name))
        }
    }
}

fn try_reference(editor: &mut Editor, tried: DocumentId, name: String) -> Outcome {
    reference::with_explored(editor, move |editor, id| {
        let nobody = format!("No player in {} fits \"{name}\"", editor.tabs.get(id)?.file.name);
        if id == tried {
            return Err(nobody.into());
        }
        compile(editor, id, name, |_, _| Err(nobody.into()))
    })
}

/// A job's result may come when the user has gone on to something else.
fn is_free(editor: &Editor) -> bool {
    matches!(editor.mode, Mode::Browse | Mode::Report(_))
}

/// The players of the current game stand first.
fn pick_player(editor: &mut Editor, id: DocumentId) -> Outcome {
    let games = editor.tabs.get(id)?.file.snapshot();
    let count = move |progress: &_| Ok(players::everyone(&games, progress)?);
    editor.spawn(editor.document().id, Task::Report, count, |editor, mut people| {
        let here = ["White", "Black"].map(|tag| editor.game().tags.known(tag));
        people.sort_by_key(|it| !it.spellings.iter().any(|name| here.contains(&Some(name))));
        people.first().ok_or("No game here names its players")?;
        let item = |person: Person| Item {
            aside: counted(person.games, "game"),
            names: Vec::from_iter(person.name.split(',').next().map(str::to_lowercase)),
            ..Item::new(&person.name, Action::Run(REPORT.with(quoted(&person.name))))
        };
        if is_free(editor) {
            let picker = Picker::new("Report on", people.into_iter().map(item).collect(), 0);
            if let Mode::Report(screen) = std::mem::replace(&mut editor.mode, Mode::Picker(picker))
            {
                editor.backdrop = Some(screen);
            }
        }
        Ok(())
    });
    Ok(())
}

/// The dossier within the filter, unless that only names the player or leaves them no game.
fn dossier_within(
    games: Snapshot,
    filter: Filter,
    compile: impl Fn(ScopedGames) -> Outcome<Option<Dossier>>,
    name: &str,
    progress: &Progress,
) -> Outcome<Option<(Dossier, Filter)>> {
    let only_name = fold(filter.text.trim_start_matches("player:").trim_matches('"'));
    if !contains_folded(name, &only_name) {
        let scope = filter.scope(&games, progress)?;
        if let Some(dossier) = compile(ScopedGames { games: games.clone(), scope })? {
            return Ok(Some((dossier, filter)));
        }
    }
    Ok(compile(ScopedGames { games, scope: None })?.map(|dossier| (dossier, Filter::default())))
}

fn compile(
    editor: &mut Editor,
    id: DocumentId,
    name: String,
    if_nobody: impl FnOnce(&mut Editor, DocumentId) -> Outcome + Send + 'static,
) -> Outcome {
    let (file, filter) =
        (&editor.tabs.get(id)?.file, editor.tabs.filter_of(id).for_reports().clone());
    let (games, state) = (file.snapshot(), file.state());
    let (me, notation, typed) = (editor.config.me.clone(), editor.config.notation, name.clone());
    let work = move |progress: &Progress| {
        let compile = |file| Ok(Dossier::compile(&[file], &typed, &me, progress)?);
        let found = dossier_within(games, filter, compile, &typed, progress)?;
        Ok(found.map(|(dossier, filter)| (dossier::report(&dossier, notation), dossier, filter)))
    };
    let here = editor.document().id;
    editor.spawn(here, Task::Report, work, move |editor, found| {
        let file = &editor.tabs.get(id)?.file;
        if !is_free(editor) || editor.document().id != here || file.state() != state {
            return Ok(());
        }
        let Some((mut report, dossier, filter)) = found else { return if_nobody(editor, id) };
        let again = if name == ME { name.clone() } else { quoted(&dossier.person.name) };
        let mut keys =
            vec![RowKey::new(Key::Char('p'), "player", Action::Run(REPORT.with("?"))).staying()];
        if id != here {
            report.summary += &format!(", in {}", file.name);
        }
        let with = |filter| Action::Filtered(id, Arc::new(filter), REPORT.with(&again));
        if filter.is_narrowed() {
            report.title = filter.shown();
            keys.push(RowKey::new(Key::ESC, "back", with(filter.wider().0)));
        } else if !filter.is_empty() {
            report.summary = format!("within {}: {}", filter.text, report.summary);
        }
        if !filter.is_empty() {
            let does = if filter.widest().is_empty() { "" } else { "no filter" };
            keys.insert(0, RowKey::new(Key::Char('W'), does, with(Filter::default())));
        }
        let (filter, person) = (Arc::new(filter), dossier.person.clone());
        let is_me = editor.config.me.fits(&person.name);
        let lately = dossier.lately.as_ref().map(dossier::start_of);
        let evaluated = dossier.quality.accuracy.as_ref().map_or(0, |(_, games)| games.ids.len());
        let offers_review = is_me && evaluated < person.games;
        if offers_review && evaluated * 2 < person.games {
            let games = counted(person.games - evaluated, "game");
            editor.notice.say(format!("To find the mistakes of {games} without evaluations, e has the engine review the chosen row's games"));
        }
        let rows = Arc::new(Rows { document: id, filter, person, is_me, offers_review, again, lately, notation });
        show(editor, report.map(|subject| rows.keys(subject)), keys);
        if let Some(warning) =
            dossier::ambiguity(&dossier, &name).filter(|_| !name.starts_with('"'))
        {
            editor.notice.warn(warning);
        }
        Ok(())
    });
    Ok(())
}

/// What all rows of a dossier have in common.
struct Rows {
    document: DocumentId,
    filter: Arc<Filter>,
    person: Person,
    is_me: bool,
    offers_review: bool,
    /// The argument that brings the report back.
    again: String,
    /// The date from which on games are recent.
    lately: Option<String>,
    notation: Notation,
}

impl Rows {
    fn keys(self: &Arc<Rows>, subject: Subject) -> Vec<RowKey> {
        let games = match subject {
            Subject::Games(games) => Arc::new(games),
            Subject::Player(name) => {
                let action = Action::Run(REPORT.with(quoted(&name)));
                return vec![RowKey::new(Key::ENTER, "report", action)];
            }
        };
        let key = |key, does, action: fn(&Rows, &RowGames) -> Outcome<Action>| {
            let (rows, games) = (Arc::clone(self), Arc::clone(&games));
            RowKey::new(key, does, Action::Lazy(Arc::new(move || action(&rows, &games))))
        };
        let mut keys = vec![key(Key::ENTER, "games", |rows, games| Ok(rows.listing(games, false)))];
        if self.offers_review {
            keys.push(key(Key::Char('e'), "review", |rows, games| {
                Ok(Action::Repertoire(Errand::Review(rows.document, games.ids.clone())))
            }));
        }
        if games.side.is_some() {
            keys.extend([
                key(Key::Char('v'), "vs my repertoire", Rows::opposition),
                key(Key::Char('a'), "", Rows::opposition),
                key(Key::Char('o'), "explore", |rows, games| Ok(rows.listing(games, true))),
            ]);
        }
        keys.extend(
            (!games.moves.is_empty()).then(|| key(Key::Char('R'), "only these", Rows::report_on)),
        );
        keys
    }

    /// All games with the row's colour, in the row's years.
    fn opposition(&self, games: &RowGames) -> Outcome<Action> {
        let side = games.side.ok_or("This row has games with both colours")?;
        if self.is_me {
            let command = COMPARE.with(side.to_string());
            return Ok(Action::Repertoire(Errand::InList(self.document, command)));
        }
        let since = games.since.as_ref();
        let terms = self.person.term(&format!("{side}:"))
            + &or_blank(since.map(|date| format!(" date:{date}..")));
        let period = or_blank(since.map(|date| format!(" since {date}")));
        let label = self.label(&format!("with {}{period}", side_name(side)), &[]);
        let games = self.filter.narrowed(Narrowing::new(label, terms, self.origin()))?;
        Ok(Action::Repertoire(Errand::Oppose(GapSearch {
            unnamed: None,
            side: Some(!side),
            reference: self.document,
            games: Arc::new(games),
            cursor: None,
            keeps_to_opening: false,
            lately: self.lately.clone().filter(|_| since.is_none()),
        })))
    }

    fn origin(&self) -> Origin {
        Origin::Command(REPORT.with(&self.again))
    }

    /// `Gelfand with Black, 1. e4 c5`, without what the report's own title says.
    fn label(&self, which: &str, moves: &[SanPlus]) -> String {
        let line = self.notation.line(MoveNumber::from_ply(0), moves.iter().copied());
        let family = self.person.name.split(',').next().unwrap_or_default();
        match (self.filter.is_narrowed(), line.is_empty()) {
            (true, true) => {
                let colours = ["with White", "with Black"].iter();
                colours.fold(which, |rest, it| rest.trim_start_matches(it)).trim_start().to_owned()
            }
            (true, false) => line,
            (false, true) => format!("{family} {which}"),
            (false, false) => format!("{family} {which}, {line}"),
        }
    }

    fn terms(&self, RowGames { side, moves, .. }: &RowGames) -> String {
        let key = side.map_or("player:", |side: Color| side.fold_wb("white:", "black:"));
        let line = Notation::STANDARD.line(MoveNumber::from_ply(0), moves.iter().copied());
        let line = (!moves.is_empty()).then(|| format!(" moves:\"{line}\""));
        self.person.term(key) + &line.unwrap_or_default()
    }

    fn narrowing(&self, games: &RowGames) -> Narrowing {
        let label = self.label(&games.label, &games.moves);
        let narrowing = Narrowing::new(label, self.terms(games), self.origin());
        Narrowing { stops: games.stops.clone(), ..narrowing.among(Some(games.ids.clone())) }
    }

    fn report_on(&self, games: &RowGames) -> Outcome<Action> {
        let narrowing = Narrowing { binds_reports: true, ..self.narrowing(games) };
        let filter = Arc::new(self.filter.narrowed(narrowing)?);
        Ok(Action::Filtered(self.document, filter, REPORT.with(&self.again)))
    }

    fn listing(&self, games: &RowGames, explores: bool) -> Action {
        let narrowing = Arc::new(self.narrowing(games));
        Action::List {
            document: self.document,
            wider: Arc::clone(&self.filter),
            narrowing,
            explores,
        }
    }
}

/// Lists a row's games. If it `explores`, it opens the last of them, with the explorer on them.
pub fn list_row(
    editor: &mut Editor,
    document: DocumentId,
    filter: Filter,
    explores: bool,
) -> Outcome {
    let last = filter.among.as_ref().and_then(|ids| ids.last().copied());
    let last = last.ok_or("This row has no games")?;
    narrowing::list(editor, document, filter)?;
    if explores {
        let (view, file) = editor.tabs.current_mut();
        view.open_at_filter_match(file, last);
        editor.study.explorer.get_or_insert_with(Explorer::default);
        if reference::explored(editor).id != document {
            editor
                .notice
                .warn("The explorer counts the reference file; :reference makes it this one");
        } else {
            let (back, all) = (editor.key_for(&REPORT), editor.key_for(&WIDEN));
            editor
                .notice
                .say(format!("{back} goes back to the report, and {all} counts other games too"));
        }
    }
    Ok(())
}

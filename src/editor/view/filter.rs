//! Which games of a file the list shows and the explorer counts.

use std::io;
use std::iter::successors;
use std::sync::Arc;

use crate::analysis::summary::Summary;
use crate::collection::{GameId, GameSet, ME, Names, Progress, Query, Snapshot, Spot, TagCensus};
use crate::editor::command::Invocation;

#[derive(Clone, Default)]
pub struct Filter {
    /// As it would be typed.
    pub text: String,
    pub query: Query,
    /// Narrows the query further, to the games of a move in the explorer or of a report's row.
    pub among: Option<Arc<Vec<GameId>>>,
    me: Names,
    step: Option<Arc<Step>>,
}

/// How a filter came from a wider one.
struct Step {
    wider: Filter,
    label: String,
    origin: Origin,
    stops: Vec<(GameId, usize)>,
    binds_reports: bool,
}

/// Where the user was when a filter was narrowed.
#[derive(Clone)]
pub enum Origin {
    List,
    Board(Spot),
    /// A report, which this brings back.
    Command(Invocation),
}

#[derive(Clone)]
pub struct Narrowing {
    /// Shown in the place of the terms.
    pub label: String,
    pub terms: String,
    pub among: Option<Arc<Vec<GameId>>>,
    pub origin: Origin,
    /// The half-moves at which some of the games open.
    pub stops: Vec<(GameId, usize)>,
    /// Reports keep to it, as they do to what was typed.
    pub binds_reports: bool,
}

impl Narrowing {
    pub fn new(label: String, terms: String, origin: Origin) -> Narrowing {
        Narrowing { label, terms, among: None, origin, stops: Vec::new(), binds_reports: false }
    }

    pub fn among(self, games: Option<Vec<GameId>>) -> Narrowing {
        Narrowing { among: games.map(Arc::new), ..self }
    }
}

/// What there is to say about the games that a filter has found.
#[derive(Clone, Default)]
pub struct Verdict {
    pub summary: Summary,
    /// Why the query may not mean what was meant.
    pub advice: Option<String>,
}

impl PartialEq for Filter {
    fn eq(&self, other: &Filter) -> bool {
        let among = |filter: &Filter| filter.among.as_ref().map(Arc::as_ptr);
        (&self.text, &self.me, among(self)) == (&other.text, &other.me, among(other))
    }
}

impl Filter {
    pub fn parse(text: &str, me: &Names) -> Result<Filter, String> {
        let (query, text) = (Query::parse_as(text, me)?, text.trim().to_owned());
        Ok(Filter { text, query, me: me.clone(), ..Filter::default() })
    }

    pub fn is_empty(&self) -> bool {
        self.query.is_empty() && self.among.is_none()
    }

    /// A query's text in a form that more terms can be added to.
    pub fn enclosed(text: &str) -> String {
        let mut depth = 0;
        let is_open_choice = text.chars().any(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == '|' && depth == 0
        });
        if is_open_choice { format!("({text})") } else { text.to_owned() }
    }

    /// The query that asks for this one and for `terms`, as it would be typed.
    pub fn text_with(&self, terms: &str) -> String {
        match (self.text.as_str(), terms) {
            ("", only) | (only, "") => only.trim().to_owned(),
            (own, terms) => [own, terms].map(Filter::enclosed).join(" ").trim().to_owned(),
        }
    }

    pub fn narrowed(&self, narrowing: Narrowing) -> Result<Filter, String> {
        let Narrowing { label, terms, among, origin, stops, binds_reports } = narrowing;
        Ok(Filter {
            text: self.text_with(&terms),
            query: self.query.and(Query::parse_as(&terms, &self.me)?),
            among: among.or(self.among.clone()),
            me: self.me.clone(),
            step: Some(Arc::new(Step { wider: self.clone(), label, origin, stops, binds_reports })),
        })
    }

    /// Narrowed by a query that the user has typed.
    pub fn within(&self, text: &str, me: &Names) -> Result<Filter, String> {
        let (text, old) = (text.trim(), Filter { me: me.clone(), ..self.clone() });
        match text.is_empty() {
            true => Ok(self.clone()),
            false => old.narrowed(Narrowing::new(text.into(), text.into(), Origin::List)),
        }
    }

    pub fn is_from_report(&self) -> bool {
        self.steps().any(|step| matches!(step.origin, Origin::Command(_)))
    }

    /// The half-move at which a game shows why it is listed, if a report has said so.
    pub fn stop_in(&self, game: GameId) -> Option<usize> {
        self.steps().flat_map(|step| &step.stops).find(|stop| stop.0 == game).map(|stop| stop.1)
    }

    /// The filter before it was last narrowed, or else none, and where that was done.
    pub fn wider(&self) -> (Filter, Origin) {
        match &self.step {
            Some(step) => (step.wider.clone(), step.origin.clone()),
            None => (Filter::default(), Origin::List),
        }
    }

    pub fn is_narrowed(&self) -> bool {
        self.step.is_some()
    }

    /// The latest first.
    fn steps(&self) -> impl Iterator<Item = &Step> {
        successors(self.step.as_deref(), |step| step.wider.step.as_deref())
    }

    /// What the user has typed, before any narrowing.
    pub fn widest(&self) -> &Filter {
        self.steps().last().map_or(self, |step| &step.wider)
    }

    /// What a report on a player keeps to.
    pub fn for_reports(&self) -> &Filter {
        let mut filters = successors(Some(self), |it| Some(&it.step.as_ref()?.wider));
        filters.find(|it| it.step.as_ref().is_none_or(|step| step.binds_reports)).unwrap_or(self)
    }

    /// Without the positions that it was last narrowed to.
    pub fn off_the_board(&self) -> &Filter {
        let positions = self.steps().take_while(|step| matches!(step.origin, Origin::Board(_)));
        positions.last().map_or(self, |step| &step.wider)
    }

    /// For the screen: what was typed, and the narrowings in words. Of positions, only the last.
    pub fn shown(&self) -> String {
        let is_position = |step: &Step| matches!(step.origin, Origin::Board(_));
        let last_position = self.steps().position(is_position);
        let is_told =
            |(at, step): &(usize, &Step)| Some(*at) == last_position || !is_position(step);
        let labels = self.steps().enumerate().filter(is_told).map(|(_, step)| step.label.as_str());
        let mut parts = Vec::from_iter(labels.chain([self.widest().text.as_str()]));
        parts.retain(|part| !part.is_empty());
        parts.reverse();
        parts.join(" › ")
    }

    /// For games that have got other ids. Where a label would no longer hold, the terms show.
    pub(super) fn renumbered(&self) -> Filter {
        let last = self.step.as_ref().filter(|step| matches!(step.origin, Origin::Board(_)));
        let step = last.map(|step| {
            let (wider, label) = (self.off_the_board().renumbered(), step.label.clone());
            Arc::new(Step {
                wider,
                label,
                origin: Origin::List,
                stops: Vec::new(),
                binds_reports: false,
            })
        });
        Filter { among: None, step, ..self.clone() }
    }

    /// The games that it holds for, in the order of the file.
    pub fn search(&self, games: &Snapshot, progress: &Progress) -> io::Result<Vec<GameId>> {
        Ok(games.in_order(&self.search_as_set(games, progress)?))
    }

    /// Those games as a set; `None` for all.
    pub fn scope(&self, games: &Snapshot, progress: &Progress) -> io::Result<Option<GameSet>> {
        (!self.is_empty()).then(|| self.search_as_set(games, progress)).transpose()
    }

    fn search_as_set(&self, games: &Snapshot, progress: &Progress) -> io::Result<GameSet> {
        games.search_among(self.among.as_ref().map(|ids| &ids[..]), &self.query, progress)
    }

    /// `found` is what [`Filter::search`] gave.
    pub fn verdict(
        &self,
        games: &Snapshot,
        found: &[GameId],
        progress: &Progress,
    ) -> io::Result<Verdict> {
        if self.is_empty() {
            return Ok(Verdict::default());
        }
        let census = TagCensus::of(&self.query);
        census.note_all(games, progress)?;
        let summary = Summary::of(games, found, &self.query, &self.me);
        let lacks_me = found.is_empty()
            && self.text.contains(ME)
            && games.games_of(|name| self.me.fits(name), progress)?.is_empty();
        let advice = lacks_me.then(|| {
            format!("{ME} plays in none of these games; :set me NAME says who you are here")
        });
        Ok(Verdict { summary, advice: advice.or(census.advice(!found.is_empty())) })
    }
}

//! A player's dossier as a report.

use shakmaty::san::SanPlus;
use shakmaty::{ByColor, Color};

use super::Notation;
use super::figures::{or_blank, percent};
use super::report::{Plot, Report, Row, Section, Tone};
use super::words::side_name;
use crate::analysis::dossier::{Dossier, Games, Lately, Line, MoveQuality, Phase, Quality, Slips};
use crate::analysis::score::Score;
use crate::collection::GameId;
use crate::formats::{counted, grouped};
use crate::game::{Date, MoveNumber};

const RESULTS: [&str; 6] = ["games", "won", "drawn", "lost", "score", "perf"];
const OPENINGS: [&str; 4] = ["games", "score", "perf", "last"];
const SIDES: [Color; 2] = [Color::White, Color::Black];
/// With fewer games, the tree of openings lacks only lines that were played once.
const FEWEST_GAMES_PRUNED: usize = 300;
const MOST_NAMESAKES: usize = 30;
/// Earlier years stand under their decade.
const SINGLE_YEARS: usize = 4;
/// A longer line is named by its last moves.
const MOST_LABEL_PLIES: usize = 4;
const MOST_PLOTTED: usize = 120;

/// What a row stands for.
pub enum Subject {
    Games(RowGames),
    /// Another person, by a whole name.
    Player(String),
}

pub struct RowGames {
    pub label: String,
    pub side: Option<Color>,
    /// The moves that they all began with.
    pub moves: Vec<SanPlus>,
    /// The date from which on they were played, if the row is about that.
    pub since: Option<String>,
    pub ids: Vec<GameId>,
    /// The half-moves at which they open.
    pub stops: Vec<(GameId, usize)>,
}

pub fn report(dossier: &Dossier, notation: Notation) -> Report<Subject> {
    let Dossier { person, namesakes, .. } = dossier;
    let mut summary = vec![counted(person.games, "game")];
    summary.extend(span_of_years(dossier));
    let others = Vec::from_iter(person.spellings.iter().filter(|it| **it != person.name).cloned());
    summary.extend((!others.is_empty()).then(|| format!("also as {}", others.join(" and "))));

    let mut sections = vec![results(dossier)];
    sections.extend((!namesakes.is_empty()).then(|| namesake_section(dossier)));
    sections.push(weak_spots(dossier, notation));
    sections.extend(accuracy(&dossier.quality));
    sections.extend(recurring_mistakes(&dossier.slips, notation));
    sections.extend(time_trouble(dossier));
    sections.extend(dossier.lately.iter().flat_map(|it| lately(it, notation)));
    sections.extend(SIDES.into_iter().filter_map(|side| openings(dossier, side, notation)));
    sections.extend((!dossier.years.is_empty()).then(|| years(dossier)));
    Report { title: person.name.clone(), summary: summary.join(", "), sections }
}

/// What to say if the name that was typed fits several people.
pub fn ambiguity(dossier: &Dossier, typed: &str) -> Option<String> {
    let names = Vec::from_iter(dossier.namesakes.iter().take(3).map(|person| person.name.as_str()));
    let more = if dossier.namesakes.len() > names.len() { " and more" } else { "" };
    (!names.is_empty()).then(|| {
        let (count, name) = (grouped(dossier.namesakes.len() + 1), &dossier.person.name);
        let (typed, others) = (typed.trim_matches('"'), names.join("; "));
        format!("\"{typed}\" fits {count} people. This is {name}, not {others}{more}")
    })
}

fn span_of_years(dossier: &Dossier) -> Option<String> {
    let (first, last) = (dossier.years.keys().next()?, dossier.years.keys().next_back()?);
    Some(if first == last { first.to_string() } else { format!("{first}–{last}") })
}

fn subject(label: impl Into<String>, side: Option<Color>, games: &Games) -> Subject {
    Subject::Games(RowGames {
        label: label.into(),
        side,
        moves: Vec::new(),
        since: None,
        ids: games.ids.clone(),
        stops: games.stops.clone(),
    })
}

fn result_row(label: &str, subject: Subject, score: &Score) -> Row<Subject> {
    let counts = [score.games, score.wins, score.draws, score.losses].map(grouped);
    let cells = counts.into_iter().chain([percent(score.share()), or_blank(score.performance())]);
    Row::new(label, cells.collect(), subject)
}

/// A row for each colour that has games. `period` is such as ` in 2020`.
fn colour_rows(games: &ByColor<Games>, period: &str) -> Vec<Row<Subject>> {
    let row = |side: Color| {
        let (games, name) = (games.get(side), side_name(side));
        let subject = subject(format!("with {name}{period}"), Some(side), games);
        result_row(&format!("With {name}"), subject, &games.score)
    };
    SIDES.into_iter().filter(|side| !games.get(*side).ids.is_empty()).map(row).collect()
}

fn results(dossier: &Dossier) -> Section<Subject> {
    let mut rows = colour_rows(&dossier.colours, "");
    if rows.len() > 1 {
        let all = Games::joined(dossier.colours.iter());
        rows.push(result_row("All games", subject("with either colour", None, &all), &all.score));
    }
    let remark = (dossier.copies > 0).then(|| {
        format!(
            "At least {} of these seem to be copies; :duplicates finds them. Only the weak spots and \
             the recurring mistakes leave them out.",
            grouped(dossier.copies)
        )
    });
    Section {
        plot: rating_plot(&dossier.ratings),
        remark: or_blank(remark),
        ..Section::new("Results", &RESULTS, rows)
    }
}

/// By time, or by games where they are all of one date.
fn rating_plot(ratings: &[(Date, u16)]) -> Option<Plot> {
    let [(first, _), .., (last, latest)] = ratings else { return None };
    let day = |date: &Date| {
        (usize::from(date.year) * 12 + usize::from(date.month)) * 31 + usize::from(date.day)
    };
    let (steps, span) = (ratings.len().min(MOST_PLOTTED), day(last).saturating_sub(day(first)));
    let value = |step: usize| {
        let until = day(first) + span * step / (steps - 1);
        let by_time = ratings.partition_point(|(date, _)| day(date) <= until).max(1) - 1;
        ratings[if span < steps { (ratings.len() - 1) * step / (steps - 1) } else { by_time }].1
    };
    let years = match first.year == last.year {
        true => format!("in {}", first.year),
        false => format!("{}–{}", first.year, last.year),
    };
    Some(Plot {
        values: (0..steps).map(value).collect(),
        captions: [format!("rating {latest}"), years],
    })
}

fn namesake_section(dossier: &Dossier) -> Section<Subject> {
    let count = grouped(dossier.namesakes.len());
    let all = Row::new(format!("The name also fits {count} more"), Vec::new(), {
        Subject::Player(dossier.namesakes[0].name.clone())
    });
    let is_folded = dossier.namesakes.len() > 3;
    let rows = dossier.namesakes.iter().take(MOST_NAMESAKES).map(|person| Row {
        depth: is_folded.into(),
        ..Row::new(&person.name, vec![grouped(person.games)], Subject::Player(person.name.clone()))
    });
    let rows = is_folded.then_some(all).into_iter().chain(rows);
    Section::new("Namesakes", &["games"], rows.collect())
}

/// The moves from `ply` on.
fn moves_from(line: &Line, ply: usize, notation: Notation) -> String {
    notation.line(MoveNumber::from_ply(ply as i64), line.moves[ply..].iter().copied())
}

fn line_row(side: Color, line: &Line, label: String, since: Option<&str>) -> Row<Subject> {
    let period = or_blank(since.map(|date| format!(" since {date}")));
    let score = &line.games.score;
    let cells = vec![
        grouped(score.games),
        percent(score.share()),
        or_blank(score.telling_performance()),
        or_blank(score.latest_year()),
    ];
    let subject = Subject::Games(RowGames {
        label: format!("with {}{period}", side_name(side)),
        side: Some(side),
        moves: line.moves.clone(),
        since: since.map(str::to_owned),
        ids: line.games.ids.clone(),
        stops: Vec::new(),
    });
    Row { aside: or_blank(line.opening.map(|it| it.name)), ..Row::new(label, cells, subject) }
}

/// A line that stands by itself, outside the tree.
fn finding_row(side: Color, line: &Line, since: Option<&str>, notation: Notation) -> Row<Subject> {
    let is_long = line.moves.len() > MOST_LABEL_PLIES;
    let shown = moves_from(line, if is_long { line.moves.len() - 2 } else { 0 }, notation);
    let row = line_row(side, line, format!("{}  {shown}", side_name(side)), since);
    Row { detail: if is_long { moves_from(line, 0, notation) } else { String::new() }, ..row }
}

fn weak_spots(dossier: &Dossier, notation: Notation) -> Section<Subject> {
    let spots = &dossier.weak_spots;
    let rows = spots.iter().map(|spot| {
        let mut row = finding_row(spot.side, &spot.line, None, notation);
        row.cells[2] = percent(Some(spot.expected));
        row.cells[1] += if spot.is_beyond_chance { " " } else { "?" };
        Row { tone: if spot.is_beyond_chance { Tone::Bad } else { Tone::Plain }, ..row }
    });
    let remark = match spots.iter().all(|spot| spot.is_beyond_chance) {
        true if spots.is_empty() => "No line scores clearly below what is to be expected.",
        true => "",
        false => "? Low, but among so many lines it may be chance.",
    };
    let headings = ["games", "score", "expected", "last"];
    Section { remark: remark.to_owned(), ..Section::new("Weak spots", &headings, rows.collect()) }
}

/// As a query has it.
pub fn start_of(lately: &Lately) -> String {
    lately.since.to_string().trim_end_matches(".??").to_owned()
}

fn lately(lately: &Lately, notation: Notation) -> Vec<Section<Subject>> {
    let since = start_of(lately);
    let row = |(side, line): &(Color, Line)| finding_row(*side, line, Some(&since), notation);
    let mut usual = Vec::new();
    for (top, sequel) in lately.usual.iter().zip(&lately.sequels) {
        usual.push(row(top));
        usual.extend(sequel.iter().map(|line| tree_row(top.0, line, Some(&since), notation)));
    }
    let parts = [("Most played", usual), ("New", lately.new.iter().map(row).collect())];
    let parts = parts.into_iter().filter(|(_, rows)| !rows.is_empty());
    parts
        .map(|(title, rows)| Section::new(format!("{title} since {since}"), &OPENINGS, rows))
        .collect()
}

fn tree_row(side: Color, line: &Line, since: Option<&str>, notation: Notation) -> Row<Subject> {
    let label = moves_from(line, line.known_plies, notation);
    let detail = if line.depth > 0 { moves_from(line, 0, notation) } else { String::new() };
    Row { depth: line.depth, detail, ..line_row(side, line, label, since) }
}

/// A first move with a fifth of the games begins unfolded.
fn openings(dossier: &Dossier, side: Color, notation: Notation) -> Option<Section<Subject>> {
    let (lines, total) = (dossier.openings.get(side), dossier.colours.get(side).ids.len());
    let row = |line: &Line| Row {
        is_open: line.depth == 0 && line.games.ids.len() * 5 >= total,
        ..tree_row(side, line, None, notation)
    };
    let title = format!("Openings with {}", side_name(side));
    let is_pruned = total >= FEWEST_GAMES_PRUNED;
    let remark = or_blank(is_pruned.then_some("Rare lines are left out."));
    let rows = lines.iter().map(row).collect();
    (!lines.is_empty()).then(|| Section { remark, ..Section::new(title, &OPENINGS, rows) })
}

fn years(dossier: &Dossier) -> Section<Subject> {
    let period_row = |name: &str, games: &Games, depth| {
        let subject = subject(format!("in {name}"), None, games);
        Row { depth, ..result_row(name, subject, &games.score) }
    };
    let year_rows = |(year, games): &(&u16, &ByColor<Games>), depth: usize| {
        let colours = colour_rows(games, &format!(" in {year}")).into_iter();
        let whole = period_row(&year.to_string(), &Games::joined(games.iter()), depth);
        [whole].into_iter().chain(colours.map(move |row| Row { depth: depth + 1, ..row }))
    };
    let years = Vec::from_iter(dossier.years.iter().rev());
    let (recent, earlier) = years.split_at(SINGLE_YEARS.min(years.len()));
    let mut rows = Vec::from_iter(recent.iter().flat_map(|year| year_rows(year, 0)));
    for decade in earlier.chunk_by(|a, b| a.0 / 10 == b.0 / 10) {
        if let [(last, _), .., (first, _)] = decade {
            let games = Games::joined(decade.iter().flat_map(|(_, games)| games.iter()));
            rows.push(period_row(&format!("{first}–{last}"), &games, 0));
        }
        rows.extend(decade.iter().flat_map(|year| year_rows(year, usize::from(decade.len() > 1))));
    }
    Section::new("Years", &RESULTS, rows)
}

fn accuracy(quality: &Quality) -> Option<Section<Subject>> {
    let row = |label: String, when: &str, (moves, games): &(MoveQuality, Games)| {
        let counts = [moves.inaccuracies, moves.mistakes, moves.blunders].map(grouped);
        let cells = [grouped(moves.moves), percent(moves.accuracy().map(|it| it / 100.0))];
        let subject = subject(format!("with a mistake {when}"), None, games);
        (moves.moves > 0).then(|| Row::new(label, [&cells[..], &counts].concat(), subject))
    };
    let phases = Phase::NAMED.into_iter().map(|(name, phase)| {
        row(format!("In the {name}"), &format!("in the {name}"), &quality.phases[phase as usize])
    });
    let hurried = row("In time trouble".to_owned(), "in time trouble", &quality.hurried);
    let rows = Vec::from_iter(phases.chain([hurried]).flatten());
    let remark = quality.accuracy.as_ref().map(|(accuracy, games)| {
        format!("{accuracy:.0}% a game, in {} with evaluations.", counted(games.ids.len(), "game"))
    });
    let headings = ["moves", "accuracy", "?!", "?", "??"];
    let section = Section { remark: or_blank(remark), ..Section::new("Accuracy", &headings, rows) };
    (!section.rows.is_empty()).then_some(section)
}

fn recurring_mistakes(slips: &Slips, notation: Notation) -> Option<Section<Subject>> {
    let row = |label: &str, times, side, games: &Games| {
        let cells = vec![grouped(times), grouped(games.ids.len()), percent(games.score.share())];
        Row::new(label, cells, subject(format!("({label})"), side, games))
    };
    let kinds =
        slips.kinds.iter().map(|(kind, times, games)| row(kind.name(), *times, None, games));
    let moves = slips.repeated.iter().map(|it| {
        let (number, san) = (notation.number(it.slip.number), notation.san(it.slip.san));
        let label = format!("{number} {san}{}", notation.glyph(it.slip.glyph));
        let aside = "in the same position".to_owned();
        Row { aside, ..row(&label, it.games.ids.len(), Some(it.side), &it.games) }
    });
    let rows = Vec::from_iter(kinds.chain(moves));
    (!rows.is_empty())
        .then(|| Section::new("Recurring mistakes", &["times", "games", "score"], rows))
}

fn time_trouble(Dossier { quality, person, .. }: &Dossier) -> Option<Section<Subject>> {
    let parts = [
        ("Under a tenth of the time left", "in time trouble", &quality.with_time_trouble),
        ("Never short of time", "never short of time", &quality.without_time_trouble),
    ];
    let parts = parts.into_iter().filter(|(.., games)| !games.ids.is_empty());
    let rows = parts
        .map(|(label, name, games)| result_row(label, subject(name, None, games), &games.score));
    let (hurried, all) = (&quality.hurried.0, &quality.clocked);
    let remark = (all.serious_errors() > 0 && hurried.moves > 0).then(|| {
        format!(
            "Time trouble had {} of the moves, and {} of the {} mistakes and blunders.",
            percent(Some(hurried.moves as f64 / all.moves as f64)),
            grouped(hurried.serious_errors()),
            grouped(all.serious_errors()),
        )
    });
    let clocked = quality.with_time_trouble.ids.len() + quality.without_time_trouble.ids.len();
    let unclocked = Some(person.games.saturating_sub(clocked)).filter(|games| *games > 0);
    let remarks = [
        remark,
        unclocked.map(|games| format!("Without clocks: {}.", counted(games, "game"))),
        quality
            .accuracy
            .is_none()
            .then(|| "Mistakes show once the engine has reviewed the games.".into()),
    ];
    let remark = Vec::from_iter(remarks.into_iter().flatten()).join(" ");
    (clocked > 0)
        .then(|| Section { remark, ..Section::new("Time trouble", &RESULTS, rows.collect()) })
}

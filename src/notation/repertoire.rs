//! What is found in a repertoire, in words.

use std::collections::HashMap;

use shakmaty::Color;
use shakmaty::san::SanPlus;

use super::Notation;
use super::figures::{percent, short_title};
use super::report::{Report, Row, Section};
use super::words::side_name;
use crate::analysis::practice::{Card, Deck, Limits, Memory, Tally};
use crate::analysis::repertoire::compare::{Compared, Departure, LeftBy, grouped_by_slip};
use crate::analysis::repertoire::gaps::{Gap, Gaps, Line, Origin, Prepared};
use crate::analysis::repertoire::{BookMove, Place, Repertoire};
use crate::formats::{counted, grouped};

/// Of the line that leads to a row's move.
const SHOWN_PLIES: usize = 6;
/// More of the repertoire's moves than this are not named.
const MOST_EXPECTED: usize = 3;
/// Among so many games, a move that only one of them has is no trend, whatever its chance.
const MANY_GAMES: usize = 1000;
/// In a position with fewer games, a move's share is a guess.
const FEWEST_GAMES_SURE: usize = 5;
const FIGURES: &str = "Chance: to meet the move if you play your lines; with a ?, few games get \
    that far. Games: those that play it in this position, by any move order.";

pub fn line_text(line: &Line, notation: Notation) -> String {
    notation.line(line.first, line.moves.iter().copied())
}

/// `38%`, `4.2%` or `<0.1%`.
fn chance_text(share: f64) -> String {
    match share * 100.0 {
        0.0 => "0%".to_owned(),
        ..0.1 => "<0.1%".to_owned(),
        small @ ..9.95 => format!("{small:.1}%"),
        large => format!("{large:.0}%"),
    }
}

fn chance_cells(chance: f64, sample: usize, games: usize) -> Vec<String> {
    let doubt = if sample < FEWEST_GAMES_SURE { "?" } else { " " };
    vec![chance_text(chance) + doubt, grouped(games)]
}

pub fn moves_text(moves: &[SanPlus], notation: Notation) -> String {
    let named = moves.iter().take(MOST_EXPECTED).map(|san| notation.san(*san));
    let more = (moves.len() > MOST_EXPECTED).then(|| notation.sign("…", "...").to_owned());
    Vec::from_iter(named.chain(more)).join(", ")
}

/// `3… c5, book: dxe4`
pub fn departure_text(departure: &Departure, notation: Notation) -> String {
    let Some((_, san)) = departure.played else { return "the game ended in the book".to_owned() };
    let played = format!("{} {}", notation.number(departure.number()), notation.san(san));
    match departure.by {
        LeftBy::End => format!("{played}, past the book's end"),
        _ => format!("{played}, book: {}", moves_text(&departure.expected, notation)),
    }
}

impl Gap {
    /// `3… dxe4 4. Nxe4 transposes`
    fn note(&self, notation: Notation) -> Option<String> {
        let ways =
            [(&self.bridge, "transposes"), (&self.likely_bridge, "is usual, and transposes")];
        let (moves, what) = ways.into_iter().find(|(moves, _)| !moves.is_empty())?;
        let moves = notation.line(self.line.next_number().plus(1), moves.iter().copied());
        Some(format!("{moves} {what}"))
    }
}

/// `3. Nd2`
fn next_move(line: &Line, san: SanPlus, notation: Notation) -> String {
    format!("{} {}", notation.number(line.next_number()), notation.san(san))
}

/// The last few moves of a line, which tell it from its neighbours.
fn after(line: &Line, notation: Notation) -> String {
    let skipped = line.moves.len().saturating_sub(SHOWN_PLIES);
    let end = notation.line(line.first.plus(skipped as u32), line.moves[skipped..].iter().copied());
    if end.is_empty() { end } else { format!("after {end}") }
}

/// A row for a move after a line. One that is cut short is whole in the detail.
fn move_row<A>(
    label: String,
    line: &Line,
    cells: Vec<String>,
    action: A,
    notation: Notation,
) -> Row<A> {
    let detail =
        if line.moves.len() > SHOWN_PLIES { line_text(line, notation) } else { String::new() };
    Row { aside: after(line, notation), detail, ..Row::new(label, cells, action) }
}

pub enum GapRow<'a> {
    Gap(&'a Gap),
    Prepared(Place),
    /// The less likely gaps fold under it.
    More,
}

/// The gaps that lead to one position, which one answer fills.
struct Hole<'a> {
    /// The likeliest of them.
    gap: &'a Gap,
    chance: f64,
    games: usize,
    ways: usize,
}

/// The likeliest first.
fn holes(found: &Gaps) -> Vec<Hole<'_>> {
    let (mut holes, mut places) = (Vec::<Hole>::new(), HashMap::new());
    for gap in &found.gaps {
        let place = *places.entry(gap.to).or_insert(holes.len());
        holes.extend((place == holes.len()).then_some(Hole {
            gap,
            chance: 0.0,
            games: 0,
            ways: 0,
        }));
        holes[place].chance += gap.chance;
        holes[place].games += gap.games;
        holes[place].ways += 1;
    }
    let is_stray = |hole: &Hole| hole.games == 1 && found.games >= MANY_GAMES;
    holes.sort_by(|a, b| is_stray(a).cmp(&is_stray(b)).then(b.chance.total_cmp(&a.chance)));
    holes
}

/// The games that were counted.
#[derive(Clone, Copy)]
pub struct Counted<'a> {
    pub origin: Option<&'a Origin>,
    /// Such as `in masters.pgn`.
    pub source: &'a str,
    /// How many there are, whether or not they reach the start.
    pub all: usize,
    /// The names of the repertoire's files.
    pub files: &'a str,
    pub is_narrowed: bool,
}

/// A section has at most `most_rows`, of which `unfolded` are in view at first.
pub fn gaps_report<'a>(
    found: &'a Gaps,
    side: Color,
    Counted { origin, source, all: all_games, files, is_narrowed }: Counted,
    (unfolded, most_rows): (usize, usize),
    notation: Notation,
) -> Report<GapRow<'a>> {
    let gap_row = |&Hole { gap, chance, games, ways }: &Hole<'a>| {
        let label = next_move(&gap.line, gap.san, notation);
        let cells = chance_cells(chance, gap.sample, games);
        let orders = (ways > 1).then(|| format!("by {ways} move orders"));
        let note = Vec::from_iter(gap.note(notation).into_iter().chain(orders)).join("; ");
        Row { note, ..move_row(label, &gap.line, cells, GapRow::Gap(gap), notation) }
    };
    let all = holes(found);
    let (ends, holes): (Vec<_>, Vec<_>) = all.into_iter().partition(|it| it.gap.is_past_end);
    let section = |title: &str, all: usize, rows: &mut dyn Iterator<Item = Row<GapRow<'a>>>| {
        let mut rows = Vec::from_iter(rows.take(most_rows));
        let more = format!("and {} rarer", grouped(all.saturating_sub(unfolded)));
        let mut remark = if all == 0 { "None".to_owned() } else { String::new() };
        if rows.len() > unfolded {
            rows[unfolded..].iter_mut().for_each(|row| row.depth = 1);
            rows.insert(unfolded, Row::new(more, Vec::new(), GapRow::More));
        } else if all > rows.len() {
            remark = more;
        }
        Section { remark, ..Section::new(title, &["chance", "games"], rows) }
    };
    let prepared_row = |it: &Prepared, cells| {
        let label = next_move(&it.line, it.san, notation);
        move_row(label, &it.line, cells, GapRow::Prepared(it.place), notation)
    };
    let met = if is_narrowed { &found.met[..] } else { &[] };
    let met_row = |it: &Prepared| prepared_row(it, chance_cells(it.chance, it.sample, it.games));
    let unplayed = found.unplayed.iter().take(most_rows / 2);
    let unplayed = unplayed.map(|it| prepared_row(it, vec![grouped(it.size)]));
    let unplayed_title =
        if is_narrowed { "Your lines that these games lack" } else { "Lines that nobody plays" };
    let mut sections = vec![
        section("No answer", holes.len(), &mut holes.iter().map(gap_row)),
        section("Where your lines end", ends.len(), &mut ends.iter().map(gap_row)),
        section("Your lines that you will meet", met.len(), &mut met.iter().map(met_row)),
        Section::new(unplayed_title, &["moves"], unplayed.collect()),
    ];
    sections.retain(|section| !section.rows.is_empty() || section.title == "No answer");
    let (share, Gaps { horizon, depth, .. }) = (chance_text(found.coverage), found);
    let remark = &mut sections[0].remark;
    *remark += if remark.is_empty() { "" } else { ". " };
    *remark += &format!(
        "With {files}, a game is covered for {depth:.1} moves on average. The chance to be covered \
         to move {horizon} is {share}. {FIGURES}"
    );
    let from = origin.map(|origin| after(&origin.line, notation)).unwrap_or_default();
    let games = match counted(all_games, "game") {
        all if found.games < all_games => format!("{} of {all}", grouped(found.games)),
        all => all,
    };
    Report {
        title: format!("{}'s gaps {from}", side_name(side)).trim_end().to_owned(),
        summary: format!("{games} {source}"),
        sections,
    }
}

/// Each row stands for some games, which left by the same move.
pub fn compare_report<'a>(
    games: &'a [Compared],
    player: &str,
    notation: Notation,
) -> Report<Vec<&'a Compared>> {
    let groups = grouped_by_slip(games);
    let titles = [
        (LeftBy::Player, "You left the book"),
        (LeftBy::Opponent, "The opponent left it"),
        (LeftBy::End, "The book ran out"),
    ];
    let slip_row = |group: &Vec<&'a Compared>| {
        let departure = &group[0].departure;
        let points = group.iter().filter_map(|game| game.points());
        let (sum, finished) = points.fold((0.0, 0.0), |(sum, count), it| (sum + it, count + 1.0));
        let score = percent((finished > 0.0).then(|| sum / finished));
        let (label, cells) =
            (departure_text(departure, notation), vec![grouped(group.len()), score]);
        move_row(label, &departure.line, cells, group.clone(), notation)
    };
    let mut sections = Vec::from_iter(titles.map(|(by, title)| {
        let rows = groups.iter().filter(|group| group[0].departure.by == by).map(slip_row);
        Section::new(title, &["games", "score"], rows.collect())
    }));
    let game_row = |game: &'a Compared| {
        let who = match game.departure.by {
            LeftBy::Player => "you: ",
            LeftBy::Opponent => "opponent: ",
            LeftBy::End => "",
        };
        let label = format!("{}. {}", game.number, short_title(&game.tags));
        let aside = format!("{who}{}", departure_text(&game.departure, notation));
        Row { aside, ..Row::new(label, vec![notation.result(&game.tags)], vec![game]) }
    };
    sections.push(Section::new("Game by game", &[], games.iter().map(game_row).collect()));
    sections.retain(|section| !section.rows.is_empty());
    let [own, others, ends] =
        titles.map(|(by, _)| grouped(games.iter().filter(|it| it.departure.by == by).count()));
    Report {
        title: format!("{player}, {}", counted(games.len(), "game")),
        summary: format!("you left the book in {own}, opponents in {others}; it ended in {ends}"),
        sections,
    }
}

pub enum ShelfRow {
    File(usize),
    /// One of the moves that the lines disagree about.
    Rival(Place, Card),
    Paused(Place, Card),
}

/// A repertoire's files, its disagreements and its paused branches.
pub fn shelf_sections(
    book: &Repertoire,
    files: &[String],
    memory: &Memory,
    notation: Notation,
) -> Vec<Section<ShelfRow>> {
    let side = side_name(book.side);
    let file_row = |(place, name): (usize, &String)| {
        let chapters = book.chapters.iter().filter(|chapter| chapter.source.file == place).count();
        Row::new(name, vec![grouped(chapters)], ShelfRow::File(place))
    };
    let Tally { new, due, known } = Deck::new(book, memory, Limits::default(), None).tally(memory);
    let [new, seen, due] = [new, due + known, due].map(grouped);
    let positions = counted(book.card_count(), "position");
    let own = Section {
        remark: format!("{positions}: {seen} seen, of which {due} due; {new} new"),
        ..Section::new(side, &["chapters"], files.iter().enumerate().map(file_row).collect())
    };
    let row = |place: Place, action| {
        let (game, number) = (book.game(place), book.chapters[place.chapter].source.number);
        let line = Line::to(game, book.before(place).node);
        move_row(notation.label(game, place.node), &line, vec![grouped(number)], action, notation)
    };
    let disputes = book.disputes().into_iter().flat_map(|entry| {
        let card = |it: &BookMove| Card::new(book.key(entry.place), it.play);
        let mut rivals =
            Vec::from_iter(entry.main_moves().filter(|it| !memory.is_paused(card(it))));
        if rivals.len() == 1 {
            rivals.clear();
        }
        rivals.into_iter().enumerate().map(move |(at, it)| {
            let first = row(it.place, ShelfRow::Rival(it.place, card(it)));
            let label = if at == 0 { first.label.clone() } else { format!("  or {}", first.label) };
            Row { label, ..first }
        })
    });
    let moves = book.entries().flat_map(|(key, entry)| entry.moves().map(move |it| (key, it)));
    let cards = moves.map(|(key, it)| (it.place, Card::new(key, it.play)));
    let mut paused = Vec::from_iter(cards.filter(|(_, card)| memory.is_paused(*card)));
    paused.sort_by_key(|(place, _)| (place.chapter, place.node));
    let paused = paused.into_iter().map(|(place, card)| row(place, ShelfRow::Paused(place, card)));
    let mut sections = vec![
        own,
        Section {
            remark:
                "Practice takes either move. To settle it, pause one, or go there and delete it."
                    .to_owned(),
            ..Section::new(format!("{side}: your lines disagree"), &["chapter"], disputes.collect())
        },
        Section::new(format!("{side}: paused"), &["chapter"], paused.collect()),
    ];
    sections.retain(|section| !section.rows.is_empty());
    sections
}

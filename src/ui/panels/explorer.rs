//! The explorer's table: each move with its games, results and score, and then the best games.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::explain;
use crate::analysis::explorer::{Branch, BranchOrder};
use crate::collection::Query;
use crate::editor::Editor;
use crate::editor::commands::explorer::{BEST_GAME, EXPLORER_FILTER, EXPLORER_SORT};
use crate::editor::commands::narrowing::WIDEN;
use crate::editor::pointer::Target;
use crate::editor::study::{Answer, Explorer, ModelGame};
use crate::formats::{counted, grouped};
use crate::notation::figures::{or_blank, percent, short_title};
use crate::notation::{words, wrap};
use crate::settings::theme::Rgb;
use crate::ui::canvas::{Canvas, from_column, narrowed, row_of, take_bottom, take_top, width_of};

const WIDEST_TABLE: u16 = 80;
const MOVE_WIDTH: u16 = 7;
/// A narrower table leaves out the average rating.
const WIDTH_WITH_RATING: u16 = 50;

pub fn draw(editor: &Editor, explorer: &Explorer, mut area: Rect, canvas: &mut Canvas) {
    let (theme, counted_file) = (canvas.theme, editor.tabs.or_current(editor.study.reference));
    let count =
        editor.study.exploration().map(|found| format!("{} in ", counted(found.games, "game")));
    let source = format!("{}{} ", count.unwrap_or_default(), counted_file.file.name);
    let title = [Span::styled(" Explorer ", canvas.heading()), Span::styled(source, theme.muted)];
    let rest = canvas.rule(take_top(&mut area, 1), &title);
    let advice = " :reference NAME counts another ";
    if width_of(advice) + 2 <= rest.width {
        canvas.text_right(narrowed(rest, rest.width - 1), advice, theme.muted);
    }
    if let Some(filter) = explorer.asked.as_ref().map(|it| &it.filter).filter(|it| !it.is_empty())
        && area.height > 2
    {
        filter_row(editor, &filter.shown(), take_top(&mut area, 1), canvas);
    }
    match (&explorer.found, counted_file.exploring()) {
        (Some(Ok(answer)), _) if answer.exploration.branches.is_empty() => {
            let advice = answer.scope.verdict.advice.as_deref();
            explain(advice.unwrap_or("No game goes on from here"), theme.muted, area, canvas);
        }
        (Some(Ok(answer)), _) => tables(editor, answer, area, canvas),
        (Some(Err(why)), _) => explain(why, theme.error, area, canvas),
        (None, Some(done @ 1..)) => {
            explain(&format!("Searching {done}%"), theme.muted, area, canvas)
        }
        (None, _) => {}
    }
}

/// With the title, the headings, and two rows for the preview of a game.
pub fn wanted_rows(answer: &Answer) -> u16 {
    let rows = match answer.exploration.branches.len() {
        0 => 3,
        moves => 5 + moves.min(100) + answer.models.len(),
    };
    rows as u16 + u16::from(!answer.scope.filter.is_empty())
}

/// The filter, and the key that is most likely wanted for it.
fn filter_row(editor: &Editor, filter: &str, row: Rect, canvas: &mut Canvas) {
    let names_colour = |query: &Query| query.player().is_some_and(|it| it.side.is_some());
    let answer = editor.study.answer().filter(|it| !names_colour(&it.scope.filter.query));
    let player = answer.and_then(|answer| answer.scope.player());
    let (command, does) = match player {
        Some((_, sides)) if sides.len() > 1 => (&EXPLORER_FILTER, " one colour"),
        _ => (&WIDEN, " widen"),
    };
    let (row, key) = (row.inner(Margin::new(1, 0)), editor.key_for(command));
    let room = narrowed(row, row.width.saturating_sub(width_of(&key) + width_of(does) + 2));
    let end = canvas.text(room, filter, canvas.theme.accent).x;
    let hint = from_column(row, end - row.x + 2);
    canvas.spans(hint, &[Span::styled(key, canvas.key()), Span::styled(does, canvas.theme.muted)]);
    canvas.target(hint, Target::Command(command.into()));
}

/// The moves get most of the rows, until one of the games is chosen.
fn tables(editor: &Editor, answer: &Answer, mut area: Rect, canvas: &mut Canvas) {
    let (branches, choice) = (&answer.exploration.branches, editor.study.choice);
    let most_games = branches.iter().map(Branch::games).max().unwrap_or(0);
    let counts = width_of(&grouped(most_games)).max(5);
    if area.height > 3 {
        headings(editor, answer, counts, take_top(&mut area, 1), canvas);
    }
    let all_moves = branches.len() as u16;
    let for_moves = match editor.study.chosen_model() {
        Some(_) => all_moves.min(area.height / 4),
        None if area.height < 5 => all_moves,
        None => all_moves.min(area.height - (area.height / 3).max(2)),
    };
    let moves = take_top(&mut area, for_moves);
    let top =
        if choice < branches.len() { (choice + 1).saturating_sub(moves.height.into()) } else { 0 };
    for (at, branch) in branches.iter().enumerate().skip(top).take(moves.height.into()) {
        let row = row_of(moves, at - top);
        if at == choice {
            canvas.fill(row, canvas.theme.selection);
        }
        move_row(editor, answer, (branch, counts), row, canvas);
    }
    if branches.len() > moves.height.into() && !moves.is_empty() {
        let share = |row: usize| row as f32 / branches.len() as f32;
        let shown = (share(top), share(top + usize::from(moves.height)));
        canvas.scrollbar(from_column(moves, moves.width - 1), shown);
    }
    best_games(editor, answer, area, canvas);
}

/// Where a row's move, its count of games and its bar go, and its numbers from the right.
fn cells(row: Rect, counts: u16) -> (Rect, Rect, Rect, [Rect; 4]) {
    let row = narrowed(row.inner(Margin::new(1, 0)), WIDEST_TABLE);
    let mut bar = from_column(row, MOVE_WIDTH + counts + 1);
    let rating = if row.width >= WIDTH_WITH_RATING { 5 } else { 0 };
    let numbers = [5, 5, 6, rating].map(|width: u16| {
        let cell =
            from_column(bar, bar.width.saturating_sub(if bar.width < width { 0 } else { width }));
        bar.width -= cell.width;
        cell
    });
    (narrowed(row, MOVE_WIDTH), narrowed(from_column(row, MOVE_WIDTH), counts), bar, numbers)
}

/// The score stands under the name of the side that it is for.
fn headings(editor: &Editor, answer: &Answer, counts: u16, row: Rect, canvas: &mut Canvas) {
    let (_, games, _, [last, performance, score, rating]) = cells(row, counts);
    canvas.text_right(performance, "perf", canvas.theme.muted);
    canvas.text_right(rating, "Elo", canvas.theme.muted);
    let sortable = [(games, "games"), (score, words::side_name(answer.side)), (last, "last")];
    for ((cell, heading), (name, order)) in sortable.into_iter().zip(BranchOrder::NAMED) {
        let is_sorted = order == editor.study.branch_order;
        canvas.text_right(
            cell,
            heading,
            if is_sorted { canvas.key() } else { canvas.theme.muted.into() },
        );
        canvas.target(cell, Target::Command(EXPLORER_SORT.with(name)));
    }
}

fn move_row(
    editor: &Editor,
    answer: &Answer,
    (branch, counts): (&Branch, u16),
    row: Rect,
    canvas: &mut Canvas,
) {
    let (theme, own) = (canvas.theme, branch.scores.get(answer.side));
    let (san, games, bar, [last, performance, score, rating]) = cells(row, counts);
    canvas.target(row, Target::Play(branch.play));
    if editor.study.repertoires.covered.contains(&branch.play) {
        canvas.text(row, "✓", theme.good);
    }
    canvas.text(san, &editor.config.notation.san(branch.san), canvas.heading());
    canvas.text_right(games, &grouped(branch.games()), theme.text);
    score_bar(branch.results(), bar, canvas);
    canvas.text_right(
        rating,
        &or_blank(branch.average_rating(answer.next_number.side)),
        theme.muted,
    );
    canvas.text_right(score, &percent(own.share()), theme.text);
    canvas.text_right(performance, &or_blank(own.telling_performance()), theme.muted);
    canvas.text_right(last, &or_blank(own.latest_year()), theme.muted);
}

/// The chosen one has its next moves below the list.
fn best_games(editor: &Editor, answer: &Answer, mut area: Rect, canvas: &mut Canvas) {
    if area.height > 1 {
        let (key, muted) = (format!("{} ", editor.key_for(&BEST_GAME)), canvas.theme.muted);
        let title = [Span::styled(" Best games  ", muted), Span::styled(key, canvas.key())];
        canvas.rule(take_top(&mut area, 1), &title);
    }
    if let Some(model) = editor.study.chosen_model() {
        let line = editor.config.notation.line(answer.next_number, model.moves.iter().copied());
        let rows = wrap(&line, area.width.saturating_sub(2)).len() as u16;
        area.height = area.height.min(answer.models.len() as u16 + rows);
        let rows = rows.min(area.height / 2);
        explain(&line, canvas.theme.comment, take_bottom(&mut area, rows), canvas);
    }
    let chosen = editor.study.choice.checked_sub(answer.exploration.branches.len());
    let top = chosen.map_or(0, |at| (at + 1).saturating_sub(area.height.into()));
    for (at, model) in answer.models.iter().enumerate().skip(top).take(area.height.into()) {
        let row = row_of(area, at - top);
        if Some(at) == chosen {
            canvas.fill(row, canvas.theme.selection);
        }
        canvas.target(row, Target::Command(BEST_GAME.with((at + 1).to_string())));
        game_row(editor, model, narrowed(row.inner(Margin::new(1, 0)), WIDEST_TABLE), canvas);
    }
}

fn game_row(
    editor: &Editor,
    ModelGame { tags, moves, .. }: &ModelGame,
    row: Rect,
    canvas: &mut Canvas,
) {
    let (theme, notation) = (canvas.theme, editor.config.notation);
    let year: String = words::date(tags).unwrap_or_default().chars().take(4).collect();
    let rest = canvas.text_right(row, &year, theme.muted);
    let mut rest = canvas.text_right(rest, &notation.result(tags).replace('*', ""), theme.text);
    if let [Some(white), Some(black)] = ["WhiteElo", "BlackElo"].map(|tag| tags.known(tag))
        && row.width >= WIDTH_WITH_RATING
    {
        rest = canvas.text_right(rest, &format!("{white} {black} "), theme.muted);
    }
    canvas.text(rest, &or_blank(moves.first().map(|san| notation.san(*san))), theme.muted);
    canvas.text(from_column(rest, MOVE_WIDTH), &short_title(tags), theme.text);
}

/// For `--plain`: the chosen move or game.
pub fn spoken(editor: &Editor) -> Option<String> {
    if let Some(found) = editor.study.lookup() {
        return super::lookup::spoken(editor, found);
    }
    let (answer, notation) = (editor.study.answer()?, editor.config.notation);
    let game = editor.study.chosen_model().map(|ModelGame { tags, moves, .. }| {
        let line = notation.line(answer.next_number, moves.iter().copied().take(6));
        format!(
            "; best game {}, {}, {}: {line}",
            short_title(tags),
            tags.result(),
            words::occasion(tags)
        )
    });
    let branch = answer.exploration.branches.get(editor.study.choice).map(|branch| {
        let ([white, draws, black], games) = (branch.results(), counted(branch.games(), "game"));
        let (side, own) = (words::side_name(answer.side), branch.scores.get(answer.side));
        let performance =
            or_blank(own.performance().map(|it| format!(", performance {it} for {side}")));
        let results = format!("{white} won by White, {draws} drawn, {black} won by Black");
        format!("; {} in {games}, {results}{performance}", branch.san)
    });
    let filter = Some(answer.scope.filter.shown()).filter(|filter| !filter.is_empty());
    let (games, filter) =
        (counted(answer.exploration.games, "game"), filter.map(|it| format!(" of {it}")));
    Some(format!("Explorer: {games}{}{}.", or_blank(filter), or_blank(game.or(branch))))
}

/// White's wins, the draws and Black's wins, side by side.
fn score_bar(results: [usize; 3], row: Rect, canvas: &mut Canvas) {
    let (theme, total) = (canvas.theme, results.iter().sum::<usize>() as u64);
    let parts = [(theme.white_bar, "█"), (theme.draw_bar, "▒"), (theme.black_bar, "░")];
    let (mut counted, mut start) = (0, 0);
    for (games, (colour, shade)) in results.into_iter().zip(parts).filter(|_| total > 0) {
        counted += games as u64;
        let end = ((counted * u64::from(row.width) + total / 2) / total) as u16;
        let (part, width) =
            (narrowed(from_column(row, start), end - start), usize::from(end - start));
        let share = format!("{}%", (games as u64 * 100 + total / 2) / total);
        let label = if share.len() <= width { &share } else { "" };
        let ink = if Rgb::of(colour).is_none_or(Rgb::is_dark) { Rgb::WHITE } else { Rgb::BLACK };
        let text = if canvas.has_colour { format!("{label:^width$}") } else { shade.repeat(width) };
        canvas.text(part, &text, Style::new().fg(ink.into()).bg(colour));
        start = end;
    }
}

//! In the place of the moves during training: those played so far, what is asked, and the score.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use shakmaty::san::SanPlus;

use crate::analysis::practice::{Load, Sitting};
use crate::analysis::repertoire::{Kind, Place, Repertoire};
use crate::analysis::walk::Remark;
use crate::editor::Editor;
use crate::editor::view::{Exercise, Training};
use crate::formats::{counted, grouped};
use crate::game::NodeId;
use crate::notation::{Notation, words, wrap};
use crate::ui::canvas::{Canvas, from_column, row_of, take_bottom, take_top, width_of};

const FORECAST_DAYS: usize = 7;
const WITHHELD: &str = "(a comment follows your move)";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tone {
    Plain,
    Aside,
    Good,
    Help,
    Bad,
}

/// A remark in words, and the comment that goes with it.
struct Said {
    tone: Tone,
    text: String,
    comment: Vec<String>,
}

fn comment_at(book: &Repertoire, place: Place) -> Vec<String> {
    let notes = book.game(place).notes(place.node);
    [&notes.before, &notes.after].into_iter().flat_map(|it| it.prose_without_questions()).collect()
}

fn say(book: &Repertoire, remark: &Remark, notation: Notation) -> Said {
    let label = |place: &Place| notation.label(book.game(*place), place.node);
    let name = |san: &SanPlus| notation.san(*san);
    let (tone, text, place, response) = match remark {
        Remark::Start(place) => {
            let is_puzzle = book.chapters[place.chapter].kind != Kind::Lines;
            let has_task = is_puzzle && place.node == NodeId::ROOT;
            (Tone::Aside, String::new(), Some(*place).filter(|_| has_task), None)
        }
        Remark::Moves(places) => {
            let sans = places.iter().map(|place| book.game(*place).san(place.node));
            let first = places.first().map(|place| book.game(*place).number(place.node));
            (Tone::Aside, first.map(|it| notation.line(it, sans)).unwrap_or_default(), None, None)
        }
        Remark::Reply(place) => (Tone::Plain, label(place), Some(*place), None),
        Remark::Found(place) => (Tone::Good, label(place) + " is right", Some(*place), None),
        Remark::Shown(place) => (Tone::Help, label(place) + " was the move", Some(*place), None),
        Remark::Wrong(san, place, response) => {
            (Tone::Bad, name(san) + " is not the move; try again", *place, Some(response))
        }
        Remark::AlsoRight(san, response) => {
            (Tone::Good, name(san) + " is right too", None, Some(response))
        }
        Remark::Mate(san) => (Tone::Good, name(san) + " mates too", None, None),
        Remark::Hint(text) => (Tone::Help, format!("Hint: {text}"), None, None),
        Remark::Guess(san, place, points) => {
            let tone = if *points > 0 { Tone::Good } else { Tone::Bad };
            (tone, format!("{}: {}", name(san), counted(*points as usize, "point")), *place, None)
        }
    };
    let mut comment = place.map(|place| comment_at(book, place)).unwrap_or_default();
    let praise = place.filter(|_| matches!(remark, Remark::Found(_))).and_then(|place| {
        let question = book.game(place).question(book.before(place).node)?;
        question.best_answers().next().map(|answer| answer.response.clone())
    });
    comment.extend(response.cloned().or(praise).filter(|text| !text.is_empty()));
    Said { tone, text, comment }
}

/// Whether `text` has the move as a word of its own.
fn names_move(text: &str, san: &str) -> bool {
    let words = text.split(|c: char| !c.is_alphanumeric() && !"-=".contains(c));
    words.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit())).any(|word| word == san)
}

/// The last `most` remarks. A comment that names the move to be found waits for the answer, and so
/// does the last line if it has that move.
fn conversation(training: &Training, notation: Notation, most: usize) -> Vec<Said> {
    let (book, walk) = (&*training.book, training.walk());
    let asked = walk.asked().filter(|_| !training.is_finished);
    let answer = asked.map(|place| book.game(place).san(place.node).san.to_string());
    let gives_away = |text: &String| answer.as_ref().is_some_and(|san| names_move(text, san));
    let start = walk.remarks.iter().rposition(|it| matches!(it, Remark::Start(_))).unwrap_or(0);
    let (earlier, own) = walk.remarks.split_at(start);
    let last_answer = earlier.iter().rposition(|it| {
        matches!(it, Remark::Found(_) | Remark::Shown(_) | Remark::AlsoRight(..) | Remark::Mate(_))
    });
    let mut earlier = &earlier[last_answer.unwrap_or(start)..];
    let has_answer = |remark: &Remark| match remark {
        Remark::Found(place) | Remark::Shown(place) | Remark::Reply(place) => {
            asked.is_some_and(|asked| book.key(asked) == book.key(*place))
        }
        _ => false,
    };
    if earlier.iter().any(has_answer) {
        earlier = &[];
    }
    let remarks = earlier.iter().chain(own).skip((earlier.len() + own.len()).saturating_sub(most));
    let mut all = Vec::from_iter(remarks.map(|remark| say(book, remark, notation)));
    // The comment on a move that the user has found is theirs to read.
    let since_answer =
        own.iter().rev().take_while(|it| !matches!(it, Remark::Found(_) | Remark::Shown(_)));
    let unanswered = all.len().saturating_sub(since_answer.count() + 1);
    for said in all[unanswered..].iter_mut().filter(|said| said.comment.iter().any(gives_away)) {
        said.comment = vec![WITHHELD.to_owned()];
    }
    all
}

fn title(training: &Training) -> &'static str {
    match training.exercise {
        Exercise::Drill(_) => "Training",
        Exercise::Practice(_) => "Practice",
        Exercise::Guess(_) => "Guess the move",
    }
}

fn progress(training: &Training) -> String {
    let score = training.score();
    let tally = score.told(" · ");
    match &training.exercise {
        Exercise::Drill(drill) => {
            let (done, lines) = drill.progress();
            format!("{done} of {lines} lines · {tally}")
        }
        Exercise::Practice(_) => format!("{} left · {tally}", training.cards_left()),
        Exercise::Guess(guess) => {
            let (done, most) = (score.right + score.missed, guess.most_points());
            format!("{} of {most} points · {done} of {} moves", guess.points, guess.total)
        }
    }
}

pub fn request(training: &Training) -> String {
    let (book, side) = (&training.book, words::side_name(training.side()));
    let question = training.walk().question(book).filter(|it| !it.text.is_empty());
    match (&training.exercise, question) {
        _ if training.is_finished && training.cards_left() > 0 => {
            "Stopped; Enter or Esc leaves".to_owned()
        }
        _ if training.is_finished => "All done; Enter or Esc leaves".to_owned(),
        _ if training.goes_on_at.is_some() => String::new(),
        // A line is asked only as far as today's cards go.
        (Exercise::Practice(_), _) if training.line_has_ended() => "Enter goes on".to_owned(),
        _ if training.line_has_ended() => "End of the line; Enter goes on".to_owned(),
        (_, Some(question)) => question.text,
        (Exercise::Guess(_), _) => format!("Guess {side}'s move"),
        (Exercise::Practice(sitting), _) if sitting.asks_new_move(book) => {
            format!("New: find {side}'s move, or ? teaches it")
        }
        _ => format!("Find {side}'s move"),
    }
}

/// The sitting in a few sentences, and each of the next days with its cards.
fn summary(
    editor: &Editor,
    training: &Training,
    sitting: &Sitting,
) -> (Vec<String>, Vec<(String, usize)>) {
    let (round, score) = (&training.round, training.score());
    let forecast = round.forecast(sitting, FORECAST_DAYS);
    let asked = counted((score.right + score.missed + score.learnt) as usize, "position");
    let mut lines = vec![format!("{asked}: {}", score.told(", "))];
    let due = editor.study.repertoires.due_in(editor.document().id);
    let rest = due.and_then(|due| due.rest()).filter(|_| round.file_count() == 1);
    lines.push(match training.cards_left() {
        0 if rest.is_some() => "Nothing more in this file today".to_owned(),
        0 => "Nothing more today".to_owned(),
        left => format!("{} left for today", grouped(left)),
    });
    lines.extend(rest.map(|rest| format!(":practice all has {rest}")));
    let files = (round.file_count() > 1).then(|| format!(", in {} files", round.file_count()));
    let (seen, unseen) = (grouped(forecast.seen), grouped(forecast.unseen));
    lines.push(format!("{seen} seen, {unseen} not yet{}", files.unwrap_or_default()));
    let days = forecast.days.into_iter().zip(1..).map(|(Load { due, new }, ahead)| {
        let day = if ahead == 1 { "Tomorrow".to_owned() } else { format!("In {ahead} days") };
        let more = if new > 0 { format!(" + {new} new") } else { String::new() };
        (format!("{day:<9}{due:>4} due{more}"), due)
    });
    (lines, days.collect())
}

/// For `--plain`.
pub fn spoken(editor: &Editor, training: &Training) -> Vec<String> {
    if let Some(sitting) = training.sitting().filter(|_| training.is_finished) {
        let (lines, days) = summary(editor, training, sitting);
        return lines.into_iter().chain(days.into_iter().map(|(day, _)| day)).collect();
    }
    let all = conversation(training, editor.config.notation, usize::MAX).into_iter();
    let sentences = all.map(|said| {
        let text = Some(said.text).filter(|text| !text.is_empty()).map(|text| text + ".");
        Vec::from_iter(text.into_iter().chain(said.comment)).join(" ")
    });
    sentences.filter(|text| !text.is_empty()).collect()
}

type Rows = Vec<(u16, String, Style)>;

fn conversation_rows(editor: &Editor, training: &Training, area: Rect, canvas: &Canvas) -> Rows {
    let (theme, mut rows) = (canvas.theme, Rows::new());
    for said in conversation(training, editor.config.notation, area.height.into()) {
        let (sign, style) = match said.tone {
            Tone::Good => ("✓", Style::from(theme.good).bold()),
            Tone::Help => ("›", Style::from(theme.warning).bold()),
            Tone::Bad => ("✗", theme.error.into()),
            Tone::Plain => (" ", canvas.heading()),
            Tone::Aside => (" ", theme.muted.into()),
        };
        if said.text.is_empty() && !rows.is_empty() {
            rows.push((0, "·".repeat(area.width.into()), theme.border.into()));
        }
        let lines = wrap(&said.text, area.width.saturating_sub(2)).into_iter();
        for (at, line) in lines.filter(|line| !line.is_empty()).enumerate() {
            rows.push((0, format!("{} {line}", if at == 0 { sign } else { " " }), style));
        }
        let indent = if said.text.is_empty() { 2 } else { 4 };
        let lines = said.comment.iter().flat_map(|it| wrap(it, area.width.saturating_sub(indent)));
        rows.extend(lines.map(|line| (indent, line, theme.comment.into())));
    }
    rows
}

fn summary_rows(
    editor: &Editor,
    training: &Training,
    sitting: &Sitting,
    area: Rect,
    canvas: &Canvas,
) -> Rows {
    let (theme, (lines, days)) = (canvas.theme, summary(editor, training, sitting));
    let mut rows = vec![(0, String::new(), Style::new())];
    let lines = lines.iter().flat_map(|line| wrap(line, area.width.saturating_sub(2)));
    rows.extend(lines.map(|line| (2, line, theme.text.into())));
    rows.push((0, String::new(), Style::new()));
    let widest = days.iter().map(|(text, _)| text.len()).max().unwrap_or(0);
    let room = usize::from(area.width).saturating_sub(widest + 3).min(30);
    let most = days.iter().map(|(_, due)| *due).max().unwrap_or(0).max(1);
    for (text, due) in days {
        let bar = "▄".repeat((due * room).div_ceil(most));
        rows.push((2, format!("{text:<widest$} {bar}"), theme.muted.into()));
    }
    rows.truncate(usize::from(area.height).saturating_sub(2));
    rows
}

pub fn draw(editor: &Editor, training: &Training, mut area: Rect, canvas: &mut Canvas) {
    let mut score = progress(training);
    if width_of(&score) + 4 > area.width {
        score = score.replace(" right", " ✓").replace(" missed", " ✗");
    }
    let score = Span::styled(format!(" {score} "), canvas.theme.muted);
    canvas.rule(take_bottom(&mut area, 1), &[score]);
    let mut area = area.inner(Margin::new(1, 0));
    canvas.text(take_top(&mut area, 1), title(training), canvas.heading());
    let mut rows = match training.sitting().filter(|_| training.is_finished) {
        Some(sitting) => summary_rows(editor, training, sitting, area, canvas),
        None => conversation_rows(editor, training, area, canvas),
    };
    rows.push((0, String::new(), Style::new()));
    let request = wrap(&request(training), area.width.saturating_sub(2)).into_iter();
    rows.extend(request.map(|line| (2, line, canvas.key())));
    let hidden = rows.len().saturating_sub(area.height.into());
    for (at, (indent, text, style)) in rows[hidden..].iter().enumerate() {
        canvas.text(from_column(row_of(area, at), *indent), text, *style);
    }
}

//! Scores and citations, as they are shown.

use super::{Notation, words};
use crate::analysis::score::Score;
use crate::analysis::summary::Summary;
use crate::formats::{counted, grouped};
use crate::game::{Comment, LineBreaks, Tags};

/// `54%` for a share from 0 to 1, and nothing for none.
pub fn percent(share: Option<f64>) -> String {
    share.map(|share| format!("{:.0}%", 100.0 * share)).unwrap_or_default()
}

pub fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// `1-0 Tal – Smyslov, Bled, 1959.09.18`, for the end of a quoted line.
pub fn credit(tags: &Tags) -> Comment {
    let title = words::title(tags).unwrap_or_default();
    let credit = format!("{} {title}, {}", tags.result().replace('*', ""), words::occasion(tags));
    Comment::parse(credit.trim_matches([',', ' ']), LineBreaks::AreSpaces)
}

/// `Tal – Smyslov`, without the given names.
pub fn short_title(tags: &Tags) -> String {
    let family = |tag| Some(tags.known(tag)?.split(',').next()?.trim());
    match (tags.known("ChapterName"), family("White"), family("Black")) {
        (None, Some(white), Some(black)) => format!("{white} – {black}"),
        _ => words::title(tags).unwrap_or("Untitled game".to_owned()),
    }
}

/// What a list comes to, the fullest wording first. None if no game has a result.
pub fn summary(summary: &Summary, notation: Notation) -> Vec<String> {
    let (name, score) = match &summary.player {
        Some((name, scores)) => {
            let mut score = scores.white;
            score.absorb(&scores.black);
            (name.as_str(), score)
        }
        None => ("White", summary.white),
    };
    if score.finished() == 0 {
        return Vec::new();
    }
    let Score { wins, draws, losses, games, .. } = score;
    let [wins, draws, losses] = [wins, draws, losses].map(grouped);
    let share = percent(score.share());
    // A list of wins or of losses was chosen so, and says nothing of strength.
    let is_one_sided = games > 1 && [score.wins, score.losses].contains(&score.finished());
    let performance = score.performance().filter(|_| summary.player.is_some() && !is_one_sided);
    let performed = |word| or_blank(performance.map(|rating| format!("  {word} {rating}")));
    let part =
        or_blank((games < summary.white.games).then(|| format!(" in {}", counted(games, "game"))));
    let signs = format!("+{wins} ={draws} {}{losses}  {share}", notation.sign("−", "-"));
    let family = name.split(',').next().unwrap_or(name);
    vec![
        format!(
            "{name}{part}: {wins} won, {draws} drawn, {losses} lost  score {share}{}",
            performed("performance")
        ),
        format!("{family}{part}: {signs}{}", performed("performance")),
        format!("{family}: {signs}{}", performed("perf")),
    ]
}

//! `sideline gaps`, `compare`, `due` and `puzzles`.

use std::io;
use std::path::{Path, PathBuf};
use std::slice;

use clap::Args;
use serde_json::json;
use shakmaty::Color;
use shakmaty::san::SanPlus;

use super::arguments::Destination;
use super::batch::{Batch, File, Finding};
use super::output::Output;
use super::plan::Part;
use super::sources::{self, print_json, print_lines};
use super::{Status, Stop, say};
use crate::analysis::own_games;
use crate::analysis::players::Person;
use crate::analysis::practice::{Day, Deck, Memory};
use crate::analysis::puzzles::{PuzzleMaker, is_judged};
use crate::analysis::repertoire::compare::{self, Compared, LeftBy};
use crate::analysis::repertoire::gaps::{Gap, Gaps, Origin};
use crate::analysis::repertoire::{Drafts, Games, Popularity, PositionKey, Repertoire, Terms};
use crate::analysis::review::Limit;
use crate::collection::{ME, Progress};
use crate::formats::{Block, Charset, Format, describe, pgn};
use crate::game::NodeId;
use crate::notation::Notation;
use crate::notation::repertoire::{Counted, compare_report, gaps_report, line_text};
use crate::settings::{Config, Folders, NamedFiles};

/// Without `--json`.
const MOST_ROWS: usize = 40;
const WIDTH: usize = 100;

fn side(text: &str) -> Result<Color, &'static str> {
    text.to_lowercase().parse().map_err(|_| "a side is white or black")
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sideline gaps french.pgn --side black --reference masters.pgn --moves '1. e4 e6'
  sideline gaps french.pgn --side black --reference masters.pgn --query white:gelfand")]
pub struct GapsOptions {
    /// The repertoire's files
    #[arg(required = true, value_name = "REPERTOIRE")]
    files: Vec<PathBuf>,
    /// Whose repertoire it is: white or black
    #[arg(long, value_parser = side)]
    side: Color,
    /// The games that say what is played
    #[arg(long, value_name = "FILE")]
    reference: PathBuf,
    /// Look only after these moves, such as '1. e4 e6'
    #[arg(long, value_name = "M")]
    moves: Option<String>,
    /// Count only these games of the reference, such as elo:1800..2200
    #[arg(long, value_name = "Q", allow_hyphen_values = true)]
    query: Option<String>,
    /// Print every gap, as one JSON document
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sideline compare my-games.pgn --repertoire french.pgn --side black --player myname")]
pub struct CompareOptions {
    /// The file of games; - is standard input
    games: PathBuf,
    /// A file of the repertoire; may be given several times
    #[arg(long, required = true, value_name = "FILE")]
    repertoire: Vec<PathBuf>,
    /// Whose repertoire it is: white or black
    #[arg(long, value_parser = side)]
    side: Color,
    /// Whose games to take; by default the one who plays in most of them
    #[arg(long, value_name = "NAME")]
    player: Option<String>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sideline due
  sideline due french.pgn --side black")]
pub struct DueOptions {
    /// A repertoire's files, or puzzles; by default the repertoires that you have named
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Whose moves are practised: white or black
    #[arg(long, value_parser = side)]
    side: Option<Color>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sideline puzzles my-games.pgn --player myname -o puzzles.pgn")]
pub struct PuzzlesOptions {
    /// The file of games; - is standard input
    games: PathBuf,
    /// Whose mistakes to take; by default the one who plays in most games
    #[arg(long, value_name = "NAME")]
    player: Option<String>,
    #[command(flatten)]
    destination: Destination,
    /// Have the engine look through games without evaluations or marks too
    #[arg(long)]
    review: bool,
    /// The UCI engine to run, instead of the config's or Stockfish
    #[arg(long, value_name = "PATH")]
    engine: Option<PathBuf>,
    /// Search each mistake to this depth
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=245))]
    depth: Option<u32>,
}

/// The errors of reading name their file already.
fn trouble(error: io::Error) -> Stop {
    Stop::Trouble(describe(&error))
}

fn load_config() -> Config {
    let (config, complaint) = Config::load(&Folders::of_user());
    complaint.inspect(|complaint| say(complaint));
    config
}

/// Tells of the errors in a file that is read again, since lines are missing after them.
fn report_errors(paths: &[PathBuf], charset: Option<Charset>) -> Result<Batch, Stop> {
    let read = |file: &File, block: &Block, findings: &mut Vec<Finding>| {
        block.read_each(&file.reader, |piece, _, problems| {
            findings.extend(Finding::all(piece.number, problems));
        });
    };
    let files = Vec::from_iter(paths.iter().filter(|path| path.is_file()).cloned());
    let mut batch = Batch::new(charset, false);
    batch.read_all(&files, read, |()| Ok(()))?;
    Ok(batch)
}

fn status_of(batch: &Batch) -> Status {
    if batch.errors > 0 { Status::Faults } else { Status::Fine }
}

fn read_drafts(
    paths: &[PathBuf],
    charset: Option<Charset>,
    is_seen: impl Fn(PositionKey) -> bool,
) -> Result<(Drafts, Status), Stop> {
    let files: io::Result<Vec<_>> = paths.iter().map(|path| Games::open(path, charset)).collect();
    let drafts = files.and_then(|files| Drafts::read(&files, is_seen, &Progress::default()));
    Ok((drafts.map_err(trouble)?, status_of(&report_errors(paths, charset)?)))
}

fn read_book(
    paths: &[PathBuf],
    side: Color,
    charset: Option<Charset>,
) -> Result<(Repertoire, Status), Stop> {
    let (drafts, status) = read_drafts(paths, charset, |_| true)?;
    let book = Repertoire::new(drafts.chapters, Terms::repertoire(side));
    for entry in book.disputes() {
        let moves = entry.main_moves().map(|it| {
            let (game, number) =
                (book.game(it.place), book.chapters[it.place.chapter].source.number);
            format!("{} (game {number})", game.label(it.place.node))
        });
        say(&format!("the chapters disagree: {}", Vec::from_iter(moves).join(" or ")));
    }
    Ok((book, status))
}

fn sans(moves: &[SanPlus]) -> Vec<String> {
    moves.iter().map(SanPlus::to_string).collect()
}

/// The moves are read from the start of each chapter in turn.
fn origin(book: &Repertoire, moves: &str) -> Result<Origin, String> {
    let mut failure = None;
    for chapter in &book.chapters {
        let (start, rules) = (chapter.position(NodeId::ROOT), chapter.game().start().rules());
        match pgn::read_line_from(moves, &start, rules) {
            Ok(line) => match Origin::at(book, &line, line.line_end(NodeId::ROOT)) {
                Some(origin) => return Ok(origin),
                None => failure = Some("the repertoire does not reach this position".to_owned()),
            },
            Err(why) => failure = failure.or(Some(why)),
        }
    }
    Err(format!("--moves: {}", failure.unwrap_or("the repertoire is empty".to_owned())))
}

pub fn gaps(options: &GapsOptions, charset: Option<Charset>) -> Result<Status, Stop> {
    let (book, status) = read_book(&options.files, options.side, charset)?;
    let moves = options.moves.as_deref().filter(|moves| !moves.trim().is_empty());
    let origin = moves.map(|moves| origin(&book, moves)).transpose()?;
    let progress = Progress::default();
    let found =
        sources::open(slice::from_ref(&options.reference), options.query.as_deref(), charset)?;
    let (status, name) = (status.max(found.status), options.reference.display());
    let mut reference = Games::within(&found.files[0], &progress).map_err(trouble)?;
    let (me, is_narrowed) = (sources::my_names(ME), !found.query.is_empty());
    own_games::keep_one_colour(&mut reference, &found.query, &me, options.side);
    let popularity = Popularity::count(&book, &reference, &progress).map_err(trouble)?;
    let found = Gaps::find(&book, &popularity, origin.as_ref());
    let notation = Notation::STANDARD;

    if options.json {
        let entry = |gap: &Gap| {
            json!({
                "line": line_text(&gap.line, notation),
                "move": gap.san.to_string(),
                "games": gap.games,
                "chance": gap.chance,
                "past_end": gap.is_past_end,
                "transposes_after": sans(&gap.bridge),
            })
        };
        print_json(&found.gaps.iter().map(entry).collect())?;
        return Ok(status);
    }
    if found.games == 0 {
        return Err(Stop::NothingFound(format!("no game of {name} reaches the repertoire")));
    }
    let (source, all) = (&format!("in {name}"), reference.ids(&progress).map_err(trouble)?.len());
    let files = &Vec::from_iter(options.files.iter().map(|it| it.display().to_string())).join(", ");
    let counted = Counted { origin: origin.as_ref(), source, all, files, is_narrowed };
    print_lines(
        &gaps_report(&found, options.side, counted, (MOST_ROWS, MOST_ROWS), notation).lines(WIDTH),
    )?;
    Ok(status)
}

fn owner(name: Option<&String>, path: &Path, games: &Games) -> Result<Person, Stop> {
    let typed = name.map_or("", String::as_str);
    let me = sources::my_names(if typed.is_empty() { ME } else { typed });
    let found = own_games::owner(typed, &me, games, &Progress::default()).map_err(trouble)?;
    found.ok_or_else(|| match name {
        Some(name) => Stop::NothingFound(format!("no game of {} is by {name}", path.display())),
        None => format!("whose games are in {}? --player names them", path.display()).into(),
    })
}

pub fn compare(options: &CompareOptions, charset: Option<Charset>) -> Result<Status, Stop> {
    let (book, status) = read_book(&options.repertoire, options.side, charset)?;
    let games = Games::open(&options.games, charset).map_err(trouble)?;
    let owner = owner(options.player.as_ref(), &options.games, &games).or_else(|stop| {
        if options.json && matches!(stop, Stop::NothingFound(_)) {
            print_json(&json!([]))?;
        }
        Err(stop)
    })?;
    let found = compare::compare(&book, &games, &owner, &Progress::default());
    let (found, notation) = (found.map_err(trouble)?, Notation::STANDARD);
    if options.json {
        let entry = |Compared { number, departure, .. }: &Compared| {
            json!({
                "game": number,
                "ply": departure.ply(),
                "by": match departure.by {
                    LeftBy::Player => "player",
                    LeftBy::Opponent => "opponent",
                    LeftBy::End => "end",
                },
                "played": departure.played.map(|(_, san)| san.to_string()),
                "expected": sans(&departure.expected),
            })
        };
        print_json(&found.iter().map(entry).collect())?;
    } else {
        print_lines(&compare_report(&found, &owner.name, notation).lines(WIDTH))?;
    }
    let status = status.max(status_of(&report_errors(slice::from_ref(&options.games), charset)?));
    Ok(if found.is_empty() { Status::Faults } else { status })
}

pub fn due(options: &DueOptions, charset: Option<Charset>) -> Result<Status, Stop> {
    let (folders, config) = (Folders::of_user(), load_config());
    let memory = Memory::replay(&folders.practice_log().read().map_err(trouble)?, Day::today());
    let named = NamedFiles::load(&folders)?;
    let mut books = vec![&options.files[..]];
    if options.files.is_empty() {
        let sides = Color::ALL.into_iter().filter(|side| options.side.is_none_or(|it| it == *side));
        books = sides.map(|side| named.of(side)).filter(|files| !files.is_empty()).collect();
    }
    if books.is_empty() {
        return Err("name a file, or a repertoire with :repertoire in the editor"
            .to_owned()
            .into());
    }
    let (mut new, mut due, mut known, mut status) = (0, 0, 0, Status::Fine);
    for files in books {
        let terms = named.terms(&files[0]).unwrap_or_default();
        let (drafts, read) = read_drafts(files, charset, |key| memory.has_seen(key))?;
        let terms = Terms { side: options.side.or(terms.side), ..terms };
        let book = Repertoire::new(drafts.chapters, terms);
        let tally = Deck::new(&book, &memory, config.practice, None).tally(&memory);
        new += tally.new + drafts.cards_left_out;
        due += tally.due;
        known += tally.known;
        status = status.max(read);
    }
    match options.json {
        true => print_json(&json!({ "new": new, "due": due, "known": known }))?,
        false => {
            print_lines(&[format!("new {new}"), format!("due {due}"), format!("known {known}")])?
        }
    }
    Ok(status)
}

pub fn puzzles(options: &PuzzlesOptions, charset: Option<Charset>) -> Result<Status, Stop> {
    let (config, paths) = (load_config(), [options.games.clone()]);
    let games = Games::open(&options.games, charset).map_err(trouble)?;
    let owner = owner(options.player.as_ref(), &options.games, &games)?;
    let mut output = Output::open(&options.destination, &paths)?;
    let batch = report_errors(&paths, charset)?;
    let engine = config.engines.asked_for(options.engine.as_deref());
    let mut maker =
        PuzzleMaker::new(engine, options.depth.map_or(config.review_limit, Limit::Depth));
    maker.reviews = options.review;

    let (ids, mut unjudged) = (games.ids(&Progress::default()).map_err(trouble)?, 0);
    let bar = super::batch::progress_bar(ids.len() as u64, "game {pos} of {len}");
    for game in bar.wrap_iter(ids.iter()).flat_map(|id| games.snapshot.game(*id)) {
        if let Some(side) = owner.side_in(&game.tags) {
            unjudged += usize::from(!options.review && !is_judged(&game));
            maker.add(&game, side, &mut || true);
        }
    }
    drop(bar);
    let mut part = Part::default();
    for (puzzle, number) in maker.puzzles.iter().zip(1..) {
        output.plan.add_game(puzzle, number, Format::Pgn, &mut part);
    }
    if output.plan.replaced.is_some() {
        output.loses(ids.len(), &Default::default());
    }
    output.write(part)?;
    let (shortfall, status) = (maker.shortfall(), output.finish(&batch)?);
    shortfall.as_deref().inspect(|why| say(why));
    if maker.puzzles.is_empty() && shortfall.is_none() {
        let advice = "; --review has the engine look through games without evaluations";
        let advice = if unjudged > 0 { advice } else { "" };
        say(&format!("no move of {} is a ? or a ??{advice}", owner.name));
    }
    Ok(if maker.puzzles.is_empty() || shortfall.is_some() { Status::Faults } else { status })
}

//! Kills the editor at 200 random moments while it edits and saves a large file:
//!
//! ```text
//! cargo bench --bench kills
//! ```
//!
//! Each time, the file must be byte for byte one that was saved, and the next start must recover
//! every edit that is older than a second.

#[path = "../tests/support/terminal.rs"]
mod terminal;

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use terminal::{Terminal, command};

const KILLS: usize = 200;
const COPIES: usize = 2000;
const EDITED_TAG: &str = "[Zz \"edited\"]";

/// The game that the nth edit goes to, from 0. No two are the same.
fn target(edit: usize) -> usize {
    edit * 7919 % (COPIES * 10)
}

/// The file after a number of edits.
fn expected(edits: usize) -> String {
    let edited = Vec::from_iter((0..edits).map(target));
    let parts = include_str!("../assets/famous-games.pgn").split_terminator("\n\n");
    let mut text = String::new();
    // Tags and movetext take turns.
    for (place, part) in parts.cycle().take(COPIES * 20).enumerate() {
        text += part;
        if place % 2 == 0 && edited.contains(&(place / 2)) {
            text += &format!("\n{EDITED_TAG}");
        }
        text += "\n\n";
    }
    text
}

/// How many edits the file holds, if it is whole.
fn edits_in(file: &Path) -> Option<usize> {
    let text = fs::read_to_string(file).ok()?;
    Some(text.matches(EDITED_TAG).count()).filter(|edits| text == expected(*edits))
}

#[derive(Default)]
struct History {
    /// When each edit was seen on the screen.
    edits: Vec<Instant>,
    /// The number of edits in the last save that ended, and in one that is under way.
    saved: usize,
    saving: Option<usize>,
}

fn start(home: &Path) -> Terminal {
    let mut terminal =
        Terminal::start(command(home, &[env!("CARGO_BIN_EXE_sideline"), "games/a.pgn"]), 100, 30);
    terminal.wait_for("a.pgn");
    terminal
}

/// Edits and saves until `end`.
fn work(terminal: &mut Terminal, end: Instant, save_every: usize) -> History {
    let mut history = History::default();
    let mut run = |line: String, answer: &str| {
        terminal.send(&line);
        while Instant::now() < end && !terminal.look(|output| output.shows(answer)) {
            std::thread::sleep(Duration::from_micros(200));
        }
        Instant::now() < end
    };
    loop {
        let game = target(history.edits.len()) + 1;
        let shown = format!(
            "{} of 20,000",
            if game < 1000 {
                game.to_string()
            } else {
                format!("{},{:03}", game / 1000, game % 1000)
            }
        );
        if !run(format!(":game {game}\r"), &shown) || !run(":tag Zz edited\r".into(), "Zz set") {
            return history;
        }
        history.edits.push(Instant::now());
        if history.edits.len() % save_every == 0 {
            history.saving = Some(history.edits.len());
            if !run(":w\r".into(), "Saved") {
                return history;
            }
            (history.saved, history.saving) = (history.edits.len(), None);
        }
        std::thread::sleep(Duration::from_millis(20).min(end - Instant::now()));
    }
}

fn main() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let (original, mut passed, mut in_saves, mut needing_recovery) = (expected(0), 0, 0, 0);
    let mut left_copies = 0;
    for kill in 1..=KILLS {
        let home = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let (folder, file) = (home.path().join("games"), home.path().join("games/a.pgn"));
        fs::create_dir(&folder).and_then(|()| fs::write(&file, &original)).unwrap();

        let mut terminal = start(home.path());
        let end = Instant::now() + Duration::from_micros(random.next_u64() % 2_500_000);
        let history = work(&mut terminal, end, [1, 1, 60, usize::MAX][kill % 4]);
        #[cfg(unix)]
        terminal.signal(libc::SIGKILL);
        let killed = Instant::now();
        drop(terminal);

        let on_disk = edits_in(&file);
        let is_whole =
            on_disk == Some(history.saved) || (on_disk.is_some() && on_disk == history.saving);
        let promised =
            history.edits.iter().filter(|at| killed - **at > Duration::from_secs(1)).count();
        // Where nothing is asked, Ctrl+L ends the sequence of keys that `y` begins.
        start(home.path()).send("y\x0c:wq\r").exit_status();
        let (recovered, files) = (edits_in(&file), folder.read_dir().unwrap().count());
        if is_whole && recovered >= Some(promised) && recovered >= on_disk {
            passed += 1;
        } else {
            println!(
                "kill {kill}: {on_disk:?} edits on disk, {recovered:?} recovered, {promised} promised"
            );
        }
        left_copies += files - 1;
        in_saves += usize::from(history.saving.is_some());
        needing_recovery += usize::from(Some(promised) > on_disk);
    }
    println!("{passed} of {KILLS} kills passed, on a file of {} MB.", original.len() / 1_000_000);
    println!(
        "{in_saves} came during a save, and {needing_recovery} left unsaved edits older than a second."
    );
    println!(
        "{left_copies} came just before the rename, and left the new file under a hidden name."
    );
    std::process::exit((passed < KILLS).into());
}

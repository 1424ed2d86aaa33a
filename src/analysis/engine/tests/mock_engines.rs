use std::fs;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use tempfile::TempDir;

use super::{eventually, first_moves, game, report_when, request_at_end};
use crate::analysis::engine::timer::Timeouts;
use crate::analysis::engine::{Analyser, Engine, EngineConfig};

const GOOD_SEARCH: &str = "echo 'info depth 1 score cp 5 pv e2e4'";
const HANG: &str = "exec sleep 600";
const SHORT: Duration = Duration::from_millis(300);

/// A shell script that speaks UCI and logs what it is told.
struct Mock {
    folder: TempDir,
}

impl Mock {
    /// `cases` are branches of a `case` on the command, tried before the well-behaved ones.
    fn new(cases: &str) -> Mock {
        let script = format!(
            r#"#!/bin/sh
cd "$(dirname "$0")"
echo $$ > pid
while read -r command; do
  echo "$command" >> log
  case "$command" in
    {cases}
    uci) printf 'id name Mock\r\noption name Hash type spin\r'
         echo 'option name UCI_Variant type combo default chess var chess var atomic'
         echo uciok;;
    isready) echo readyok;;
    go*) {GOOD_SEARCH};;
    stop) echo 'bestmove e2e4';;
  esac
done"#
        );
        // Were the file open for writing here, another test's fork would make it "busy".
        let folder = TempDir::new().unwrap();
        let write = r#"printf '%s\n' "$1" > engine && chmod +x engine"#;
        let mut shell = Command::new("sh");
        assert!(
            shell
                .args(["-c", write, "sh", &script])
                .current_dir(&folder)
                .status()
                .unwrap()
                .success()
        );
        Mock { folder }
    }

    fn config(&self) -> EngineConfig {
        EngineConfig { path: Some(self.folder.path().join("engine")), options: Vec::new() }
    }

    fn analyser(&self, timeouts: Timeouts) -> Analyser {
        let mut analyser =
            Analyser::start_with_timeouts(self.config(), 1, timeouts, Box::new(|| {}));
        analyser.analyse(request_at_end(&game("*")));
        analyser
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap_or_default()
    }

    fn pid(&self) -> String {
        eventually(|| self.read("pid").strip_suffix('\n').map(str::to_owned))
    }

    /// Also true of a process that has ended but was not reaped.
    fn exists(&self) -> bool {
        let probe = format!("kill -0 {} 2>/dev/null", self.pid());
        Command::new("sh").args(["-c", &probe]).status().unwrap().success()
    }
}

fn failure_of(analyser: &Analyser) -> String {
    let report = report_when(analyser, |_| false);
    assert_eq!(report.lines, []);
    report.failure.unwrap()
}

#[test]
fn crashes_and_nonsense_end_in_a_failure_that_stays() {
    let cases = [
        ("uci) exit 3;;", "ended unexpectedly (exit status: 3)"),
        ("go*) kill -9 $$;;", "Mock ended unexpectedly (signal: 9"),
        ("uci) yes \"$(printf 'la\\033la')\";;", "prints nonsense: \"lala\""),
        ("go*) yes | tr -d '\\n';;", "a line without end"),
        ("go*) echo 'info score cp 1 pv e2e5';;", "e2e5, which is not legal"),
        ("go*) echo 'bestmove (none)';;", "without a move"),
    ];
    for (case, message) in cases {
        let mock = Mock::new(case);
        let mut analyser = mock.analyser(Timeouts::default());
        assert!(failure_of(&analyser).contains(message), "{}", failure_of(&analyser));
        assert!(!mock.exists());
        analyser.analyse(request_at_end(&game("e4")));
        assert!(analyser.report().failure.is_some());
    }
}

#[test]
fn hangs_end_in_a_failure() {
    let usual = Timeouts::default();
    let cases = [
        ("uci", Timeouts { greeting: SHORT, ..usual }, "does not answer as a UCI engine"),
        ("isready", Timeouts { preparation: SHORT, ..usual }, "does not get ready"),
        ("go*", Timeouts { answer: SHORT, ..usual }, "stopped answering"),
    ];
    for (command, timeouts, message) in cases {
        let mock = Mock::new(&format!("{command}) {HANG};;"));
        assert!(failure_of(&mock.analyser(timeouts)).contains(message), "{command}");
    }
}

#[test]
fn a_flood_that_ignores_stop_ends_in_a_failure() {
    let mock = Mock::new("go*) yes 'info depth 1 score cp 5 pv e2e4';;");
    let mut analyser = mock.analyser(Timeouts { answer: SHORT, ..Timeouts::default() });
    report_when(&analyser, |report| report.depth == 1);
    analyser.pause();
    assert!(failure_of(&analyser).contains("does not stop"));
}

#[test]
fn late_lines_of_an_earlier_position_are_never_shown() {
    let mock = Mock::new(
        "*g8f6) moved=yes;;
         go*) [ $moved ] && echo 'info depth 2 score cp 5 pv d2d4' || echo 'info depth 1 score cp 5 pv e2e4';;
         stop) sleep 0.1; echo 'info depth 9 score cp 5 pv a2a3'; echo 'bestmove a2a3';;",
    );
    let mut analyser = mock.analyser(Timeouts::default());
    assert_eq!(first_moves(&report_when(&analyser, |report| report.depth > 0)), ["e4"]);
    analyser.analyse(request_at_end(&game("Nf3 Nf6")));
    assert_eq!(first_moves(&report_when(&analyser, |report| report.depth > 0)), ["d4"]);

    analyser.analyse(request_at_end(&game("Nf3 Nf6")));
    assert_eq!(analyser.report().depth, 2);
    analyser.pause();
    assert_eq!(analyser.report().lines, []);
}

#[test]
fn the_last_change_is_always_notified() {
    let mock = Mock::new(&format!("go*) {GOOD_SEARCH}; exit;;"));
    let (notice, notices) = mpsc::channel();
    let mut analyser = Analyser::start(mock.config(), 1, move || _ = notice.send(()));
    analyser.analyse(request_at_end(&game("*")));
    assert!(notices.iter().any(|()| analyser.report().failure.is_some()));
}

#[test]
fn a_variant_is_set_if_the_engine_offers_it() {
    let mock = Mock::new("");
    let mut analyser = mock.analyser(Timeouts::default());
    analyser.analyse(request_at_end(&game("[Variant \"Horde\"]\n\n*")));
    assert_eq!(failure_of(&analyser), "the engine Mock does not play Horde; Fairy-Stockfish does");
    analyser.analyse(request_at_end(&game("[Variant \"Atomic\"]\n\n*")));
    assert_eq!(report_when(&analyser, |report| report.depth > 0).failure, None);
    assert!(mock.read("log").contains("setoption name UCI_Variant value atomic\n"));
}

#[test]
fn options_are_checked_and_sent() {
    let mock = Mock::new("");
    let start = |name: &str, value: &str| {
        let options = vec![(name.into(), value.into())];
        Engine::start(&EngineConfig { options, ..mock.config() }).err()
    };
    assert!(start("Hash", "1\nquit").unwrap().contains("line break"));
    assert!(start("Hsah", "1").unwrap().contains("has no option \"Hsah\""));
    assert_eq!(start("hash", "32"), None);
    assert!(mock.read("log").ends_with("uci\nsetoption name hash value 32\nisready\n"));
}

#[test]
fn a_path_is_never_given_to_a_shell() {
    let config = EngineConfig { path: Some("echo uciok".into()), options: Vec::new() };
    assert!(Engine::start(&config).err().unwrap().starts_with("no engine at echo uciok: install"));
}

#[test]
fn dropping_ends_and_reaps_a_hung_engine() {
    let mock = Mock::new(&format!("uci) {HANG};;"));
    let analyser = mock.analyser(Timeouts { greeting: Duration::MAX, ..Timeouts::default() });
    assert!(mock.exists());
    drop(analyser);
    assert!(!mock.exists());
}

#[test]
fn an_engine_outlives_the_thread_that_started_it() {
    let mock = Mock::new("");
    let config = mock.config();
    let mut engine = std::thread::spawn(move || Engine::start(&config)).join().unwrap().unwrap();
    assert_eq!(engine.new_game(&mut || true), Ok(()));
    assert!(!engine.has_failed());
}

/// The test runs itself again as the editor that gets killed.
#[test]
#[cfg(target_os = "linux")]
fn a_hung_engine_dies_with_a_killed_editor() {
    const ENGINE: &str = "SIDELINE_TEST_HUNG_ENGINE";
    if let Some(path) = std::env::var_os(ENGINE) {
        Engine::start(&EngineConfig { path: Some(path.into()), options: Vec::new() }).ok();
        return;
    }
    let mock = Mock::new(&format!("uci) {HANG};;"));
    let mut editor = Command::new(std::env::current_exe().unwrap())
        .arg("a_hung_engine_dies_with_a_killed_editor")
        .env(ENGINE, mock.config().path.unwrap())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let status = || fs::read_to_string(format!("/proc/{}/stat", mock.pid())).unwrap_or_default();
    let hung = eventually(|| Some(status()).filter(|status| status.contains("(sleep)")));
    let session = hung.split(' ').nth(5).unwrap();
    assert_eq!(session, mock.pid(), "the terminal's signals must not reach it");

    editor.kill().unwrap();
    editor.wait().unwrap();
    eventually(|| Some(status()).filter(|status| status.is_empty() || status.contains(") Z")));
}

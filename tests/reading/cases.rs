//! The files in `tests/cases`. Each folder is named for the level that `check` reports.

use std::fs;
use std::path::{Path, PathBuf};

use crate::program::run;

fn cases(level: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(level);
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let inputs = paths.filter(|path| path.extension().is_some_and(|e| e == "pgn"));
    let cases = Vec::from_iter(inputs.map(|path| (path.clone(), fs::read(path).unwrap())));
    assert!(!cases.is_empty());
    cases
}

fn assert_converts_as_expected(level: &str) {
    for (path, input) in cases(level) {
        let expected = fs::read_to_string(path.with_extension("expected")).unwrap();
        let converted = run("convert", &input);
        assert_eq!((converted.status, &converted.out), (0, &expected), "{path:?}");
        assert_eq!(run("convert", &expected).out, expected, "{path:?}, again");

        let checked = run("check", &input);
        assert_eq!(checked.status, 0, "{path:?}: {checked:?}");
        assert_eq!(
            checked.out.contains(": warning: "),
            level == "warning",
            "{path:?}: {checked:?}"
        );
    }
}

#[test]
fn clean_cases_convert_without_a_word() {
    assert_converts_as_expected("clean");
}

#[test]
fn warning_cases_are_repaired() {
    assert_converts_as_expected("warning");
}

#[test]
fn error_cases_keep_their_text_and_their_neighbours() {
    for (path, input) in cases("error") {
        let checked = run("check", &input);
        assert_eq!(checked.status, 1, "{path:?}");
        assert!(checked.out.contains(": error: game 2: "), "{path:?}: {checked:?}");

        let text = String::from_utf8(input).unwrap();
        let before = &text[..text.find("[Event \"bad\"]").unwrap()];
        let after = &text[text.find("[Event \"after\"]").unwrap()..];
        let out = run("convert", &text).out;
        assert!(out.starts_with(before), "{path:?}: {out}");
        assert!(out.trim_end().ends_with(after.trim_end()), "{path:?}: {out}");
        assert!(out.replace('\n', " ").contains("keep me"), "{path:?}: {out}");
        assert_eq!(run("convert", &out).out, out, "{path:?}, again");
    }
}

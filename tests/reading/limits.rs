//! The largest games that are read, and what becomes of larger ones.

use crate::program::{SAMPLE, movetexts, pipe, run};

fn nested(levels: usize) -> String {
    format!("[Event \"deep\"]\n\n1. e4 {}{} *\n\n", "(1. d4 ".repeat(levels), ")".repeat(levels))
}

#[test]
fn ten_thousand_levels_are_read() {
    for text in [nested(10_000), nested(10_000).replace("d4", "d2-d4")] {
        let converted = run("convert", text);
        assert_eq!(converted.status, 0, "{}", converted.err);
        assert_eq!(converted.out.matches("d4").count(), 10_000);
    }
}

#[test]
fn a_deeper_game_is_copied_as_it_is() {
    let text = format!("{SAMPLE}{}{SAMPLE}", nested(10_001));
    let converted = run("convert", &text);
    assert_eq!(converted.status, 1);
    assert!(converted.err.contains("game 2: variations nest more than"), "{}", converted.err);
    assert!(converted.out == text);
}

#[test]
fn a_game_over_64_mib_is_copied_as_it_is() {
    let comment = "many words\n".repeat((64 << 20) / 11 + 1);
    let text = format!("{SAMPLE}[Event \"large\"]\n\n1. e4 {{{comment}}} *\n\n{SAMPLE}");
    let converted = pipe("convert", &text);
    assert_eq!(converted.status, 1);
    assert!(converted.err.contains(":12:1: error: game 2: this game is over 64 MiB"));
    assert!(converted.out == text);
}

#[test]
fn a_game_of_400_000_half_moves_is_read_and_written() {
    let converted = run("convert", "Nf3 Nf6 Ng1 Ng8 ".repeat(100_000) + "*");
    assert_eq!((converted.status, &*converted.err), (0, ""));
    assert!(movetexts(&converted.out)[0].ends_with("199999. Nf3 Nf6 200000. Ng1 Ng8 *"));
}

#[test]
fn a_game_full_of_faults_gets_a_bounded_report() {
    let report = run("check", format!("1. e4 {} *", "} (1. Ke2) ".repeat(5000))).out;
    assert!(report.lines().count() < 1000);
    assert!(report.contains("error: game 1: 1. Ke2 is not legal here"));
}

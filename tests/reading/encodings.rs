//! Text as Windows and others save it, `--input-encoding` and `--encoding`.

use crate::program::{SAMPLE, encoded, run};

const RUSSIAN: &str = "[White \"Ботвинник, Михаил\"]\n\n1. e4 { Лучший ход в этой позиции. } *\n";
const CZECH: &str = "[White \"Dvořák, Jiří\"]\n\n1. e4 { Bílý má teď větší převahu. } *\n";

fn assert_reads_as_sample(bytes: &[u8], how: &str) {
    let converted = run("convert", bytes);
    assert_eq!((converted.status, &*converted.out, &*converted.err), (0, SAMPLE, ""), "{how}");
}

#[test]
fn every_encoding_with_every_line_end_gives_the_same_game() {
    for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let text = SAMPLE.replace('\n', line_end);
        for label in ["utf-8", "utf-16le", "utf-16be", "windows-1252"] {
            assert_reads_as_sample(&encoded(&text, label), &format!("{label} {line_end:?}"));
            if label.starts_with("utf") {
                let marked = encoded(&format!("\u{feff}{text}"), label);
                assert_reads_as_sample(&marked, &format!("marked {label} {line_end:?}"));
            }
        }
    }
}

#[test]
fn spacing_and_padding_change_nothing() {
    for text in [
        SAMPLE.trim_end().to_owned(),
        SAMPLE.replace('\n', " \t\n"),
        SAMPLE.replace('\n', "\n    "),
        SAMPLE.replace('\n', "\n\n"),
        SAMPLE.replace('\n', " "),
        SAMPLE.replace(' ', "\t"),
        SAMPLE.replace(' ', "\u{a0}"),
        format!("\n\n{SAMPLE}\x1a"),
        format!("{SAMPLE}\0\0\0\0"),
    ] {
        assert_reads_as_sample(text.as_bytes(), &text);
    }
}

#[test]
fn joined_files_are_decoded_game_by_game() {
    let marked = format!("\u{feff}{SAMPLE}");
    let joined = [marked.as_bytes(), &encoded(SAMPLE, "windows-1252"), marked.as_bytes()].concat();
    assert_eq!(run("convert", joined).out, SAMPLE.repeat(3));
}

#[test]
fn a_guessed_code_page_is_named_with_the_option_that_overrides_it() {
    for (text, label) in [(RUSSIAN, "windows-1251"), (RUSSIAN, "KOI8-R"), (CZECH, "windows-1250")] {
        let bytes = encoded(text, label);
        assert_eq!(run("convert", &bytes).out, run("convert", text).out, "{label}");
        let report = run("check", &bytes).out;
        assert!(report.contains(&format!("read as {label}; --input-encoding")), "{report}");
    }
}

#[test]
fn input_encoding_replaces_the_guess() {
    for (text, label) in [(RUSSIAN, "cp866"), (CZECH, "iso-8859-2"), (SAMPLE, "macintosh")] {
        let converted = run(&format!("convert --input-encoding {label}"), encoded(text, label));
        assert_eq!((converted.out, &*converted.err), (run("convert", text).out, ""), "{label}");
    }
}

#[test]
fn an_unknown_encoding_is_wrong_usage() {
    let refused = run("check --input-encoding klingon", SAMPLE);
    assert_eq!(refused.status, 2);
    assert!(refused.err.contains("try utf-8"), "{refused:?}");
}

#[test]
fn encoding_chooses_the_bytes_that_are_written() {
    assert_eq!(run("convert --encoding latin1", SAMPLE).bytes, encoded(SAMPLE, "windows-1252"));
    let marked = encoded(&format!("\u{feff}{SAMPLE}"), "utf-16le");
    assert_eq!(run("convert --encoding utf-16", SAMPLE).bytes, marked);
}

#[test]
fn latin1_refuses_what_it_cannot_hold() {
    let refused = run("convert --encoding latin1", format!("{SAMPLE}{CZECH}"));
    assert_eq!(refused.status, 2);
    assert!(refused.err.contains("game 2: Latin-1 has no ř"), "{refused:?}");
}

//! Inputs on which the fuzzer once found a fault, cut down to what matters.

use crate::program::{movetexts, pipe};

#[test]
fn a_comment_that_looks_like_broken_tags_stays_a_comment() {
    let once = pipe("convert", b"[t\"\"]\xa9\n{\"][B\"").out;
    assert_eq!(movetexts(&once), ["$44 { \"][B\" } *"]);
    assert_eq!(pipe("convert", &once).out, once);
}

#[test]
fn a_broken_fen_line_is_not_copied_into_pgn_for_holding_a_bracket() {
    for input in [&b"///////\n\xab[h\""[..], b"\xafl[FEN\xff3/////// :\x0b\xe6\xe6\xe6]\xe6\xe6"] {
        let converted = pipe("convert", input);
        assert_eq!((converted.status, &*converted.out), (1, ""));
        assert!(converted.err.contains("was left out"), "{}", converted.err);
    }
}

#[test]
fn a_game_that_is_copied_reads_the_same_again() {
    for (input, copy) in [
        (&b"-\n[FEN\"///////\n\xc2"[..], "[FEN\"///////\nÂ\n\n"),
        (b"[Variant\"\xc8\n(*\0", "[Variant\"È\n(*\n\n"),
        (b"[FEN--]*\n\0\r8--", "[FEN--]*\n 8--\n\n"),
        (
            b"A title, long enough to be text\n[FEN \"x\"]\ne4\0\0\0\0\0\0*",
            "[FEN \"x\"]\ne4      *\n\n",
        ),
        (b"[FEN - 0 1]0\"]\n\r[D\"", "[FEN - 0 1]0\"]\n[D\"\n\n"),
        (b"[FEN\"4k3/8/8/8/8/8/8/4K3 w \"\xa0", "[FEN\"4k3/8/8/8/8/8/8/4K3 w \"\u{a0}\n\n"),
    ] {
        assert_eq!(pipe("convert", input).out, copy);
        assert_eq!(pipe("convert", copy).out, copy);
    }
}

//! Habits of typing, mail and web pages, each beside the games that it must give.

use crate::program::{SAMPLE, movetexts, run};

/// Each text is repaired, with a warning and no error, to games with these moves.
fn assert_repaired(cases: &[(&str, &[&str])]) {
    for (text, moves) in cases {
        let converted = run("convert", text);
        assert_eq!(movetexts(&converted.out), *moves, "{text}");
        assert_eq!(converted.status, 0, "{text}: {}", converted.err);
        assert!(converted.err.contains("warning"), "{text}");
    }
}

#[test]
fn moves_in_parts_or_run_together() {
    let ruy = &["1. e4 e5 2. Nf3 Nc6 3. Bb5 Nf6 4. O-O Nxe4 1/2-1/2"][..];
    assert_repaired(&[
        ("1. e4 e7 - e5 2. Ng1 - f3 Nc6 3. ♗ b5 Nf6 4. O - O Nf6 x e4 ½-½", ruy),
        ("1. e4 e5 2. Nf3 Nc6 3. Bb5 Nf6 4. 0-\r\n0 Nxe4 1/2-\r\n1/2", ruy),
        ("1.e4 e52.Nf3 Nc63.Bb5 Nf6.O-O Nxe4 1/2-1/2", ruy),
        ("1.e4e5 2.Nf3Nc6 3.Bf1-b5Ng8-f6 4.O-ONxe4 1/2-1/2", ruy),
        ("1.e4 - e5 2.- Nf3 - Nc6 | 3 | Bb5 | Nf6 4- O-O - Nxe4 1/2-1/2", ruy),
        ("1. e4 e5 2. Nf3 Nc6 3. Bb5 Nf6 4. O-O Nf6x♙e4 1/2-1/2", ruy),
        ("1) e4 e5\n2) Nf3 Nc6\n3) Bb5 Nf6\n4) O-O Nxe4 1/2-1/2", ruy),
    ]);
}

#[test]
fn letters_and_signs_of_other_times_and_places() {
    let game = &["1. e4 f5 2. Qh5+ g6 3. Nf3 $14 (3. Be2 Kf7 (3... Nf6 $17)) *"][..];
    assert_repaired(&[
        ("1. e4 f5 2. Qh5ch g6 3. Ktf3 += (3. Be2 Kf7 (3... Ktf6 −/+)) *", game),
        ("1. e4 f5 2. £h5+ g6 3. ¤f3² (3. ¥e2 ¢f7 (3... ¤f6µ)) *", game),
        ("1. e4 f5 2. Dh5 ch g6 3. sf3+= (3. le2 kf7 (3... sg8-f6-/+)) *", game),
        ("1. e4 f5 2. Vh5+ g6 3. Af3 ⩲ (3. Fe2 Şf7 (3... Af6 ∓)) *", game),
        ("1. e4 f5 2. Βh5+ g6 3. Ιf3 ⩲ (3. Αe2 Ρf7 (3... Ιf6 ∓)) *", game),
    ]);
}

#[test]
fn quoted_mail_and_the_source_of_a_web_page() {
    for text in [
        "> > [White \"Tal\"]\n> > [Black \"Keres\"]\n> >\n> > 1. e4 e5\n> > 2. Nf3 *\n",
        "[White &quot;Tal&quot;]<br>[Black \"Keres\"]<br><b>1.&nbsp;e4</b> e5 2.&nbsp;Nf3 *",
    ] {
        assert_repaired(&[(text, &["1. e4 e5 2. Nf3 *"])]);
        assert!(run("convert", text).out.contains("[White \"Tal\"]\n[Black \"Keres\"]"), "{text}");
    }
}

#[test]
fn prose_without_braces_becomes_a_comment() {
    assert_repaired(&[
        ("[Round \"1\"]\n\nA win of 1960.\n\n1. e4 *", &["{ A win of 1960. } 1. e4 *"]),
        ("1. e4 Best by test. 1... e5 *", &["1. e4 { Best by test. } 1... e5 *"]),
        ("1. e4 (or 1. d4 is safe) *", &["1. e4 ({ or } 1. d4 { is safe }) *"]),
        ("1. e4 (0:05) e5 (+0.35) *", &["1. e4 { (0:05) } 1... e5 { (+0.35) } *"]),
    ]);
}

#[test]
fn a_variation_goes_where_its_number_says() {
    assert_repaired(&[
        ("1. e4 e5 (1. d4 d5 (1... f5)) 2. f4 *", &["1. e4 (1. d4 d5 (1... f5)) 1... e5 2. f4 *"]),
        ("1. e4 (1... c5) e5 *", &["1. e4 (1. e4 c5) 1... e5 *"]),
    ]);
}

#[test]
fn games_without_a_result_stay_apart() {
    let two = &["1. e4 e5 *", "1. d4 d5 *"][..];
    assert_repaired(&[
        ("1. e4 e5\n1. d4 d5\n", two),
        ("Tal - Keres\n1. e4 e5\n\nFischer - Spassky\nGame 2\n1. d4 d5\n", two),
        ("[Round \"1\"]\n1. e4 e5\n\n=========\n[Round \"2\"]\n1. d4 d5 *", two),
        ("1. e4 e5 (1... c5 1-0\n\n1. d4 d5 *", &["1. e4 e5 (1... c5) 1-0", "1. d4 d5 *"]),
    ]);
}

#[test]
fn a_second_move_one_before_the_result_is_pointed_out() {
    let report = run("check", "[Round \"1\"]\n\n1. e4 e5\n\n1. d4 d5 *").out;
    assert!(report.starts_with("a.pgn:5:1: warning: game 1: move 1 again"), "{report}");
}

#[test]
fn games_of_tags_alone_stay_apart() {
    let tags = |round| format!("[Round \"{round}\"]\n[White \"Tal\"]\n\n");
    let text = format!("[Event \"a\"]\n{}{}[Site \"b\"]\n{}", tags(1), tags(2), tags(3));
    let out = run("convert", text).out;
    let rounds = Vec::from_iter(out.lines().filter(|line| line.starts_with("[Round")));
    assert_eq!(rounds, ["[Round \"1\"]", "[Round \"2\"]", "[Round \"3\"]"]);
}

#[test]
fn a_roster_after_an_empty_line_is_the_next_game() {
    let text = format!("[Variant \"Shogi\"]\n\n{SAMPLE}");
    assert_eq!(run("check", text).out.lines().last(), Some("2 games, 1 error, 0 warnings"));
}

#[test]
fn litter_among_the_tags_does_not_split_a_game() {
    let text = "[Event: \"a\"],\nSite \"b\"]\n[White=\"c\"]\n\n1. e4 *";
    assert_repaired(&[(text, &["{ , Site \"b\"] } 1. e4 *"])]);
    let out = run("convert", text).out;
    assert!(out.contains("[Event \"a\"]") && out.contains("[White \"c\"]"), "{out}");
}

#[test]
fn a_forfeit_needs_no_result_tag() {
    for (moves, result) in [("+/-", "+/-"), ("-:+", "-:+"), ("0-0", "0-0"), ("1. e4 0-0", "0-0")] {
        let converted = run("convert", format!("[Round \"1\"]\n\n{moves}\n"));
        assert_eq!(converted.status, 0, "{moves}");
        assert!(converted.out.contains(&format!("[OriginalResult \"{result}\"]")), "{moves}");
    }
}

#[test]
fn a_wrong_move_is_never_repaired_into_another() {
    for (text, message) in [
        ("1. Nf3 d5 2. Nf3 e5 *", "2. Nf3 is not legal"),
        ("1. e4 d5 2. exQd5 *", "2. exQd5 is not legal"),
        ("1. e3e5 d7d5 2. d2d4 *", "1. e3e5 is not legal"),
        ("1. e4 e5 2. Nf3 knight 3. Bb5 *", "2... knight cannot be read"),
        ("1. e4 e5 2. knight 2. Nf3 *", "2. knight cannot be read"),
        ("1. e4 e5 (1. d3 d6) (3. d4) *", "1... d4 is not legal"),
        ("1. e4 e5 2. 0-0", "2. 0-0 is not legal"),
        ("1. d4 Nf6 2. Sf3 *", "2. Sf3 cannot be read"),
    ] {
        let checked = run("check", text);
        assert_eq!(checked.status, 1, "{text}");
        assert!(checked.out.contains(message), "{text}: {}", checked.out);
    }
}

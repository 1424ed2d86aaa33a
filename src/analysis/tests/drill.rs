use shakmaty::Color;

use super::{book, game, game_from, node_at, play_at};
use crate::analysis::drill::Drill;
use crate::analysis::guess::Guess;
use crate::analysis::repertoire::{Place, Repertoire};
use crate::analysis::walk::{Remark, Score, Verdict};
use crate::game::{Game, NodeId};

const START: Place = Place { chapter: 0, node: NodeId::ROOT };
const BACK_RANK: &str = "6k1/5ppp/8/8/8/8/r4PPP/1R4K1 w - - 0 1";

struct Session {
    book: Repertoire,
    drill: Drill,
}

impl Session {
    fn new(game: Game, side: Color) -> Session {
        Session::of(book([game], Some(side)))
    }

    fn of(book: Repertoire) -> Session {
        Session { drill: Drill::new(&book, START).unwrap(), book }
    }

    fn answer(&mut self, san: &str) -> Verdict {
        let at = self.drill.walk.at;
        self.drill.answer(&self.book, play_at(self.book.game(at), at.node, san))
    }

    fn is_right(&mut self, san: &str) -> bool {
        !matches!(self.answer(san), Verdict::Wrong(_))
    }

    /// Plays a whole line without a miss, and says whether another one follows.
    fn finish_line(&mut self, moves: &str) -> bool {
        for san in moves.split_whitespace() {
            assert!(matches!(self.answer(san), Verdict::Right(_)), "{san}");
        }
        assert!(self.drill.walk.has_ended());
        self.drill.next_line(&self.book)
    }

    fn place(&self, moves: &str) -> Place {
        Place { chapter: 0, node: node_at(self.book.game(START), moves) }
    }

    #[track_caller]
    fn assert_at(&self, moves: &str) {
        assert_eq!(self.drill.walk.at, self.place(moves));
    }
}

#[test]
fn every_reply_is_drilled_in_turn() {
    let mut session = Session::new(game("e4 e5 (c5 c3) (f6? d4) Nf3 Nc6 *"), Color::White);
    assert_eq!(session.answer("e4"), Verdict::Right(session.place("e4")));
    session.assert_at("e4 e5");
    assert!(session.finish_line("Nf3"));
    assert_eq!(session.drill.progress(), (1, 3));
    assert!(session.finish_line("e4 c3"));
    assert!(!session.finish_line("e4 d4"));
    assert_eq!(session.drill.walk.score, Score { right: 6, missed: 0, learnt: 0 });
    assert_eq!(session.drill.progress(), (3, 3));
}

#[test]
fn a_missed_line_comes_back_after_the_others() {
    let mut session = Session::new(game("e4 (d4 d5) e5 *"), Color::Black);
    session.assert_at("e4");
    assert_eq!(session.answer("c5"), Verdict::Wrong(None));
    assert_eq!(session.answer("c6"), Verdict::Wrong(None));
    assert!(session.finish_line("e5"));
    assert_eq!(session.drill.progress(), (0, 2));
    assert!(session.finish_line("d5"));
    assert!(!session.finish_line("e5"));
    assert_eq!(session.drill.walk.score, Score { right: 2, missed: 1, learnt: 0 });
}

#[test]
fn revealing_plays_the_move_and_counts_as_a_miss() {
    let mut session = Session::new(game("e4 e5 Nf3 *"), Color::White);
    session.drill.help(&session.book);
    assert!(session.drill.walk.remarks.contains(&Remark::Shown(session.place("e4"))));
    assert!(session.finish_line("Nf3"));
    assert!(!session.finish_line("e4 Nf3"));
    assert_eq!(session.drill.walk.score, Score { right: 3, missed: 1, learnt: 0 });
}

#[test]
fn an_alternative_is_right_and_the_lines_it_avoids_start_after_the_choice() {
    let mut session = Session::new(game("e4 (d4 d5 c4) (g4?! d5) e5 Nf3 *"), Color::White);
    assert_eq!(session.answer("g4"), Verdict::Wrong(Some(session.place("g4"))));
    assert!(session.finish_line("d4 c4"));
    session.assert_at("e4 e5");
    assert!(session.finish_line("Nf3"));
    assert!(!session.finish_line("d4 c4"));
}

#[test]
fn going_down_a_finished_line_again_does_not_stall_the_drill() {
    let mut session = Session::new(game("e4 (d4 d5 c4) e5 (c5 c3) Nf3 *"), Color::White);
    assert!(session.finish_line("e4 Nf3"));
    assert!(session.finish_line("d4 c4"));
    session.assert_at("e4 c5");
    assert!(!session.finish_line("c3"));
}

#[test]
fn errors_and_null_moves_of_the_main_line_are_played_for_the_user() {
    let mut session = Session::new(game("f3? e5 -- d5 g4?? (e3) Qh4# 0-1"), Color::White);
    session.assert_at("f3 e5 -- d5");
    assert!(!session.finish_line("e3"));
}

#[test]
fn any_mate_is_right() {
    let puzzle = game_from("6k1/5ppp/8/8/8/8/8/RR4K1 w - - 0 1", "Ra8#");
    let mut session = Session::new(puzzle, Color::White);
    assert_eq!(session.answer("Rb8#"), Verdict::OtherMate);
    assert!(!session.finish_line(""));
    assert_eq!(session.drill.walk.score, Score { right: 1, missed: 0, learnt: 0 });
}

#[test]
fn a_drill_starts_at_the_cursor_and_needs_a_move_to_find() {
    let game = game("e4 (d4 d5) e5 Nf3 *");
    let from = Place { chapter: 0, node: node_at(&game, "e4 e5") };
    let drill = |game: &Game, side, from| Drill::new(&book([game.clone()], Some(side)), from);
    assert_eq!(drill(&game, Color::White, from).unwrap().progress(), (0, 1));
    assert!(drill(&game, Color::Black, from).is_none());
    assert!(drill(&Game::default(), Color::White, START).is_none());
}

#[test]
fn a_line_goes_on_across_a_transposition_also_in_another_chapter() {
    let tree = game("e4 e6 d4 d5 Nc3 (Nd2 dxe4 Nxe4) dxe4 Nxe4 Nd7 Nf3 *");
    let more = game("d4 e6 e4 d5 Nc3 dxe4 Nxe4 Nd7 Nf3 Ngf6 *");
    let mut session = Session::of(book([tree, more], Some(Color::Black)));
    assert!(session.finish_line("e6 d5 dxe4 Nd7 Ngf6"));
    assert!(!session.finish_line("e6 d5 dxe4 Nd7 Ngf6"));
}

#[test]
fn a_repetition_ends_a_line() {
    let mut session = Session::new(game("Nf3 Nf6 Ng1 Ng8 *"), Color::White);
    assert!(!session.finish_line("Nf3 Ng1"));
}

#[test]
fn a_move_from_another_move_order_is_right_and_the_line_still_comes() {
    let tree = game("d4 (c4 e6 d4 d5 Nf3 Nf6 g3) e6 c4 d5 Nc3 Nf6 Bg5 *");
    let mut session = Session::new(tree, Color::White);
    assert!(session.finish_line("d4 c4 Nf3 g3"));
    session.assert_at("d4 e6 c4 d5 Nc3 Nf6");
    assert!(!session.finish_line("Bg5"));
    assert_eq!(session.drill.walk.score.missed, 0);
}

#[test]
fn in_a_puzzle_only_the_main_line_or_a_mate_is_right() {
    let mut session = Session::new(game_from(BACK_RANK, "h3 (g3) (Kf1 $144)"), Color::White);
    assert!(!session.is_right("g3"));
    assert_eq!(session.answer("Rb8#"), Verdict::OtherMate);
    assert!(session.drill.next_line(&session.book) && session.is_right("Kf1"));
}

#[test]
fn a_line_that_ends_badly_is_never_right() {
    let mut puzzle = Session::new(game_from(BACK_RANK, "Rb7 (h3) Ra1+ Rb1 Rxb1#"), Color::White);
    assert!(!puzzle.is_right("Rb7") && puzzle.is_right("h3"));
    let tree = game("e4 (f3 e5 g4 Qh4#) (g4 d5 $17) (b4 e5 $15) (d4 d5 $14) e5 $15 *");
    let rights = ["f3", "g4", "b4", "d4", "e4"]
        .map(|san| Session::new(tree.clone(), Color::White).is_right(san));
    assert_eq!(rights, [false, false, false, true, true]);
}

#[test]
fn the_side_that_is_mated_is_not_the_solver() {
    let puzzle = book([game_from(BACK_RANK, "Rb7 Ra1+ Rb1 Rxb1#")], None);
    assert!(!Session::of(puzzle).finish_line("Ra1+ Rxb1#"));
}

#[test]
fn only_questions_are_asked_with_their_hints_and_answers() {
    let question = r#"[%tqu "De","Wie?","","","g1f3","",5,"En","How, now?","A knight.","","g1f3","Yes.",5,"b1c3","Too.",5,"d1h5","No.",0]"#;
    let mut session =
        Session::of(book([game(&format!("e4 e5 {{{question}}} Nf3 Nc6 Bb5 *"))], None));
    session.assert_at("e4 e5");
    assert_eq!(session.drill.walk.question(&session.book).unwrap().text, "How, now?");
    assert!(!session.is_right("Qh5"));
    session.drill.help(&session.book);
    let [.., Remark::Wrong(_, _, why), Remark::Hint(hint)] = &session.drill.walk.remarks[..] else {
        panic!("{:?}", session.drill.walk.remarks)
    };
    assert_eq!([why, hint], ["No.", "A knight."]);
    assert_eq!(session.answer("Nc3"), Verdict::OtherAnswer);
    assert!(session.drill.walk.has_ended());
}

#[test]
fn a_guess_has_one_try_and_earns_points() {
    let book = book([game("e4 e5 Nf3 (Bc4) Nc6 Bb5 a6 Ba4 1-0")], Some(Color::White));
    let mut guess = Guess::new(&book, START).unwrap();
    for (san, points) in [("e4", 3), ("Bc4", 5), ("Be2", 6), ("h3", 6)] {
        guess.answer(&book, play_at(book.game(START), guess.walk.at.node, san));
        assert_eq!(guess.points, points, "{san}");
    }
    assert!(guess.walk.has_ended() && guess.most_points() == 12);
}

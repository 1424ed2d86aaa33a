use shakmaty::Color;

use super::{game, game_from, node_at, play_at};
use crate::analysis::drill::{Drill, Score, Verdict};
use crate::game::{Game, NodeId};

struct Session {
    game: Game,
    drill: Drill,
}

impl Session {
    fn new(game: Game, side: Color) -> Session {
        Session { drill: Drill::new(&game, NodeId::ROOT, side).unwrap(), game }
    }

    fn answer(&mut self, san: &str) -> Verdict {
        self.drill.answer(&self.game, play_at(&self.game, self.drill.node(), san))
    }

    /// Plays a whole line without a miss, and says whether another one follows.
    fn finish_line(&mut self, moves: &str) -> bool {
        for san in moves.split_whitespace() {
            assert!(matches!(self.answer(san), Verdict::Right(_)), "{san}");
        }
        assert!(self.drill.line_has_ended());
        self.drill.next_line(&self.game)
    }

    #[track_caller]
    fn assert_at(&self, moves: &str) {
        assert_eq!(self.drill.node(), node_at(&self.game, moves));
    }
}

#[test]
fn every_reply_is_drilled_in_turn() {
    let mut session = Session::new(game("e4 e5 (c5 c3) (f6? d4) Nf3 Nc6 *"), Color::White);
    assert_eq!(session.answer("e4"), Verdict::Right(node_at(&session.game, "e4")));
    session.assert_at("e4 e5");
    assert!(session.finish_line("Nf3"));
    assert_eq!(session.drill.progress(), (1, 3));
    assert!(session.finish_line("e4 c3"));
    assert!(!session.finish_line("e4 d4"));
    assert_eq!(session.drill.score(), Score { right: 6, missed: 0 });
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
    assert_eq!(session.drill.score(), Score { right: 2, missed: 1 });
}

#[test]
fn revealing_plays_the_move_and_counts_as_a_miss() {
    let mut session = Session::new(game("e4 e5 Nf3 *"), Color::White);
    assert_eq!(session.drill.reveal(&session.game), Some(node_at(&session.game, "e4")));
    assert!(session.finish_line("Nf3"));
    assert!(!session.finish_line("e4 Nf3"));
    assert_eq!(session.drill.score(), Score { right: 3, missed: 1 });
    assert_eq!(session.drill.reveal(&session.game), None);
}

#[test]
fn an_alternative_is_right_and_the_lines_it_avoids_start_after_the_choice() {
    let mut session = Session::new(game("e4 (d4 d5 c4) (g4?! d5) e5 Nf3 *"), Color::White);
    assert_eq!(session.answer("g4"), Verdict::Wrong(Some(node_at(&session.game, "g4"))));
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
    assert_eq!(session.drill.score(), Score { right: 1, missed: 0 });
}

#[test]
fn a_drill_starts_at_the_cursor_and_needs_a_move_to_find() {
    let game = game("e4 (d4 d5) e5 Nf3 *");
    let from = node_at(&game, "e4 e5");
    assert_eq!(Drill::new(&game, from, Color::White).unwrap().progress(), (0, 1));
    assert!(Drill::new(&game, from, Color::Black).is_none());
    assert!(Drill::new(&Game::default(), NodeId::ROOT, Color::White).is_none());
}

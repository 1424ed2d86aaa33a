//! The engine's lines for the position at the cursor.

use super::Moment;
use crate::analysis::engine::{Analyser, Line, Report, Request};
use crate::editor::{Editor, Outcome};
use crate::game::{MoveNumber, Play};

pub struct LiveEngine {
    analyser: Analyser,
    /// What was last asked for, and whether as a threat.
    asked: Option<(Moment, bool)>,
    /// The threat is shown until the cursor leaves here.
    threat_at: Option<Moment>,
    /// The number of the lines' first move, or why there can be no lines.
    pub first_move: Result<MoveNumber, String>,
    pub report: Report,
}

impl LiveEngine {
    pub(super) fn pause(&mut self) {
        self.analyser.pause();
        (self.asked, self.report) = (None, self.analyser.report());
    }

    pub fn shows_threat(&self) -> bool {
        self.asked.is_some_and(|(_, is_threat)| is_threat)
    }
}

impl Editor {
    pub(in crate::editor) fn start_engine(&mut self) {
        let wake = self.jobs.wake.clone();
        let (config, lines) = (self.config.engine.clone(), self.config.engine_lines);
        self.study.engine = Some(LiveEngine {
            analyser: Analyser::start(config, lines, move || wake()),
            asked: None,
            threat_at: None,
            first_move: Err(String::new()),
            report: Report::default(),
        });
    }

    pub(in crate::editor) fn toggle_threat(&mut self) -> Outcome {
        Request::threat(self.game(), self.spot()?.node)?;
        if self.study.engine.is_none() {
            self.start_engine();
        }
        let here = Some(self.moment());
        if let Some(engine) = &mut self.study.engine {
            engine.threat_at = if engine.threat_at == here { None } else { here };
        }
        Ok(())
    }

    pub(super) fn follow_with_engine(&mut self) {
        let moment = self.moment();
        let Some(mut engine) = self.study.engine.take() else { return };
        engine.threat_at.take_if(|at| *at != moment);
        let wanted = Some((moment, engine.threat_at.is_some()));
        if std::mem::replace(&mut engine.asked, wanted) != wanted {
            let ask = if engine.threat_at.is_some() { Request::threat } else { Request::at };
            let request = ask(self.game(), self.cursor.node);
            engine.first_move = request.clone().map(|request| MoveNumber::of(request.position()));
            match request {
                Ok(request) => engine.analyser.analyse(request),
                Err(_) => engine.analyser.pause(),
            }
        }
        engine.report = engine.analyser.report();
        self.study.engine = Some(engine);
    }

    /// The engine's line that keys act on, from 0.
    pub fn chosen_line(&self) -> usize {
        if self.study.explorer.is_some() { 0 } else { self.study.choice }
    }

    /// Up to `most` moves of the chosen line. A threat comes after a null move.
    pub(in crate::editor) fn play_engine_line(&mut self, most: usize) -> Outcome {
        let off = || format!("The engine is off; {} starts it", self.key_for("engine"));
        let engine = self.study.engine.as_ref().ok_or_else(off)?;
        let Line { moves, .. } =
            engine.report.lines.get(self.chosen_line()).ok_or("The engine has no move yet")?;
        let pass = engine.shows_threat().then_some(Play::Null);
        let plays = Vec::from_iter(pass.into_iter().chain(moves.iter().take(most).map(|m| m.0)));
        self.play(plays)
    }
}

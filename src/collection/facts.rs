//! A game's result, date and ratings as numbers, which is how games are counted.

use shakmaty::{ByColor, Color};

use super::Column;
use crate::game::Date;

/// What the index tells of a game. In each number, 0 stands for an unknown value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Facts {
    /// White's half points, plus one.
    result: u32,
    /// The year, the month and the day, from the highest bits down.
    date: u32,
    ratings: ByColor<u32>,
}

fn date_of(value: &str) -> Option<u32> {
    let standard = || {
        let [month, day] = [&value[5..7], &value[8..]].map(|part| part.parse().unwrap_or(0));
        Some(Date { year: value[..4].parse().ok()?, month, day })
    };
    let date = if Date::is_standard(value) { standard() } else { Date::parse_loosely(value) };
    let Date { year, month, day } = date.filter(|date| date.year > 0)?;
    Some(u32::from(year) << 16 | u32::from(month) << 8 | u32::from(day))
}

impl Facts {
    pub(super) const COLUMNS: [Column; 4] =
        [Column::Result, Column::Date, Column::WhiteElo, Column::BlackElo];

    /// The number of a value in one of the [`Facts::COLUMNS`].
    pub(super) fn number_of(column: Column, value: &str) -> u32 {
        let number = match column {
            Column::Result => {
                (1..).zip(["0-1", "1/2-1/2", "1-0"]).find(|it| it.1 == value).map(|it| it.0)
            }
            Column::Date => date_of(value),
            _ => value.parse::<u16>().ok().map(u32::from),
        };
        number.unwrap_or(0)
    }

    #[inline]
    pub(super) fn of_numbers([result, date, white, black]: [u32; 4]) -> Facts {
        Facts { result, date, ratings: ByColor { white, black } }
    }

    /// The half points of `side`; `None` for a game without a result.
    #[inline]
    pub fn halves(&self, side: Color) -> Option<u8> {
        (self.result as u8).checked_sub(1).map(|halves| side.fold_wb(halves, 2 - halves))
    }

    #[inline]
    pub fn rating(&self, side: Color) -> Option<u16> {
        Some(*self.ratings.get(side) as u16).filter(|rating| *rating > 0)
    }

    #[inline]
    pub fn date(&self) -> Option<Date> {
        let [_, _, month, day] = self.date.to_be_bytes();
        (self.date > 0).then_some(Date { year: (self.date >> 16) as u16, month, day })
    }

    #[inline]
    pub fn is_later_than(&self, other: &Facts) -> bool {
        self.date > other.date
    }

    /// How good a model the game is: the players' average rating, and five points a year.
    #[inline]
    pub fn merit(&self) -> u32 {
        let ByColor { white, black } = self.ratings;
        // An unrated opponent, as in a simultaneous display, is taken to be much weaker.
        let (higher, lower) = (white.max(black), white.min(black));
        let rating = (higher + if lower > 0 { lower } else { higher.saturating_sub(400) }) / 2;
        rating + 5 * if self.date > 0 { self.date >> 16 } else { 1900 }
    }
}

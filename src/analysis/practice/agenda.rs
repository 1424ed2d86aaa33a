//! Several files that are practised one after another. A card that they share counts once.

use hashbrown::HashSet;

use super::{Card, Deck, Event, Memory, Record, Standing};
use crate::analysis::repertoire::Repertoire;

impl Memory {
    /// Takes a deck's cards of today as answered, so that the next deck can be counted, and says
    /// how many they are.
    pub fn rehearse(&mut self, book: &Repertoire, deck: &Deck, most_new: usize) -> usize {
        let todays = deck.todays(book, self, most_new);
        for (card, _) in todays.iter().filter_map(|key| deck.card(*key)) {
            self.take(Record { day: self.today, event: Event::Right, card });
        }
        todays.len()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Load {
    pub due: usize,
    pub new: usize,
}

pub struct Forecast {
    pub seen: usize,
    pub unseen: usize,
    /// From tomorrow on.
    pub days: Vec<Load>,
}

impl Forecast {
    pub fn of<'a>(
        files: impl Iterator<Item = &'a [Card]>,
        memory: &Memory,
        new_per_day: usize,
        days: usize,
    ) -> Forecast {
        let mut forecast = Forecast { seen: 0, unseen: 0, days: vec![Load::default(); days] };
        let mut counted = HashSet::new();
        for cards in files {
            let mut unseen = 0;
            for card in cards.iter().filter(|card| counted.insert(**card)) {
                let ahead = match memory.standing(*card) {
                    Standing::New => {
                        unseen += 1;
                        continue;
                    }
                    Standing::Due => 1,
                    Standing::Known(due) => due.since(memory.today) as usize,
                };
                forecast.seen += 1;
                if let Some(day) = forecast.days.get_mut(ahead - 1) {
                    day.due += 1;
                }
            }
            forecast.unseen += unseen;
            for day in &mut forecast.days {
                let new = unseen.min(new_per_day);
                day.new += new;
                unseen -= new;
            }
        }
        forecast
    }
}

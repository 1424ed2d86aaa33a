//! The silhouettes of block pieces, in quarters of a cell.

use shakmaty::{ByRole, Role};

use super::vector;

pub const FEWEST_ROWS: u16 = 3;
const ART: &str = include_str!("../../../assets/pieces/blocks.txt");

/// Lines of quarters, true where the piece is.
pub type Sprite = Vec<Vec<bool>>;

/// The set of the size last asked for.
#[derive(Default)]
pub struct Sprites {
    rows: u16,
    set: ByRole<Sprite>,
}

impl Sprites {
    /// Pieces for squares of this many rows, and twice as many columns.
    pub fn for_rows(&mut self, rows: u16) -> &ByRole<Sprite> {
        if self.rows != rows {
            let set =
                ByRole::new_with(|role| drawn(role, rows).unwrap_or_else(|| traced(role, rows)));
            *self = Sprites { rows, set };
        }
        &self.set
    }
}

fn drawn(role: Role, rows: u16) -> Option<Sprite> {
    let width = 4 * usize::from(rows);
    let lines = ART.lines().filter(|line| line.starts_with(['.', '#']));
    let sprite: Sprite = lines
        .filter_map(|line| line.split(' ').nth(role as usize - 1))
        .filter(|marks| marks.len() == width)
        .map(|marks| marks.bytes().map(|mark| mark == b'#').collect())
        .collect();
    (!sprite.is_empty()).then_some(sprite)
}

/// Past the drawn sizes there are enough quarters to follow the vector pieces.
fn traced(role: Role, rows: u16) -> Sprite {
    let width = 4 * u32::from(rows);
    let coverage = vector::silhouette(role, width, width / 2);
    coverage.chunks(width as usize).map(|line| line.iter().map(|&it| it > 127).collect()).collect()
}

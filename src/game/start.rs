//! The position that a game starts from, read from a FEN as people write them.

use shakmaty::fen::{Fen, LossyFenError};
use shakmaty::{
    Bitboard, Board, CastlingMode, Color, EnPassantMode, File, Position, PositionErrorKinds, Rank,
    Role, Setup, Square,
};

use super::{MoveNumber, Pos, Rules};

/// A legal position, or a diagram that can be shown but not played from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Start {
    rules: Rules,
    setup: Setup,
    position: Result<Pos, PositionErrorKinds>,
}

impl Default for Start {
    fn default() -> Start {
        Start::initial(Rules::default())
    }
}

impl Start {
    pub fn initial(rules: Rules) -> Start {
        Start::from_position(Pos::new(rules.variant), rules)
    }

    /// The Chess960 position with this number in the usual scheme, where 518 is ordinary chess.
    pub fn chess960(number: usize) -> Start {
        const KNIGHTS: [(usize, usize); 10] =
            [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)];
        let mut roles = vec![Role::Rook, Role::King, Role::Rook];
        let (left, right) = KNIGHTS[number / 96 % 10];
        let (light, dark) = (number % 4 * 2 + 1, number / 4 % 4 * 2);
        roles.insert(left, Role::Knight);
        roles.insert(right, Role::Knight);
        roles.insert(number / 16 % 6, Role::Queen);
        roles.insert(light.min(dark), Role::Bishop);
        roles.insert(light.max(dark), Role::Bishop);
        let mut setup = Setup::initial();
        for square in Bitboard::BACKRANKS {
            let color = Color::from_white(square.rank() == Rank::First);
            setup.board.set_piece_at(square, roles[usize::from(square.file())].of(color));
        }
        setup.castling_rights = setup.board.rooks();
        Start::from_setup(setup, Rules { chess960: true, ..Rules::default() })
    }

    pub fn from_position(pos: Pos, rules: Rules) -> Start {
        Start { rules, setup: pos.to_setup(EnPassantMode::Legal), position: Ok(pos) }
    }

    /// Drops the castling rights and the en passant square that the board rules out.
    pub fn from_setup(mut setup: Setup, rules: Rules) -> Start {
        let mode = CastlingMode::from_chess960(rules.chess960);
        let attempt = |setup: &Setup| Pos::from_setup(rules.variant, setup.clone(), mode);
        let faults = |setup: &Setup| attempt(setup).err().map(|error| error.kinds());
        let has = |setup: &Setup, kind| faults(setup).is_some_and(|kinds| kinds.contains(kind));

        if has(&setup, PositionErrorKinds::INVALID_CASTLING_RIGHTS) {
            for rook in std::mem::take(&mut setup.castling_rights) {
                setup.castling_rights.add(rook);
                if has(&setup, PositionErrorKinds::INVALID_CASTLING_RIGHTS) {
                    setup.castling_rights.discard(rook);
                }
            }
        }
        if has(&setup, PositionErrorKinds::INVALID_EP_SQUARE) {
            setup.ep_square = None;
        }
        // Composers use more material, and stranger checks, than a game could bring about.
        let position = attempt(&setup)
            .or_else(|error| error.ignore_too_much_material())
            .or_else(|error| error.ignore_impossible_check())
            .map_err(|error| error.kinds());
        Start { rules, setup, position }
    }

    /// Reads a FEN. Also returns what had to be mended in it, in words.
    pub fn from_fen(fen: &str, rules: Rules) -> Result<(Start, Vec<&'static str>), String> {
        Start::read_fen(fen, Some(rules))
    }

    /// Reads a FEN that comes without a Variant tag, under the rules that it implies.
    pub fn from_lone_fen(fen: &str) -> Result<(Start, Vec<&'static str>), String> {
        Start::read_fen(fen, None)
    }

    fn read_fen(fen: &str, rules: Option<Rules>) -> Result<(Start, Vec<&'static str>), String> {
        let slashed = fen.replace('\\', "/");
        let given: Vec<&str> = slashed.split_whitespace().collect();
        let fields = tidied(&given);
        let parsed = Fen::from_ascii(fields.join(" ").as_bytes()).map_err(|e| e.to_string())?;
        let written = parsed.into_setup();
        let mut rules = rules.unwrap_or_else(|| Rules::implied_by(&written));
        rules.chess960 |= implies_chess960(&written, fields.get(2).unwrap_or(&"-"));
        let start = Start::from_setup(written.clone(), rules);

        let mends = [
            (fields != given, "some fields were misspelled or left out"),
            (fields.len() < 6, "its last fields were missing"),
            (slashed != fen, "backslashes stood between its ranks"),
            (
                fields.len() >= 6
                    && fields.iter().rfind(|field| !field.contains('+')) == Some(&"0"),
                "move number 0 became 1",
            ),
            (
                start.setup.castling_rights != written.castling_rights,
                "the board rules out some castling rights",
            ),
            (start.setup.ep_square != written.ep_square, "the board rules out en passant"),
        ];
        Ok((start, mends.into_iter().filter(|(needed, _)| *needed).map(|(_, why)| why).collect()))
    }

    pub fn rules(&self) -> Rules {
        self.rules
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// `None` for a diagram that is no legal position.
    pub fn position(&self) -> Option<&Pos> {
        self.position.as_ref().ok()
    }

    /// Why this is no legal position, if it is not.
    pub fn fault(&self) -> Option<&'static str> {
        self.position.as_ref().err().map(|kinds| why_illegal(*kinds))
    }

    pub fn fen(&self) -> String {
        Fen::try_from_setup(self.setup.clone()).unwrap_or_else(LossyFenError::ignore).to_string()
    }

    /// The FEN where no Variant tag goes with it. Chess960 has Shredder's rook files, as `KQkq`
    /// would read as standard chess.
    pub fn lone_fen(&self) -> String {
        let (fen, rights) = (self.fen(), self.setup.castling_rights);
        if !self.rules.chess960 || rights.is_empty() {
            return fen;
        }
        let rooks = Color::ALL.into_iter().flat_map(|color| {
            let files = (rights & color.backrank()).into_iter().rev().map(|rook| rook.file());
            files.map(move |file| color.fold_wb(file.upper_char(), file.char()))
        });
        let castling = String::from_iter(rooks);
        let mut fields = Vec::from_iter(fen.split(' '));
        fields[2] = &castling;
        fields.join(" ")
    }

    /// Whether a game from here needs no FEN tag.
    pub fn is_initial(&self) -> bool {
        !self.rules.chess960 && self.setup == Start::initial(self.rules).setup
    }

    /// Whether it is the initial position but for the castling rights, which some exporters forget.
    pub fn lacks_castling(&self) -> bool {
        self.rules.is_standard()
            && self.setup.castling_rights.is_empty()
            && self.setup.turn.is_white()
            && self.setup.board == Board::new()
    }

    pub fn first_number(&self) -> MoveNumber {
        MoveNumber { number: self.setup.fullmoves.get().into(), side: self.setup.turn }
    }
}

/// The fields of a FEN without the slips of typing: `W`, a semicolon, a dash too many or too few.
fn tidied<'a>(given: &[&'a str]) -> Vec<&'a str> {
    let tidy = |(place, field): (usize, &&'a str)| match (place, *field) {
        (1, "W") => "w",
        (1, "B") => "b",
        (2 | 3, "–" | "—" | "--") => "-",
        (2, rights) if rights.contains(char::is_alphabetic) => rights.trim_matches('-'),
        (4, "-" | "?") => "0",
        (5, "-" | "?") => "1",
        (_, field) => field.trim_end_matches(';'),
    };
    let mut fields: Vec<&str> = given.iter().enumerate().map(tidy).collect();
    for place in [2, 3] {
        if fields.get(place).is_some_and(|field| field.bytes().all(|b| b.is_ascii_digit())) {
            fields.insert(place, "-");
        }
    }
    fields
}

/// Without a Variant tag, only Shredder's rook files or a shuffled first rank say Chess960.
/// A displaced king with `KQkq` is far more often a careless FEN.
fn implies_chess960(setup: &Setup, castling: &str) -> bool {
    let piece = |file, rank| setup.board.role_at(Square::from_coords(file, rank));
    let is_unplayed = setup.board.occupied()
        == (Bitboard::BACKRANKS | Rank::Second | Rank::Seventh)
        && File::ALL.into_iter().all(|file| piece(file, Rank::First) == piece(file, Rank::Eighth));
    let names_files = castling.bytes().any(|b| matches!(b.to_ascii_lowercase(), b'a'..=b'h'));
    (is_unplayed || names_files) && CastlingMode::detect(setup).is_chess960()
}

fn why_illegal(kinds: PositionErrorKinds) -> &'static str {
    use PositionErrorKinds as Kind;
    [
        (Kind::EMPTY_BOARD, "the board is empty"),
        (Kind::MISSING_KING, "a king is missing"),
        (Kind::TOO_MANY_KINGS, "there are too many kings"),
        (Kind::PAWNS_ON_BACKRANK, "a pawn stands on the first or last rank"),
        (Kind::OPPOSITE_CHECK, "the side that is not to move is in check"),
    ]
    .into_iter()
    .find(|(kind, _)| kinds.contains(*kind))
    .map_or("it breaks the rules of this variant", |(_, why)| why)
}

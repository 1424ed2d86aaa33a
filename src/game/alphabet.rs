//! The letters that languages have for the pieces.

use shakmaty::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alphabet {
    pub languages: &'static [&'static str],
    /// Knight, bishop, rook, queen, king.
    letters: [&'static str; 5],
}

const ROLES: [Role; 5] = [Role::Knight, Role::Bishop, Role::Rook, Role::Queen, Role::King];

const fn alphabet(languages: &'static [&'static str], letters: [&'static str; 5]) -> Alphabet {
    Alphabet { languages, letters }
}

/// Russian moves are often typed with the Latin letters that look the same.
fn twin(letter: char) -> char {
    match letter {
        'К' => 'K',
        'С' => 'C',
        'р' => 'p',
        _ => letter,
    }
}

impl Alphabet {
    pub const ENGLISH: Alphabet = alphabet(&["English"], ["N", "B", "R", "Q", "K"]);
    pub const FIGURINES: Alphabet = alphabet(&["figurines"], ["♘", "♗", "♖", "♕", "♔"]);
    const BLACK_FIGURINES: Alphabet = alphabet(&["figurines"], ["♞", "♝", "♜", "♛", "♚"]);
    /// What is left of ChessBase's figurines when text is copied without its font.
    const FONT_FIGURINES: Alphabet = alphabet(&["figurines"], ["¤", "¥", "¦", "£", "¢"]);

    pub const FOREIGN: [Alphabet; 17] = [
        alphabet(&["German", "Danish", "Norwegian", "Swedish"], ["S", "L", "T", "D", "K"]),
        alphabet(&["French"], ["C", "F", "T", "D", "R"]),
        alphabet(&["Spanish", "Italian"], ["C", "A", "T", "D", "R"]),
        alphabet(&["Portuguese"], ["C", "B", "T", "D", "R"]),
        alphabet(&["Romanian"], ["C", "N", "T", "D", "R"]),
        alphabet(&["Dutch"], ["P", "L", "T", "D", "K"]),
        alphabet(&["Czech"], ["J", "S", "V", "D", "K"]),
        alphabet(&["Polish"], ["S", "G", "W", "H", "K"]),
        alphabet(&["Hungarian"], ["H", "F", "B", "V", "K"]),
        alphabet(&["Finnish"], ["R", "L", "T", "D", "K"]),
        alphabet(&["Estonian"], ["R", "O", "V", "L", "K"]),
        alphabet(&["Icelandic"], ["R", "B", "H", "D", "K"]),
        alphabet(&["Russian"], ["К", "С", "Л", "Ф", "Кр"]),
        alphabet(&["Ukrainian"], ["К", "С", "Т", "Ф", "Кр"]),
        alphabet(&["Bulgarian"], ["К", "О", "Т", "Д", "Ц"]),
        alphabet(&["Greek"], ["Ι", "Α", "Π", "Β", "Ρ"]),
        alphabet(&["Turkish"], ["A", "F", "K", "V", "Ş"]),
    ];

    pub fn all() -> impl Iterator<Item = Alphabet> {
        [Alphabet::ENGLISH, Alphabet::FIGURINES].into_iter().chain(Alphabet::FOREIGN)
    }

    pub fn named(language: &str) -> Option<Alphabet> {
        Alphabet::all().find(|a| a.languages.iter().any(|name| name.eq_ignore_ascii_case(language)))
    }

    /// The piece whose letter opens `text`, and the text after it.
    pub(super) fn strip_piece<'a>(&self, text: &'a str) -> Option<(Role, &'a str)> {
        // The king comes first: Russian `Кр` begins like the knight's `К`.
        let mut pieces = ROLES.into_iter().zip(self.letters).rev();
        pieces.find_map(|(role, letters)| {
            let mut rest = text.chars();
            let is_next = |letter| rest.next().is_some_and(|c| c == letter || c == twin(letter));
            letters.chars().all(is_next).then_some((role, rest.as_str()))
        })
    }

    pub(super) fn strip_figurine(text: &str) -> Option<(Role, &str)> {
        Alphabet::FIGURINES
            .strip_piece(text)
            .or_else(|| Alphabet::BLACK_FIGURINES.strip_piece(text))
            .or_else(|| Alphabet::FONT_FIGURINES.strip_piece(text))
            .or_else(|| Some((Role::Pawn, text.strip_prefix(['♙', '♟'])?)))
    }

    /// English SAN in these letters.
    pub fn translate(&self, san: &str) -> String {
        let mut out = String::new();
        for c in san.chars() {
            match "NBRQK".find(c) {
                Some(piece) => out.push_str(self.letters[piece]),
                None => out.push(c),
            }
        }
        out
    }
}

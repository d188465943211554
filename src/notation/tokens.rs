//! Cutting typed or pasted text into tokens, whatever its typography.

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// Decimal digits, as values.
    Number(Vec<u8>),
    X,
    U,
    /// f1, f2, …, numbered from 1.
    Factor(usize),
    /// `Mod` of PARI/GP, or `ZmodnZObj` of GAP.
    Residue,
    /// GAP's `Z`, a primitive root.
    Root,
    Over,
    Plus,
    /// ⊕, between two ideals.
    DirectSum,
    Minus,
    Times,
    Caret,
    Comma,
    Open(char),
    Close(char),
    End,
}

/// A token in its place in the text.
pub struct Lexeme {
    pub at: usize,
    pub token: Token,
    /// What stands before it. That tells the list `[1 -1]` from the difference `[1 - 1]`.
    pub gap: Gap,
}

/// The white space between two tokens.
#[derive(Clone, Copy, PartialEq)]
pub enum Gap {
    None,
    Space,
    LineBreak,
}

impl Gap {
    fn at_the_end_of(chars: &[char]) -> Self {
        let skipped = || chars.iter().rev().take_while(|&&c| is_skipped(c));
        if skipped().any(|&c| c == '\n') {
            Self::LineBreak
        } else if skipped().any(|c| c.is_whitespace()) {
            Self::Space
        } else {
            Self::None
        }
    }
}

/// Something wrong or doubtful at a position, counted in characters from 0.
pub struct Mistake(pub usize, pub String);

/// Stands for the closing bracket of a whole text, which has none.
pub const NO_BRACKET: char = '\0';
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// The tokens of a text [whose lines are joined](with_lines_joined), ending in [`Token::End`].
pub fn tokenise(text: &str) -> Result<Vec<Lexeme>, Mistake> {
    let chars: Vec<char> = text.chars().collect();
    let plain = |c: char| c.to_digit(10).map(|digit| digit as u8);
    let raised = |c: char| SUPERSCRIPTS.chars().position(|digit| digit == c).map(|digit| digit as u8);
    let mut tokens = Vec::new();
    let (mut next, mut variable) = (start_of_value(&chars), None);
    while let Some(&c) = chars.get(next) {
        let at = next;
        next += 1;
        let token = match c {
            '0'..='9' => {
                let digits: Vec<u8> = chars[at..].iter().copied().map_while(plain).collect();
                next = at + digits.len();
                Token::Number(digits)
            }
            _ if c == '⁻' || raised(c).is_some() => {
                tokens.push((at, Token::Caret));
                tokens.extend((c == '⁻').then_some((at, Token::Minus)));
                let start = at + usize::from(c == '⁻');
                let digits: Vec<u8> = chars[start..].iter().copied().map_while(raised).collect();
                next = start + digits.len();
                if digits.is_empty() { continue } else { Token::Number(digits) }
            }
            '*' if chars.get(next) == Some(&'*') => {
                next += 1;
                Token::Caret
            }
            '\\' => {
                let word: String = chars[next..].iter().take_while(|c| c.is_ascii_alphabetic()).collect();
                next += word.len();
                match (word.as_str(), chars.get(next)) {
                    ("cdot" | "times", _) => Token::Times,
                    ("oplus", _) => Token::DirectSum,
                    ("left" | "right", _) => continue,
                    ("langle", _) => Token::Open('>'),
                    ("rangle", _) => Token::Close('>'),
                    ("frac", _) => return Err(Mistake(at, "write a quotient as (…)/(…)".into())),
                    ("", Some(',' | ';' | '!' | ' ')) => {
                        next += 1;
                        continue;
                    }
                    _ => return Err(Mistake(at, "this LaTeX command is not understood; leave it out".into())),
                }
            }
            _ if c.is_alphabetic() && c != 'ˆ' || c == '$' && is_generator(&chars[next..]) => {
                let (name, token) = name(&chars[at..]).map_err(|reason| Mistake(at, reason))?;
                next = at + name.len();
                let name = name.iter().collect::<String>().to_lowercase().replace('𝑥', "x");
                if token == Token::X && *variable.get_or_insert(name.clone()) != name {
                    return Err(Mistake(
                        at,
                        "this is a second variable; use one, and u for the element with u^2 = 0".into(),
                    ));
                }
                token
            }
            '/' => {
                next += usize::from(chars.get(next) == Some(&'/'));
                Token::Over
            }
            '+' => Token::Plus,
            '⊕' | '⨁' => Token::DirectSum,
            '-' | '−' | '–' | '‐' | '‑' => Token::Minus,
            '*' | '·' | '⋅' | '×' | '∗' => Token::Times,
            '^' | 'ˆ' => Token::Caret,
            ',' => Token::Comma,
            '(' => Token::Open(')'),
            '[' => Token::Open(']'),
            '{' => Token::Open('}'),
            ')' | ']' | '}' => Token::Close(c),
            '<' | '⟨' | '〈' => Token::Open('>'),
            '>' | '⟩' | '〉' => Token::Close('>'),
            ';' | '~' if chars[at..].iter().all(|&c| matches!(c, ';' | '~' | '$' | '"') || c.is_whitespace()) => break,
            _ if is_quote(c) && separates_strings(&chars[next..], &tokens) => Token::Comma,
            _ if is_skipped(c) => continue,
            _ => {
                return Err(Mistake(
                    at,
                    format!("{c:?} is not understood; use x, u, integers, + - * / ^ and brackets"),
                ));
            }
        };
        tokens.push((at, token));
    }
    tokens.push((chars.len(), Token::End));
    Ok(tokens.into_iter().map(|(at, token)| Lexeme { at, token, gap: Gap::at_the_end_of(&chars[..at]) }).collect())
}

/// GAP breaks long lines with a backslash, even within a number. Positions count in the joined text.
pub fn with_lines_joined(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").replace("\\\n", "")
}

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '‘' | '’' | '“' | '”')
}

fn is_skipped(c: char) -> bool {
    c.is_whitespace() || is_quote(c) || matches!(c, '$' | '\u{feff}' | '\u{200b}')
}

/// Whether a quote ends one string of a list, and `rest` begins the next. numpy prints them so: `['1' 'u']`.
fn separates_strings(rest: &[char], before: &[(usize, Token)]) -> bool {
    let spaces = rest.iter().take_while(|c| c.is_whitespace()).count();
    let is_string_next = spaces > 0 && rest.get(spaces).is_some_and(|&c| is_quote(c));
    is_string_next && before.first().is_some_and(|(_, first)| *first == Token::Open(']'))
}

/// Where the text goes on after a name in front, such as `g_1(x) =`, `C :=` or PARI's `%3 =`.
fn start_of_value(chars: &[char]) -> usize {
    let Some(sign) = chars.iter().position(|&c| c == '=') else { return 0 };
    let name: String = chars[..sign].iter().filter(|&&c| !c.is_whitespace() && !"$:".contains(c)).collect();
    let name = name.strip_suffix(')').and_then(|rest| Some(rest.rsplit_once('(')?.0)).unwrap_or(&name);
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '%')
        && name.chars().all(|c| c.is_alphanumeric() || "%_{}".contains(c));
    if is_name && !matches!(name, "x" | "u") { sign + 1 } else { 0 }
}

/// Whether this is the `.1` of Magma's `$.1` or `P.1`.
fn is_generator(chars: &[char]) -> bool {
    matches!(chars, ['.', '0'..='9', ..])
}

/// The name that `chars` starts with, and its meaning. Letters stand alone, so `ux` is two names.
fn name(chars: &[char]) -> Result<(&[char], Token), String> {
    const WORDS: [(&str, Token); 7] = [
        ("Mod", Token::Residue),
        ("ZmodnZObj", Token::Residue),
        ("ZmodpZObj", Token::Residue),
        ("div", Token::Over),
        ("ubar", Token::U),
        ("xbar", Token::X),
        ("ybar", Token::X),
    ];
    let starts_with = |word: &str| chars.iter().copied().take(word.len()).eq(word.chars());
    if let Some((word, token)) = WORDS.into_iter().find(|(word, _)| starts_with(word)) {
        return Ok((&chars[..word.len()], token));
    }
    let digits_end = |start: usize| start + chars[start..].iter().take_while(|c| c.is_ascii_digit()).count();
    let subscript = match chars[1..] {
        ['_', '{', '0'..='9', ..] if chars.get(digits_end(3)) == Some(&'}') => digits_end(3) + 1,
        ['_', '0'..='9', ..] => digits_end(2),
        _ => 1,
    };
    match chars {
        [_, rest @ ..] if is_generator(rest) => Ok((&chars[..digits_end(2)], Token::X)),
        ['Z', '(', '0'..='9', ..] => Ok((&chars[..1], Token::Root)),
        ['u' | 'U' | '𝑢', ..] => Ok((&chars[..1], Token::U)),
        ['f', ..] if subscript.max(digits_end(1)) > 1 => {
            let name = &chars[..subscript.max(digits_end(1))];
            let number = name.iter().filter(|c| c.is_ascii_digit()).collect::<String>().parse();
            Ok((name, Token::Factor(number.unwrap_or(usize::MAX))))
        }
        // Other letters often name a polynomial, a field element or the element that is u here.
        [letter, ..] if "xyztXYZT𝑥".contains(*letter) => Ok((&chars[..subscript], Token::X)),
        _ => Err("this name is not known; call the variable x, y, z or t, and the element with square zero u".into()),
    }
}

//! Lists with spaces for commas, as numpy, Sage and Magma print them.
//!
//! | Text | Reading |
//! |---|---|
//! | `3 1 2 1`, `(3 1 -2 1)` | a list, since it is no arithmetic |
//! | `[1 -1]` | a list: the brackets are square, and the sign clings to the second number |
//! | `[1 - 1]`, `[1-1]` | a difference |
//! | `(1 -1)`, `[1, 0 -1]`, `[1 u]` | refused, since both readings are likely |
//! | `<3 1 2 1>`, several lines of numbers without brackets | refused: one word, or several |

use super::tokens::{Gap, Lexeme, Mistake, NO_BRACKET, Token};

/// Two or more whole numbers with only spaces between them, up to a comma, a closing bracket or the end.
struct Row {
    count: usize,
    /// The position of the second.
    second_at: usize,
    /// Whether all after the first have a sign, so that it is a sum too.
    reads_as_sum: bool,
    ends_at_comma: bool,
}

impl Row {
    fn at_the_start_of(mut rest: &[Lexeme]) -> Option<Self> {
        let mut row = Self { count: 0, second_at: 0, reads_as_sum: true, ends_at_comma: false };
        while !ends_item(&rest[0]) {
            let has_sign = if row.count == 0 { is_sign(&rest[0]) } else { is_clinging_sign(rest) };
            let digits = usize::from(has_sign);
            if !matches!(rest[digits].token, Token::Number(_)) {
                return None;
            }
            if row.count == 1 {
                row.second_at = rest[0].at;
            }
            if row.count > 0 && !has_sign {
                row.reads_as_sum = false;
            }
            row.count += 1;
            rest = &rest[digits + 1..];
        }
        row.ends_at_comma = rest[0].token == Token::Comma;
        (row.count > 1).then_some(row)
    }

    fn ambiguous(&self) -> Mistake {
        ambiguous_at(self.second_at)
    }
}

/// The number of entries, if the group that begins with `lexemes` and ends with `closer` is a spaced list.
pub fn list_length(lexemes: &[Lexeme], closer: char) -> Result<Option<usize>, Mistake> {
    let Some(row) = Row::at_the_start_of(lexemes) else { return Ok(None) };
    if row.ends_at_comma || row.reads_as_sum && closer != ']' {
        return Err(row.ambiguous());
    }
    if closer == '>' {
        return Err(Mistake::new(row.second_at, "put coefficients in [ ], and commas between generators"));
    }
    // Within brackets, a long list is only wrapped.
    let entries = lexemes.iter().skip(1).take_while(|lexeme| !ends_item(lexeme));
    if closer == NO_BRACKET
        && entries.clone().any(|lexeme| lexeme.gap == Gap::Space)
        && let Some(line) = entries.clone().find(|lexeme| lexeme.gap == Gap::LineBreak)
    {
        return Err(Mistake::new(
            line.at,
            "this may be the next row of a matrix; put each word in [ ], with commas between",
        ));
    }
    Ok(Some(row.count))
}

/// `lexemes` follow a comma, so spaces do not part the entries here.
pub fn refuse_missing_comma(lexemes: &[Lexeme]) -> Result<(), Mistake> {
    Row::at_the_start_of(lexemes).map_or(Ok(()), |row| Err(row.ambiguous()))
}

/// `lexemes` are one constant in square brackets, and the token after it. Spaces in it may part entries with u.
pub fn refuse_spaced_entries(lexemes: &[Lexeme]) -> Result<(), Mistake> {
    for i in 1..lexemes.len() - 1 {
        let ends_entry = matches!(lexemes[i - 1].token, Token::Number(_) | Token::U | Token::Close(_));
        let is_operand = matches!(lexemes[i].token, Token::Number(_) | Token::U | Token::Open(_));
        let begins_entry = is_operand && lexemes[i].gap != Gap::None || is_clinging_sign(&lexemes[i..]);
        if ends_entry && begins_entry {
            return Err(ambiguous_at(lexemes[i].at));
        }
    }
    Ok(())
}

fn ends_item(lexeme: &Lexeme) -> bool {
    matches!(lexeme.token, Token::Comma | Token::Close(_) | Token::End)
}

fn is_sign(lexeme: &Lexeme) -> bool {
    matches!(lexeme.token, Token::Plus | Token::Minus)
}

/// Whether the first is a sign with a space before it and none after it.
fn is_clinging_sign(lexemes: &[Lexeme]) -> bool {
    is_sign(&lexemes[0]) && lexemes[0].gap != Gap::None && lexemes[1].gap == Gap::None
}

fn ambiguous_at(at: usize) -> Mistake {
    Mistake::new(at, "this may begin a new entry; put commas between all entries, and no space within one")
}

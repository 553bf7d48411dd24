//! Splits an expression into tokens. It accepts any text; the parser finds the mistakes.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    /// A name, a number, a time or bytes.
    Word,
    Quoted,
    Compare(Comparison),
    And,
    Or,
    Not,
    In,
    Contains,
    Through,
    /// One of `( ) [ ] { } , &`, or a character that has no meaning.
    Sign(char),
    End,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Token<'a> {
    pub(super) sort: Sort,
    /// Without its quotes.
    pub(super) text: &'a str,
    pub(super) place: Range<usize>,
}

const SYMBOLS: [(&str, Sort); 11] = [
    ("==", Sort::Compare(Comparison::Equal)),
    ("!=", Sort::Compare(Comparison::NotEqual)),
    ("<=", Sort::Compare(Comparison::LessOrEqual)),
    (">=", Sort::Compare(Comparison::GreaterOrEqual)),
    ("&&", Sort::And),
    ("||", Sort::Or),
    ("..", Sort::Through),
    ("=", Sort::Compare(Comparison::Equal)),
    ("<", Sort::Compare(Comparison::Less)),
    (">", Sort::Compare(Comparison::Greater)),
    ("!", Sort::Not),
];

const KEYWORDS: [(&str, Sort); 5] =
    [("and", Sort::And), ("or", Sort::Or), ("not", Sort::Not), ("in", Sort::In), ("contains", Sort::Contains)];

/// Word processors and web pages turn plain quotes into these.
const QUOTES: [char; 5] = ['"', '\'', '“', '”', '„'];

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut all, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let (sort, content, size) = next(rest, first);
        let start = text.len() - rest.len();
        all.push(Token { sort, text: content, place: start..start + size });
        rest = rest.get(size..).unwrap_or_default().trim_start();
    }
    all
}

fn next(rest: &str, first: char) -> (Sort, &str, usize) {
    let whole = |sort, size| (sort, rest.get(..size).unwrap_or_default(), size);
    if let Some((symbol, sort)) = SYMBOLS.into_iter().find(|(symbol, _)| rest.starts_with(symbol)) {
        return whole(sort, symbol.len());
    }
    let closes = |c: char| if first.is_ascii() { c == first } else { !c.is_ascii() && QUOTES.contains(&c) };
    if let Some((content, after)) = rest.strip_prefix(QUOTES).and_then(|inside| inside.split_once(closes)) {
        return (Sort::Quoted, content, rest.len() - after.len());
    }
    let is_negative = first == '-' && rest.chars().nth(1).is_some_and(|second| second.is_ascii_digit());
    let ends_word = |&(at, c): &(usize, char)| {
        !(c.is_alphanumeric() || at == 0 && is_negative || "_.:".contains(c))
            || rest.get(at..).is_some_and(|tail| tail.starts_with(".."))
    };
    match rest.char_indices().find(ends_word).map_or(rest.len(), |(at, _)| at) {
        0 => whole(Sort::Sign(first), first.len_utf8()),
        size => {
            let (_, word, _) = whole(Sort::Word, size);
            whole(
                KEYWORDS
                    .into_iter()
                    .find(|(name, _)| name.eq_ignore_ascii_case(word))
                    .map_or(Sort::Word, |(_, sort)| sort),
                size,
            )
        }
    }
}

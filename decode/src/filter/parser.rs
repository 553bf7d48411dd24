//! Parses an expression and checks it against the field registry.

use std::iter::Peekable;
use std::ops::{Range, RangeInclusive};

use super::condition::{Check, Part, Test};
use super::lexer::{Comparison, Sort, Token, tokens};
use super::{Expression, FilterError, literal};
use crate::fields::{Field, FieldType};
use crate::files::Description;
use crate::text::Text;

const MAX_BYTES: usize = 16 * 1024;
const MAX_DEPTH: usize = 64;

type Parsed<T> = Result<T, FilterError>;

pub(super) fn parse(text: &str, recording: &Description) -> Parsed<Expression> {
    if text.len() > MAX_BYTES {
        return Err(FilterError::new(0..0, Text::new("filter-too-long").with("limit", MAX_BYTES)));
    }
    let mut parser =
        Parser { tokens: tokens(text).into_iter().peekable(), end: text.trim_end().len(), depth: 0, recording };
    if parser.tokens.peek().is_none() {
        return Ok(Expression::All(Vec::new()));
    }
    let expression = parser.any()?;
    parser.expect(Sort::End, "filter-wants-operator")?;
    Ok(expression)
}

struct Parser<'a> {
    tokens: Peekable<std::vec::IntoIter<Token<'a>>>,
    end: usize,
    depth: usize,
    recording: &'a Description,
}

fn mistake<T>(place: Range<usize>, cause: impl Into<Text>) -> Parsed<T> {
    Err(FilterError::new(place, cause.into()))
}

impl<'a> Parser<'a> {
    fn next(&mut self) -> Token<'a> {
        self.tokens.next().unwrap_or(Token { sort: Sort::End, text: "", place: self.end..self.end })
    }

    fn take(&mut self, sort: Sort) -> Option<Token<'a>> {
        self.tokens.next_if(|token| token.sort == sort)
    }

    fn expect(&mut self, sort: Sort, otherwise: &'static str) -> Parsed<Token<'a>> {
        let token = self.next();
        if token.sort == sort { Ok(token) } else { mistake(token.place, otherwise) }
    }

    fn value(&mut self) -> Parsed<Token<'a>> {
        self.take(Sort::Quoted).map_or_else(|| self.expect(Sort::Word, "filter-wants-value"), Ok)
    }

    fn list<T>(&mut self, separator: Sort, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(separator).is_some() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn any(&mut self) -> Parsed<Expression> {
        let alternatives = self.list(Sort::Or, |parser| parser.list(Sort::And, Self::operand).map(Expression::all))?;
        Ok(<[Expression; 1]>::try_from(alternatives).map_or_else(Expression::Any, |[only]| only))
    }

    fn operand(&mut self) -> Parsed<Expression> {
        let token = self.next();
        self.depth += 1;
        let operand = match token.sort {
            _ if self.depth > MAX_DEPTH => {
                return mistake(token.place, Text::new("filter-too-deep").with("limit", MAX_DEPTH));
            }
            Sort::Not => Expression::Not(Box::new(self.operand()?)),
            Sort::Sign('(') => {
                let inner = self.any()?;
                match self.next() {
                    Token { sort: Sort::Sign(')'), .. } => inner,
                    Token { sort: Sort::End, .. } => return mistake(token.place, "filter-unclosed"),
                    other => return mistake(other.place, "filter-wants-operator"),
                }
            }
            Sort::Word => Expression::Test(self.test(&token)?),
            _ => return mistake(token.place, "filter-wants-field"),
        };
        self.depth -= 1;
        Ok(operand)
    }

    fn test(&mut self, name: &Token<'_>) -> Parsed<Test> {
        let field = Field::named(&name.text.to_lowercase()).ok_or_else(|| unknown_field(name))?;
        let part = self.take(Sort::Sign('[')).map(|open| self.part(field, open)).transpose()?;
        let of = match (field.value_type(), &part) {
            (_, Some(Part::Byte(_))) => FieldType::Byte,
            (of, _) => of,
        };
        let check = match of {
            FieldType::Group => Check::Present,
            FieldType::Bytes | FieldType::Text => self.bytes_check(of)?,
            FieldType::Words | FieldType::Named => self.bytes_check(of)?,
            _ => self.number_check(of)?,
        };
        let misfit =
            |token: &Token<'_>| matches!(token.sort, Sort::Compare(_) | Sort::In | Sort::Contains | Sort::Sign('&'));
        if let Some(operator) = self.tokens.next_if(|token| check == Check::Present && misfit(token)) {
            return mistake(
                operator.place,
                Text::new("filter-misfit").with("field", field.name()).with("operator", operator.text),
            );
        }
        Ok(Test::new(field, part, check, &self.recording.timebase))
    }

    fn part(&mut self, field: Field, open: Token<'_>) -> Parsed<Part> {
        let indices = self.range(FieldType::Number)?;
        let place = open.place.start..self.expect(Sort::Sign(']'), "filter-wants-bracket")?.place.end;
        let [first, last] = [*indices.0.start(), *indices.0.end()].map(|index| index.min(255) as usize);
        match (field.value_type(), indices.1) {
            (FieldType::Bytes | FieldType::Text, false) => Ok(Part::Byte(first)),
            (FieldType::Bytes | FieldType::Text, true) => Ok(Part::Bytes(first..=last)),
            (_, false) if field.repeats() => Ok(Part::Occurrence(first)),
            _ => mistake(place, Text::new("filter-misfit").with("field", field.name()).with("operator", "[ ]")),
        }
    }

    /// A value or a range of them, and whether it is written as a range.
    fn range(&mut self, of: FieldType) -> Parsed<(RangeInclusive<u64>, bool)> {
        let first = self.value()?;
        let low = literal::numbers(&first, of, self.recording)?;
        if self.take(Sort::Through).is_none() {
            return Ok((low, false));
        }
        let last = self.value()?;
        let range = *low.start()..=*literal::numbers(&last, of, self.recording)?.end();
        if range.is_empty() {
            mistake(first.place.start..last.place.end, "filter-backwards")
        } else {
            Ok((range, true))
        }
    }

    fn set<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(Sort::Sign('{'), "filter-wants-set")?;
        let mut items = Vec::new();
        while self.take(Sort::Sign('}')).is_none() {
            if self.tokens.peek().is_none() {
                return mistake(self.next().place, "filter-wants-set");
            }
            items.push(item(self)?);
            self.take(Sort::Sign(','));
        }
        Ok(items)
    }

    /// `in` or a comparison that fits, and whether it is negated. `ordered` allows `<` and its like.
    fn operator(&mut self, ordered: bool) -> Parsed<Option<(Sort, bool)>> {
        if self.take(Sort::Not).is_some() {
            return self.expect(Sort::In, "filter-wants-set").map(|_| Some((Sort::In, true)));
        }
        let fits = |token: &Token<'_>| match token.sort {
            Sort::In | Sort::Compare(Comparison::Equal | Comparison::NotEqual) => true,
            sort => ordered && matches!(sort, Sort::Compare(_)),
        };
        Ok(self.tokens.next_if(fits).map(|token| (token.sort, token.sort == Sort::Compare(Comparison::NotEqual))))
    }

    fn number_check(&mut self, of: FieldType) -> Parsed<Check> {
        let ordered = !matches!(of, FieldType::Flag | FieldType::Kind | FieldType::Service);
        let masked = self.tokens.next_if(|token| {
            ordered && !matches!(of, FieldType::Time | FieldType::Float) && token.sort == Sort::Sign('&')
        });
        let mask = masked.map(|_| self.range(FieldType::Hex)).transpose()?.map(|(mask, _)| *mask.start());
        let (ranges, negated) = match self.operator(ordered)? {
            None if mask.is_none() => return Ok(Check::Present),
            None => (vec![1..=u64::MAX], false),
            Some((Sort::Compare(comparison), negated)) => {
                let (low, high) = self.range(of)?.0.into_inner();
                let range = match comparison {
                    Comparison::Equal | Comparison::NotEqual => Some(low..=high),
                    Comparison::Less => low.checked_sub(1).map(|below| 0..=below),
                    Comparison::LessOrEqual => Some(0..=high),
                    Comparison::Greater => high.checked_add(1).map(|above| above..=u64::MAX),
                    Comparison::GreaterOrEqual => Some(low..=u64::MAX),
                };
                (range.into_iter().collect(), negated)
            }
            Some((_, negated)) => (self.set(|parser| Ok(parser.range(of)?.0))?, negated),
        };
        Ok(Check::Number { mask: mask.unwrap_or(u64::MAX), ranges, negated })
    }

    fn bytes_check(&mut self, of: FieldType) -> Parsed<Check> {
        let bytes = |parser: &mut Self| literal::bytes(&parser.value()?, of);
        if self.take(Sort::Contains).is_some() {
            return bytes(self).map(Check::Contains);
        }
        Ok(match self.operator(false)? {
            None => Check::Present,
            Some((Sort::In, negated)) => Check::Bytes { any_of: self.set(bytes)?, negated },
            Some((_, negated)) => Check::Bytes { any_of: vec![bytes(self)?], negated },
        })
    }
}

fn unknown_field(name: &Token<'_>) -> FilterError {
    let error = FilterError::new(name.place.clone(), Text::new("filter-unknown-field").with("text", name.text));
    // A kind on its own, such as "token", is a likely first try.
    let kind = literal::value_names(FieldType::Kind).into_iter().find(|kind| kind.eq_ignore_ascii_case(name.text));
    match kind.map(|kind| format!("kind == {kind}")) {
        Some(meant) => error.suggesting(&meant, std::iter::once(meant.clone())),
        None => error.suggesting(name.text, Field::ALL.iter().map(|field| field.name().to_owned())),
    }
}

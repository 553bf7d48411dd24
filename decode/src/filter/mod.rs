//! Filter expressions: parsing, checking, completing, and finding the frames that match.
//!
//! ```
//! use pbscope_decode::files::Description;
//! use pbscope_decode::filter::Filter;
//! use pbscope_decode::protocol::Decoder;
//! use pbscope_decode::record::Record;
//!
//! let filter = Filter::parse("kind == token && da in {2, 10..19}", &Description::default())?;
//! assert!(filter.matches(&Decoder::new().decode(Record::new(0, &[0xDC, 12, 2]))));
//! # Ok::<(), pbscope_decode::filter::FilterError>(())
//! ```

mod complete;
mod condition;
mod error;
mod evaluate;
mod excerpt;
mod lexer;
mod literal;
mod matches;
mod parser;
mod search;
mod sieve;
mod term;

use std::ops::RangeInclusive;

pub use complete::{Completion, Suggestion, complete};
pub use error::FilterError;
pub use excerpt::write_excerpt;
pub use literal::{parse_bytes, parse_time_bits, value_names};
pub use matches::{Matches, Rank};
pub use search::Direction;
pub use sieve::Sieve;
pub use term::term_for;

use crate::fields::Field;
use crate::files::Description;
use crate::protocol::FrameNo;
use crate::time::Timebase;
use condition::{Check, Test};

#[derive(Clone, Debug, PartialEq)]
enum Expression {
    All(Vec<Expression>),
    Any(Vec<Expression>),
    Not(Box<Expression>),
    Test(Test),
}

/// A checked expression, bound to one recording's clock and names.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    root: Expression,
}

impl Default for Filter {
    /// Matches every frame.
    fn default() -> Self {
        Self { root: Expression::All(Vec::new()) }
    }
}

impl Filter {
    /// Reads an expression. An empty one matches every frame.
    pub fn parse(text: &str, recording: &Description) -> Result<Self, FilterError> {
        parser::parse(text, recording).map(|root| Self { root })
    }

    /// The frames with these numbers.
    pub fn frames(numbers: impl IntoIterator<Item = RangeInclusive<FrameNo>>) -> Self {
        Self::within(Field::No, numbers.into_iter().map(|range| range.start().0..=range.end().0).collect())
    }

    /// The frames that start at these bit times.
    pub fn during(time_bits: RangeInclusive<u64>) -> Self {
        Self::within(Field::TimeBits, vec![time_bits])
    }

    /// The frames that hold these bytes anywhere.
    pub fn containing(bytes: Vec<u8>) -> Self {
        Self { root: Expression::Test(Test::new(Field::Hex, None, Check::Contains(bytes), &Timebase::default())) }
    }

    fn within(field: Field, ranges: Vec<RangeInclusive<u64>>) -> Self {
        let check = Check::Number { mask: u64::MAX, ranges, negated: false };
        Self { root: Expression::Test(Test::new(field, None, check, &Timebase::default())) }
    }

    /// The frames that match both.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        let parts = [self, other].into_iter().filter(|filter| !filter.is_empty());
        Self { root: Expression::all(parts.map(|filter| filter.root).collect()) }
    }

    /// The frames that match either.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self { root: Expression::Any(vec![self.root, other.root]) }
    }

    /// Whether it is the empty expression.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Expression {
    fn all(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(Self::All, |[only]| only)
    }
}

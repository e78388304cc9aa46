//! What can be wrong with a table.

/// A malformed table: where, and why.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {problem}")]
#[non_exhaustive]
pub struct TableError {
    /// A line and column, or a path such as `operations.add.abstract[3][1]`, counted from zero.
    pub place: String,
    /// The cause.
    pub problem: Problem,
}

/// The cause of a [`TableError`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// The text is not JSON.
    #[error("not JSON: {0}")]
    Syntax(String),
    /// An object has one key twice.
    #[error("the key {0} appears twice")]
    DuplicateKey(String),
    /// An object has a key that means nothing there.
    #[error("unknown key; expected one of {}", .0.join(", "))]
    UnknownKey(&'static [&'static str]),
    /// An object lacks a key.
    #[error("the key \"{0}\" is missing")]
    MissingKey(&'static str),
    /// A value has the wrong JSON type.
    #[error("expected {expected}, found {found}")]
    Expected {
        /// What belongs there.
        expected: &'static str,
        /// The start of what is there.
        found: String,
    },
    /// The table is of a later format.
    #[error("version {0} is not known; this program reads version 1")]
    Version(String),
    /// A name is not a key of `elements`.
    #[error("{0} is not one of the elements")]
    UnknownElement(String),
    /// A value is not in `concrete`.
    #[error("{0} is not one of the concrete values")]
    UnknownValue(String),
    /// A row is too long or too short.
    #[error("expected a row of {expected} entries, found {found}")]
    Arity {
        /// The length of the rows of this table.
        expected: usize,
        /// The length of this row.
        found: usize,
    },
    /// The row of this index has the same arguments and another result.
    #[error("row {0} gives another result for the same arguments")]
    ConflictingRow(usize),
    /// No row has these arguments.
    #[error("there is no row for {0}; give null as the result if it leaves the slice")]
    MissingRow(String),
    /// The stock lacks these values or this operation.
    #[error("{0}")]
    Stock(crate::checks::laws::StockError),
    /// The table is too large to check.
    #[error("more than {limit} {what}; take a smaller slice")]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// The most that is read.
        limit: usize,
    },
}

//! The tokens of a phrase.

use super::form::indexed;
use super::notation::Notation;
use super::text::Text;
use crate::error::{ErrorKind, Fault, Span, suggest};
use crate::grammar::{Grammar, SortId, SortKind};
use crate::limits;
use crate::phrase::{Phrase, TokenKind, is_greek, is_punctuation, is_symbol, is_word};

/// Where a phrase stands, which decides what its words are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// An alternative of a subset or a context: each metavariable is a term of its own.
    Grammar,
    /// A rule, a clause or a property.
    Rule,
    /// An example or a query: there are names and unknowns, and no metavariables.
    Query,
}

/// What a token stands for by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leaf {
    None,
    Number,
    /// With the length of its sort's name.
    Metavariable(SortId, usize),
    /// With the sort whose metavariables are spelled like it.
    Name(Option<SortId>),
    Unknown(Option<SortId>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme<'t> {
    pub(crate) text: Text<'t>,
    /// Its number among the tokens of the notation.
    pub(crate) fixed: Option<u32>,
    /// The built-in token that it is another spelling of.
    pub(crate) alias: Option<u32>,
    pub(crate) leaf: Leaf,
    pub(crate) spaced: bool,
}

/// The tokens as the user wrote them.
pub(crate) fn phrase(lexemes: &[Lexeme<'_>]) -> Phrase {
    let mut phrase = Phrase::default();
    for lexeme in lexemes {
        let kind = match lexeme.leaf {
            Leaf::Metavariable(_, stem) => TokenKind::Metavariable { stem },
            Leaf::Unknown(_) => TokenKind::Unknown,
            Leaf::Name(_) if lexeme.fixed.is_none() => TokenKind::Name,
            _ => TokenKind::of_fixed(lexeme.text.str),
        };
        phrase.push(kind, lexeme.text.str, lexeme.spaced);
    }
    phrase
}

pub(super) struct Lexer<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) notation: &'g Notation,
    pub(super) mode: Mode,
}

/// The longest start of `text` in a class, up to one past the limit on a token.
fn run(text: &str, class: fn(char) -> bool, most: usize) -> &str {
    &text[..text.chars().take(most + 1).take_while(|c| class(*c)).map(char::len_utf8).sum()]
}

impl Lexer<'_> {
    pub(super) fn lex<'t>(&self, text: Text<'t>) -> Result<Vec<Lexeme<'t>>, Fault> {
        let (mut all, mut rest) = (Vec::new(), text.str);
        while !rest.trim_start().is_empty() {
            let spaced = rest.starts_with(char::is_whitespace);
            rest = rest.trim_start();
            let (length, leaf) = self.token(text.part(rest))?;
            let token = text.part(&rest[..length]);
            if all.len() == limits::PHRASE_TOKENS {
                return Err(token.span.too_many("tokens in a phrase", limits::PHRASE_TOKENS));
            }
            let alias = match token.str {
                "↦" => self.notation.token("|->"),
                "≠" => self.notation.token("!="),
                "..." => self.notation.token("…"),
                "−" => self.notation.token("-"),
                _ => None,
            };
            let fixed = self.notation.token(token.str).filter(|_| !matches!(leaf, Leaf::Metavariable(..)));
            all.push(Lexeme { text: token, fixed, alias, leaf, spaced });
            rest = &rest[length..];
        }
        Ok(all)
    }

    /// The length of the token that `text` starts with.
    fn token(&self, text: Text<'_>) -> Result<(usize, Leaf), Fault> {
        let first = text.str.chars().next().unwrap_or(' ');
        if is_punctuation(first) {
            return Ok((1, Leaf::None));
        }
        if is_word(first) {
            return self.word(text.part(run(text.str, is_word, limits::DIGITS)));
        }
        let word = run(&text.str[first.len_utf8()..], is_word, limits::TOKEN_CHARS);
        let with_word = &text.str[..first.len_utf8() + word.len()];
        let is_keyword = |word: &str| self.grammar.tokens.contains(word);
        if first == '@' && !word.is_empty() && self.notation.token(with_word).is_some() {
            return Ok((with_word.len(), Leaf::None));
        }
        if first == '?'
            && self.mode == Mode::Query
            && !word.is_empty()
            && !(is_keyword("?") && is_keyword(word))
        {
            return Ok((
                with_word.len(),
                Leaf::Unknown(self.grammar.metavariable(word).map(|(sort, _)| sort)),
            ));
        }
        let symbols = run(text.str, is_symbol, self.notation.longest_symbol);
        let mut ends = symbols.char_indices().rev().map(|(at, c)| at + c.len_utf8());
        ends.find(|end| self.notation.token(&symbols[..*end]).is_some())
            .map(|end| (end, Leaf::None))
            .ok_or_else(|| {
                let (token, hint) = match first {
                    '@' if !word.is_empty() => (
                        with_word,
                        suggest(with_word, self.notation.tokens().filter(|it| it.starts_with('@'))),
                    ),
                    '?' if !word.is_empty() => {
                        (with_word, "; only an example or a query has unknowns".to_string())
                    }
                    '#' => (&text.str[..1], "; a comment starts with `#` and a space".to_string()),
                    _ => {
                        let symbols = run(text.str, is_symbol, 20);
                        let near =
                            |it: &&str| it.starts_with(is_symbol) && it.contains(|c| symbols.contains(c));
                        (symbols, suggest(symbols, self.notation.tokens().filter(near)))
                    }
                };
                text.part(token)
                    .span
                    .fault(ErrorKind::Undeclared, format!("no form has the symbol `{token}`{hint}"))
            })
    }

    fn word(&self, word: Text<'_>) -> Result<(usize, Leaf), Fault> {
        let is_number = word.str.bytes().all(|byte| byte.is_ascii_digit());
        let (what, most) = if is_number {
            ("digits", limits::DIGITS)
        } else {
            ("characters in a token", limits::TOKEN_CHARS)
        };
        if word.str.chars().count() > most {
            return Err(word.span.too_many(what, most));
        }
        let metavariable = self.grammar.metavariable(word.str);
        let greek = word.str.chars().next().filter(|c| is_greek(*c)).map(|c| &word.str[..c.len_utf8()]);
        let leaf = match (self.mode, metavariable) {
            _ if is_number => Leaf::Number,
            (Mode::Query, _) if word.str == "_" && !self.grammar.tokens.contains("_") => Leaf::Name(None),
            (Mode::Grammar | Mode::Rule, Some((sort, stem))) => Leaf::Metavariable(sort, stem),
            _ if self.notation.token(word.str).is_some() => Leaf::None,
            (_, None) if greek.is_some_and(|letter| self.grammar.tokens.contains(letter)) => {
                return Ok((greek.map_or(0, str::len), Leaf::None));
            }
            (Mode::Query, _) => Leaf::Name(metavariable.map(|(sort, _)| sort)),
            _ => {
                let has_sequences =
                    self.grammar.sorts.iter().any(|sort| matches!(sort.kind, SortKind::Sequence(..)));
                let element = indexed(self.grammar, word.str).filter(|_| has_sequences);
                element
                    .map(|it| Leaf::Metavariable(it.sort, it.stem))
                    .ok_or_else(|| self.undeclared(word.str, word.span))?
            }
        };
        Ok((word.str.len(), leaf))
    }

    fn undeclared(&self, word: &str, span: Span) -> Fault {
        let index = word.find(|c: char| !c.is_alphabetic()).map_or("", |at| &word[at..]);
        let spellings = self.grammar.sorts.iter().flat_map(|sort| &sort.spellings);
        let metavariables: Vec<String> = spellings.map(|spelling| format!("{spelling}{index}")).collect();
        let keywords = self.notation.tokens().filter(|token| token.starts_with(char::is_alphabetic));
        let near = suggest(word, metavariables.iter().map(String::as_str).chain(keywords));
        span.fault(
            ErrorKind::Undeclared,
            format!("`{word}` is neither a declared metavariable nor a keyword{near}"),
        )
    }
}

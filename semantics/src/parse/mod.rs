//! The parser: recursive descent with OCaml's precedence.

mod atoms;
mod data;
mod definitions;
mod expression;
mod lexer;
mod overload;
mod types;
mod words;

use std::ops::Range;
use std::str::FromStr;

use logos::{Lexer, Logos};

use crate::{Expr, Features, Id, Name, Program, Scope, deeper};
use lexer::{LexError, Strings, Token};
use types::Types;

/// How deeply the expressions of a program's text may nest.
pub const MAX_NESTING: usize = 1_000_000;

/// The most symbols of a type or a pattern, and the most fields, constructors or mutual functions.
const MAX_PARTS: usize = 1000;

/// Stands for a child that is one of the last expressions added.
const LAST: Id = Id::new(0);

/// Why a text is not a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The cause.
    pub message: String,
    /// The bytes of the text at fault.
    pub span: Range<usize>,
}

type Parsed<T> = Result<T, Box<SyntaxError>>;

struct Parser<'a> {
    lexer: Lexer<'a, Token>,
    token: Token,
    /// Where the token before `token` ends.
    consumed: usize,
    nesting: usize,
    scope: Scope<()>,
    program: Program,
    /// Whether a `;` ends the expression.
    in_element: bool,
    types: Types<'a>,
    /// Some names that the text does not have.
    unused: Vec<Name>,
    /// For each name, where it was last read.
    last_read: Vec<u32>,
    /// How many nodes were taken out and added again.
    moved: usize,
}

/// Strings inside comments are heeded only if the text is no program without that, so a lone `"` in a
/// comment does no harm.
impl FromStr for Program {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Program, SyntaxError> {
        Parser::read(text, Strings(false)).or_else(|first| match text.contains('"') {
            true => Parser::read(text, Strings(true))
                .map_err(|second| if second.span.start > first.span.start { second } else { first }),
            false => Err(first),
        })
    }
}

impl Parser<'_> {
    fn read(text: &str, strings: Strings) -> Result<Program, SyntaxError> {
        let mut parser = Parser {
            lexer: Token::lexer_with_extras(text, strings),
            token: Token::End,
            consumed: 0,
            nesting: 0,
            scope: Scope::default(),
            program: Program::new(),
            in_element: false,
            types: Types::default(),
            unused: Vec::new(),
            last_read: Vec::new(),
            moved: 0,
        };
        parser.whole().map_err(|error| *error)?;
        parser.check_patterns().map(|()| parser.program)
    }

    /// A pattern in a binder stands for a `match`, which could not be printed where its words are variables.
    fn check_patterns(&self) -> Result<(), SyntaxError> {
        let (program, mut hidden) = (&self.program, None);
        if program.features().contains(Features::MATCH) {
            let words = ["match", "with"].map(Name::new);
            program.walk(|id, scope| {
                let word =
                    words.iter().find(|word| program[id].pattern().is_some() && scope.get(**word).is_some());
                hidden = hidden.or(word.map(|word| (id, *word)));
            });
        }
        hidden.map_or(Ok(()), |(id, word)| {
            let message = format!("a pattern cannot be used where `{word}` is a variable: rename that");
            Err(SyntaxError { message, span: program.span(id).unwrap_or_default() })
        })
    }

    fn whole(&mut self) -> Parsed<()> {
        if u32::try_from(self.lexer.source().len()).is_err() {
            return Err(self.error("the text is longer than 4 GiB"));
        }
        self.advance()?;
        if self.token == Token::End {
            return Err(self.error("the program is empty"));
        }
        self.next_phrase()?;
        self.phrases()?;
        self.has_one_meaning_for_some()?;
        self.keep_unused_declarations();
        self.expect(Token::End, "the end of the program")
    }

    /// The token after this one. A fault there is left for `advance` to report.
    fn peek(&self) -> Token {
        self.lexer.clone().next().and_then(Result::ok).unwrap_or(Token::End)
    }

    fn peek_is_capital(&self) -> bool {
        self.lexer.remainder().trim_start().starts_with(char::is_uppercase)
    }

    fn advance(&mut self) -> Parsed<()> {
        self.consumed = self.lexer.span().end;
        self.token = match self.lexer.next() {
            None => Token::End,
            Some(Ok(token)) => token,
            Some(Err(LexError::OpenComment)) => return Err(self.error("this comment is never closed")),
            Some(Err(LexError::Unexpected)) => return Err(self.stray_character()),
        };
        Ok(())
    }

    fn stray_character(&self) -> Box<SyntaxError> {
        let start = self.lexer.span().start;
        let stray = self.lexer.source().get(start..).and_then(|rest| rest.chars().next()).unwrap_or('?');
        let hint = match stray {
            '\'' | '‘' | '’' => ": a bit vector is 0s and 1s between quotes",
            '~' => ": labelled arguments are not supported",
            '`' => ": polymorphic variants are not supported",
            '#' => ": directives and methods are not supported",
            '"' | '“' | '”' => ": the language has no strings",
            _ => "",
        };
        let message =
            format!("unexpected character `{}` (U+{:04X}){hint}", stray.escape_debug(), stray as u32);
        Box::new(SyntaxError { message, span: start..start + stray.len_utf8() })
    }

    fn eat(&mut self, token: Token) -> Parsed<bool> {
        let found = self.token == token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, token: Token, what: &str) -> Parsed<()> {
        if self.eat(token)? { Ok(()) } else { Err(self.expected(what)) }
    }

    fn keyword(&mut self, word: &'static str) -> Parsed<()> {
        if self.eat(Token::Keyword(word))? { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn expected(&self, what: &str) -> Box<SyntaxError> {
        let lacking = match self.token {
            Token::Foreign => Some("this operator"),
            Token::Character => Some("a character"),
            _ => self.word().and_then(words::lacking),
        };
        match (lacking, self.token) {
            (Some(form), _) => self.unsupported(&format!("{form} ({})", self.quoted())),
            (_, Token::End) => self.error(&format!("expected {what}, found the end of the text")),
            _ => self.error(&format!("expected {what}, found {}", self.quoted())),
        }
    }

    fn unsupported(&self, form: &str) -> Box<SyntaxError> {
        self.error(&format!("{form} is not supported"))
    }

    /// The start of the token, for a message.
    fn quoted(&self) -> String {
        format!("`{}`", self.lexer.slice().chars().take(40).collect::<String>())
    }

    fn limit(&self, count: usize, whole: &str, parts: &str) -> Parsed<()> {
        match count <= MAX_PARTS {
            true => Ok(()),
            false => Err(self.error(&format!("{whole} may have at most {MAX_PARTS} {parts}"))),
        }
    }

    /// One or more parts of a type.
    fn separated<T>(&mut self, by: Token, mut parse: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut parts = vec![parse(self)?];
        while self.eat(by)? {
            self.limit(parts.len() + 1, "a type", "parts")?;
            parts.push(parse(self)?);
        }
        Ok(parts)
    }

    fn error(&self, message: &str) -> Box<SyntaxError> {
        let at_end = self.lexer.span().is_empty();
        let span = if at_end { self.consumed..self.consumed } else { self.lexer.span() };
        Box::new(SyntaxError { message: message.to_string(), span })
    }

    fn start(&self) -> usize {
        self.lexer.span().start
    }

    /// Adds a node over the last expressions, whose text runs from `start` to the last token consumed.
    fn add(&mut self, start: usize, expr: Expr) -> Id {
        self.program.spans.push(start as u32..self.consumed as u32);
        self.program.add_over(expr)
    }

    fn name(&mut self) -> Parsed<Name> {
        if self.token != Token::Name {
            return Err(self.expected("a name"));
        }
        let name = Name::new(self.lexer.slice());
        self.advance()?;
        Ok(name)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= MAX_NESTING {
            return Err(self.error(&format!("the program nests more than {MAX_NESTING} deep")));
        }
        self.nesting += 1;
        let result = deeper(|| parse(self));
        self.nesting -= 1;
        result
    }

    fn binding<T>(&mut self, name: Name, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.bindings(&[name], parse)
    }

    fn bindings<T>(&mut self, names: &[Name], parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.scope.depth();
        names.iter().for_each(|name| self.scope.push(*name, ()));
        let result = parse(self);
        self.scope.truncate(depth);
        result
    }

    /// Reads what a bracket or a keyword ends, so that a `;` in it is a sequence.
    fn enclosed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.in_element, false);
        parse(self).inspect(|_| self.in_element = outer)
    }

    /// An element of a list or a field of a record, which a `;` ends.
    fn element(&mut self) -> Parsed<Id> {
        let outer = std::mem::replace(&mut self.in_element, true);
        self.expression(0).inspect(|_| self.in_element = outer)
    }

    fn note_read(&mut self, x: Name) {
        if self.last_read.len() <= x.index() {
            self.last_read.resize(x.index() + 1, 0);
        }
        self.last_read[x.index()] = self.lexer.span().end as u32;
    }

    fn is_read_after(&self, x: Name, place: usize) -> bool {
        self.last_read.get(x.index()).is_some_and(|last| *last as usize > place)
    }

    /// Makes the text of the last expression run from `start` to the last token consumed.
    fn spanning(&mut self, start: usize) -> Id {
        let root = self.program.root();
        self.program.spans[root.index()] = start as u32..self.consumed as u32;
        root
    }

    /// Takes the nodes of the last expression out, to be added again at another place.
    fn take_last(&mut self) -> Parsed<Vec<(Expr, Range<u32>)>> {
        let size = self.program.size_of(self.program.root());
        self.moved += size;
        if self.moved > MAX_NESTING + 16 * self.lexer.source().len() {
            return Err(self.error("`let rec … and` nests too deep"));
        }
        let places = self.program.size() - size..self.program.size();
        let nodes = places.map(|at| (self.program[Id::new(at)], self.program.spans[at].clone())).collect();
        (0..size).for_each(|_| self.program.pop());
        Ok(nodes)
    }
}

//! The printer: ASCII forms, with the fewest parentheses that OCaml's grammar allows.

use std::fmt::{self, Display, Formatter};

use crate::{Construct, Expr, Id, Name, Op, Program, deeper};

const APPLICATION: u8 = 9;
const ATOM: u8 = 10;
/// The operand of `!`, which binds more tightly than `.`.
const PREFIXED: u8 = 11;

/// What comes after an expression, which decides whether a form that extends to the right may
/// stand there without parentheses.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    /// A keyword, a closing bracket or the end.
    Nothing,
    /// The `|` of a further arm, which only a `match` would take for its own.
    Bar,
    /// The `;` of a list or a record, which OCaml reads as part of a `fun` or a `let` but not of an `if`.
    Semicolon,
    /// An operator or an argument.
    More,
}

struct Printer<'a, 'b> {
    program: &'a Program,
    out: &'a mut Formatter<'b>,
}

fn is_open(spelling: &str) -> bool {
    spelling.starts_with(char::is_alphabetic) && spelling.ends_with(Construct::CHILD)
}

impl Printer<'_, '_> {
    /// Writes `before`, then the expression in a place that needs one of at least `level`.
    fn then(&mut self, before: impl Display, mut id: Id, level: u8, next: Next) -> fmt::Result {
        before.fmt(self.out)?;
        while let Expr::Declare(_, inner) = self.program[id] {
            id = inner;
        }
        let ends = matches!(next, Next::Nothing | Next::Bar);
        let bare = match self.program[id] {
            Expr::Binary(Op::Pair, ..) => true,
            Expr::Binary(Op::Cons, ..) if self.ends_in_nil(id) => true,
            Expr::Binary(op, ..) => op.levels().0 >= level,
            Expr::App(..) | Expr::Unary(..) => APPLICATION >= level,
            Expr::Field(..) => ATOM >= level,
            Expr::Match(..) | Expr::Arm(..) => level < ATOM && next == Next::Nothing,
            Expr::RecAnnot(..) => level < ATOM && ends,
            Expr::If(..) | Expr::Ifz(..) => level < ATOM && next != Next::More,
            // A form that starts with a keyword and ends in a child extends as far as it can.
            expr if is_open(expr.construct().text) => level < ATOM && ends,
            _ => true,
        };
        if bare {
            return deeper(|| self.form(id, next));
        }
        self.parenthesised(id)
    }

    fn parenthesised(&mut self, id: Id) -> fmt::Result {
        self.out.write_str("(")?;
        deeper(|| self.form(id, Next::Nothing))?;
        self.out.write_str(")")
    }

    /// Writes `before`, then an expression that nothing follows.
    fn last(&mut self, before: impl Display, id: Id) -> fmt::Result {
        self.then(before, id, 0, Next::Nothing)
    }

    fn form(&mut self, id: Id, next: Next) -> fmt::Result {
        match self.program[id] {
            Expr::Var(x) => x.fmt(self.out),
            Expr::Int(n) if n.is_negative() => write!(self.out, "({n})"),
            Expr::Fun(..) | Expr::FunAnnot(..) => self.function(id, next),
            Expr::App(f, a) => {
                match self.program[f] {
                    Expr::Nullary(_) | Expr::Unary(..) => self.parenthesised(f)?,
                    _ => self.then("", f, APPLICATION, Next::More)?,
                }
                self.then(" ", a, ATOM, Next::More)
            }
            Expr::Binary(Op::Pair, a, b) => {
                self.then("(", a, Op::Pair.levels().1, Next::More)?;
                self.then(", ", b, Op::Pair.levels().2, Next::Nothing)?;
                self.out.write_str(")")
            }
            Expr::Binary(Op::Cons, ..) => self.list(id, next),
            Expr::Binary(op, a, b) => {
                self.then("", a, op.levels().1, Next::More)?;
                self.then(format_args!(" {} ", op.spelling()), b, op.levels().2, next)
            }
            // OCaml reads `!!` as one operator.
            Expr::Deref(a) if matches!(self.program[a], Expr::Deref(_)) => self.then("! ", a, ATOM, next),
            Expr::Deref(a) => self.then("!", a, PREFIXED, next),
            Expr::Unary(variant, a) => self.then(format_args!("{variant} "), a, ATOM, Next::More),
            Expr::Match(..) | Expr::Arm(..) => self.matching(id),
            Expr::Record(..) | Expr::Extend(..) => self.record(id),
            Expr::Field(label, a) => {
                // Before a point, digits would be a fraction and a capital a module.
                match self.last_atom(a) {
                    Expr::Int(n) if !n.is_negative() => self.parenthesised(a)?,
                    Expr::Nullary(_) => self.parenthesised(a)?,
                    Expr::Var(x) if x.as_str().starts_with(char::is_uppercase) => self.parenthesised(a)?,
                    _ => self.then("", a, ATOM, Next::More)?,
                }
                write!(self.out, ".{label}")
            }
            Expr::With(label, a, b) => {
                self.then("{", a, ATOM, Next::More)?;
                self.last(format_args!(" with {label} = "), b)?;
                self.out.write_str("}")
            }
            Expr::Let(x, bound, body) => match self.program[bound] {
                Expr::Rec(f, inner) if f == x && self.program[body] != Expr::Var(x) => {
                    self.last(format_args!("let rec {x} = "), inner)?;
                    self.then(" in ", body, 0, next)
                }
                Expr::RecAnnot(f, ty, inner) if f == x && self.program[body] != Expr::Var(x) => {
                    self.last(format_args!("let rec {x} : {ty} = "), inner)?;
                    self.then(" in ", body, 0, next)
                }
                _ => self.by_its_row(id, next),
            },
            _ => self.by_its_row(id, next),
        }
    }

    /// Writes a construct as the table spells it. Only a child at its very end has anything after it.
    fn by_its_row(&mut self, id: Id, next: Next) -> fmt::Result {
        let expr = self.program[id];
        let text =
            Construct::fill(expr.construct().text, expr.name().map_or("", Name::as_str), &expr.value());
        let mut pieces = text.split(Construct::CHILD);
        for (child, before) in expr.children().zip(&mut pieces) {
            let is_last = child.index() + 1 == id.index() && text.ends_with(Construct::CHILD);
            self.then(before, child, 0, if is_last { next } else { Next::Nothing })?;
        }
        pieces.try_for_each(|rest| self.out.write_str(rest))
    }

    fn function(&mut self, mut id: Id, next: Next) -> fmt::Result {
        self.out.write_str("fun")?;
        loop {
            id = match self.program[id] {
                Expr::Fun(x, body) => write!(self.out, " {x}").map(|()| body)?,
                Expr::FunAnnot(x, ty, body) => write!(self.out, " ({x} : {ty})").map(|()| body)?,
                _ => return self.then(" -> ", id, 0, next),
            };
        }
    }

    fn matching(&mut self, id: Id) -> fmt::Result {
        let (value, arms) = self.program.arms(id);
        self.last("match ", value)?;
        for (place, (pattern, body)) in arms.iter().enumerate() {
            let next = if place + 1 == arms.len() { Next::Nothing } else { Next::Bar };
            self.then(
                format_args!(" {} {pattern} -> ", if place == 0 { "with" } else { "|" }),
                *body,
                0,
                next,
            )?;
        }
        Ok(())
    }

    fn record(&mut self, id: Id) -> fmt::Result {
        let fields = self.program.fields(id);
        for (place, (label, e)) in fields.iter().enumerate() {
            let next = if place + 1 == fields.len() { Next::Nothing } else { Next::Semicolon };
            self.then(format_args!("{}{label} = ", if place == 0 { "{" } else { "; " }), *e, 0, next)?;
        }
        self.out.write_str("}")
    }

    /// What the text of an atom ends in.
    fn last_atom(&self, mut id: Id) -> Expr {
        while let Expr::Deref(inner) | Expr::Declare(_, inner) = self.program[id] {
            id = inner;
        }
        self.program[id]
    }

    fn ends_in_nil(&self, mut id: Id) -> bool {
        while let Expr::Binary(Op::Cons, _, tail) = self.program[id] {
            id = tail;
        }
        self.program[id] == Expr::Nil
    }

    /// A chain of `::`, written as `[a; b]` if it ends in `[]`.
    fn list(&mut self, mut id: Id, next: Next) -> fmt::Result {
        let (literal, (_, head_level, tail_level)) = (self.ends_in_nil(id), Op::Cons.levels());
        let mut before = if literal { "[" } else { "" };
        while let Expr::Binary(Op::Cons, head, tail) = self.program[id] {
            match (literal, self.program[tail]) {
                (true, Expr::Nil) => self.last(before, head)?,
                (true, _) => self.then(before, head, 0, Next::Semicolon)?,
                (false, _) => self.then(before, head, head_level, Next::More)?,
            }
            (id, before) = (tail, if literal { "; " } else { " :: " });
        }
        if literal { self.out.write_str("]") } else { self.then(before, id, tail_level, next) }
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.size() {
            0 => Ok(()),
            _ if out.width().is_some() || out.precision().is_some() => out.pad(&unpadded(self)),
            _ => {
                self.datatypes().iter().try_for_each(|datatype| write!(out, "{datatype};; "))?;
                Printer { program: self, out }.last("", self.root())
            }
        }
    }
}

fn unpadded(program: &Program) -> String {
    program.to_string()
}

impl fmt::Debug for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, out)
    }
}

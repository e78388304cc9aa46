//! Loading: a program's variables become depths in the environment.

use super::Machine;
use crate::{Construct, Expr, Features, Id, Name, Program};

/// A program that a [`Machine`] has loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    pub(super) first: u32,
    pub(super) root: Id,
}

/// A node whose children are places in the machine's code.
#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub(super) expr: Expr,
    /// For a variable or an instance, the depth of the frame that binds its name, or 0 if none does.
    pub(super) binder: u32,
}

impl Machine {
    /// Loads a program, which can then be run any number of times.
    pub fn load(&mut self, program: &Program) -> Code {
        let first = self.code.len();
        self.code.resize(first + program.size(), Instruction { expr: Expr::Unit, binder: 0 });
        // Backwards, a binder comes just before its scope. `scope` holds where each scope starts.
        let (has_arms, mut start) = (program.features().contains(Features::MATCH), 0);
        for ((id, expr), row) in program.nodes().zip(program.rows()).rev() {
            while id.index() < start {
                self.scope.pop();
                start = self.scope.iter().next_back().map_or(0, |(_, start)| *start);
            }
            let mut instruction = Instruction { expr, binder: 0 };
            if let Expr::Var(x) | Expr::Instance(x, ..) = expr {
                let position = self.scope.position(x).filter(|_| x != Name::WILDCARD);
                instruction.binder = position.map_or(0, |position| position as u32 + 1);
            }
            if program.size_of(id) > 1 {
                instruction.expr = expr.map_children(|child| Id(child.0 + first as u32));
                if Construct::ALL[row].binds || has_arms {
                    for x in expr.binders() {
                        start = id.index() - program.size_of(Id(id.0 - 1));
                        self.scope.push(x, start);
                    }
                }
            }
            self.code[first + id.index()] = instruction;
        }
        self.scope.clear();
        Code { first: first as u32, root: Id(first as u32 + program.root().0) }
    }

    /// Forgets `code`, and whatever was loaded after it. Their values must not be applied again.
    #[inline]
    pub fn unload(&mut self, code: Code) {
        self.code.truncate(code.first as usize);
    }
}

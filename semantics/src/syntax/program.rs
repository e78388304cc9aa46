//! The arena that holds a program.

use std::hash::{Hash, Hasher};
use std::ops::{Index, Range};

use super::{Expr, Features, Id};

/// A program: its nodes in post-order, the root last.
///
/// Nothing is allocated per node, a subexpression is a contiguous run of nodes, and dropping,
/// cloning and comparing do not recurse. Build one by adding children before their parent, left to
/// right:
///
/// ```
/// use alphagamma_semantics::{Expr, Name, Program};
///
/// let mut program = Program::new();
/// let body = program.add(Expr::Var(Name::new("x")));
/// program.add(Expr::Fun(Name::new("x"), body));
/// assert_eq!(program.to_string(), "fun x -> x");
/// ```
#[derive(Default)]
pub struct Program {
    nodes: Vec<Node>,
    /// One for each node of a parsed program, and otherwise empty.
    pub(crate) spans: Vec<Range<u32>>,
}

#[derive(Clone, Copy)]
struct Node {
    expr: Expr,
    /// The number of nodes of the subexpression.
    size: u32,
    /// The features that the subexpression needs.
    features: Features,
    /// [`Expr::row`], which takes a jump that a processor seldom predicts.
    row: u8,
}

impl Program {
    /// An arena with no node yet.
    pub fn new() -> Program {
        Program::default()
    }

    /// Removes every node, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.spans.clear();
    }

    /// Adds a node, which becomes the root.
    ///
    /// # Panics
    /// Unless its children are the last complete expressions added, in order.
    #[inline]
    pub fn add(&mut self, expr: Expr) -> Id {
        let id = self.add_over(expr);
        assert!(self[id] == expr, "a node's children must be the last expressions added, in order");
        id
    }

    /// Adds a node like `expr` whose children are the last complete expressions added, whichever
    /// ones `expr` names.
    ///
    /// # Panics
    /// If there are too few of them.
    #[inline]
    pub fn add_over(&mut self, expr: Expr) -> Id {
        let row = expr.row();
        self.add_in_row(expr, row)
    }

    #[inline]
    fn add_in_row(&mut self, expr: Expr, mut row: usize) -> Id {
        let (mut start, mut features) = (self.nodes.len(), expr.features_in_row(row));
        let mut expr = expr.with_children(|| {
            let (child, node) = (Id::new(start - 1), &self.nodes[start - 1]);
            (start, features) = (start - node.size as usize, features | node.features);
            child
        });
        if let Expr::Arm(..) | Expr::Extend(..) = expr {
            expr = self.linked(expr);
            row = expr.row();
        }
        self.nodes.push(Node { expr, size: (self.nodes.len() - start + 1) as u32, features, row: row as u8 });
        self.root()
    }

    /// Adds a copy of the subexpression of `other` at `id`.
    #[inline]
    pub fn append(&mut self, other: &Program, id: Id) -> Id {
        let first = id.index() + 1 - other.size_of(id);
        if self.nodes.len() == first {
            self.nodes.extend_from_slice(&other.nodes[first..=id.index()]);
            return self.root();
        }
        let shift = (self.nodes.len() as u32).wrapping_sub(first as u32);
        let moved = |node: &Node| node.expr.map_children(|child| Id(child.0.wrapping_add(shift)));
        self.nodes
            .extend(other.nodes[first..=id.index()].iter().map(|node| Node { expr: moved(node), ..*node }));
        self.root()
    }

    /// Adds a copy of `other` in which the subexpression at `id` is the one that `fill` adds.
    pub fn append_with(&mut self, other: &Program, id: Id, fill: impl FnOnce(&mut Program)) -> Id {
        let before = id.index() + 1 - other.size_of(id);
        if self.nodes.is_empty() {
            self.nodes.extend_from_slice(&other.nodes[..before]);
        } else {
            other.nodes[..before].iter().for_each(|node| _ = self.add_in_row(node.expr, node.row.into()));
        }
        fill(self);
        other.nodes[id.index() + 1..].iter().for_each(|node| _ = self.add_in_row(node.expr, node.row.into()));
        self.root()
    }

    /// The subexpression at `id`, as a program of its own.
    pub fn subprogram(&self, id: Id) -> Program {
        let mut program = Program::new();
        program.append(self, id);
        program
    }

    /// Removes the last node.
    pub(crate) fn pop(&mut self) {
        self.nodes.pop();
        self.spans.truncate(self.nodes.len());
    }

    /// The last node added.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    pub fn root(&self) -> Id {
        Id::new(self.nodes.len().checked_sub(1).expect("an empty arena has no root"))
    }

    /// The number of nodes.
    #[inline]
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The number of nodes of the subexpression at `id`.
    #[inline]
    pub fn size_of(&self, id: Id) -> usize {
        self.nodes[id.index()].size as usize
    }

    /// The features that the program needs.
    #[inline]
    pub fn features(&self) -> Features {
        self.nodes.last().map_or(Features::NONE, |root| root.features)
    }

    /// Every node, children before their parent.
    #[inline]
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (Id, Expr)> + DoubleEndedIterator + '_ {
        self.nodes.iter().enumerate().map(|(index, node)| (Id::new(index), node.expr))
    }

    /// The [row](Expr::row) of each node.
    #[doc(hidden)]
    #[inline]
    pub fn rows(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + '_ {
        self.nodes.iter().map(|node| node.row.into())
    }

    /// The bytes of the source text that a node was parsed from, if it was parsed.
    pub fn span(&self, id: Id) -> Option<Range<usize>> {
        self.spans.get(id.index()).map(|span| span.start as usize..span.end as usize)
    }
}

impl Index<Id> for Program {
    type Output = Expr;

    #[inline]
    fn index(&self, id: Id) -> &Expr {
        &self.nodes[id.index()].expr
    }
}

impl Clone for Program {
    fn clone(&self) -> Program {
        Program { nodes: self.nodes.clone(), spans: self.spans.clone() }
    }

    fn clone_from(&mut self, other: &Program) {
        self.nodes.clone_from(&other.nodes);
        self.spans.clone_from(&other.spans);
    }
}

/// Programs are equal when their trees are, names included. Places in the source do not count.
impl PartialEq for Program {
    fn eq(&self, other: &Program) -> bool {
        self.nodes().eq(other.nodes())
    }
}

impl Eq for Program {}

impl Hash for Program {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nodes.iter().for_each(|node| node.expr.hash(state));
    }
}

//! The nodes of a program.

use super::{Annotation, Bits, Construct, Datatype, Features, Integer, Name, Pattern, Scheme, Tags, Variant};

/// The place of a node in its [`Program`](super::Program).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub(crate) u32);

impl Id {
    /// The node that was added `index`-th, counting from zero.
    #[inline]
    pub const fn new(index: usize) -> Id {
        Id(index as u32)
    }

    /// How many nodes were added before this one.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// One node of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expr {
    /// `x`
    Var(Name),
    /// The name of a primitive, where no binder shadows it.
    Prim(Prim),
    /// `42`
    Int(Integer),
    /// `true`, `false`
    Bool(bool),
    /// `()`
    Unit,
    /// `[]`
    Nil,
    /// `'0110'`
    Bits(Bits),
    /// `fun x -> e`
    Fun(Name, Id),
    /// `e e`
    App(Id, Id),
    /// `e + e`, `(e, e)`, `e :: e` and the other operators.
    Binary(Op, Id, Id),
    /// `!e`
    Deref(Id),
    /// `ifz e then e else e`
    Ifz(Id, Id, Id),
    /// `if e then e else e`
    If(Id, Id, Id),
    /// `let x = e in e`
    Let(Name, Id, Id),
    /// `rec f = e`
    Rec(Name, Id),
    /// `overload f : ω in e`
    Overload(Name, Scheme, Id),
    /// `instance f c₁ … cₙ = e in e`. It binds nothing: `f` names a declaration around it.
    Instance(Name, Tags, Id, Id),
    /// `(e : t)`
    Annot(Annotation, Id),
    /// `fun (x : t) -> e`
    FunAnnot(Name, Annotation, Id),
    /// `let x : t = e in e`, where `t` may have quantifiers.
    LetAnnot(Name, Annotation, Id, Id),
    /// `let rec f : t = e in f`, where `t` may have quantifiers.
    RecAnnot(Name, Annotation, Id),
    /// `None`, or another constructor without an argument.
    Nullary(Variant),
    /// `Some e`, or another constructor with its argument.
    Unary(Variant, Id),
    /// `match e with p -> e`
    Match(Pattern, Id, Id),
    /// `m | p -> e`: the `match` that is its first child, with one more arm. Added over any other
    /// child, it becomes a [`Match`](Expr::Match) on that child.
    Arm(Pattern, Id, Id),
    /// `type …;; e`, for a datatype that nothing else in the program names.
    Declare(Datatype, Id),
    /// `{a = e}`
    Record(Name, Id),
    /// `{…; a = e}`: the record that is its first child, with one more field. Added over any other
    /// child, or one that has the field, it becomes a [`With`](Expr::With).
    Extend(Name, Id, Id),
    /// `e.a`
    Field(Name, Id),
    /// `{e with a = e}`
    With(Name, Id, Id),
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Op {
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `*`
    Mul,
    /// `=`, on integers.
    Eq,
    /// `<`, on integers.
    Lt,
    /// `&&`
    And,
    /// `||`
    Or,
    /// `,`
    Pair,
    /// `::`
    Cons,
    /// `^`
    Concat,
    /// `:=`
    Assign,
}

/// A built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Prim {
    /// `not`
    Not,
    /// `fst`
    Fst,
    /// `snd`
    Snd,
    /// `hd`
    Hd,
    /// `tl`
    Tl,
    /// `null`
    Null,
    /// `bxor`
    Bxor,
    /// `beq`
    Beq,
    /// `ref`
    Ref,
}

impl Op {
    /// Every operator.
    pub const ALL: &'static [Op] = {
        use Op::*;
        &[Add, Sub, Mul, Eq, Lt, And, Or, Pair, Cons, Concat, Assign]
    };

    /// The operator as a program writes it.
    pub fn spelling(self) -> &'static str {
        self.construct().text
    }

    /// The features that it needs.
    #[inline]
    pub fn features(self) -> Features {
        self.construct().features
    }

    /// How tightly it binds, and then its left and its right operand must.
    pub(crate) fn levels(self) -> (u8, u8, u8) {
        self.construct().levels.into()
    }

    fn construct(self) -> &'static Construct {
        Expr::Binary(self, Id(0), Id(0)).construct()
    }
}

impl Prim {
    /// Every primitive.
    pub const ALL: &'static [Prim] = {
        use Prim::*;
        &[Not, Fst, Snd, Hd, Tl, Null, Bxor, Beq, Ref]
    };

    /// The primitive's name.
    pub fn spelling(self) -> &'static str {
        Expr::Prim(self).construct().name
    }

    /// The features that it needs.
    #[inline]
    pub fn features(self) -> Features {
        Expr::Prim(self).features()
    }
}

impl Expr {
    /// The literal `n`.
    #[inline]
    pub fn int(n: i64) -> Expr {
        Expr::Int(n.into())
    }

    /// The features that this node needs, not counting its children.
    #[inline]
    pub fn features(self) -> Features {
        self.features_in_row(self.row())
    }

    #[inline]
    pub(super) fn features_in_row(self, row: usize) -> Features {
        let own = Construct::ALL[row].features;
        if (own & Features::WORDED).is_empty() { own } else { own | self.features_of_words() }
    }

    fn features_of_words(self) -> Features {
        match self {
            Expr::Nullary(variant) | Expr::Unary(variant, _) => variant.datatype().features(),
            Expr::Match(pattern, ..) | Expr::Arm(pattern, ..) => pattern.features(),
            Expr::Declare(datatype, _) => datatype.features(),
            _ => self.annotation().map_or(Features::NONE, Annotation::features),
        }
    }

    /// The type that this node is annotated with.
    #[inline]
    pub fn annotation(self) -> Option<Annotation> {
        use Expr::*;
        if let Annot(ty, _) | FunAnnot(_, ty, _) | LetAnnot(_, ty, ..) | RecAnnot(_, ty, _) = self {
            Some(ty)
        } else {
            None
        }
    }

    /// The same node with another type, if it has one.
    #[doc(hidden)]
    pub fn annotated(mut self, other: Annotation) -> Expr {
        use Expr::*;
        if let Annot(ty, _) | FunAnnot(_, ty, _) | LetAnnot(_, ty, ..) | RecAnnot(_, ty, _) = &mut self {
            *ty = other;
        }
        self
    }

    /// The pattern of this arm.
    #[inline]
    pub fn pattern(self) -> Option<Pattern> {
        if let Expr::Match(pattern, ..) | Expr::Arm(pattern, ..) = self { Some(pattern) } else { None }
    }

    /// All the names that this node binds in its last child: its [`binder`](Expr::binder), or the
    /// variables of its pattern.
    #[inline]
    pub fn binders(self) -> impl Iterator<Item = Name> {
        self.binder().into_iter().chain(self.pattern().map_or(&[][..], Pattern::variables).iter().copied())
    }

    /// As [`map_name`](Expr::map_name), and for each variable of a pattern too.
    #[doc(hidden)]
    #[inline]
    pub fn map_names(self, mut f: impl FnMut(Name) -> Name) -> Expr {
        match self {
            Expr::Match(pattern, e1, e2) => Expr::Match(pattern.renamed(&mut f), e1, e2),
            Expr::Arm(pattern, e1, e2) => Expr::Arm(pattern.renamed(&mut f), e1, e2),
            _ => self.map_name(f),
        }
    }

    /// The name that this node binds, unless it binds by a pattern. Its scope is the node's last child.
    #[inline]
    pub fn binder(self) -> Option<Name> {
        self.name().filter(|_| self.construct().binds)
    }

    /// The name that this node binds or mentions.
    #[doc(hidden)]
    #[inline]
    pub fn name(self) -> Option<Name> {
        let mut name = None;
        self.map_name(|x| *name.insert(x));
        name
    }

    /// What this node holds beside a name and children, as it is written.
    #[doc(hidden)]
    pub fn value(self) -> String {
        match self {
            Expr::Prim(prim) => prim.spelling().to_string(),
            Expr::Binary(op, ..) => op.spelling().to_string(),
            Expr::Int(n) => n.to_string(),
            Expr::Bool(b) => b.to_string(),
            Expr::Bits(bits) => bits.to_string(),
            Expr::Overload(_, scheme, _) => scheme.to_string(),
            Expr::Instance(_, tags, ..) => tags.to_string(),
            Expr::Nullary(variant) | Expr::Unary(variant, _) => variant.to_string(),
            Expr::Match(pattern, ..) | Expr::Arm(pattern, ..) => pattern.to_string(),
            Expr::Declare(datatype, _) => datatype.to_string(),
            Expr::Record(a, _) | Expr::Extend(a, ..) | Expr::Field(a, _) | Expr::With(a, ..) => a.to_string(),
            _ => self.annotation().map(|ty| ty.to_string()).unwrap_or_default(),
        }
    }

    /// The same node with `f` applied to the name that it binds or mentions.
    #[inline]
    pub fn map_name(mut self, f: impl FnOnce(Name) -> Name) -> Expr {
        use Expr::*;
        if let Var(x)
        | Fun(x, _)
        | Let(x, ..)
        | Rec(x, _)
        | Overload(x, ..)
        | Instance(x, ..)
        | FunAnnot(x, ..)
        | LetAnnot(x, ..)
        | RecAnnot(x, ..) = &mut self
        {
            *x = f(*x);
        }
        self
    }

    /// The same node with `f` applied to each child, left to right.
    #[inline]
    pub fn map_children(mut self, mut f: impl FnMut(Id) -> Id) -> Expr {
        match self.children_mut() {
            [Some(a), None, _] => *a = f(*a),
            [Some(a), Some(b), None] => (*a, *b) = (f(*a), f(*b)),
            [Some(a), Some(b), Some(c)] => (*a, *b, *c) = (f(*a), f(*b), f(*c)),
            _ => {}
        }
        self
    }

    /// The same node with the children that `f` gives, from right to left.
    #[inline]
    pub(super) fn with_children(mut self, mut f: impl FnMut() -> Id) -> Expr {
        match self.children_mut() {
            [Some(a), None, _] => *a = f(),
            [Some(a), Some(b), None] => (*b, *a) = (f(), f()),
            [Some(a), Some(b), Some(c)] => (*c, *b, *a) = (f(), f(), f()),
            _ => {}
        }
        self
    }

    #[inline(always)]
    fn children_mut(&mut self) -> [Option<&mut Id>; 3] {
        use Expr::*;
        match self {
            Var(_) | Prim(_) | Int(_) | Bool(_) | Unit | Nil | Bits(_) | Nullary(_) => [None, None, None],
            Fun(_, a) | Deref(a) | Rec(_, a) | Overload(_, _, a) => [Some(a), None, None],
            App(a, b) | Binary(_, a, b) | Let(_, a, b) | Instance(_, _, a, b) => [Some(a), Some(b), None],
            Annot(_, a) | FunAnnot(_, _, a) | RecAnnot(_, _, a) | Unary(_, a) => [Some(a), None, None],
            Declare(_, a) | Record(_, a) | Field(_, a) => [Some(a), None, None],
            LetAnnot(_, _, a, b) | Match(_, a, b) | Arm(_, a, b) => [Some(a), Some(b), None],
            Extend(_, a, b) | With(_, a, b) => [Some(a), Some(b), None],
            Ifz(a, b, c) | If(a, b, c) => [Some(a), Some(b), Some(c)],
        }
    }

    /// The children, left to right.
    #[inline]
    pub fn children(self) -> impl ExactSizeIterator<Item = Id> + DoubleEndedIterator + Clone {
        let (mut children, mut count) = ([Id(0); 3], 0);
        self.map_children(|child| {
            children[count] = child;
            count += 1;
            child
        });
        (0..count).map(move |i| children[i])
    }
}

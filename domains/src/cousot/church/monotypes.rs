//! Sets of monotypes, as finite unions of patterns.

use alphagamma_semantics::deeper;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::cousot::slice::{Bounded, Budget, Spent};
use crate::{Shape, Type, TypeRef};

/// The most symbols of a type that is written out.
const MAX_WRITTEN: u32 = 5000;

/// A monotype, which may have holes. It stands for all ways to fill them, each hole by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Mono(u32);

impl Mono {
    pub const HOLE: Mono = Mono(0);
    pub const INT: Mono = Mono(1);
    pub const BOOL: Mono = Mono(2);
}

/// A polytype: a sorted union of patterns.
pub(super) type Set = SmallVec<[Mono; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Hole,
    Int,
    Bool,
    /// A base type of which nothing is known. What is derived for it holds for every type.
    Atom(u32),
    Arrow(Mono, Mono),
    Pair(Mono, Mono),
    List(Mono),
    /// `m & p`, to the left of an arrow only.
    Both(Mono, Mono),
    /// In H only: all instances of a type, whose atoms from this number on stand for any types.
    Scheme(u32, Mono),
}

impl Form {
    pub fn parts(self) -> SmallVec<[Mono; 2]> {
        match self {
            Form::Arrow(a, b) | Form::Pair(a, b) | Form::Both(a, b) => smallvec![a, b],
            Form::List(a) => smallvec![a],
            _ => smallvec![],
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Facts {
    pub form: Form,
    /// Whether it has no hole.
    pub ground: bool,
    /// Whether each intersection lists its members in order, as one of its spellings does.
    pub ordered: bool,
    pub size: u32,
    pub depth: u32,
}

/// The monotypes met so far, each stored once.
pub(super) struct Monotypes {
    facts: Vec<Facts>,
    known: FxHashMap<Form, Mono>,
    pub budget: Budget,
}

/// The union of some patterns.
pub(super) fn union(mut set: Set) -> Set {
    set.sort_unstable();
    set.dedup();
    if set.first() == Some(&Mono::HOLE) { smallvec![Mono::HOLE] } else { set }
}

impl std::ops::Index<Mono> for Monotypes {
    type Output = Facts;

    fn index(&self, m: Mono) -> &Facts {
        &self.facts[m.0 as usize]
    }
}

impl Monotypes {
    pub fn new(budget: Budget) -> Monotypes {
        let known = FxHashMap::with_capacity_and_hasher(64, Default::default());
        let mut types = Monotypes { facts: Vec::with_capacity(64), known, budget };
        [Form::Hole, Form::Int, Form::Bool].into_iter().for_each(|form| _ = types.make(form));
        types
    }

    pub fn make(&mut self, form: Form) -> Mono {
        if let Some(m) = self.known.get(&form) {
            return *m;
        }
        let mut facts = Facts { form, ground: form != Form::Hole, ordered: true, size: 1, depth: 0 };
        for part in form.parts().into_iter().map(|part| self[part]) {
            facts.ground &= part.ground;
            facts.ordered &= part.ordered;
            facts.size = facts.size.saturating_add(part.size);
            facts.depth = facts.depth.max(part.depth + u32::from(!matches!(form, Form::Both(..))));
        }
        if let Form::Both(first, rest) = form {
            let second = self.members(rest)[0];
            facts.ordered &= first < second || !self[first].ground || !self[second].ground;
        }
        let m = Mono(self.facts.len() as u32);
        self.facts.push(facts);
        self.known.insert(form, m);
        m
    }

    /// The members of an intersection. A monotype is its own only member.
    pub fn members(&self, mut p: Mono) -> Set {
        let mut members = Set::new();
        while let Form::Both(first, rest) = self[p].form {
            members.push(first);
            p = rest;
        }
        members.push(p);
        members
    }

    /// The monotypes that match both patterns, if there are any.
    pub fn overlap(&mut self, m1: Mono, m2: Mono) -> Bounded<Option<Mono>> {
        self.budget.spend(1)?;
        let (a, b, c, d, join): (_, _, _, _, fn(Mono, Mono) -> Form) = match (self[m1].form, self[m2].form) {
            _ if m1 == m2 => return Ok(Some(m1)),
            (Form::Hole, _) | (_, Form::Hole) => return Ok(Some(m1.max(m2))),
            _ if self[m1].ground && self[m2].ground => return Ok(None),
            (Form::Arrow(a, b), Form::Arrow(c, d)) => (a, b, c, d, Form::Arrow),
            (Form::Pair(a, b), Form::Pair(c, d)) => (a, b, c, d, Form::Pair),
            (Form::Both(a, b), Form::Both(c, d)) => (a, b, c, d, Form::Both),
            (Form::List(a), Form::List(c)) => (a, a, c, a, |element, _| Form::List(element)),
            _ => return Ok(None),
        };
        let Some(left) = deeper(|| self.overlap(a, c))? else { return Ok(None) };
        Ok(deeper(|| self.overlap(b, d))?.map(|right| self.make(join(left, right))))
    }

    /// Whether some monotype of `p` matches `m`.
    pub fn meets(&mut self, p: &[Mono], m: Mono) -> Bounded<bool> {
        if p.binary_search(&m).is_ok() {
            return Ok(true);
        }
        self.budget.spend(p.len() / 16)?;
        for other in p {
            if !(self[m].ground && self[*other].ground) && self.overlap(m, *other)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `p₁ ∩ p₂`
    pub fn intersection(&mut self, p1: &[Mono], p2: &[Mono]) -> Bounded<Set> {
        let mut both = Set::new();
        for m1 in p1 {
            if self[*m1].ground {
                both.extend(self.meets(p2, *m1)?.then_some(*m1));
                continue;
            }
            for m2 in p2 {
                both.extend(self.overlap(*m1, *m2)?);
            }
        }
        Ok(union(both))
    }

    /// Whether each pattern of `p1` lies within one of `p2`, which shows that `p₁ ⊆ p₂`.
    pub fn within(&mut self, p1: &[Mono], p2: &[Mono]) -> Bounded<bool> {
        for m in p1 {
            if p2.binary_search(m).is_err() && !self.intersection(&[*m], p2)?.contains(m) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether each monotype of `m` is an instance of `ty`, whose variables so far stand for `met`.
    pub fn is_instance(&self, m: Mono, ty: TypeRef<'_>, met: &mut SmallVec<[(u32, Mono); 8]>) -> bool {
        match (ty.shape(), self[m].form) {
            (Shape::Var(number), _) => match met.iter().find(|(other, _)| *other == number) {
                Some((_, earlier)) => *earlier == m && self[m].ground,
                None => {
                    met.push((number, m));
                    true
                }
            },
            (Shape::Int, Form::Int) | (Shape::Bool, Form::Bool) => true,
            (Shape::List(s), Form::List(a)) => deeper(|| self.is_instance(a, s, met)),
            (Shape::Arrow(s, t), Form::Arrow(a, b)) | (Shape::Pair(s, t), Form::Pair(a, b)) => {
                deeper(|| self.is_instance(a, s, met) && self.is_instance(b, t, met))
            }
            _ => false,
        }
    }

    /// The pattern as a type, with a variable for each atom and a new one for each hole.
    pub fn export(&self, m: Mono) -> Bounded<Type> {
        if self[m].size > MAX_WRITTEN { Err(Spent) } else { Ok(self.write(m, &mut { u32::MAX })) }
    }

    fn write(&self, m: Mono, holes: &mut u32) -> Type {
        let mut part = |m| deeper(|| self.write(m, holes));
        match self[m].form {
            Form::Int => Type::int(),
            Form::Bool => Type::bool(),
            Form::Atom(number) => Type::var(number),
            Form::Arrow(a, b) => Type::arrow(&part(a), &part(b)),
            Form::Pair(a, b) => Type::pair(&part(a), &part(b)),
            Form::Both(a, b) => Type::meet(&part(a), &part(b)),
            Form::List(a) => Type::list(&part(a)),
            Form::Scheme(_, m) => part(m),
            Form::Hole => {
                *holes -= 1;
                Type::var(*holes)
            }
        }
    }

    /// The members of `m₁ & … & mₙ`, if each is a monotype.
    pub fn import_members(&mut self, p: TypeRef<'_>, intersections: bool) -> Option<Set> {
        let (mut members, mut rest) = (Set::new(), vec![p]);
        while let Some(next) = rest.pop() {
            match next.shape() {
                Shape::Meet(left, right) => rest.extend([left, right]),
                _ => members.push(self.import(next, intersections)?),
            }
        }
        Some(union(members))
    }

    /// The monotype with an atom for each variable, if the type is one.
    pub fn import(&mut self, ty: TypeRef<'_>, intersections: bool) -> Option<Mono> {
        let form = deeper(|| {
            Some(match ty.shape() {
                Shape::Int => Form::Int,
                Shape::Bool => Form::Bool,
                Shape::Var(number) => Form::Atom(number),
                Shape::List(a) => Form::List(self.import(a, intersections)?),
                Shape::Pair(a, b) => {
                    Form::Pair(self.import(a, intersections)?, self.import(b, intersections)?)
                }
                Shape::Arrow(a, b) => {
                    let members = match intersections {
                        true => self.import_members(a, true)?,
                        false => smallvec![self.import(a, false)?],
                    };
                    let domain = members.into_iter().rev().reduce(|p, m| self.make(Form::Both(m, p)))?;
                    Form::Arrow(domain, self.import(b, intersections)?)
                }
                _ => return None,
            })
        })?;
        Some(self.make(form))
    }
}

//! Elements whose type is forgotten.
//!
//! The laws are long, and would be compiled once more for each type of element. So they are checked on
//! [`Erased`] ones. Only the sweep of `pointwise`, where speed matters, knows the types.

use std::any::Any;
use std::fmt::{self, Debug};
use std::rc::Rc;

use alphagamma_domains::lattice::{Connection, Lattice};
use proptest::strategy::Strategy;

use super::level::Element;
use super::operation::Few;
use super::slice::Pool;
use super::{Level, Operation, Slice};

trait Item: Any + Debug {
    fn is(&self, other: &Erased) -> bool;
}

impl<T: Element> Item for T {
    fn is(&self, other: &Erased) -> bool {
        self == other.get::<T>()
    }
}

#[derive(Clone)]
pub(super) struct Erased(Rc<dyn Item>);

impl Erased {
    fn new<T: Element>(item: T) -> Erased {
        Erased(Rc::new(item))
    }

    pub fn get<T: 'static>(&self) -> &T {
        (&*self.0 as &dyn Any).downcast_ref().expect("an element goes back only to its own lattice")
    }

    pub fn all<'a, T: 'static>(items: &[&'a Erased]) -> Few<&'a T> {
        items.iter().map(|item| item.get()).collect()
    }
}

impl PartialEq for Erased {
    fn eq(&self, other: &Erased) -> bool {
        self.0.is(other)
    }
}

impl Debug for Erased {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A lattice or a connection, on erased elements.
struct Blind<T: ?Sized>(Rc<T>);

impl<E: Element> Lattice for Blind<dyn Lattice<Element = E>> {
    type Element = Erased;

    fn leq(&self, a: &Erased, b: &Erased) -> bool {
        self.0.leq(a.get(), b.get())
    }

    fn equal(&self, a: &Erased, b: &Erased) -> bool {
        self.0.equal(a.get(), b.get())
    }

    fn bottom(&self) -> Option<Erased> {
        self.0.bottom().map(Erased::new)
    }

    fn top(&self) -> Option<Erased> {
        self.0.top().map(Erased::new)
    }

    fn join(&self, a: &Erased, b: &Erased) -> Option<Erased> {
        self.0.join(a.get(), b.get()).map(Erased::new)
    }

    fn meet(&self, a: &Erased, b: &Erased) -> Option<Erased> {
        self.0.meet(a.get(), b.get()).map(Erased::new)
    }

    fn widen(&self, old: &Erased, new: &Erased) -> Option<Erased> {
        self.0.widen(old.get(), new.get()).map(Erased::new)
    }

    fn narrow(&self, old: &Erased, new: &Erased) -> Option<Erased> {
        self.0.narrow(old.get(), new.get()).map(Erased::new)
    }

    fn expects_ordered(&self) -> bool {
        self.0.expects_ordered()
    }

    fn show(&self, a: &Erased) -> String {
        self.0.show(a.get())
    }
}

impl<C: Element, A: Element> Connection for Blind<dyn Connection<Concrete = C, Abstract = A>> {
    type Concrete = Erased;
    type Abstract = Erased;

    fn alpha(&self, c: &Erased) -> Option<Erased> {
        self.0.alpha(c.get()).map(Erased::new)
    }

    fn gamma(&self, a: &Erased) -> Option<Erased> {
        self.0.gamma(a.get()).map(Erased::new)
    }

    fn is_exact(&self, a: &Erased) -> bool {
        self.0.is_exact(a.get())
    }

    fn describes(&self, a: &Erased, c: &Erased) -> Option<bool> {
        self.0.describes(a.get(), c.get())
    }

    fn is_antitone(&self) -> bool {
        self.0.is_antitone()
    }
}

pub(super) fn pool<T: Element>(pool: &Pool<T>) -> Pool<Erased> {
    let show = Rc::clone(&pool.show);
    Pool {
        items: pool.items.iter().cloned().map(Erased::new).collect::<Vec<_>>().into(),
        beyond: pool.beyond.clone().map(|strategy| strategy.prop_map(Erased::new).boxed()),
        is_cut: pool.is_cut,
        show: Rc::new(move |item| show(item.get())),
    }
}

pub(super) fn slice<E: Element>(slice: &Slice<E>) -> Slice<Erased> {
    let (lattice, label) = (Rc::new(Blind(Rc::clone(&slice.lattice))), slice.label.clone());
    Slice { lattice, pool: pool(&slice.pool), label, is_reversed: slice.is_reversed }
}

pub(super) fn level<C: Element, A: Element>(level: &Level<C, A>) -> Level<Erased, Erased> {
    let is_within = Rc::clone(&level.is_within);
    Level {
        connection: Rc::new(Blind(Rc::clone(&level.connection))),
        lower: slice(&level.lower),
        upper: slice(&level.upper),
        label: level.label.clone(),
        cost: level.cost,
        is_within: Rc::new(move |c| is_within(c.get())),
    }
}

/// An operation, with the connections of its arguments and of its result.
pub(super) struct Rule<'a> {
    pub from: Level<Erased, Erased>,
    pub to: Level<Erased, Erased>,
    pub operation: Operation<'a, Erased, Erased, Erased, Erased>,
}

impl<'a> Rule<'a> {
    pub fn new<X: Element, Y: Element, A: Element, B: Element>(
        from: &Level<X, A>,
        to: &Level<Y, B>,
        operation: Operation<'a, X, Y, A, B>,
    ) -> Rule<'a> {
        let Operation { name, arity, concrete, transformer, .. } = operation;
        let concrete = move |x: &[&Erased]| concrete(&Erased::all(x)).map(Erased::new);
        let transformer = move |a: &[&Erased]| transformer(&Erased::all(a)).map(Erased::new);
        Rule {
            from: level(from),
            to: level(to),
            operation: Operation::new(&name, arity, concrete, transformer),
        }
    }
}

//! The elements that are enumerated: at a small width all that the domain's methods build, and
//! otherwise those between the landmarks of the type.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::description::{Description, Method};
use super::input::{Call, Check, Input, Term};
use super::probes::landmarks;
use super::session::Session;
use super::subject::{Answer, Element, Point, Request};
use crate::checks::laws::Law;
use crate::checks::laws::stock::Values;

/// The most elements that are listed.
const ELEMENTS: usize = 1024;
/// The most calls that are made to find elements that no join builds.
const CALLS: usize = 10_000;
/// So many of the first elements are enumerated for a law that is not about γ.
const FEW: usize = 8;

#[derive(Default)]
pub(super) struct Universe {
    /// Every value, if they are few.
    pub values: Option<Vec<i128>>,
    /// Simplest first.
    pub terms: Vec<Term>,
    elements: Vec<Element>,
    texts: FxHashSet<Arc<str>>,
}

impl Universe {
    pub async fn of(about: &Description, session: &Session) -> Universe {
        let mut universe = Universe { values: about.all_values(), ..Universe::default() };
        match universe.values.clone() {
            Some(values) => universe.grow(&values, about, session).await,
            None if about.variables > 1 => {}
            None => {
                let values = about.values;
                let marks = if values == Values::Integers { vec![0, 1, -1, 2] } else { landmarks(values) };
                let points = marks.into_iter().map(Point::from).collect_vec();
                universe.terms = points.iter().copied().map(Term::Singleton).collect();
                universe.terms.extend(points.into_iter().tuple_combinations().map(|(x, y)| Term::span(x, y)));
                // Where the words of half the width end, with a sign and without.
                let ends = values.bits().into_iter().flat_map(|bits| [1 << (bits / 2 - 1), 1 << (bits / 2)]);
                for end in ends {
                    universe.terms.push(Term::Singleton(end.into()));
                    universe
                        .terms
                        .extend([end - 1, end].map(|high| Term::span(Point::default(), high.into())));
                }
            }
        }
        universe
    }

    /// Lists the singletons, what joins with them build, and then the results of other calls.
    async fn grow(&mut self, values: &[i128], about: &Description, session: &Session) {
        let points = values.iter().copied().map(Point::from);
        self.add(points.map(|point| (Request::Singleton(point), Term::Singleton(point))).collect(), session)
            .await;
        let (singletons, mut joined) = (self.terms.len(), 0);
        let builders = about.builders().filter(|it| ![Method::Singleton, Method::Narrow].contains(it));
        let builders =
            builders.filter(|it| !about.is_cast(*it) && (*it != Method::Widen || !about.is_ordered));
        let (mut calls, mut shell) = (0, 0);
        while self.terms.len() < ELEMENTS {
            let more = if joined < self.terms.len() {
                joined += 1;
                (0..singletons).map(|one| self.call(Method::Join, &[joined - 1, one])).collect_vec()
            } else if shell < self.terms.len() && calls < CALLS {
                let tuples = |method| (0..in_shell(shell, about.arity(method))).map(move |n| (method, n));
                let all = builders.clone().flat_map(tuples);
                let all = all
                    .map(|(method, n)| self.call(method, &tuple(shell, about.arity(method), n)))
                    .collect_vec();
                (calls, shell) = (calls + all.len(), shell + 1);
                all
            } else {
                break;
            };
            self.add(more, session).await;
        }
    }

    fn call(&self, method: Method, places: &[usize]) -> (Request, Term) {
        let elements = places.iter().map(|place| self.elements[*place]).collect_vec();
        (
            Request::call(method, &elements),
            Term::call(method, places.iter().map(|it| self.terms[*it].clone()).collect()),
        )
    }

    /// Keeps the results that are new. What goes wrong here goes wrong again in the search.
    async fn add(&mut self, calls: Vec<(Request, Term)>, session: &Session) {
        let (requests, terms): (Vec<_>, Vec<_>) = calls.into_iter().unzip();
        for (answer, term) in session.ask(&requests).await.into_iter().zip(terms) {
            let Some(Answer::Elements(results)) = answer else { continue };
            for (side, element) in results.into_iter().enumerate() {
                if self.terms.len() < ELEMENTS && self.texts.insert(session.subject.borrow().text(element)) {
                    self.elements.push(element);
                    self.terms.push(match term.clone() {
                        Term::Call(call) => Term::Call(Call { side, ..call }),
                        singleton => singleton,
                    });
                }
            }
        }
    }

    /// Whether the list was meant to hold all elements, and lacks this one.
    pub fn lacks(&self, text: impl FnOnce() -> Arc<str>) -> bool {
        self.values.is_some() && !self.texts.contains(&text())
    }

    /// How many listed inputs of `check` have the element at place `shell` as their latest.
    pub fn inputs(&self, Check(law, method): Check, shell: usize, about: &Description) -> u64 {
        match (law, method) {
            (Law::Total | Law::Valid | Law::WidenEnds, _) => 0,
            (Law::ProgramSound | Law::ProgramEnds | Law::ProgramBest, _) => 0,
            (Law::Sound, Some(Method::Singleton)) => {
                u64::from(matches!(self.terms[shell], Term::Singleton(_)))
            }
            (Law::Sound | Law::Best | Law::ReduceExact, Some(method)) => in_shell(shell, about.arity(method)),
            _ if shell >= FEW || self.values.is_none() => 0,
            _ => in_shell(shell, method.map_or(3, |method| about.arity(method))),
        }
    }

    /// The one of those with this number.
    pub fn input(&self, check: Check, shell: usize, number: u64, about: &Description) -> Input {
        if check.1 == Some(Method::Singleton) {
            return Input::Term(Law::Sound, self.terms[shell].clone());
        }
        let places = tuple(shell, check.1.map_or(3, |method| about.arity(method)), number);
        Input::of(check, places.into_iter().map(|place| self.terms[place].clone()).collect(), None)
    }
}

/// How many tuples of places have `shell` as their greatest. The empty tuple is in the first shell.
fn in_shell(shell: usize, arity: usize) -> u64 {
    let within = |size: usize| if size == 0 { 0 } else { (size as u64).pow(arity as u32) };
    within(shell + 1) - within(shell)
}

/// The one of those with this number. They are ordered by where `shell` first stands.
fn tuple(shell: usize, arity: usize, mut number: u64) -> Vec<usize> {
    for first in 0..arity {
        let sizes = (0..arity)
            .map(|place| if place == first { 1 } else { (shell + usize::from(place > first)) as u64 });
        let count: u64 = sizes.clone().product();
        if number < count {
            let digit = |(place, size): (usize, u64)| {
                let digit = (number % size) as usize;
                number /= size;
                if place == first { shell } else { digit }
            };
            return sizes.enumerate().map(digit).collect();
        }
        number -= count;
    }
    Vec::new()
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::{in_shell, tuple};

    #[test]
    fn the_shells_hold_each_tuple_once() {
        for arity in 0..=3 {
            let all =
                (0..5).flat_map(|shell| (0..in_shell(shell, arity)).map(move |n| tuple(shell, arity, n)));
            let expected = (0..arity).map(|_| 0..5).multi_cartesian_product();
            assert_eq!(all.sorted().collect_vec(), expected.collect_vec());
        }
    }
}

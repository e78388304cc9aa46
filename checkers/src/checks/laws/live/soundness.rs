//! Soundness of one call: what the operation gives on members of the arguments is in the result.
//!
//! A member is a value of which `contains` has said so. Nothing else is assumed of an element.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::description::{Meaning, Method};
use super::input::{Call, Check, Term};
use super::probes::{around, extremes, far_and_near, likeliest, probes};
use super::session::Known;
use super::subject::{Answer, Element, Point, Request};
use super::trial::{Effort, Holds, Step, Stop, Trial};
use crate::checks::laws::operation::Few;
use crate::checks::laws::{Counterexample, Law};

/// The most arguments on which a subject is asked for its own concrete operation, in a search.
const OWN_TUPLES: usize = 8;

/// The most members of an element that are looked for in the other argument of a test or a meet.
const CROSSED: usize = 24;

/// A value that one result must contain.
#[derive(Clone, Copy)]
pub(super) struct Image {
    pub point: Point,
    pub side: usize,
    /// The members that it comes from, by their places in each argument.
    from: [usize; 3],
}

/// A call that was made, and found sound.
pub(super) struct Made {
    pub request: Request,
    pub results: Few<Element>,
    /// The values that were looked for in the results, and found.
    pub images: Vec<Image>,
}

impl Trial<'_> {
    pub async fn sound(&self, term: &Term) -> Step<Holds> {
        let made = self.make(term, self.effort > Effort::Search).await?;
        let holds = self.holds(&made);
        if made.images.is_empty() && !holds.is_novel { Err(Stop::Vacuous) } else { Ok(holds) }
    }

    pub fn holds(&self, made: &Made) -> Holds {
        let is_novel = |result: &Element| self.universe.lacks(|| self.session.subject.borrow().text(*result));
        let is_novel = !self.about.is_cast(made.request.method()) && made.results.iter().any(is_novel);
        Holds { is_novel, is_best: None }
    }

    /// The element of a term, with as many members as a few more questions find.
    pub async fn evaluate(&self, term: &Term) -> Step<Arc<Known>> {
        if let Some(known) = self.session.terms.borrow().get(term) {
            return Ok(Arc::clone(known));
        }
        let made = Box::pin(self.make(term, false)).await?;
        let side = if let Term::Call(call) = term { call.side } else { 0 };
        let mut members = made.images.iter().filter(|it| it.side == side).map(|it| it.point).collect_vec();
        let element = made.results[side];
        let candidates = match &self.universe.values {
            Some(all) => all.iter().copied().map(Point::from).collect(),
            None => probes(&members, self.about),
        };
        members.extend(self.members(element, candidates).await?);
        members.sort_by_key(|point| (point.weight(self.about.values), point.at));
        members.dedup();
        let known = Arc::new(Known { element, members });
        self.session.terms.borrow_mut().insert(term.clone(), Arc::clone(&known));
        Ok(known)
    }

    /// Makes the outermost call of a term, and checks it on all results or on the likeliest.
    pub async fn make(&self, term: &Term, is_thorough: bool) -> Step<Made> {
        let (mut arguments, method) = (Vec::new(), term.method());
        if let Term::Call(call) = term {
            for argument in call.ordered(self.about).iter() {
                arguments.push(self.evaluate(argument).await?);
            }
        }
        if matches!(method, Method::Meet | Method::Narrow) || self.about.is_test(method) {
            self.cross(&mut arguments).await?;
        }
        let is_thorough = is_thorough || self.universe.values.is_some() || method == Method::Meet;
        let (request, mut images) = match term {
            Term::Singleton(point) => {
                (Request::Singleton(*point), vec![Image { point: *point, side: 0, from: [0; 3] }])
            }
            Term::Call(call) => (
                Request::Call(method, arguments.iter().map(|it| it.element).collect(), call.linear),
                self.images(call, &arguments, is_thorough).await?,
            ),
        };
        if !is_thorough {
            let sides = [0, 1].map(|side| images.iter().filter(|it| it.side == side).copied().collect_vec());
            images = sides.into_iter().flat_map(|all| likeliest(all, |it| it.point, self.about)).collect();
        }
        let requests = [request];
        let results = self.unchecked(&requests).await?;
        let validity = self.validate(&requests, &results).await;
        let ([request], results) = (requests, results[0].clone());
        let truths = self.contain(images.iter().map(|it| (results[it.side], it.point))).await;
        let lost = images.iter().zip(truths.iter().flatten()).find(|(_, truth)| **truth == Some(false));
        if let Some((image, _)) = lost {
            let mut case = self.unsound(&request, &results, &arguments, image);
            case.built = Some(term.text(self.about));
            return self.fail(Check(Law::Sound, Some(method)), case);
        }
        validity?;
        let images =
            images.into_iter().zip(truths?).filter(|(_, truth)| truth.is_some()).map(|it| it.0).collect();
        Ok(Made { request, results, images })
    }

    /// Looks in each of two elements for the members and the ends of the other, where a test or a meet cuts.
    async fn cross(&self, pair: &mut [Arc<Known>]) -> Step<()> {
        if self.universe.values.is_none() {
            let ends = [1, 0].map(|other| extremes(&pair[other].members, |point| *point, self.about));
            let members = [1, 0].map(|other| pair[other].members.iter().copied().take(CROSSED).collect_vec());
            for ((own, ends), members) in pair.iter_mut().zip(ends).zip(members) {
                let near = ends.iter().flat_map(|end| around(end, self.about)).chain(members).unique();
                let more =
                    self.members(own.element, near.filter(|it| !own.members.contains(it)).collect()).await?;
                Arc::make_mut(own).members.extend(more);
            }
        }
        Ok(())
    }

    /// What the concrete operation gives on the members, each value once. An operation that is undefined
    /// on all of them is not asked for, since its transformer may then do anything.
    async fn images(&self, call: &Call, arguments: &[Arc<Known>], is_thorough: bool) -> Step<Vec<Image>> {
        let (about, linear) = (self.about, call.linear.unwrap_or_default());
        let (mut images, mut seen) = (Vec::new(), FxHashSet::default());
        let mut add = |point: Point, side, from| {
            if seen.insert((point.at, side)) {
                images.push(Image { point, side, from });
            }
        };
        let members = |place: usize| arguments[place].members.iter().copied().enumerate();
        let size = |place: usize| arguments.get(place).map_or(1, |it| it.members.len());
        let tuples = || itertools::iproduct!(0..size(0), 0..size(1), 0..size(2)).map(<[usize; 3]>::from);
        let number = |from: [usize; 3], place: usize| {
            arguments.get(place).map_or(0, |it| it.members[from[place]].at[0])
        };
        let mut is_total = true;
        match (call.method, about.meaning(call.method)) {
            (Method::Top, _) => far_and_near(about).into_iter().for_each(|point| add(point, 0, [0; 3])),
            (Method::Meet | Method::Narrow, _) => {
                members(0)
                    .filter(|(_, x)| arguments[1].members.contains(x))
                    .for_each(|(_, x)| add(x, 0, [0; 3]));
            }
            (_, None) => (0..arguments.len()).flat_map(members).for_each(|(_, x)| add(x, 0, [0; 3])),
            (_, Some(Meaning::Stock(stock))) => {
                is_total = stock.is_total();
                for (from, side) in tuples().cartesian_product(0..=usize::from(stock.is_test)) {
                    if let Some(y) = stock.on(&[number(from, 0), number(from, 1)], side) {
                        add(y.into(), side, from);
                    }
                }
            }
            (Method::Operation(index), Some(Meaning::Own(arity))) => {
                is_total = false;
                let all = tuples().collect_vec();
                let stride = if is_thorough { 1 } else { all.len().div_ceil(OWN_TUPLES) | 1 };
                let chosen = all.iter().step_by(stride).chain(all.last()).copied().collect_vec();
                let ask = |from: &[usize; 3]| {
                    Request::Concrete(index, (0..arity).map(|i| number(*from, i)).collect())
                };
                for (answer, from) in
                    self.ask(&chosen.iter().map(ask).collect_vec()).await?.into_iter().zip(chosen)
                {
                    if let Answer::Value(y) = answer {
                        add(y.into(), 0, from);
                    }
                }
            }
            (_, Some(meaning)) => {
                for (i, state) in members(0) {
                    meaning
                        .successors(&linear, &state, about)
                        .into_iter()
                        .for_each(|next| add(next, 0, [i, 0, 0]));
                }
            }
        }
        if images.is_empty() && !is_total { Err(Stop::Vacuous) } else { Ok(images) }
    }

    fn unsound(
        &self,
        request: &Request,
        results: &[Element],
        of: &[Arc<Known>],
        image: &Image,
    ) -> Counterexample {
        let (about, method) = (self.about, request.method());
        let (name, lost) = (about.name(method), image.point.write(about));
        let witness = match method {
            Method::Operation(_) => {
                of.iter().zip(image.from).map(|(it, i)| it.members[i].write(about)).collect()
            }
            _ => vec![lost.clone()],
        };
        let x = witness.join(", ");
        let what = match about.meaning(method) {
            _ if about.is_test(method) => {
                let (side, test) = (["left", "right"][image.side], name.trim_start_matches("assume-"));
                format!("{lost} on the {side}, though {test}({x}) holds")
            }
            Some(Meaning::Stock(_) | Meaning::Own(_)) => format!("{name}({x}) = {lost}"),
            Some(Meaning::Assign | Meaning::Forget) => format!("{lost}, which comes from {x}"),
            _ => lost,
        };
        Counterexample { witness, ..self.equation(request, results, &format!("which leaves out {what}")) }
    }
}

//! The laws of a live domain that soundness does not need: those of a lattice, and of precision.

use itertools::Itertools;

use super::description::{Description, Method};
use super::input::{Check, Term};
use super::subject::{Element, Point, Request};
use super::trial::{Holds, Step, Stop, Trial};
use crate::checks::laws::{Counterexample, Law};

/// An element in the statement of a law.
#[derive(Clone, Copy)]
enum Side {
    /// `a`, `b` or `c`.
    Given(usize),
    Of(Method, &'static [Side]),
}

use Method::{Bottom, Join, Meet, Narrow, Top, Widen};
use Side::{Given, Of};

const A: Side = Given(0);
const B: Side = Given(1);
const C: Side = Given(2);
const A_JOIN_B: Side = Of(Join, &[A, B]);
const A_MEET_B: Side = Of(Meet, &[A, B]);
const ALL_JOINED: Side = Of(Join, &[A_JOIN_B, C]);
const ALL_MET: Side = Of(Meet, &[A_MEET_B, C]);

/// The left is below the right.
type Below = [Side; 2];

const fn equal(left: Side, right: Side) -> [Below; 2] {
    [[left, right], [right, left]]
}

/// Each law, with its premises and its conclusions. Joins and meets stand where random elements would
/// seldom meet a premise.
const LAWS: &[(Law, &[Below], &[Below])] = &[
    (Law::Reflexive, &[], &[[A, A]]),
    (Law::Transitive, &[[A, A_JOIN_B], [A_JOIN_B, ALL_JOINED]], &[[A, ALL_JOINED]]),
    (Law::BottomLeast, &[], &[[Of(Bottom, &[]), A]]),
    (Law::TopGreatest, &[], &[[A, Of(Top, &[])]]),
    (Law::JoinUpperBound, &[], &[[A, A_JOIN_B], [B, A_JOIN_B]]),
    (
        Law::JoinLeast,
        &[[A, Of(Join, &[Of(Join, &[A, C]), B])], [B, Of(Join, &[Of(Join, &[A, C]), B])]],
        &[[A_JOIN_B, Of(Join, &[Of(Join, &[A, C]), B])]],
    ),
    (Law::JoinCommutative, &[], &equal(A_JOIN_B, Of(Join, &[B, A]))),
    (Law::JoinAssociative, &[], &equal(ALL_JOINED, Of(Join, &[A, Of(Join, &[B, C])]))),
    (Law::JoinIdempotent, &[], &equal(Of(Join, &[A, A]), A)),
    (Law::JoinAbsorption, &[], &equal(Of(Join, &[A, A_MEET_B]), A)),
    (Law::MeetLowerBound, &[], &[[A_MEET_B, A], [A_MEET_B, B]]),
    (
        Law::MeetGreatest,
        &[[C, Of(Join, &[A, C])], [C, Of(Join, &[B, C])]],
        &[[C, Of(Meet, &[Of(Join, &[A, C]), Of(Join, &[B, C])])]],
    ),
    (Law::MeetCommutative, &[], &equal(A_MEET_B, Of(Meet, &[B, A]))),
    (Law::MeetAssociative, &[], &equal(ALL_MET, Of(Meet, &[A, Of(Meet, &[B, C])]))),
    (Law::MeetIdempotent, &[], &equal(Of(Meet, &[A, A]), A)),
    (Law::MeetAbsorption, &[], &equal(Of(Meet, &[A, A_JOIN_B]), A)),
    (Law::WidenUpperBound, &[], &[[A, Of(Widen, &[A, A_JOIN_B])], [A_JOIN_B, Of(Widen, &[A, A_JOIN_B])]]),
    (Law::NarrowBelow, &[[B, A_JOIN_B]], &[[Of(Narrow, &[A_JOIN_B, B]), A_JOIN_B]]),
    (Law::NarrowAbove, &[[B, A_JOIN_B]], &[[B, Of(Narrow, &[A_JOIN_B, B])]]),
    (Law::GammaMonotone, &[[A, B]], &[]),
];

impl Side {
    fn is_offered(&self, about: &Description) -> bool {
        match self {
            Given(_) => true,
            Of(method, sides) => about.has(*method) && sides.iter().all(|side| side.is_offered(about)),
        }
    }

    /// How many of `a`, `b` and `c` it needs.
    fn reach(&self) -> usize {
        match self {
            Given(place) => place + 1,
            Of(_, sides) => sides.iter().map(Side::reach).max().unwrap_or(0),
        }
    }

    fn text(&self, about: &Description) -> String {
        match self {
            Given(place) => ["a", "b", "c"][*place].into(),
            Of(method, sides) => {
                format!("{}({})", about.name(*method), sides.iter().map(|it| it.text(about)).join(", "))
            }
        }
    }
}

/// Those of these laws that the domain gives enough for.
pub(super) fn checks(about: &Description) -> Vec<Check> {
    let has_order = about.has(Method::Leq);
    let is_offered = |all: &[Below]| all.iter().flatten().all(|side| side.is_offered(about));
    let lattice =
        LAWS.iter().filter(|(_, premises, claims)| has_order && is_offered(premises) && is_offered(claims));
    let of_transformers = [
        (Law::Monotone, has_order),
        (Law::Strict, has_order && about.has(Bottom)),
        (Law::Best, about.all_values().is_some()),
    ];
    let laws = of_transformers.into_iter().filter(|law| law.1).map(|law| law.0);
    let operations = (0..about.operations.len()).map(Method::Operation).filter(|it| !about.is_cast(*it));
    let reduction = about.has(Method::Reduce).then_some(Check(Law::ReduceExact, Some(Method::Reduce)));
    let transformers = operations.cartesian_product(laws).map(|(method, law)| Check(law, Some(method)));
    lattice.map(|law| Check(law.0, None)).chain(reduction).chain(transformers).collect()
}

impl Trial<'_> {
    async fn side(&self, side: &Side, given: &[Element]) -> Step<Element> {
        let (method, sides) = match side {
            Given(place) => return Ok(given[*place]),
            Of(method, sides) => (*method, *sides),
        };
        let mut arguments = Vec::new();
        for side in sides {
            arguments.push(Box::pin(self.side(side, given)).await?);
        }
        self.call(method, &arguments).await
    }

    /// Checks a law of [`LAWS`] on the elements of three terms.
    pub async fn order_law(&self, law: Law, terms: &[Term]) -> Step<()> {
        let (_, premises, claims) = LAWS.iter().find(|row| row.0 == law).ok_or(Stop::Skipped)?;
        let needed = premises.iter().chain(*claims).flatten().map(Side::reach).max().unwrap_or(0);
        let mut known = Vec::new();
        for term in &terms[..needed] {
            known.push(self.evaluate(term).await?);
        }
        let given = known.iter().map(|it| it.element).collect_vec();
        let fail = |text: String| {
            self.fail(
                Check(law, None),
                Counterexample::new(text).on(given.iter().map(|it| self.show(*it)).collect()),
            )
        };
        for (place, [left, right]) in premises.iter().chain(*claims).enumerate() {
            let pair = [self.side(left, &given).await?, self.side(right, &given).await?];
            match self.truth(Method::Leq, &pair).await? {
                true => {}
                false if place < premises.len() => return Err(Stop::Vacuous),
                false => {
                    let ([left, right], [x, y]) =
                        ([left, right].map(|it| it.text(self.about)), pair.map(|it| self.show(it)));
                    return fail(format!("{left} = {x}, which is not below {right} = {y}"));
                }
            }
        }
        match law {
            Law::GammaMonotone => self.is_within(&known[0].members, [given[0], given[1]]).await,
            _ => Ok(()),
        }
    }

    /// The first of the `points` that is not in `element`.
    async fn outsider(&self, points: &[Point], element: Element) -> Step<Option<String>> {
        let truths = self.contain(points.iter().map(|point| (element, *point))).await?;
        Ok(truths.iter().position(|truth| *truth == Some(false)).map(|place| points[place].write(self.about)))
    }

    /// Fails unless these members of the first of an ordered pair are in the second.
    pub async fn is_within(&self, members: &[Point], pair: [Element; 2]) -> Step<()> {
        let Some(lost) = self.outsider(members, pair[1]).await? else { return Ok(()) };
        let case = self
            .case(&Request::call(Method::Leq, &pair), &format!("holds, but only the first contains {lost}"));
        self.fail(Check(Law::GammaMonotone, None), case)
    }

    /// Checks a law other than `sound` of the outermost call of a term.
    pub async fn transformer_law(&self, law: Law, term: &Term) -> Step<Holds> {
        let made = self.make(term, false).await?;
        let Request::Call(method, arguments, linear) = &made.request else { return Err(Stop::Vacuous) };
        let fail = |rest: String| {
            self.fail(Check(law, Some(*method)), self.equation(&made.request, &made.results, &rest))
        };
        let with = |place: usize, element: Element| {
            let mut arguments = arguments.clone();
            arguments[place] = element;
            Request::Call(*method, arguments, *linear)
        };
        match law {
            Law::Monotone => {
                // The second argument stays as it is: it may be the amount of a shift.
                let other = self.alpha([Point::default()]).await?;
                let greater = self.call(Join, &[arguments[0], *arguments.get(1).unwrap_or(&other)]).await?;
                if !self.truth(Method::Leq, &[arguments[0], greater]).await? {
                    return Err(Stop::Vacuous);
                }
                let higher = self.elements(&[with(0, greater)]).await?;
                for (low, high) in made.results.iter().zip(&higher) {
                    if !self.truth(Method::Leq, &[*low, *high]).await? {
                        return fail(format!(
                            "but it is {} for {}",
                            self.show_all(&higher),
                            self.show(greater)
                        ));
                    }
                }
            }
            Law::Strict => {
                let nothing = self.call(Bottom, &[]).await?;
                let request = [with(0, nothing)];
                let results = self.elements(&request).await?;
                if !self.truth(Method::Leq, &[results[0], nothing]).await? {
                    return self.fail(
                        Check(law, Some(*method)),
                        self.equation(&request[0], &results, "which is not ⊥"),
                    );
                }
            }
            Law::ReduceExact => {
                if let Some(gained) = self.outsider(&self.evaluate(term).await?.members, arguments[0]).await?
                {
                    return fail(format!("which adds {gained}"));
                }
            }
            _ => {
                let all = self.universe.values.iter().flatten().copied().map(Point::from).collect_vec();
                for (side, result) in made.results.iter().enumerate() {
                    let image =
                        made.images.iter().filter(|it| it.side == side).map(|it| it.point).collect_vec();
                    let best = match image.is_empty() && self.about.has(Bottom) {
                        true => self.call(Bottom, &[]).await?,
                        false => self.alpha(image.iter().copied()).await?,
                    };
                    let (few, many) =
                        (self.members(best, all.clone()).await?, self.members(*result, all.clone()).await?);
                    if few.len() < many.len()
                        && few.iter().all(|x| many.contains(x))
                        && image.iter().all(|y| few.contains(y))
                    {
                        return fail(format!("but a better answer is {}", self.show(best)));
                    }
                }
            }
        }
        Ok(self.holds(&made))
    }
}

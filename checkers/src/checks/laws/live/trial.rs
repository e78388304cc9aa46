//! What every judgement of a live domain is made of: requests whose failures are findings.

use itertools::Itertools;

use super::description::{Description, Method};
use super::input::{Check, Input};
use super::session::Session;
use super::subject::{Answer, Element, Point, Request};
use super::universe::Universe;
use crate::checks::laws::operation::Few;
use crate::checks::laws::{Counterexample, Law};

/// The most steps that a widening may take, and the most that are followed at first sight.
pub(super) const STEPS: usize = 1000;
const GLIMPSE: usize = 100;
/// The most characters of an element that a report shows.
const SHOWN: usize = 300;

/// A law that an input breaks.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub check: Check,
    pub case: Counterexample,
    /// Whether the subject died or hung.
    pub is_fatal: bool,
    /// Whether it only casts doubt on the law. No number of steps shows that an iteration never ends.
    pub is_doubt: bool,
}

/// Why a judgement ends early.
#[derive(Clone)]
pub(super) enum Stop {
    Fails(Box<Fault>),
    /// The law says nothing of this input.
    Vacuous,
    /// An element could not be had.
    Skipped,
    /// An iteration goes on for longer than is followed at first sight.
    Long,
    Undecided,
}

pub(super) type Step<T> = Result<T, Stop>;

/// What else was seen of an input that breaks no law.
#[derive(Clone, Default)]
pub(super) struct Holds {
    /// Whether a result is none of the elements that are enumerated.
    pub is_novel: bool,
    /// For a program all of whose runs are known: whether its result is α of theirs, or how it is not.
    pub is_best: Option<Result<(), Box<Fault>>>,
}

/// The law that an outcome shows to be broken, if any.
pub(super) fn fault_of(outcome: &Step<Holds>) -> Option<&Fault> {
    match outcome {
        Err(Stop::Fails(fault)) | Ok(Holds { is_best: Some(Err(fault)), .. }) => Some(fault),
        _ => None,
    }
}

/// How hard an input is tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effort {
    /// The likeliest results, and short iterations.
    Search,
    /// All results, and short iterations.
    Shrink,
    Full,
}

#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    pub about: &'a Description,
    pub session: &'a Session,
    pub universe: &'a Universe,
    /// What has killed the subject before, and is not asked again.
    pub deadly: &'a [Method],
    pub effort: Effort,
}

impl Trial<'_> {
    pub async fn judge(&self, input: &Input) -> Step<Holds> {
        match input {
            Input::Term(Law::Sound, term) => return self.sound(term).await,
            Input::Term(law, term) => return self.transformer_law(*law, term).await,
            Input::Program(program) => return self.program(program).await,
            Input::Triple(law, terms) => self.order_law(*law, terms).await?,
            Input::Chain(chain) => self.widening_ends(chain).await?,
        }
        Ok(Holds::default())
    }

    pub fn fault(&self, check: Check, case: Counterexample) -> Box<Fault> {
        Box::new(Fault { check, case, is_fatal: false, is_doubt: check.0.is_about_ending() })
    }

    pub fn fail<T>(&self, check: Check, case: Counterexample) -> Step<T> {
        Err(Stop::Fails(self.fault(check, case)))
    }

    /// Stops an iteration that has made so many `steps`, if they are too many to follow. Gives whether
    /// they cast doubt on its end: with words of up to 16 bits a join alone may take longer, and still end.
    pub fn is_endless(&self, steps: usize) -> Step<bool> {
        match self.about.values.bits() {
            Some(..=16) if steps >= STEPS / 3 => Err(Stop::Vacuous),
            Some(..=16) => Ok(false),
            _ if steps >= GLIMPSE && self.effort < Effort::Full => Err(Stop::Long),
            _ => Ok(steps >= STEPS),
        }
    }

    pub fn show(&self, element: Element) -> String {
        let text = self.session.subject.borrow().show(element);
        text.char_indices().nth(SHOWN).map_or_else(|| text.clone(), |(end, _)| format!("{}…", &text[..end]))
    }

    /// One element, or several in brackets.
    pub fn show_all(&self, elements: &[Element]) -> String {
        let text = elements.iter().map(|element| self.show(*element)).join(", ");
        if elements.len() == 1 { text } else { format!("[{text}]") }
    }

    /// The request as a call, followed by `rest`.
    pub fn case(&self, request: &Request, rest: &str) -> Counterexample {
        let about = self.about;
        let inputs = match request {
            Request::Singleton(point) => vec![point.write(about)],
            Request::Contains(a, point) => vec![self.show(*a), point.write(about)],
            Request::Call(method, elements, linear) => elements
                .iter()
                .map(|a| self.show(*a))
                .chain(linear.map(|it| it.text(*method, about)))
                .collect(),
            Request::Concrete(index, x) => {
                let name = about.operations[*index].0.clone();
                [name].into_iter().chain(x.iter().map(|x| about.values.write(*x))).collect()
            }
        };
        let sharp = if matches!(request.method(), Method::Operation(_)) { "♯" } else { "" };
        Counterexample::new(format!("{}{sharp}({}) {rest}", about.name(request.method()), inputs.join(", ")))
            .on(inputs)
    }

    /// The request with its `results`, followed by `rest`.
    pub fn equation(&self, request: &Request, results: &[Element], rest: &str) -> Counterexample {
        let shown = self.show_all(results);
        self.case(request, &format!("= {shown}, {rest}")).got(shown)
    }

    /// The answers, none of which is a failure.
    pub async fn ask(&self, requests: &[Request]) -> Step<Vec<Answer>> {
        if requests.iter().any(|request| self.deadly.contains(&request.method())) {
            return Err(Stop::Skipped);
        }
        let answers = self.session.ask(requests).await;
        for (request, answer) in requests.iter().zip(&answers) {
            if let Some(answer @ (Answer::Raised(how) | Answer::Fatal(how) | Answer::Silent(how))) = answer {
                let mut fault =
                    self.fault(Check(Law::Total, Some(request.method())), self.case(request, how));
                fault.is_fatal = !matches!(answer, Answer::Raised(_));
                fault.is_doubt = matches!(answer, Answer::Silent(_));
                return Err(Stop::Fails(fault));
            }
        }
        answers.into_iter().collect::<Option<_>>().ok_or(Stop::Undecided)
    }

    pub async fn truth(&self, method: Method, elements: &[Element]) -> Step<bool> {
        match self.ask(&[Request::call(method, elements)]).await?[..] {
            [Answer::Truth(truth)] => Ok(truth),
            _ => Err(Stop::Skipped),
        }
    }

    /// For each pair whether the element contains the value, or `None` if the subject has no such value.
    pub async fn contain(
        &self,
        pairs: impl IntoIterator<Item = (Element, Point)>,
    ) -> Step<Vec<Option<bool>>> {
        let requests =
            pairs.into_iter().map(|(element, point)| Request::Contains(element, point)).collect_vec();
        let truth = |answer| if let Answer::Truth(truth) = answer { Some(truth) } else { None };
        Ok(self.ask(&requests).await?.into_iter().map(truth).collect())
    }

    /// The `candidates` that are in `element`.
    pub async fn members(&self, element: Element, candidates: Vec<Point>) -> Step<Vec<Point>> {
        let truths = self.contain(candidates.iter().map(|point| (element, *point))).await?;
        Ok(candidates
            .into_iter()
            .zip(truths)
            .filter(|(_, truth)| *truth == Some(true))
            .map(|it| it.0)
            .collect())
    }

    /// The results of each request, which may not be well formed.
    pub async fn unchecked(&self, requests: &[Request]) -> Step<Vec<Few<Element>>> {
        let elements = |answer| if let Answer::Elements(all) = answer { Ok(all) } else { Err(Stop::Skipped) };
        self.ask(requests).await?.into_iter().map(elements).collect()
    }

    /// Fails unless the results of each request are well formed.
    pub async fn validate(&self, requests: &[Request], results: &[Few<Element>]) -> Step<()> {
        if !self.about.has(Method::Valid) {
            return Ok(());
        }
        let own = requests.iter().zip(results).filter(|(request, _)| !self.about.is_cast(request.method()));
        let each =
            own.flat_map(|(request, all)| all.iter().map(move |one| (request, all, *one))).collect_vec();
        let answers =
            self.ask(&each.iter().map(|it| Request::call(Method::Valid, &[it.2])).collect_vec()).await?;
        match each.into_iter().zip(answers).find(|(_, answer)| matches!(answer, Answer::Truth(false))) {
            None => Ok(()),
            Some(((request, all, _), _)) => {
                let case = self.equation(request, all, "which is not valid");
                self.fail(Check(Law::Valid, Some(request.method())), case)
            }
        }
    }

    /// The results of the requests, one after another, all well formed.
    pub async fn elements(&self, requests: &[Request]) -> Step<Vec<Element>> {
        let results = self.unchecked(requests).await?;
        self.validate(requests, &results).await?;
        Ok(results.into_iter().flatten().collect())
    }

    pub async fn call(&self, method: Method, elements: &[Element]) -> Step<Element> {
        Ok(self.elements(&[Request::call(method, elements)]).await?[0])
    }

    /// The join of the singletons of some values.
    pub async fn alpha(&self, points: impl IntoIterator<Item = Point>) -> Step<Element> {
        let singletons = self.elements(&points.into_iter().map(Request::Singleton).collect_vec()).await?;
        let (&(mut all), rest) = singletons.split_first().ok_or(Stop::Vacuous)?;
        for one in rest {
            all = self.call(Method::Join, &[all, *one]).await?;
        }
        Ok(all)
    }
}

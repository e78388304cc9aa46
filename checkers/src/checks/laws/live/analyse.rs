//! A live domain as an abstract interpreter, compared with the collecting semantics.

use std::cell::RefCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::collect::Runs;
use super::description::Method;
use super::input::Check;
use super::probes::likeliest;
use super::program::{Action, Guard, Operand, Program, Statement, lines, numbered, variables};
use super::subject::{Element, NAMES, Point, Request};
use super::trial::{Effort, Holds, STEPS, Step, Stop, Trial};
use crate::checks::laws::operation::Few;
use crate::checks::laws::{Counterexample, Law};

/// The most steps of narrowing, and of an iteration that has only a join to end it.
const NARROWINGS: usize = 2;
const JOINS: usize = 24;
/// An analysis is given up once an element takes so many bytes.
const LARGEST: usize = 2000;
/// How many steps at the start and at the end of a run a report shows.
const SHOWN: usize = 4;

/// One element for each variable, or one for all if the domain is relational.
type State = Few<Element>;

struct Analysis<'a> {
    trial: &'a Trial<'a>,
    program: &'a Program,
    /// For the line of each loop, and for the end, what was last computed there.
    invariants: RefCell<FxHashMap<usize, State>>,
}

impl Trial<'_> {
    pub async fn program(&self, program: &Program) -> Step<Holds> {
        let analysis = Analysis { trial: self, program, invariants: RefCell::default() };
        let end = analysis.block(&program.body, 1, analysis.alpha(&program.starts).await?).await?;
        analysis.invariants.borrow_mut().insert(1 + lines(&program.body), end.clone());
        let runs = Runs::of(program, self.about);
        for (line, steps) in &runs.reached {
            analysis.covers(*line, steps, &runs).await?;
        }
        let last = runs.reached.last().into_iter().flat_map(|place| &place.1);
        let last = last.map(|step| runs.steps[*step].state).collect_vec();
        if last.is_empty() || !runs.is_whole || !self.about.has(Method::Leq) {
            return Ok(Holds::default());
        }
        let best = analysis.alpha(&last).await?;
        let loss = (!analysis.is_below(&end, &best).await?).then(|| {
            let text =
                format!("it ends in {}, and α of its runs is {}", analysis.show(&end), analysis.show(&best));
            self.fault(
                Check(Law::ProgramBest, None),
                analysis.case([text]).got(analysis.show(&end)).wanted(analysis.show(&best)),
            )
        });
        Ok(Holds { is_novel: false, is_best: Some(loss.map_or(Ok(()), Err)) })
    }
}

impl Analysis<'_> {
    /// What each element of a state is asked about a point.
    fn parts(&self, point: &Point) -> Few<Point> {
        if self.trial.about.variables > 1 {
            [*point].into_iter().collect()
        } else {
            point.at.map(Point::from).into_iter().collect()
        }
    }

    async fn alpha(&self, points: &[Point]) -> Step<State> {
        let mut state = State::new();
        for part in 0..self.parts(&Point::default()).len() {
            state.push(self.trial.alpha(points.iter().map(|point| self.parts(point)[part]).unique()).await?);
        }
        Ok(state)
    }

    /// `method` of each pair of elements that differ.
    async fn pointwise(&self, method: Method, old: &State, new: &State) -> Step<State> {
        let places = (0..old.len()).filter(|place| old[*place] != new[*place]).collect_vec();
        let requests =
            places.iter().map(|place| Request::call(method, &[old[*place], new[*place]])).collect_vec();
        let mut state = old.clone();
        places
            .into_iter()
            .zip(self.trial.elements(&requests).await?)
            .for_each(|(place, it)| state[place] = it);
        Ok(state)
    }

    async fn is_below(&self, low: &State, high: &State) -> Step<bool> {
        for (a, b) in low.iter().zip(high).filter(|(a, b)| a != b) {
            if !self.trial.about.has(Method::Leq) || !self.trial.truth(Method::Leq, &[*a, *b]).await? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    async fn operands(&self, operands: &[Operand], state: &State) -> Step<Vec<Element>> {
        let mut elements = Vec::new();
        for operand in operands {
            elements.push(match operand {
                Operand::Variable(variable) => state[*variable],
                Operand::Constant(n) => self.trial.alpha([Point::from(*n)]).await?,
            });
        }
        Ok(elements)
    }

    async fn act(&self, action: &Action, mut state: State) -> Step<State> {
        let (trial, about) = (self.trial, self.trial.about);
        match action {
            Action::Set(target, operand) => state[*target] = self.operands(&[*operand], &state).await?[0],
            Action::Apply(target, method, operands) => {
                state[*target] = match trial.call(*method, &self.operands(operands, &state).await?).await {
                    // It may be undefined on all of its arguments, and may then raise.
                    Err(Stop::Fails(fault))
                        if !fault.is_fatal && about.stock(*method).is_some_and(|it| !it.is_total()) =>
                    {
                        return Err(Stop::Vacuous);
                    }
                    result => result?,
                };
                if about.has(Method::Reduce) {
                    state[*target] = trial.call(Method::Reduce, &[state[*target]]).await?;
                }
            }
            Action::Test(method, operands) => {
                let refined = trial
                    .elements(&[Request::call(*method, &self.operands(operands, &state).await?)])
                    .await?;
                for (operand, element) in operands.iter().zip(refined) {
                    if let Operand::Variable(variable) = operand {
                        state[*variable] = element;
                    }
                }
            }
            Action::Linear(method, linear) => {
                state[0] = trial.elements(&[Request::Call(*method, state.clone(), Some(*linear))]).await?[0];
            }
        }
        let is_large = |element: &Element| trial.session.subject.borrow().text(*element).len() > LARGEST;
        if state.iter().any(is_large) { Err(Stop::Vacuous) } else { Ok(state) }
    }

    async fn assume(&self, guard: &Guard, truth: bool, state: &State) -> Step<State> {
        match if truth {
            guard.clone()
        } else {
            guard.as_ref().and_then(|test| test.negation(self.trial.about))
        } {
            Some(test) => self.act(&test, state.clone()).await,
            None => Ok(state.clone()),
        }
    }

    async fn block(&self, block: &[Statement], first: usize, mut state: State) -> Step<State> {
        for (line, statement) in numbered(block, first) {
            state = match statement {
                Statement::Do(action) => self.act(action, state).await?,
                Statement::If(guard, [then, other]) => {
                    let (yes, no) =
                        (self.assume(guard, true, &state).await?, self.assume(guard, false, &state).await?);
                    let yes = Box::pin(self.block(then, line + 1, yes)).await?;
                    let no = Box::pin(self.block(other, line + 2 + lines(then), no)).await?;
                    self.pointwise(Method::Join, &yes, &no).await?
                }
                Statement::While(guard, body) => {
                    let invariant = Box::pin(self.invariant(guard, body, line, &state)).await?;
                    self.invariants.borrow_mut().insert(line, invariant.clone());
                    self.assume(guard, false, &invariant).await?
                }
            };
        }
        Ok(state)
    }

    /// Ascends with widening to a post-fixpoint of `X ↦ entry ⊔ body(guard(X))`, and descends with narrowing.
    async fn invariant(&self, guard: &Guard, body: &[Statement], line: usize, entry: &State) -> Step<State> {
        let about = self.trial.about;
        let turn = async |head: &State| {
            let end = self.block(body, line + 1, self.assume(guard, true, head).await?).await?;
            self.pointwise(Method::Join, entry, &end).await
        };
        let (mut head, mut next) = (entry.clone(), turn(entry).await?);
        for steps in 0.. {
            if self.is_below(&next, &head).await? {
                break;
            }
            let mut higher = self.pointwise(Method::Join, &head, &next).await?;
            if about.has(Method::Widen) {
                higher = self.pointwise(Method::Widen, &head, &higher).await?;
            }
            if higher == head {
                break;
            }
            // Without an order, an element that only looks new cannot be told from a higher one.
            if !(about.has(Method::Widen) && about.has(Method::Leq)) && steps >= JOINS {
                return Err(Stop::Vacuous);
            }
            if self.trial.is_endless(steps)? {
                let text = format!(
                    "at line {line} it is still climbing after {STEPS} steps, at {}",
                    self.show(&higher)
                );
                return self.trial.fail(Check(Law::ProgramEnds, None), self.case([text]));
            }
            (next, head) = (turn(&higher).await?, higher);
        }
        for _ in 0..NARROWINGS {
            if next == head || about.has(Method::Leq) && !self.is_below(&next, &head).await? {
                break;
            }
            head = if about.has(Method::Narrow) {
                self.pointwise(Method::Narrow, &head, &next).await?
            } else {
                next
            };
            if !about.has(Method::Leq) {
                break;
            }
            next = turn(&head).await?;
        }
        Ok(head)
    }

    /// Fails unless the invariant at `line` contains the states of these steps.
    async fn covers(&self, line: usize, steps: &[usize], runs: &Runs<'_>) -> Step<()> {
        let (trial, about) = (self.trial, self.trial.about);
        let invariant = self.invariants.borrow().get(&line).cloned().ok_or(Stop::Skipped)?;
        let mut asked = Vec::new();
        for (part, element) in invariant.iter().enumerate() {
            let all = steps.iter().map(|step| (*step, *element, self.parts(&runs.steps[*step].state)[part]));
            let all = all.unique_by(|it| it.2).collect_vec();
            asked.extend(if trial.effort == Effort::Search { likeliest(all, |it| it.2, about) } else { all });
        }
        let truths = trial.contain(asked.iter().map(|it| (it.1, it.2))).await?;
        let lost =
            asked.iter().zip(truths).filter(|(_, truth)| *truth == Some(false)).map(|(it, _)| it.0).min();
        let Some(lost) = lost else { return Ok(()) };
        let place = if line > lines(&self.program.body) { "the end".into() } else { format!("line {line}") };
        let mut run = runs
            .up_to(lost)
            .into_iter()
            .map(|step| match step.line {
                0 => self.write(&step.state),
                line => format!("{line}: {}", self.write(&step.state)),
            })
            .collect_vec();
        if run.len() > 2 * SHOWN + 1 {
            let skipped = SHOWN..run.len() - SHOWN;
            run.splice(skipped.clone(), [format!("{} more steps", skipped.len())]);
        }
        let escaped = self.write(&runs.steps[lost].state);
        let case = self.case([
            format!("at {place} the invariant is {}, which leaves out {escaped}", self.show(&invariant)),
            format!("the run is {}", run.join(" → ")),
        ]);
        trial.fail(
            Check(Law::ProgramSound, None),
            Counterexample { witness: vec![escaped], ..case.got(self.show(&invariant)) },
        )
    }

    /// The variables that a report shows: those that the program names, or else the first.
    fn named(&self) -> Vec<usize> {
        let (about, text) = (self.trial.about, self.program.text(self.trial.about).join(" "));
        let is_named = |variable: &usize| {
            let start = self.program.starts.iter().any(|start| start.at[*variable] != 0);
            about.variables > 1
                || start
                || text.split(|c: char| !c.is_alphanumeric()).contains(&NAMES[*variable])
        };
        (0..variables(about)).filter(is_named).pad_using(1, |_| 0).collect()
    }

    fn write(&self, point: &Point) -> String {
        let each = self
            .named()
            .into_iter()
            .map(|it| format!("{} = {}", NAMES[it], self.trial.about.values.write(point.at[it])));
        format!("({})", each.format(", "))
    }

    fn show(&self, state: &State) -> String {
        match state[..] {
            [whole] => self.trial.show(whole),
            _ => self
                .named()
                .into_iter()
                .map(|it| format!("{} ∈ {}", NAMES[it], self.trial.show(state[it])))
                .join(", "),
        }
    }

    /// The program, followed by `rest`.
    fn case(&self, rest: impl IntoIterator<Item = String>) -> Counterexample {
        let start =
            format!("start in {}", self.program.starts.iter().map(|start| self.write(start)).join(" or "));
        let body = self
            .program
            .text(self.trial.about)
            .into_iter()
            .zip(1..)
            .map(|(text, line)| format!("{line:2}  {text}"));
        let program = [start].into_iter().chain(body).collect_vec();
        let mut case = Counterexample::default().on(program.clone());
        program.into_iter().chain(rest).for_each(|line| case.add_line(line));
        case
    }
}

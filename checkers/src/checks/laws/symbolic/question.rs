//! One transformer at one width, and whether it is sound.

use std::array::from_fn;
use std::cell::RefCell;
use std::time::{Duration, Instant};

use itertools::Itertools;
use z3::SatResult;
use z3::ast::{BV, Bool, Int};

use super::{Word, WordDomain, integers, word};
use crate::checks::laws::Counterexample;
use crate::checks::laws::stock::Stock;
use crate::checks::z3_solver::z3_solver_for;

pub(super) enum Answer {
    Holds,
    Fails(Counterexample),
    /// It is not known, for this reason.
    Open(String),
}

pub(super) const DISAGREES: &str =
    "z3's model did not hold when run: the code does one thing on numbers and another on terms";

pub(super) struct Question<'a, const N: usize> {
    pub domain: &'a WordDomain<N>,
    pub bits: u32,
    pub name: &'a str,
    pub stock: Stock,
    pub transformer: &'a dyn Fn([Word; N], [Word; N]) -> [Word; N],
    pub start: Instant,
    pub time: Duration,
    pub unknowns: RefCell<Vec<Word>>,
}

/// A model, and whether it is of the words as integers.
pub(super) struct Model(z3::Model, bool);

/// The number that a model gives to a word.
pub(super) fn read(Model(model, is_linear): &Model, word: Word) -> Word {
    let number = match word.integer().filter(|_| *is_linear) {
        Some(integer) => model.eval(&integer, true).and_then(|number| number.as_u64()),
        None => model.eval(&word.term(), true).and_then(|number| number.as_u64()),
    };
    word.with(number.unwrap_or(0))
}

pub(super) fn is_true(word: Word) -> bool {
    word.value() != Some(0)
}

impl<const N: usize> Question<'_, N> {
    pub fn unknown(&self) -> Word {
        let word = Word::of_term(BV::fresh_const("w", self.bits)).also(|| Some(Int::fresh_const("w")));
        self.unknowns.borrow_mut().push(word);
        word
    }

    /// Two elements, which are one if the operation has one argument, and a word for a member of each.
    pub fn unknowns(&self) -> ([[Word; N]; 2], [Word; 2]) {
        let (a, x) = (from_fn(|_| self.unknown()), self.unknown());
        if self.stock.arity == 1 {
            ([a, a], [x, x])
        } else {
            ([a, from_fn(|_| self.unknown())], [x, self.unknown()])
        }
    }

    pub fn is_valid(&self, a: [Word; N]) -> Word {
        truth((self.domain.valid)(a))
    }

    pub fn contains(&self, a: [Word; N], x: Word) -> Word {
        truth((self.domain.contains)(a, x))
    }

    /// Whether these are members of the elements on which the operation is defined, and its result.
    pub fn reaches(&self, [a, b]: [[Word; N]; 2], [x, y]: [Word; 2]) -> (Word, Word) {
        let (is_defined, z) = word::stock(self.name, x, y).unwrap_or((Word::new(1, 0), x));
        (self.contains(a, x) & self.contains(b, y) & is_defined, z)
    }

    /// A model of the facts, `None` if there is none, or why that is not known.
    pub fn solve(&self, facts: &[Word]) -> Result<Option<Model>, String> {
        let left = self.time.saturating_sub(self.start.elapsed());
        let late = || {
            format!(
                "z3 gave no answer at {} bits within {}",
                self.bits,
                humantime::format_duration(self.time)
            )
        };
        let ranges = self
            .unknowns
            .borrow()
            .iter()
            .map(|word| Some(integers::fits(&word.integer()?, *word)))
            .collect_vec();
        let linear: Option<Vec<Bool>> =
            facts.iter().map(|fact| integers::holds(*fact)).chain(ranges).collect();
        let is_linear = linear.is_some();
        let solver = z3_solver_for(if is_linear { "QF_LIA" } else { "QF_BV" }, left)
            .filter(|_| !left.is_zero())
            .ok_or_else(late)?;
        solver.assert(Bool::and(&linear.unwrap_or_else(|| facts.iter().map(|fact| fact.holds()).collect())));
        match solver.check() {
            SatResult::Unsat => Ok(None),
            SatResult::Sat => solver.get_model().map(|model| Some(Model(model, is_linear))).ok_or_else(late),
            SatResult::Unknown => Err(late()),
        }
    }

    /// A model in which the words need as few bits as the time lets z3 find.
    fn smallest(&self, facts: &[Word], words: &[Word], mut model: Model) -> Model {
        let (mut low, mut high) = (0, self.bits);
        while low < high {
            let middle = low.midpoint(high);
            let bounds = words.iter().map(|word| word.ult(word.with(1 << middle)));
            match self.solve(&facts.iter().copied().chain(bounds).collect_vec()) {
                Ok(Some(smaller)) => (model, high) = (smaller, middle),
                _ => low = middle + 1,
            }
        }
        // Then each word is zero or one if it can be.
        let mut facts = facts.to_vec();
        facts.extend(words.iter().filter(|_| high < self.bits).map(|word| word.ult(word.with(1 << high))));
        for word in words {
            for limit in [0, 1] {
                facts.push(word.ule(word.with(limit)));
                if let Ok(Some(smaller)) = self.solve(&facts) {
                    model = smaller;
                    break;
                }
                facts.pop();
            }
        }
        model
    }

    /// `f♯(a, b) = result`, followed by `rest`.
    pub fn case(&self, inputs: [[Word; N]; 2], result: [Word; N], rest: &str) -> Counterexample {
        let inputs = inputs[..self.stock.arity].iter().map(|a| format!("{a:?}")).collect_vec();
        let text = format!("{}♯({}) = {result:?}, {rest}", self.name, inputs.join(", "));
        Counterexample::new(text).on(inputs).got(format!("{result:?}"))
    }

    /// For all elements and all their members, the result is an element and contains the operation's.
    pub fn sound(&self) -> Answer {
        let ([a, b], members) = self.unknowns();
        let (result, (is_reached, z)) = ((self.transformer)(a, b), self.reaches([a, b], members));
        let premises = [self.is_valid(a), self.is_valid(b), is_reached];
        let facts = [&premises[..], &[!(self.is_valid(result) & self.contains(result, z))]].concat();
        let model = match (self.solve(&premises), self.solve(&facts)) {
            (_, Ok(Some(model))) => self.smallest(&facts, &[&a[..], &b, &members].concat(), model),
            (Err(why), _) | (_, Err(why)) => return Answer::Open(why),
            (Ok(None), _) => {
                return Answer::Open("no element has a member on which the operation is defined".into());
            }
            _ => return Answer::Holds,
        };
        let ([a, b], [x, y]) =
            ([a, b].map(|it| it.map(|word| read(&model, word))), members.map(|word| read(&model, word)));
        let (result, numbers) =
            ((self.transformer)(a, b), [x, y].map(|word| word.value().map_or(0, i128::from)));
        let is_within =
            is_true(self.is_valid(a) & self.is_valid(b) & self.contains(a, x) & self.contains(b, y));
        let witness = [x, y][..self.stock.arity].iter().map(|word| format!("{word:?}")).collect_vec();
        let rest = match self.stock.on(&numbers, 0).map(|z| x.with(z as u64)).filter(|_| is_within) {
            Some(z) if !is_true(self.contains(result, z)) => {
                format!("which leaves out {}({}) = {z:?}", self.name, witness.join(", "))
            }
            Some(_) if !is_true(self.is_valid(result)) => "which is not valid".into(),
            _ => return Answer::Open(DISAGREES.into()),
        };
        Answer::Fails(Counterexample { witness, ..self.case([a, b], result, &rest) })
    }
}

/// One bit that says whether a word is not zero.
fn truth(word: Word) -> Word {
    if word.bits() == 1 { word } else { !word.equals(word.with(0)) }
}

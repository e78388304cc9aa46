//! Proofs for every input: the transformer is written over [`Word`], so z3 sees its code.

mod best;
mod integers;
mod question;
#[cfg(test)]
mod tests;
mod word;

use std::time::Instant;

pub use word::Word;

use super::stock::{Stock, Values};
use super::tally::Tally;
use super::{Counterexample, Engine, Law, Laws, StockError};
use crate::engine::catch;
use question::{Answer, Question};

/// A domain of words, each of whose elements is `N` words of the same width.
///
/// ```
/// use alphagamma::laws::{Laws, WordDomain};
///
/// let ranges = WordDomain::new(|[low, high]| low.ule(high), |[low, high], x| low.ule(x) & x.ule(high));
/// let mut laws = Laws::new("ranges");
/// laws.prove(&ranges, 64, "not", |[low, high], _| [!high, !low])?.report().assert();
/// # Ok::<(), alphagamma::laws::StockError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct WordDomain<const N: usize> {
    valid: fn([Word; N]) -> Word,
    contains: fn([Word; N], Word) -> Word,
}

impl<const N: usize> WordDomain<N> {
    /// `valid` says which words make an element, and `contains` is γ. A word that is not zero means yes.
    pub const fn new(valid: fn([Word; N]) -> Word, contains: fn([Word; N], Word) -> Word) -> Self {
        WordDomain { valid, contains }
    }
}

impl Laws {
    /// Decides `sound` and `best` of a transformer of the stock operation `name`, for all elements of
    /// `bits` bits. One of a single argument ignores its second, and that of a test refines its first.
    ///
    /// Each law has the [solver's time](super::Settings::solver_time). If that runs out it is `unknown`,
    /// and as much time again goes to the narrower widths.
    ///
    /// # Errors
    /// If the stock has no such width or operation, or the operation changes the width.
    pub fn prove<const N: usize>(
        &mut self,
        domain: &WordDomain<N>,
        bits: u32,
        name: &str,
        transformer: impl Fn([Word; N], [Word; N]) -> [Word; N],
    ) -> Result<&mut Self, StockError> {
        Stock::named(format!("u{bits}").parse()?, name)?;
        if word::stock(name, Word::new(1, 0), Word::new(1, 0)).is_none() {
            return Err(StockError::Declaration(format!(
                "`{name}` involves two widths, and a proof has one"
            )));
        }
        let time = self.settings.solver_time;
        let ask = |law: Law, bits: u32, start: Instant| {
            let Ok(stock) = Stock::named(Values::Unsigned(bits), name) else {
                return Answer::Open("no such operation".into());
            };
            let question = Question {
                domain,
                bits,
                name,
                stock,
                transformer: &transformer,
                start,
                time,
                unknowns: Default::default(),
            };
            let answer =
                word::scoped(|| catch(|| if law == Law::Sound { question.sound() } else { question.best() }));
            answer.unwrap_or_else(|panic| Answer::Fails(Counterexample::lines(panic)))
        };
        for law in
            [Law::Sound, Law::Best].into_iter().filter(|law| self.settings.wants(*law)).collect::<Vec<_>>()
        {
            let mut tally = Tally { engine: Engine::Symbolic, cases: 1, ..Tally::default() };
            match ask(law, bits, Instant::now()) {
                Answer::Holds => {}
                Answer::Fails(case) => tally.fail((0, 0), Engine::Symbolic, || case),
                Answer::Open(why) => {
                    let (mut case, start) = (Counterexample::new(why), Instant::now());
                    case.add_line(
                        match (1..bits)
                            .take_while(|bits| matches!(ask(law, *bits, start), Answer::Holds))
                            .last()
                        {
                            Some(proved) => format!("it is proved at every width up to {proved} bits"),
                            None => "it is proved at no width".into(),
                        },
                    );
                    tally.doubt(|| case);
                }
            }
            self.conclude((law, Some(name), &format!("all elements and values of {bits} bits")), tally);
        }
        Ok(self)
    }
}

//! Whether a transformer over words gives the least sound answer.
//!
//! It does unless there are inputs, a rival element that contains all results, and a value `z` in the
//! answer and not in the rival. "All results" is a quantifier, which z3 is slow with. So the rival is asked
//! only to contain the results on some members, each given by a recipe that works for all inputs. If
//! no rival does, none contains all. If one does, the recipes grow by one that it fails.

use std::array::from_fn;

use itertools::{Itertools, iproduct};

use super::Word;
use super::question::{Answer, DISAGREES, Question, is_true, read};

/// How to get a word that may be a member of an element.
#[derive(Clone, Copy)]
enum Recipe {
    /// One of [`bases`].
    Base(usize),
    /// That with this bit flipped.
    Flipped(usize, u32),
    /// What may give `z` together with the other argument.
    Inverse(usize),
    Number(u64),
}

/// The words of an element, and what two of them make.
fn bases<const N: usize>(a: [Word; N]) -> Vec<Word> {
    let pairs = a.into_iter().tuple_combinations().flat_map(|(v, w)| [v | w, v & w, v + w]);
    a.into_iter().chain(a.map(|word| !word)).chain(pairs).collect()
}

const INVERSES: [fn(Word, Word) -> Word; 5] =
    [|z, _| z, |z, w| z - w, |z, w| z + w, |z, w| w - z, |z, w| z ^ w];

fn members<const N: usize>(recipes: [Recipe; 2], inputs: [[Word; N]; 2], z: Word) -> [Word; 2] {
    let own: [Word; 2] = from_fn(|side| match recipes[side] {
        Recipe::Base(base) => bases(inputs[side])[base],
        Recipe::Flipped(base, bit) => bases(inputs[side])[base] ^ (1 << bit),
        Recipe::Number(n) => z.with(n),
        Recipe::Inverse(_) => z,
    });
    from_fn(|side| {
        if let Recipe::Inverse(which) = recipes[side] { INVERSES[which](z, own[1 - side]) } else { own[side] }
    })
}

impl<const N: usize> Question<'_, N> {
    /// Whether the result on these members, if they are any, is in the rival.
    fn covers(&self, rival: [Word; N], inputs: [[Word; N]; 2], [x, y]: [Word; 2]) -> Word {
        let (is_reached, result) = self.reaches(inputs, [x, if self.stock.arity == 1 { x } else { y }]);
        !is_reached | self.contains(rival, result)
    }

    /// The recipes to try, simplest first, in groups that are taken together.
    fn recipes(&self, bases: usize) -> Vec<Vec<[Recipe; 2]>> {
        let (all, mirrored) = (0..bases, |pair: [Recipe; 2]| [pair, [pair[1], pair[0]]]);
        let plain =
            iproduct!(all.clone(), all.clone()).map(|(i, j)| vec![[Recipe::Base(i), Recipe::Base(j)]]);
        let inverse = iproduct!(0..INVERSES.len(), all.clone())
            .flat_map(|(k, i)| mirrored([Recipe::Inverse(k), Recipe::Base(i)]));
        let flipped = iproduct!(all.clone(), all, 0..2).map(|(i, j, side)| {
            (0..self.bits).map(|bit| mirrored([Recipe::Flipped(i, bit), Recipe::Base(j)])[side]).collect()
        });
        plain.chain(inverse.map(|pair| vec![pair])).chain(flipped).collect()
    }

    pub fn best(&self) -> Answer {
        match self.sound() {
            Answer::Holds => self.rival().unwrap_or_else(Answer::Open),
            other => other,
        }
    }

    fn rival(&self) -> Result<Answer, String> {
        let ((inputs, some), rival, z) = (self.unknowns(), from_fn(|_| self.unknown()), self.unknown());
        let beats = |inputs: [[Word; N]; 2], rival, z| {
            let are_valid = self.is_valid(inputs[0]) & self.is_valid(inputs[1]) & self.is_valid(rival);
            are_valid & self.contains((self.transformer)(inputs[0], inputs[1]), z) & !self.contains(rival, z)
        };
        let mut facts = vec![beats(inputs, rival, z), self.reaches(inputs, some).0];
        let recipes = self.recipes(bases(inputs[0]).len());
        while let Some(model) = self.solve(&facts)? {
            let ([a, b, better], lost) =
                ([inputs[0], inputs[1], rival].map(|it| it.map(|word| read(&model, word))), read(&model, z));
            let refutes =
                |pair: &[Recipe; 2]| !is_true(self.covers(better, [a, b], members(*pair, [a, b], lost)));
            let mut useful = recipes.iter().filter(|group| group.iter().any(refutes));
            let is_linear = |words: &[Word]| words.iter().all(|word| word.integer().is_some());
            let stays_linear = |group: &&Vec<_>| is_linear(&members(group[0], inputs, z));
            let linear = is_linear(&facts).then(|| useful.clone().find(stays_linear)).flatten();
            let more = match linear.or_else(|| useful.next()) {
                Some(group) => group.clone(),
                None => match self.solve(&[!self.covers(better, [a, b], some)])? {
                    Some(model) => {
                        vec![some.map(|word| Recipe::Number(read(&model, word).value().unwrap_or(0)))]
                    }
                    None if is_true(beats([a, b], better, lost)) => {
                        let rest = format!("but {better:?} is sound too, and leaves out {lost:?}");
                        return Ok(Answer::Fails(
                            self.case([a, b], (self.transformer)(a, b), &rest).wanted(format!("{better:?}")),
                        ));
                    }
                    None => return Err(DISAGREES.into()),
                },
            };
            facts.extend(more.into_iter().map(|pair| self.covers(rival, inputs, members(pair, inputs, z))));
        }
        Ok(Answer::Holds)
    }
}

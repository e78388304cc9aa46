//! The derivation that an inference has found, for a person to read.

use alphagamma_semantics::{Id, Name};
use itertools::Itertools;

use super::Inference;
use crate::herbrand::Term;
use crate::system::{READABLE, Sequent, read_by};

/// `H ⊢ e : τ` as terms of the store: each name with its quantified variables and its type, and then τ.
pub(super) struct Judged {
    at: Id,
    context: Vec<(Name, Vec<Term>, Term)>,
    ty: Term,
}

impl Inference<'_> {
    /// Notes that the rule of `e` has concluded `ty`.
    #[cold]
    pub(super) fn conclude(&mut self, e: Id, ty: Term) {
        let Some(names) = read_by(self.program, e) else { return };
        let bound = names.into_iter().filter_map(|x| Some((x, *self.environment.get(x)?)));
        let context =
            bound.map(|(x, polytype)| (x, self.store.quantified(polytype), polytype.body())).collect();
        let judged = [Judged { at: e, context, ty }];
        let first =
            self.write(&judged).and_then(|mut all| all.pop()).unwrap_or_else(|| Sequent::new(&[], None));
        self.explanation.iter_mut().for_each(|explanation| explanation.conclude(e, first.clone()));
        self.judged.retain(|earlier| earlier.at != e);
        self.judged.extend(judged);
    }

    /// Applies the final substitution to every conclusion.
    #[cold]
    pub(super) fn solve_derivation(&mut self) {
        let all = std::mem::take(&mut self.judged).into_iter().rev().collect_vec();
        let Some((solved, explanation)) = self.write(&all).zip(self.explanation.as_mut()) else { return };
        for (judged, sequent) in all.iter().zip(solved) {
            explanation.derivation.entry(judged.at).and_modify(|conclusion| conclusion.last = sequent);
        }
    }

    fn write(&mut self, all: &[Judged]) -> Option<Vec<Sequent>> {
        let terms = all.iter().flat_map(|judged| {
            let context = judged
                .context
                .iter()
                .flat_map(|(_, bound, ty)| [*ty].into_iter().chain(bound.iter().copied()));
            context.chain([judged.ty])
        });
        let types = (self.rules.export_all)(self.store, &terms.collect_vec()).ok()?;
        let mut types = Some(types).filter(|all| all.iter().all(|ty| ty.size() < READABLE))?.into_iter();
        let sequent = |judged: &Judged| {
            let mut context = Vec::new();
            for (x, bound, _) in &judged.context {
                let (ty, bound) = (types.next()?, types.by_ref().take(bound.len()).join(" "));
                context.push((*x, if bound.is_empty() { ty.to_string() } else { format!("∀{bound}. {ty}") }));
            }
            Some(Sequent { context, ty: types.next()?.to_string() })
        };
        all.iter().map(sequent).collect()
    }
}

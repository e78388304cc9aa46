//! From sets of typings to verdicts: the slice is deepened until one side decides.

use std::cmp::Reverse;

use alphagamma_semantics::{Features, Program, Scope};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::finite::needs_infinite_type;
use super::guess::{Side, Stage};
use super::monotypes::{Form, Mono, Monotypes, Set};
use super::rules::Rules;
use super::semantics::{Binder, Semantics};
use crate::cousot::captures::{Captures, constructors, rule_name};
use crate::cousot::open::{Assumptions, closed};
use crate::cousot::side_conditions::violations;
use crate::cousot::slice::{Bounded, Budget, Slice, Spent};
use crate::herbrand::{instance_of, lcg};
use crate::{Explanation, Parameters, Rejection, Shape, SystemError, Type, TypeSystem, Typing, Verdict};

#[derive(Clone)]
struct Church {
    rules: Rules,
    slice: Slice,
}

impl Rules {
    pub(super) fn boxed(self, parameters: &Parameters) -> Result<Box<dyn TypeSystem>, SystemError> {
        let slice = if self.intersections { Slice::of_intersections } else { Slice::of_monotypes };
        Ok(Box::new(Church { rules: self, slice: slice(parameters)? }))
    }
}

/// What a search of the slice has shown of a set.
enum Finding {
    Members(Set),
    Empty,
    Undecided,
}

impl Church {
    /// Each free variable has every monotype.
    fn with_semantics<T>(&self, program: &Program, run: impl FnOnce(&mut Semantics<'_>) -> T) -> Bounded<T> {
        let mut environment = Scope::default();
        program.free_variables().into_iter().for_each(|x| environment.push(x, smallvec![Mono::HOLE]));
        Ok(run(&mut Semantics {
            rules: &self.rules,
            program,
            captures: &Captures::of(program)?,
            violations: &violations(program, self.rules.conditions),
            iterations: self.slice.iterations,
            types: Monotypes::new(self.slice.budget(program.size())),
            stage: Stage::COARSEST,
            by_schemes: false,
            bases: smallvec![Mono::INT, Mono::BOOL],
            features: constructors(program),
            environment,
            memo: FxHashMap::default(),
            blame: None,
            mismatch: None,
            trace: None,
        }))
    }

    /// A search among intersections seldom ends before its budget, so it gets a smaller one.
    fn budget(&self, program: &Program, width: u32) -> Budget {
        let Budget(steps) = self.slice.budget(program.size());
        Budget(if width == 1 { steps } else { steps / 6 })
    }

    /// Computes a set from above and from below, at ever greater depths, on a new budget.
    fn deepen(
        &self,
        h: &mut Semantics<'_>,
        width: u32,
        set: impl Fn(&mut Semantics<'_>) -> Bounded<Set>,
    ) -> Bounded<Finding> {
        h.types.budget = self.budget(h.program, width);
        h.memo.clear();
        let by_schemes = h.by_schemes;
        let stages = (0..=self.slice.depth).flat_map(|depth| {
            // Deeper patterns cover the types that have no intersection, and no others.
            let above = (depth > 0 && !self.rules.intersections && !by_schemes)
                .then_some(Stage { depth, ..Stage::COARSEST });
            [Some(Stage { side: Side::Below, depth, width }), above]
        });
        for stage in [Stage::COARSEST].into_iter().chain(stages.flatten()) {
            h.stage = stage;
            match (stage.side, set(h)?) {
                (Side::Above, p) if p.is_empty() => return Ok(Finding::Empty),
                (Side::Below, p) if !p.is_empty() => return Ok(Finding::Members(p)),
                _ => {}
            }
        }
        Ok(Finding::Undecided)
    }

    fn decide(&self, h: &mut Semantics<'_>) -> Verdict {
        // No depth of the slice would reject these, and the last takes long.
        if self.rules.finite.is_some_and(|monomorphic| needs_infinite_type(h.program, monomorphic)) {
            return match h.types_of(h.program.root()) {
                Ok(p) if p.is_empty() => rejection(h),
                _ => Verdict::Untypable(Rejection { rule: None, at: Some(h.program.root()) }),
            };
        }
        let mut verdict = Verdict::Unknown("the slice holds no typing, and a larger one may");
        for width in 1..=self.slice.width {
            if width == 2 && self.has_no_intersection_type(h) {
                return rejection(h);
            }
            // Derivations can be anti-unified, unless they choose among instances or conjuncts.
            let closed_under_lcg = width == 1 && !h.program.features().contains(Features::OVERLOAD);
            if !closed_under_lcg {
                h.bases = bases_with_atoms(h);
            }
            let written = match self.deepen(h, width, |h| h.types_of(h.program.root())) {
                Ok(Finding::Undecided) => continue,
                Ok(Finding::Empty) => return rejection(h),
                Ok(Finding::Members(p)) if closed_under_lcg => generalization(h, &p),
                Ok(Finding::Members(p)) => simplest(h, &p),
                Err(spent) => Err(spent),
            };
            match written {
                Ok(ty) => return Verdict::typed(ty),
                Err(spent) => verdict = spent.into(),
            }
        }
        self.type_by_schemes(h).map_or(verdict, Verdict::typed)
    }

    /// The last resort, for a `rec` of which no finite polytype is a fixpoint.
    fn type_by_schemes(&self, h: &mut Semantics<'_>) -> Option<Type> {
        let features = h.program.features();
        if !self.rules.infinite_rec
            || !features.contains(Features::REC)
            || features.contains(Features::OVERLOAD)
        {
            return None;
        }
        (h.by_schemes, h.bases) = (true, smallvec![Mono::INT, Mono::BOOL]);
        let Ok(Finding::Members(p)) = self.deepen(h, 1, |h| h.types_of(h.program.root())) else {
            return None;
        };
        generalization(h, &p).ok()
    }

    fn has_no_intersection_type(&self, h: &mut Semantics<'_>) -> bool {
        (h.stage, h.types.budget) = (Stage::BY_CONSTRUCTORS, self.budget(h.program, 2));
        h.types_of(h.program.root()).is_ok_and(|p| p.is_empty())
    }

    /// Whether the set of the program holds this typing, its variables read as atoms.
    fn holds(&self, h: &mut Semantics<'_>, typing: &Typing) -> Option<bool> {
        h.environment.clear();
        for (x, assumed) in typing.environment() {
            let p = match assumed.shape() {
                Shape::Bottom if self.rules.assumptions != Assumptions::Monotypes => smallvec![Mono::HOLE],
                _ => h.types.import_members(assumed, self.rules.intersections)?,
            };
            if p.len() > 1 && self.rules.assumptions != Assumptions::Sets {
                return Some(false);
            }
            h.environment.push(x, p);
        }
        let (goal, ty) =
            (h.types.import(typing.result().as_ref(), self.rules.intersections)?, typing.curried());
        h.features = h.features | ty.as_ref().features();
        h.bases.extend(ty.as_ref().variables().into_iter().map(|number| h.types.make(Form::Atom(number))));
        let matching = |h: &mut Semantics<'_>| h.matching(h.program.root(), goal);
        (1..=self.slice.width).find_map(|width| match self.deepen(h, width, matching) {
            Ok(Finding::Members(_)) => Some(true),
            Ok(Finding::Empty) => Some(false),
            _ => None,
        })
    }
}

fn rejection(h: &Semantics<'_>) -> Verdict {
    let at = h.blame.unwrap_or(h.program.root());
    Verdict::Untypable(Rejection { rule: rule_name(h.program[at]), at: Some(at) })
}

/// The base types that the program mentions and an atom, or two atoms if it mentions none.
fn bases_with_atoms(h: &mut Semantics<'_>) -> Set {
    let mentioned = [(Features::INT, Mono::INT), (Features::BOOL, Mono::BOOL)];
    let mut bases: Set = mentioned.iter().filter(|(f, _)| h.features.contains(*f)).map(|(_, m)| *m).collect();
    let atoms = if bases.is_empty() { 2 } else { 1 };
    bases.extend((0..atoms).map(|number| h.types.make(Form::Atom(number))));
    bases
}

/// `lcg(p)`, the α of Prop. 6.
fn generalization(h: &mut Semantics<'_>, p: &Set) -> Bounded<Type> {
    let mut so_far = None;
    for m in p {
        h.types.budget.spend(h.types[*m].size as usize / 16)?;
        if !so_far
            .as_ref()
            .is_some_and(|ty: &Type| h.types.is_instance(*m, ty.as_ref(), &mut SmallVec::new()))
        {
            so_far = lcg(so_far.iter().chain([&h.types.export(*m)?]));
        }
    }
    so_far.ok_or(Spent)
}

/// Of the smallest types in `p`, one with the most variables and the fewest base types.
fn simplest(h: &Semantics<'_>, p: &Set) -> Bounded<Type> {
    let smallest = p.iter().min_set_by_key(|m| h.types[**m].size).into_iter().take(1000);
    let types = smallest.filter_map(|m| Some(h.types.export(*m).ok()?.canonical()));
    let bases = |ty: &Type| ty.as_ref().features().iter().count();
    types.min_by_key(|ty| (Reverse(ty.as_ref().variables().len()), bases(ty))).ok_or(Spent)
}

impl Semantics<'_> {
    fn show(&self, m: Mono) -> String {
        self.types.export(m).map_or_else(|_| "…".to_string(), |ty| ty.canonical().to_string())
    }

    /// Records an iterate of a fixpoint.
    pub(super) fn trace(&mut self, f: Binder, step: u32, p: &Set, remark: &str) {
        const SHOWN: usize = 4;
        if self.trace.as_ref().is_some_and(|trace| trace.len() < 200) {
            let more = (p.len() > SHOWN).then(|| format!("and {} more", p.len() - SHOWN));
            let members = p.iter().take(SHOWN).map(|m| self.show(*m)).chain(more).join(", ");
            let line =
                format!("depth {}, iterate {step}: {} : {{{members}}}{remark}", self.stage.depth, f.name);
            self.trace.get_or_insert_default().push(line);
        }
    }
}

impl TypeSystem for Church {
    fn features(&self) -> Features {
        self.rules.features
    }

    fn infer(&mut self, program: &Program) -> Verdict {
        let decide = |program: &Program| self.with_semantics(program, |h| self.decide(h));
        self.rules.assumptions.infer(program, |program| decide(program).unwrap_or_else(Verdict::from))
    }

    fn types_open_programs(&self) -> bool {
        true
    }

    fn slice(&self) -> Option<String> {
        Some(self.slice.to_string())
    }

    fn is_slow(&self) -> bool {
        true
    }

    fn explain(&mut self, program: &Program) -> Explanation {
        let explain = |h: &mut Semantics<'_>| {
            h.trace = Some(Vec::new());
            let verdict = self.decide(h);
            let cyclic = matches!(verdict, Verdict::Untypable(Rejection { rule: None, .. }));
            let rejected = verdict.accepts() == Some(false) && !cyclic;
            let violation = h.blame.filter(|_| rejected).and_then(|at| h.violations.get(&at));
            let mismatch = h.mismatch.filter(|_| rejected);
            Explanation {
                mismatch: mismatch.map(|(expected, found)| (h.show(expected), h.show(found))),
                note: violation
                    .map(|condition| condition.complaint())
                    .or(cyclic.then_some("a type would have to contain itself"))
                    .map(String::from),
                trace: h.trace.take().unwrap_or_default(),
                ..Explanation::default()
            }
        };
        let parameters = match self.rules.assumptions {
            Assumptions::Monotypes => program.free_variables(),
            _ => Vec::new(),
        };
        self.with_semantics(&closed(program, &parameters), explain).unwrap_or_default()
    }

    fn derives(&mut self, program: &Program, typing: &Typing) -> Option<bool> {
        match self.infer(program) {
            Verdict::Typed(own)
                if own.names() == typing.names() && instance_of(typing.curried(), own.curried()) =>
            {
                Some(true)
            }
            Verdict::Untypable(_) => Some(false),
            _ => self.with_semantics(program, |h| self.holds(h, typing)).ok()?,
        }
    }
}

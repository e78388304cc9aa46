//! A table of rules as a [`TypeSystem`].

use alphagamma_semantics::{Features, Name, Program, Scope};

use super::{Failure, Inference, Note, Rules};
use crate::herbrand::{Polytype, Store, Term};
use crate::system::{Explanation, Iterations, Parameters, SystemError, TypeSystem, Verdict};
use crate::types::Typing;

/// The system that a table of [`Rules`] defines.
#[derive(Clone)]
pub struct RuleSystem {
    name: String,
    rules: Rules,
    iterations: Iterations,
    store: Store,
    environment: Scope<Polytype>,
    notes: Scope<Note>,
    unknowns: Scope<(Term, Vec<Name>)>,
    values: Vec<bool>,
}

impl Rules {
    /// The system with these rules, under the name that reports will use.
    pub fn into_system(self, name: &str) -> RuleSystem {
        let (iterations, store, environment, notes, unknowns, values) = Default::default();
        RuleSystem {
            name: name.to_string(),
            rules: self,
            iterations,
            store,
            environment,
            notes,
            unknowns,
            values,
        }
    }

    pub(crate) fn boxed(self, parameters: &Parameters) -> Result<Box<dyn TypeSystem>, SystemError> {
        Ok(Box::new(RuleSystem { iterations: Iterations(parameters.iterations), ..self.into_system("") }))
    }
}

impl RuleSystem {
    #[inline]
    fn solve(&mut self, program: &Program, explanation: Option<&mut Explanation>) -> Result<Typing, Failure> {
        self.store.reset(self.iterations.effective_size(program));
        self.environment.clear();
        self.notes.clear();
        self.unknowns.clear();
        self.values.clear();
        let mut inference = Inference {
            program,
            rules: &self.rules,
            store: &mut self.store,
            environment: &mut self.environment,
            notes: &mut self.notes,
            unknowns: &mut self.unknowns,
            values: &mut self.values,
            iterations: self.iterations.on(program),
            at: program.root(),
            explanation,
            judged: Vec::new(),
        };
        let ty = inference.infer(program.root())?;
        if !inference.judged.is_empty() {
            inference.solve_derivation();
        }
        // Without references no use can tell a weak variable from a generalised one.
        let weak = self.rules.features.contains(Features::REF) && !inference.is_value(program.root());
        let mut ty = (self.rules.export)(&mut self.store, ty)?;
        if weak {
            ty.weaken();
        }
        Ok(Typing::from_canonical(ty))
    }
}

impl TypeSystem for RuleSystem {
    fn features(&self) -> Features {
        self.rules.features
    }

    fn infer(&mut self, program: &Program) -> Verdict {
        self.solve(program, None).map_or_else(Verdict::from, Verdict::Typed)
    }

    fn name(&self) -> String {
        self.name.clone()
    }

    fn explain(&mut self, program: &Program) -> Explanation {
        Explanation::of(|explanation| self.solve(program, explanation))
    }
}

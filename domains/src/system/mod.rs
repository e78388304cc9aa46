//! What a type system is to the checkers.

mod declarative;
mod entry;
mod explanation;
mod verdict;

use alphagamma_semantics::{Conventions, Expr, Features, Program};
use dyn_clone::DynClone;

pub use declarative::{DeclarativeRules, Definitions, Recursion};
pub use entry::{Entry, Kind, Parameters, SystemError};
pub(crate) use entry::{Iterations, MAX_K};
pub use explanation::Explanation;
pub(crate) use explanation::{READABLE, Sequent, TOO_LARGE, read_by, trace};
pub(crate) use verdict::{NO_FIXPOINT, NO_RULE};
pub use verdict::{Rejection, Verdict};

use crate::herbrand::instance_of;
use crate::types::Typing;

/// The level that a system abstracts (Cousot §9), whose own losses are not held against its rules.
/// The default is the values themselves.
#[derive(Default)]
#[non_exhaustive]
pub struct Above {
    /// The sound system that stands for that level. Without one it is the values.
    pub system: Option<Box<dyn TypeSystem>>,
}

impl Above {
    /// The level of this system, which must be sound.
    pub fn new(system: impl TypeSystem + 'static) -> Above {
        Above { system: Some(Box::new(system)) }
    }
}

/// A type system, as the checkers see it: a function from programs to verdicts.
///
/// A search clones the system once for each job. `infer` takes `&mut self` so that it can keep its
/// memory from call to call, but its answer must depend on the program alone.
pub trait TypeSystem: DynClone + Send {
    /// The features that it covers. It is asked about no program that needs another.
    fn features(&self) -> Features;

    /// Types a program. The program is closed, unless
    /// [`types_open_programs`](TypeSystem::types_open_programs).
    fn infer(&mut self, program: &Program) -> Verdict;

    /// What reports call it.
    fn name(&self) -> String {
        let path = std::any::type_name::<Self>();
        path.split('<').next().and_then(|path| path.rsplit("::").next()).unwrap_or(path).to_string()
    }

    /// Whether it finds types for free variables.
    fn types_open_programs(&self) -> bool {
        false
    }

    /// Whether it abstracts the semantics in which each conditional is a free choice (Simon §3.2),
    /// so that `if true then a else b` does not mean `a` to it.
    fn conditionals_are_free_choices(&self) -> bool {
        false
    }

    /// What `=`, `<` and `:=` mean in its language. Its soundness is judged by that meaning.
    fn conventions(&self) -> Conventions {
        Conventions::default()
    }

    /// The finite slice of types that it works on, in words, if it does not work on all.
    fn slice(&self) -> Option<String> {
        None
    }

    /// The rules that its principality is judged by, if it has any. By default, those of `damas-milner`.
    fn declarative_rules(&self) -> Option<DeclarativeRules> {
        let (definitions, recursion) = (Definitions::Lets, Recursion::Monomorphic);
        Some(DeclarativeRules {
            name: "damas-milner".into(),
            features: Features::ML,
            definitions,
            recursion,
            k: None,
        })
    }

    /// The level that it abstracts. If it names none, one is chosen by its features.
    fn above(&self) -> Option<Above> {
        None
    }

    /// Whether an answer takes a tenth of a millisecond or more. A search then spends more of its
    /// own time on each question, and asks in smaller batches.
    fn is_slow(&self) -> bool {
        false
    }

    /// Announces the programs that `infer` is about to be asked, in order, so that a system behind
    /// a pipe can send them all before it reads an answer.
    fn prefetch(&mut self, _programs: &[Program]) {}

    /// What there is to say about a program beyond its verdict. It need not be fast.
    fn explain(&mut self, _program: &Program) -> Explanation {
        Explanation::default()
    }

    /// For a compositional system (Cousot §8): what the primitive of `construct` makes of any
    /// typings of its children, given left to right. The ids in `construct` are not read. `None` if
    /// the system has no such primitive, or these are not typings of its domain.
    fn primitive(&mut self, _construct: Expr, _operands: &[Typing]) -> Option<Verdict> {
        None
    }

    /// Whether the system derives this typing of the program, or `None` if it cannot tell. The
    /// default suits a system that infers principal types: it derives their instances.
    fn derives(&mut self, program: &Program, typing: &Typing) -> Option<bool> {
        match self.infer(program) {
            Verdict::Typed(own) if own == *typing => Some(true),
            Verdict::Typed(own) => {
                let (specific, general) = (typing.curried(), own.curried());
                let comparable = own.names() == typing.names()
                    && specific.as_ref().is_term()
                    && general.as_ref().is_term();
                comparable.then(|| instance_of(specific, general))
            }
            Verdict::Untypable(_) => Some(false),
            _ => None,
        }
    }
}

dyn_clone::clone_trait_object!(TypeSystem);

/// The methods that every wrapper passes on to the system inside it.
macro_rules! forward {
    ($self:ident, $inner:expr) => {
        fn types_open_programs(&$self) -> bool {
            $inner.types_open_programs()
        }

        fn conditionals_are_free_choices(&$self) -> bool {
            $inner.conditionals_are_free_choices()
        }

        fn conventions(&$self) -> alphagamma_semantics::Conventions {
            $inner.conventions()
        }

        fn slice(&$self) -> Option<String> {
            $inner.slice()
        }

        fn is_slow(&$self) -> bool {
            $inner.is_slow()
        }

        fn prefetch(&mut $self, programs: &[Program]) {
            $inner.prefetch(programs);
        }

        fn primitive(&mut $self, construct: Expr, operands: &[Typing]) -> Option<Verdict> {
            $inner.primitive(construct, operands)
        }
    };
}

pub(crate) use forward;

impl TypeSystem for Box<dyn TypeSystem> {
    fn features(&self) -> Features {
        (**self).features()
    }

    #[inline]
    fn infer(&mut self, program: &Program) -> Verdict {
        (**self).infer(program)
    }

    fn name(&self) -> String {
        (**self).name()
    }

    fn declarative_rules(&self) -> Option<DeclarativeRules> {
        (**self).declarative_rules()
    }

    forward!(self, **self);

    fn above(&self) -> Option<Above> {
        (**self).above()
    }

    fn explain(&mut self, program: &Program) -> Explanation {
        (**self).explain(program)
    }

    fn derives(&mut self, program: &Program, typing: &Typing) -> Option<bool> {
        (**self).derives(program, typing)
    }
}

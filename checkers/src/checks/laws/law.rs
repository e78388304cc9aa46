//! The name and the statement of every law.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

macro_rules! laws {
    ($($law:ident $name:literal $statement:literal)*) => {
        /// A law of an abstract domain. `a`, `b` and `c` are abstract, `X` and `Y` concrete.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Law {
            $(#[doc = $statement] #[serde(rename = $name)] $law,)*
        }

        impl Law {
            /// Every law.
            pub const ALL: &[Law] = &[$(Law::$law),*];

            /// Its stable name, as reports and the command line write it.
            pub fn name(self) -> &'static str {
                match self { $(Law::$law => $name,)* }
            }

            /// What it says.
            pub fn statement(self) -> &'static str {
                match self { $(Law::$law => $statement,)* }
            }
        }
    };
}

laws! {
    Reflexive           "reflexive"            "a ⊑ a"
    Transitive          "transitive"           "a ⊑ b and b ⊑ c imply a ⊑ c"
    Antisymmetric       "antisymmetric"        "a ⊑ b and b ⊑ a imply a = b"
    Equality            "equality"             "a = a, and a = b implies a ⊑ b and b ⊑ a"
    BottomLeast         "bottom-least"         "⊥ ⊑ a"
    TopGreatest         "top-greatest"         "a ⊑ ⊤"
    JoinUpperBound      "join-upper-bound"     "a ⊑ a ⊔ b and b ⊑ a ⊔ b"
    JoinLeast           "join-least"           "a ⊑ c and b ⊑ c imply a ⊔ b ⊑ c"
    JoinCommutative     "join-commutative"     "a ⊔ b = b ⊔ a"
    JoinAssociative     "join-associative"     "(a ⊔ b) ⊔ c = a ⊔ (b ⊔ c)"
    JoinIdempotent      "join-idempotent"      "a ⊔ a = a"
    JoinAbsorption      "join-absorption"      "a ⊔ (a ⊓ b) = a"
    MeetLowerBound      "meet-lower-bound"     "a ⊓ b ⊑ a and a ⊓ b ⊑ b"
    MeetGreatest        "meet-greatest"        "c ⊑ a and c ⊑ b imply c ⊑ a ⊓ b"
    MeetCommutative     "meet-commutative"     "a ⊓ b = b ⊓ a"
    MeetAssociative     "meet-associative"     "(a ⊓ b) ⊓ c = a ⊓ (b ⊓ c)"
    MeetIdempotent      "meet-idempotent"      "a ⊓ a = a"
    MeetAbsorption      "meet-absorption"      "a ⊓ (a ⊔ b) = a"
    WidenUpperBound     "widen-upper-bound"    "a ⊑ a ∇ b and b ⊑ a ∇ b"
    WidenEnds           "widen-ends"           "every sequence aₙ₊₁ = aₙ ∇ bₙ becomes constant"
    NarrowBelow         "narrow-below"         "a Δ b ⊑ a"
    NarrowAbove         "narrow-above"         "a ⊓ b ⊑ a Δ b"
    NarrowEnds          "narrow-ends"          "every sequence aₙ₊₁ = aₙ Δ bₙ becomes constant"
    GammaMonotone       "gamma-monotone"       "a ⊑ b implies γ(a) ⊆ γ(b)"
    GammaKeepsTop       "gamma-keeps-top"      "X ⊆ γ(⊤)"
    GammaKeepsMeets     "gamma-keeps-meets"    "γ(a ⊓ b) = γ(a) ∩ γ(b)"
    Adjunction          "adjunction"           "α(X) ⊑ a exactly when X ⊆ γ(a)"
    AlphaMonotone       "alpha-monotone"       "X ⊆ Y implies α(X) ⊑ α(Y)"
    AlphaKeepsJoins     "alpha-keeps-joins"    "α(X ∪ Y) = α(X) ⊔ α(Y)"
    Extensive           "extensive"            "X ⊆ γ(α(X))"
    Reductive           "reductive"            "α(γ(a)) ⊑ a"
    Insertion           "insertion"            "α(γ(a)) = a"
    Sound               "sound"                "f(γ(a)) ⊆ γ(f♯(a))"
    Monotone            "monotone"             "a ⊑ b implies f♯(a) ⊑ f♯(b)"
    Strict              "strict"               "f♯ gives ⊥ when an argument is ⊥"
    Best                "best"                 "f♯(a) = α(f(γ(a)))"
    Complete            "complete"             "α(f(X)) = f♯(α(X))"
    ForwardComplete     "forward-complete"     "f(γ(a)) = γ(f♯(a))"
    FixpointTransfer    "fixpoint-transfer"    "α(lfp f above X) ⊑ lfp f♯ above α(X)"
    TransferEquivalence "transfer-equivalence" "α ∘ f ⊑ f♯ ∘ α exactly when α ∘ f ∘ γ ⊑ f♯"
    Total               "total"                "no method raises, dies or hangs"
    Valid               "valid"                "every result is well formed"
    ReduceExact         "reduce-exact"         "γ(reduce(a)) ⊆ γ(a)"
    ProgramSound        "program-sound"        "an analysis of a program covers all of its runs"
    ProgramEnds         "program-ends"         "an analysis of a program ends"
    ProgramBest         "program-best"         "an analysis of a program gives α of its runs"
}

impl Law {
    /// Whether it is about precision only, so that a correct analyser may break it on purpose.
    pub fn is_optional(self) -> bool {
        use Law::{Best, Complete, ForwardComplete, Insertion, ProgramBest, ReduceExact, Strict};
        matches!(self, Insertion | Strict | Best | Complete | ForwardComplete | ReduceExact | ProgramBest)
    }

    /// Whether an analyser needs it to end with a true result, be its domain a lattice or not.
    pub(super) fn is_soundness(self) -> bool {
        self.is_about_ending() || matches!(self, Law::Sound | Law::Total | Law::Valid | Law::ProgramSound)
    }

    pub(super) fn is_about_ending(self) -> bool {
        matches!(self, Law::WidenEnds | Law::ProgramEnds)
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that no [`Law`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no law `{0}`; the laws are {names}", names = itertools::join(Law::ALL, ", "))]
pub struct UnknownLaw(String);

impl FromStr for Law {
    type Err = UnknownLaw;

    fn from_str(name: &str) -> Result<Law, UnknownLaw> {
        Law::ALL.iter().copied().find(|law| law.name() == name).ok_or_else(|| UnknownLaw(name.into()))
    }
}

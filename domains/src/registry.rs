//! The built-in systems and their variants, by name.

use alphagamma_semantics::{Expr, Features, Program, nearest};

use crate::system::{
    Above, DeclarativeRules, Entry, Explanation, MAX_K, Parameters, SystemError, TypeSystem, Verdict, forward,
};
use crate::types::Typing;

/// The entries of each family of systems, in the order in which they are listed.
const FAMILIES: &[&[Entry]] = &[
    // Cousot
    crate::hindley::SYSTEMS,
    crate::milner::SYSTEMS,
    crate::milner::SEEDED,
    crate::milner::ml::SYSTEMS,
    crate::milner::ml::SEEDED,
    crate::cousot::dm2::SYSTEMS,
    crate::cousot::church::SYSTEMS,
    crate::cousot::church::VARIANTS,
    crate::cousot::collecting::SYSTEMS,
    crate::cousot::collecting::VARIANTS,
    // Comini, Damiani and Vrech
    crate::comini::SYSTEMS,
    // Simon
    crate::simon::SYSTEMS,
    crate::simon::SEEDED,
    // Emerich
    crate::emerich::SYSTEMS,
    crate::emerich::SEEDED,
];

/// Every built-in system and variant.
pub fn entries() -> impl Iterator<Item = &'static Entry> {
    FAMILIES.iter().copied().flatten()
}

/// A built-in system or variant, ready to use.
///
/// ```
/// use alphagamma_domains::{System, TypeSystem};
///
/// let mut system = System::named("damas-milner")?;
/// assert_eq!(system.infer(&"fun f x -> f (f x)".parse()?).to_string(), "('a -> 'a) -> 'a -> 'a");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct System {
    name: String,
    entry: &'static Entry,
    features: Features,
    inner: Box<dyn TypeSystem>,
}

impl System {
    /// The system with this name, such as `rec:3` or `damas-milner/generalize-all`.
    ///
    /// # Errors
    /// If there is none.
    pub fn named(name: &str) -> Result<System, SystemError> {
        System::with_parameters(name, Parameters::default())
    }

    /// The system with this name and these bounds.
    ///
    /// # Errors
    /// If there is none, or the slice is too large to finish.
    pub fn with_parameters(name: &str, mut parameters: Parameters) -> Result<System, SystemError> {
        let (system, variant) = name.split_at(name.find('/').unwrap_or(name.len()));
        let (family, k) = system.split_once(':').map_or((system, None), |(family, k)| (family, Some(k)));
        let pattern = format!("{family}{}{variant}", if k.is_some() { ":K" } else { "" });
        let entry = entries().find(|entry| entry.name == pattern).ok_or_else(|| {
            let closest = nearest(&pattern, entries().map(|entry| entry.name));
            let nearest = closest.map(|name| name.replace(":K", &format!(":{}", k.unwrap_or("K"))));
            SystemError::Unknown { name: name.to_string(), nearest }
        })?;
        if let Some(k) = k {
            let k = k.parse().ok().filter(|k| (1..=MAX_K).contains(k));
            parameters.k = Some(k.ok_or_else(|| SystemError::BadK(name.to_string()))?);
        }
        let inner = (entry.make)(&parameters)?;
        Ok(System { name: name.to_string(), entry, features: inner.features(), inner })
    }

    /// Its entry in the list of systems.
    pub fn entry(&self) -> &'static Entry {
        self.entry
    }

    /// For a variant: the name of its system, and that system computed as this one is.
    #[doc(hidden)]
    pub fn original(&self) -> Option<(&str, Box<dyn TypeSystem>)> {
        let name = self.name.split_once('/')?.0;
        if name == "expansion" && self.entry.kind == crate::system::Kind::Printed {
            return Some((name, Box::new(crate::simon::Equations::REPAIRED)));
        }
        Some((name, Box::new(System::named(name).ok()?)))
    }

    /// The entry of the system that this is a variant of, or else its own.
    fn parent(&self) -> Option<&'static Entry> {
        entries().find(|entry| self.entry.name.split('/').next() == Some(entry.name))
    }
}

impl TypeSystem for System {
    fn features(&self) -> Features {
        self.features
    }

    #[inline]
    fn infer(&mut self, program: &Program) -> Verdict {
        let missing = program.features() - self.features;
        if missing.is_empty() { self.inner.infer(program) } else { Verdict::Unsupported(missing) }
    }

    fn name(&self) -> String {
        self.name.clone()
    }

    forward!(self, self.inner);

    fn declarative_rules(&self) -> Option<DeclarativeRules> {
        let (name, (definitions, recursion)) = (self.name.split('/').next()?, self.parent()?.rules?);
        let k = name.split_once(':').and_then(|(_, k)| k.parse().ok());
        Some(DeclarativeRules { name: name.to_string(), features: self.features, definitions, recursion, k })
    }

    fn above(&self) -> Option<Above> {
        let system = self.parent()?.above.map(System::named).transpose().ok()?;
        Some(system.map_or_else(Above::default, Above::new))
    }

    fn explain(&mut self, program: &Program) -> Explanation {
        if self.features.contains(program.features()) {
            self.inner.explain(program)
        } else {
            Explanation::default()
        }
    }

    fn derives(&mut self, program: &Program, typing: &Typing) -> Option<bool> {
        self.features.contains(program.features()).then(|| self.inner.derives(program, typing))?
    }
}

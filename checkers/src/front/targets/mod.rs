//! What the cargo-fuzz targets do with their bytes. `alphagamma artifact` runs the same code.

mod mutator;

use alphagamma_domains::{System, SystemError, Type};
use alphagamma_rules::{Files, Rules, Source};
use alphagamma_semantics::{Features, Program, eval};
use arbitrary::Unstructured;

use super::typeset;
use crate::checks::completeness::Audit;
use crate::checks::laws::{Settings, Table, check_arbitrary};
use crate::checks::{Agreement, Soundness};
use crate::engine::Status;
use crate::search::rule_file::RuleJob;
use crate::search::{Conclusion, Guarded, Property, Report};
pub use mutator::mutate;
pub(crate) use mutator::program_of;

/// The environment variable that names the subject of `soundness` and `agreement`.
pub const SYSTEM: &str = "ALPHAGAMMA_SYSTEM";
/// The environment variable that names the other system of `agreement`.
pub const AGAINST: &str = "ALPHAGAMMA_AGAINST";
/// The environment variables that name the rule file of `properties`, and its variant.
pub(crate) const RULES: &str = "ALPHAGAMMA_RULES";
pub(crate) const VARIANT: &str = "ALPHAGAMMA_VARIANT";

/// A cargo-fuzz target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Target {
    /// A program, against the soundness of a system (default: damas-milner)
    Soundness,
    /// A program, on which two systems must agree (default: expansion and milner-mycroft)
    Agreement,
    /// A program, whose meaning every rewrite must keep (over the features of value-restriction)
    Rewrites,
    /// A domain and inputs, on which its laws must hold
    Laws,
    /// Text for the parsers of programs and of types
    Parser,
    /// Text for the reader of domain tables
    Table,
    /// Text for the reader of rule files
    Rules,
    /// Cases of the properties of a rule file (default: stlc)
    Properties,
}

impl Target {
    /// The property that the target checks, if its bytes stand for a program.
    pub(crate) fn property(
        self,
        system: Option<&str>,
        against: Option<&str>,
    ) -> Result<Option<Box<dyn Property>>, SystemError> {
        Ok(Some(match self {
            Target::Soundness => Box::new(Soundness::of(System::named(system.unwrap_or("damas-milner"))?)),
            Target::Agreement => Box::new(Agreement::between(
                System::named(system.unwrap_or("expansion"))?,
                System::named(against.unwrap_or("milner-mycroft"))?,
            )),
            Target::Rewrites => {
                Box::new(Audit::led_by(System::named(system.unwrap_or("value-restriction"))?))
            }
            _ => return Ok(None),
        }))
    }

    /// Runs a target whose bytes stand for no program. The error says what failed.
    pub(crate) fn run_raw(self, bytes: &[u8]) -> Result<(), String> {
        let text = String::from_utf8_lossy(bytes);
        match self {
            Target::Laws => Some(check_arbitrary(bytes))
                .filter(|report| report.verdict == Status::Refuted)
                .map_or(Ok(()), |report| Err(report.to_string())),
            Target::Parser => round_trips(&text),
            Target::Rules => reads_rules(bytes),
            // Its bytes mean nothing without a rule file.
            Target::Properties => Ok(()),
            // A table may well break its laws. It only must not break the checker.
            _ => {
                let settings = Settings { cases: 2000, samples: 0, ..Settings::default() };
                _ = text.parse::<Table>().map(|table| table.check("table", settings).to_string());
                Ok(())
            }
        }
    }
}

/// Whatever is read is printed so that it is read back the same, and an error has a real place.
fn round_trips(text: &str) -> Result<(), String> {
    match text.parse::<Program>() {
        Ok(program) if program.to_string().parse().as_ref() != Ok(&program) => {
            return Err(format!("`{text}` prints as `{program}`, which is read as something else"));
        }
        Ok(program) => _ = eval(&program, 1000),
        Err(error) if text.get(error.span.clone()).is_none() => {
            return Err(format!("`{text}`: the place of `{error}` is not in it"));
        }
        Err(_) => {}
    }
    match text.parse::<Type>().map(|ty| ty.canonical()) {
        Ok(ty) if ty.to_string().parse::<Type>().map(|again| again.canonical()).as_ref() != Ok(&ty) => {
            Err(format!("`{text}` prints as `{ty}`, which is read as something else"))
        }
        _ => Ok(()),
    }
}

/// A fault has a real place. Whatever is read can be set, and its examples and properties tried.
fn reads_rules(bytes: &[u8]) -> Result<(), String> {
    let loaded = Source::decode("fuzz", bytes).and_then(|source| Rules::load(&source, &Files));
    let variants = loaded.iter().flat_map(|rules| rules.variants().take(2).map(|name| rules.variant(name)));
    for read in variants.chain([loaded.clone()]) {
        match read {
            Err(error)
                if error.place.as_ref().is_some_and(|place| place.text.get(place.span.clone()).is_none()) =>
            {
                return Err(format!("the place of `{error}` is not in the text"));
            }
            Err(_) => {}
            Ok(rules) => {
                let mut solver = rules.solver();
                solver.set_steps(10_000);
                rules.examples().iter().for_each(|example| _ = solver.explain(&example.query, &[]));
                typeset::latex(&typeset::calculus(&rules));
                RuleJob::new(&rules, 0).and_then(|mut job| job.refuted_by(0, 8, false));
            }
        }
    }
    Ok(())
}

/// The properties of a rule file, as a target.
pub(crate) struct Properties(Vec<RuleJob>);

impl Properties {
    pub(crate) const DEFAULT: &str = "stlc";

    pub(crate) fn of(rules: &Rules) -> Properties {
        Properties((0..rules.properties().len()).filter_map(|index| RuleJob::new(rules, index)).collect())
    }

    fn from_environment() -> Result<Properties, alphagamma_rules::Error> {
        let name = std::env::var(RULES).unwrap_or(Properties::DEFAULT.to_string());
        let source = Source::open(&name).or_else(|error| Source::shipped(&name).ok_or(error))?;
        let rules = Rules::load(&source, &Files)?;
        Ok(Properties::of(&std::env::var(VARIANT).map_or(Ok(rules.clone()), |name| rules.variant(&name))?))
    }

    /// The bytes choose a property, a case of its enumeration, and a short random run.
    pub(crate) fn refuted_by(&mut self, bytes: &[u8], shrinks: bool) -> Option<Report> {
        let (property, length, number): (u8, u8, u64) = Unstructured::new(bytes).arbitrary().ok()?;
        let index = usize::from(property).checked_rem(self.0.len())?;
        self.0[index].refuted_by(number, length, shrinks)
    }
}

thread_local! {
    static PROPERTIES: std::cell::RefCell<Properties> =
        Properties::from_environment().unwrap_or_else(|error| panic!("{error}")).into();
    static PROPERTY: std::cell::OnceCell<Option<(Features, std::cell::RefCell<Guarded>)>> = const { std::cell::OnceCell::new() };
}

/// The body of a fuzz target. A process runs one target only.
///
/// # Panics
/// On a failure, which is how libFuzzer learns of it.
pub fn fuzz(target: Target, bytes: &[u8]) {
    is_worth_keeping(target, bytes);
}

/// As [`fuzz`], and says whether the input is one to go on from. A program is if it is accepted and lively.
pub fn is_worth_keeping(target: Target, bytes: &[u8]) -> bool {
    if target == Target::Properties {
        let found = PROPERTIES.with_borrow_mut(|properties| properties.refuted_by(bytes, false));
        found.iter().for_each(Report::assert_passed);
        return true;
    }
    let judged = with_property(target, |features, property| {
        let program = program_of(bytes, features);
        let trial = property.judge(&program);
        if let Conclusion::Refuted(finding) = trial.conclusion {
            panic!("{program}: {}", finding.cause);
        }
        trial.verdict.accepts() == Some(true) && !trial.dull
    });
    judged.unwrap_or_else(|| target.run_raw(bytes).map_or_else(|failure| panic!("{failure}"), |()| true))
}

/// Runs `work` on the property that the environment names, if the target's bytes are a program.
fn with_property<T>(target: Target, work: impl FnOnce(Features, &mut Guarded) -> T) -> Option<T> {
    let from_environment = || {
        let [system, against] = [SYSTEM, AGAINST].map(|name| std::env::var(name).ok());
        let property =
            target.property(system.as_deref(), against.as_deref()).unwrap_or_else(|error| panic!("{error}"));
        property.map(|property| (property.claim().features, Guarded::new(&*property).into()))
    };
    PROPERTY.with(|property| {
        let (features, property) = property.get_or_init(from_environment).as_ref()?;
        Some(work(*features, &mut property.borrow_mut()))
    })
}

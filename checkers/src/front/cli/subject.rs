//! The flags that say what is checked of which system.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use alphagamma_domains::{Parameters, System, TypeSystem};
use alphagamma_rules::Rules;
use alphagamma_semantics::Features;
use clap::ValueEnum;
use itertools::Itertools;

use super::checker::Checker;
use super::invariance::Rewrites;
use super::output::{Error, Exit, Output};
use super::rules;
use crate::checks::best::Best;
use crate::checks::completeness::{Audit, Completeness};
use crate::checks::principality::Principality;
use crate::checks::{Agreement, Soundness};
use crate::engine::{flags, quote};
use crate::front::explain::{Account, explained};
use crate::search::rule_file::digest;
use crate::search::{Claim, Counterexample, Property, Report};
use crate::studies::relations::bound_flags;

pub(super) type AnySystem = Box<dyn TypeSystem>;

/// The bounds of the systems that work on a slice, or iterate.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Bounds")]
pub(super) struct Bounds {
    /// The depth of the types in a slice
    #[arg(long, value_name = "N")]
    depth: Option<u32>,
    /// The size of the intersections in a slice
    #[arg(long, value_name = "N")]
    width: Option<u32>,
    /// The most iterations of a fixpoint
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    iterations: Option<u32>,
}

impl Bounds {
    pub(super) fn parameters(&self) -> Parameters {
        let mut parameters = Parameters::default();
        (parameters.depth, parameters.width, parameters.iterations) =
            (self.depth, self.width, self.iterations);
        parameters
    }

    /// A built-in system, or that of a rule file or of a variant of it.
    pub(super) fn system(&self, name: &str, variant: Option<&str>) -> Result<AnySystem, Error> {
        match variant {
            _ if rules::is_file(name) => rules::system(&rules::open(Path::new(name), variant)?),
            Some(variant) => Err(Error::new(format!(
                "--variant goes with a rule file; that of a built-in system is written {name}/{variant}"
            ))),
            None => Ok(Box::new(System::with_parameters(name, self.parameters())?)),
        }
    }
}

/// The properties of a type system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum PropertyName {
    /// The value of an accepted program is one that its type allows
    Soundness,
    /// The system derives the same typings as the one given by --against
    Agreement,
    /// The system given by --against derives every typing that this one does
    Inclusion,
    /// The inferred type is the most general that the declarative rules derive (those of --against)
    Principality,
    /// A type given to one program is given to every equivalent one, and holds for it
    Completeness,
    /// The rewrites of completeness keep the meaning of programs; the system only leads the search
    Rewrites,
    /// Each rule gives the best answer that the values allow, but for what the level above (--against) loses too
    Best,
}

pub(super) fn properties() -> impl Iterator<Item = clap::builder::PossibleValue> {
    PropertyName::value_variants().iter().filter_map(ValueEnum::to_possible_value)
}

/// Takes any name, since a rule file has properties of its own, and offers those of a type system.
#[derive(Clone)]
struct AnyProperty;

impl clap::builder::TypedValueParser for AnyProperty {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<String, clap::Error> {
        clap::builder::StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = clap::builder::PossibleValue> + '_>> {
        Some(Box::new(properties()))
    }
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("subject").required(true))]
#[command(group = clap::ArgGroup::new("outside").multiple(true))]
pub(super) struct Subject {
    /// The type system or variant to check, or a FILE.rules with a `system` line
    #[arg(long, value_name = "S", group = "subject")]
    system: Option<String>,
    /// An outside checker to check instead: it reads one program a line, and answers one line each; with {} for a file, it sets an exit status
    #[arg(long, value_name = "'CMD ARGS'", groups = ["subject", "outside"])]
    command: Option<String>,
    /// A rule file to check the properties of instead, or the name of one that is shipped
    #[arg(long, value_name = "FILE", group = "subject")]
    #[arg(conflicts_with_all = ["against", "outside", "Checker", "features", "Rewrites", "Bounds"])]
    rules: Option<PathBuf>,
    /// The rule file as this variant of it changes it
    #[arg(long, value_name = "V")]
    variant: Option<String>,
    /// What to check [default: soundness, agreement with --against, or all properties of --rules]
    #[arg(long, value_name = "P", value_parser = AnyProperty)]
    property: Option<String>,
    /// The system or the FILE.rules to compare it with
    #[arg(long, value_name = "S")]
    against: Option<String>,
    /// An outside checker to compare it with
    #[arg(long, value_name = "'CMD ARGS'", group = "outside", conflicts_with = "against")]
    against_command: Option<String>,
    /// Keep to these features of the language, such as `int,let` or `none`
    #[arg(long, value_name = "F,F")]
    pub(super) features: Option<Features>,
    #[command(flatten)]
    pub(super) checker: Checker,
    #[command(flatten)]
    rewrites: Rewrites,
    #[command(flatten)]
    bounds: Bounds,
}

impl Subject {
    /// The file of `--rules`, and the property of it that is named.
    pub(super) fn rules(&self) -> Result<Option<(Rules, Option<&str>)>, Error> {
        let open = |path| Ok((rules::open(path, self.variant.as_deref())?, self.property.as_deref()));
        self.rules.as_deref().map(open).transpose()
    }

    /// `--variant`, if it is of this system: the subject's, unless only the other is a rule file.
    fn variant_of(&self, name: &Option<String>) -> Option<&str> {
        let is_file = |name: &Option<String>| name.as_deref().is_some_and(rules::is_file);
        let owner =
            if is_file(&self.against) && !is_file(&self.system) { &self.against } else { &self.system };
        self.variant.as_deref().filter(|_| std::ptr::eq(name, owner))
    }

    /// The rule files of `--system` and `--against`.
    fn system_files(&self) -> Result<Vec<Rules>, Error> {
        let names = self.system.iter().chain(&self.against).filter(|name| rules::is_file(name));
        names.map(|name| rules::open(Path::new(name), None)).collect()
    }

    fn property_name(&self) -> Result<Option<PropertyName>, Error> {
        let unknown = |name: &String| {
            let all = properties().map(|value| value.get_name().to_string()).collect_vec();
            let hint =
                alphagamma_semantics::nearest(name, &all).map(|near| format!(" (did you mean `{near}`?)"));
            let (hint, all) = (hint.unwrap_or_default(), all.join(", "));
            Error::new(format!("a type system has no property `{name}`{hint}; the properties are {all}"))
        };
        self.property
            .as_ref()
            .map(|name| PropertyName::from_str(name, false).map_err(|_| unknown(name)))
            .transpose()
    }

    pub(super) fn property(&self) -> Result<Box<dyn Property>, Error> {
        if self.property_name()? == Some(PropertyName::Best) && flags(self.rewrites.given()).is_empty() {
            return Ok(Box::new(self.best()?));
        }
        let against = self.system(&self.against, &self.against_command, false)?;
        let property = self.property_of(self.subject(true)?, against)?;
        self.check_features(&property.claim()).map(|()| property)
    }

    /// The subject with its level above. `--against values` says that it has none.
    fn best(&self) -> Result<Best, Error> {
        let mut best = match self.against.as_deref() {
            Some("values") => Best::against_values(self.subject(false)?),
            _ => match self.system(&self.against, &self.against_command, false)? {
                Some(above) => Best::against(self.subject(false)?, above),
                None => Best::of(self.subject(false)?),
            },
        };
        self.features.into_iter().for_each(|features| best.memory.keep_to(features));
        self.check_features(&best.claim()).map(|()| best)
    }

    /// The same, for a command that checks no property.
    pub(super) fn best_alone(&self) -> Result<Best, Error> {
        match self.property.is_some() || !flags(self.rewrites.given()).is_empty() {
            true => Err(Error::new("this command takes no --property, --rewrites or --without")),
            false => self.best(),
        }
    }

    /// The subject's completeness, for a command that checks nothing else.
    pub(super) fn completeness(&self) -> Result<Completeness, Error> {
        let other = self.property_name()?.is_some_and(|property| property != PropertyName::Completeness);
        if other || self.against.is_some() || self.against_command.is_some() {
            return Err(Error::new("this command checks the completeness of one system, and nothing else"));
        }
        let property = self.rewrites.completeness(self.subject(false)?)?;
        self.check_features(&property.claim()).map(|()| property)
    }

    fn subject(&self, is_default_soundness: bool) -> Result<AnySystem, Error> {
        self.system(&self.system, &self.command, is_default_soundness)?
            .ok_or(Error::new("name a --system or a --command"))
    }

    fn check_features(&self, claim: &Claim) -> Result<(), Error> {
        match self.features.unwrap_or_default() - claim.features {
            missing if missing.is_empty() => Ok(()),
            missing => Err(Error::new(format!(
                "{} of {} does not cover {missing}; it covers {}",
                claim.property, claim.system, claim.features
            ))),
        }
    }

    fn system(
        &self,
        name: &Option<String>,
        command: &Option<String>,
        is_default_soundness: bool,
    ) -> Result<Option<AnySystem>, Error> {
        let Some(command) = command else {
            return name.as_ref().map(|own| self.bounds.system(own, self.variant_of(name))).transpose();
        };
        if self.variant_of(name).is_some() {
            return Err(Error::new("--variant goes with a rule file"));
        }
        let is_compared = self.against.is_some() || self.against_command.is_some();
        let is_soundness = self
            .property_name()?
            .map_or(is_default_soundness && !is_compared, |it| it == PropertyName::Soundness);
        Ok(Some(Box::new(self.checker.open(command, self.features, is_soundness)?)))
    }

    /// Whether the subject is an outside checker.
    pub(super) fn is_outside(&self) -> bool {
        self.command.is_some()
    }

    /// The rule files, and the words of the outside checkers' commands, any of which may name a file.
    pub(super) fn inputs(&self) -> Result<Vec<String>, Error> {
        let words =
            self.command.iter().chain(&self.against_command).filter_map(|command| shlex::split(command));
        // A word may be a script for a shell, or `--flag=FILE`.
        let parts = |word: &String| {
            word.split(|c: char| c.is_whitespace() || "=<>|;&'\"".contains(c))
                .map(String::from)
                .collect::<Vec<_>>()
        };
        let words = words.map(|words| words.iter().flat_map(parts).chain(words.clone()).collect::<Vec<_>>());
        let files = words.chain(self.system_files()?.iter().map(rules::inputs).collect_vec()).flatten();
        Ok(files.chain(self.checker.dialect_file().cloned()).collect())
    }

    /// The flags that change the subject or the claim, and that `report` does not show by itself.
    pub(super) fn settings(&self, report: &Report) -> Result<BTreeMap<String, String>, Error> {
        let Bounds { depth, width, iterations } = &self.bounds;
        let unless_in_slice =
            |bound: &Option<u32>| bound.filter(|_| report.slice.is_none()).map(|n| n.to_string());
        let given = [
            ("rule files of digest", self.system_files()?.iter().map(digest).reduce(|a, b| a + " " + &b)),
            ("--depth", unless_in_slice(depth)),
            ("--width", unless_in_slice(width)),
            ("--iterations", iterations.map(|n| n.to_string())),
        ];
        let given = given.into_iter().chain(self.checker.settings()).chain(self.rewrites.given());
        Ok(given.filter_map(|(flag, value)| Some((flag.to_string(), value?))).collect())
    }

    fn property_of(
        &self,
        subject: AnySystem,
        against: Option<AnySystem>,
    ) -> Result<Box<dyn Property>, Error> {
        let property = self.property_name()?;
        if !flags(self.rewrites.given()).is_empty() && property != Some(PropertyName::Completeness) {
            return Err(Error::new("--rewrites and --without go with --property completeness"));
        }
        Ok(match (property, against) {
            (None | Some(PropertyName::Soundness), None) => Box::new(Soundness::of(subject)),
            (None | Some(PropertyName::Agreement), Some(other)) => {
                Box::new(Agreement::between(subject, other))
            }
            (Some(PropertyName::Inclusion), Some(other)) => Box::new(Agreement::inclusion(subject, other)),
            (Some(PropertyName::Best), _) => Box::new(self.best()?),
            (Some(PropertyName::Principality), None) => Box::new(Principality::of(subject)?),
            (Some(PropertyName::Principality), Some(_))
                if self.against.as_deref().is_some_and(rules::is_file) =>
            {
                return Err(Error::new(
                    "principality is judged by the rules of a built-in system, and of no file",
                ));
            }
            (Some(PropertyName::Principality), Some(rules)) => {
                Box::new(Principality::against(subject, &rules.name())?)
            }
            (Some(PropertyName::Agreement | PropertyName::Inclusion), None) => {
                return Err(Error::new("this property compares two systems: name the other with --against"));
            }
            (Some(PropertyName::Completeness), None) => Box::new(self.rewrites.completeness(subject)?),
            (Some(PropertyName::Rewrites), None) => Box::new(Audit::led_by(subject)),
            (Some(_), Some(_)) => {
                return Err(Error::new("this property is about one system, and takes no --against"));
            }
        })
    }

    /// Adds what was assumed of a checker, and to each counterexample the command that checks it again.
    pub(super) fn add_replay(&self, report: &mut Report) {
        self.add_replay_under(&flags(self.rewrites.given()), report);
    }

    /// Where a counterexample comes from.
    pub(super) fn account(&self, found: &Counterexample) -> Account {
        let system = self
            .system
            .as_ref()
            .and_then(|name| System::with_parameters(name, self.bounds.parameters()).ok());
        Account::of(system, &found.program, found.witness.as_deref())
    }

    /// Writes a report, and with `explain` where its counterexamples come from.
    pub(super) fn print(&self, report: &Report, explain: bool, out: &mut Output) -> Result<Exit, Error> {
        if explain { out.report(&explained(report, |found| self.account(found))) } else { out.report(report) }
    }

    /// The same, with these flags to choose the rewrites.
    pub(super) fn add_replay_under(&self, rewrites: &str, report: &mut Report) {
        report.assumed = self.checker.assumed();
        // They choose the slice of `best`, and what an outside checker is taken to cover.
        let needs_features =
            report.property == "best" || self.command.is_some() || self.against_command.is_some();
        let claim = flags([
            ("--system", self.system.clone()),
            ("--variant", self.variant.clone()),
            ("--command", self.command.clone()),
            ("--property", Some(report.property.clone()).filter(|property| property != "soundness")),
            ("--against", self.against.clone()),
            ("--against-command", self.against_command.clone()),
        ]);
        let features =
            ("--features", self.features.filter(|_| needs_features).map(|features| features.to_string()));
        let claim = claim + &flags(self.checker.flags().into_iter().chain([features]));
        let (bounds, are_many) = (bound_flags(self.bounds.parameters()), !report.findings().is_empty());
        // The first counterexample comes last, and leaves its command in the report.
        for found in report.findings.iter_mut().flatten().chain(&mut report.counterexample) {
            let after = flags(found.history.iter().map(|earlier| ("--after", Some(earlier))));
            report.replay = Some(match found.size {
                0 => format!("alphagamma fuzz{claim}{bounds}"),
                _ => format!("alphagamma check{claim}{rewrites}{bounds}{after} -e {}", quote(&found.program)),
            });
            found.replay = report.replay.clone().filter(|_| are_many);
            self.checker.respell(found);
        }
    }
}

//! Where a counterexample comes from: the derivation that accepted the program, the rule at which a
//! sound relative parts from it, and the run of the witness.

mod derivation;
mod parting;
mod run;

use alphagamma_domains::{System, TypeSystem};
use alphagamma_semantics::{Conventions, Program};

pub(crate) use derivation::Node;
pub(crate) use run::Run;

use derivation::Conclusions;

use crate::engine::catch;
use crate::search::{Counterexample, Report};

#[derive(Default)]
pub(crate) struct Account {
    pub(crate) derivation: Option<Node>,
    /// In a sentence.
    pub(crate) parting: Option<String>,
    pub(crate) run: Option<Run>,
}

impl Account {
    /// As much as can be said of a program and its witness. Only a built-in `system` shows its derivation.
    pub(crate) fn of(system: Option<System>, program: &str, witness: Option<&str>) -> Account {
        let conventions = system.as_ref().map_or(Conventions::default(), TypeSystem::conventions);
        let derived = system.zip(program.parse::<Program>().ok()).and_then(|(system, program)| {
            // A seeded bug may panic.
            catch(|| derived(system, &program)).ok()?
        });
        let (derivation, parting) = derived.unzip();
        Account {
            derivation,
            parting: parting.flatten(),
            run: witness.and_then(|text| Run::of(text, conventions)),
        }
    }

    /// Its parts as text, each with a label.
    fn rows(&self) -> Vec<(String, String)> {
        let rows = [
            ("derived", self.derivation.as_ref().map(Node::text)),
            ("parts at", self.parting.clone()),
            ("run", self.run.as_ref().map(Run::text)),
        ];
        rows.into_iter().filter_map(|(label, text)| Some((label.to_string(), text?))).collect()
    }
}

/// The most nodes of a program whose derivation is shown.
const LARGEST: usize = 200;

/// The derivation of an accepted program, and in a sentence where a sound relative parts from it.
fn derived(mut system: System, program: &Program) -> Option<(Node, Option<String>)> {
    let verdict =
        (program.size() <= LARGEST).then(|| system.infer(program)).filter(|it| it.accepts() == Some(true))?;
    let own =
        Some(Conclusions::of(&mut system, program)).filter(|own| own.first.contains_key(&program.root()))?;
    let parting = system.original().and_then(|(name, mut sound)| {
        let other = Some(sound.infer(program)).filter(|other| *other != verdict)?;
        Some(match parting::parting(program, &own, &Conclusions::of(&mut *sound, program), name) {
            Some((at, sentence)) => (Some(at), sentence),
            None => (
                None,
                format!(
                    "the generalisation of the result: it answers {verdict}, where {name} answers {other}"
                ),
            ),
        })
    });
    let (suspect, sentence) = parting.unzip();
    Some((own.node(program, program.root(), suspect.flatten()), sentence))
}

/// The report with the account of each counterexample among its evidence.
pub(crate) fn explained(report: &Report, account: impl Fn(&Counterexample) -> Account) -> Report {
    let mut report = report.clone();
    for found in report.findings.iter_mut().flatten().chain(&mut report.counterexample) {
        found.evidence.extend(account(found).rows());
    }
    report
}

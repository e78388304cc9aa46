//! Where a counterexample comes from: the derivation that accepted the program, the rule at which a
//! sound relative parts from it, and the run of the witness.

mod derivation;
mod run;

use alphagamma_domains::{System, TypeSystem};
use alphagamma_semantics::{Conventions, Program};

pub(crate) use derivation::Node;
pub(crate) use run::Run;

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
            catch(|| derivation::of(system, &program)).ok()?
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

/// The report with the account of each counterexample among its evidence.
pub(crate) fn explained(report: &Report, account: impl Fn(&Counterexample) -> Account) -> Report {
    let mut report = report.clone();
    for found in report.findings.iter_mut().flatten().chain(&mut report.counterexample) {
        found.evidence.extend(account(found).rows());
    }
    report
}

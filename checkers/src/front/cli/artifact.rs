//! `alphagamma artifact`

use std::path::PathBuf;

use serde_json::json;

use super::input::read_bytes;
use super::output::{Error, Exit, Output, paint};
use crate::engine::{catch, flags, quote};
use crate::front::targets::{AGAINST, Properties, RULES, SYSTEM, Target, VARIANT, program_of};
use crate::search::{check, shrink};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The cargo-fuzz target that wrote the file
    target: Target,
    /// The artefact, such as fuzz/artifacts/soundness/crash-…
    file: PathBuf,
    /// The system that was fuzzed [default: $ALPHAGAMMA_SYSTEM, as for the target]
    #[arg(long, value_name = "S")]
    system: Option<String>,
    /// The system that it was compared with [default: $ALPHAGAMMA_AGAINST]
    #[arg(long, value_name = "S")]
    against: Option<String>,
    /// The rule file whose properties were fuzzed [default: $ALPHAGAMMA_RULES]
    #[arg(long, value_name = "FILE")]
    rules: Option<String>,
    /// The variant of it [default: $ALPHAGAMMA_VARIANT]
    #[arg(long, value_name = "V")]
    variant: Option<String>,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Exit, Error> {
    let bytes = read_bytes(&args.file)?;
    let [system, against, rules, variant] =
        [(&args.system, SYSTEM), (&args.against, AGAINST), (&args.rules, RULES), (&args.variant, VARIANT)]
            .map(|(flag, name)| flag.clone().or(std::env::var(name).ok()));
    if args.target == Target::Properties {
        let rules =
            super::rules::open(rules.as_deref().unwrap_or(Properties::DEFAULT).as_ref(), variant.as_deref())?;
        if let Some(mut report) = Properties::of(&rules).refuted_by(&bytes, true) {
            super::rules::add_replay(&mut report);
            return out.report(&report);
        }
    }
    let Some(property) = args.target.property(system.as_deref(), against.as_deref())? else {
        return run_raw(args.target, bytes, out);
    };
    let program = program_of(&bytes, property.claim().features);
    let mut report = check(&*property, &program);
    report.counterexample = shrink(&*property, &program).or(report.counterexample);
    let claim = [("--system", Some(&report.system)), ("--property", Some(&report.property))];
    let claim = flags(claim.into_iter().chain([("--against", report.against.as_ref())]));
    let program = report.counterexample.as_ref().map(|found| quote(&found.program));
    report.replay = program.map(|program| format!("alphagamma check{claim} -e {program}"));
    out.report(&report)
}

/// Drops ever shorter runs of bytes for as long as the failure stays.
fn run_raw(target: Target, mut bytes: Vec<u8>, out: &mut Output) -> Result<Exit, Error> {
    let failure = |bytes: &[u8]| catch(|| target.run_raw(bytes)).and_then(|result| result).err();
    let mut cause = failure(&bytes);
    let mut run = bytes.len() / 2;
    while cause.is_some() && run > 0 {
        for start in (0..bytes.len()).step_by(run).rev() {
            let shorter = [&bytes[..start], &bytes[bytes.len().min(start + run)..]].concat();
            if let Some(again) = failure(&shorter) {
                (bytes, cause) = (shorter, Some(again));
            }
        }
        run /= 2;
    }
    let (verdict, exit) = if cause.is_some() { ("refuted", Exit::No) } else { ("passed", Exit::Yes) };
    let input = bytes.escape_ascii().to_string();
    match cause {
        _ if out.json => out.object(&json!({ "verdict": verdict, "input": input, "cause": cause })),
        Some(cause) => out.line(format_args!("{}: on the bytes \"{input}\"\n{cause}", paint(verdict, exit))),
        None => out.line(paint(verdict, exit)),
    }?;
    Ok(exit)
}

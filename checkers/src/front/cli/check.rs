//! `alphagamma check`

use alphagamma_semantics::Program;

use super::input::Input;
use super::output::{Error, Exit, Output};
use super::signals::patiently;
use super::subject::Subject;
use crate::engine::interrupted;
use crate::search::{Property, Report, Series, check_after, shrink_after};
use crate::sources::outside::audited;

#[derive(clap::Args)]
#[command(mut_arg("rules", |arg| arg.conflicts_with_all(["expression", "lines", "after"])))]
#[command(mut_arg("file", |arg| arg.required_unless_present("rules").conflicts_with("rules")))]
#[command(mut_arg("html", |arg| arg.conflicts_with_all(["rules", "lines"])))]
pub(super) struct Args {
    #[command(flatten)]
    input: Input,
    /// If the program refutes the property, look for a smaller one that does
    #[arg(long)]
    shrink: bool,
    /// Ask the subject about this program first; it can be given many times
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, conflicts_with = "lines")]
    after: Vec<Program>,
    /// With --rules: the value of one metavariable of the property; it can be given many times
    #[arg(long, value_name = "'NAME = TERM'", conflicts_with_all = ["system", "command"])]
    with: Vec<String>,
    /// Show the derivation that accepts a counterexample, where a sound system parts from it, and the run of its witness. --rules always shows its own
    #[arg(long, conflicts_with = "rules")]
    explain: bool,
    #[command(flatten)]
    page: super::files::Page,
    #[command(flatten)]
    subject: Subject,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Exit, Error> {
    if let Some((rules, property)) = args.subject.rules()? {
        return super::rules::check::run(&rules, property, &args.with, args.shrink, out);
    }
    args.page.keep_apart("the program", args.input.file())?;
    args.page.keep_apart("a file of the checker", args.subject.inputs()?)?;
    let property = args.subject.property()?;
    let answer_each = || {
        let mut series = args.input.lines.then(|| Series::new(&*property));
        args.input.each(property.claim().open_programs, out, &mut |_, program, out| {
            let mut report = match &mut series {
                Some(series) => series.check(program),
                None => check_after(&*property, &args.after, program),
            };
            if args.shrink {
                patiently(|| shrink(&*property, program, &mut report));
            }
            args.subject.add_replay(&mut report);
            let exit = match args.input.lines && !out.json {
                true => Exit::of(&report).and_then(|_| out.line(one_line(&report))).map(|()| Exit::Yes),
                false => args.subject.print(&report, args.explain, out),
            }?;
            args.page.write(|| crate::front::html::fuzz(&report, |found| args.subject.account(found)))?;
            if args.subject.is_outside() {
                out.flush()?;
            }
            if interrupted() && args.input.lines { Err(Error::Interrupted) } else { Ok(exit) }
        })
    };
    audited(answer_each).map_err(|broken| Error::new(broken.0))?
}

/// Shrinks with the effort of a search if that finds the fault too, since that is faster.
fn shrink(quick: &(dyn Property + 'static), program: &Program, report: &mut Report) {
    let Some(found) = &report.counterexample else { return };
    let history: Vec<Program> = found.history.iter().filter_map(|text| text.parse().ok()).collect();
    let mut thorough = dyn_clone::clone_box(quick);
    thorough.be_thorough();
    let shrunk =
        [quick, &*thorough].into_iter().find_map(|property| shrink_after(property, &history, program));
    (report.counterexample, report.interrupted) = (shrunk.or(report.counterexample.take()), interrupted());
}

fn one_line(report: &Report) -> String {
    let detail = report.counterexample.as_ref().map(|found| match &found.witness {
        Some(witness) => format!("{witness} goes wrong"),
        None => found.cause.replace('\n', " "),
    });
    detail
        .or(report.reason.clone())
        .map_or(report.verdict.to_string(), |detail| format!("{}: {detail}", report.verdict))
}

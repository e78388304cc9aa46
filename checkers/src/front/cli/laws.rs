//! `alphagamma laws`

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::{Duration, Instant};

use super::files::{keep_apart, move_aside};
use super::fuzz::parse_time;
use super::input::read_text;
use super::output::{Error, Exit, Output, paint};
use super::store::CHECKPOINT;
use crate::checks::laws::{
    Builtin, Law, Report, Settings, Table, UnknownLaw, builtin, builtins, check_command,
};
use crate::engine::write_atomically;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("subject").required(true))]
pub(super) struct Args {
    /// A built-in domain, or a variant `DOMAIN/NAME`; `list` names them
    #[arg(group = "subject")]
    domain: Option<String>,
    /// A domain in any language, which answers one request a line
    #[arg(long, value_name = "'CMD ARGS'", group = "subject")]
    command: Option<String>,
    /// A domain as a JSON table, or `-` for standard input
    #[arg(long, value_name = "FILE", group = "subject")]
    table: Option<PathBuf>,
    /// The time that --command has for one answer [default: 1s]
    #[arg(long, value_name = "TIME", value_parser = parse_time, requires = "command")]
    timeout: Option<Duration>,

    /// Check soundness alone, as for a domain that is no lattice
    #[arg(long)]
    sound: bool,
    /// Laws that must hold too, such as `best` or `complete`
    #[arg(long, value_name = "LAW", value_delimiter = ',')]
    require: Vec<Law>,
    /// Laws that are reported but need not hold, or as in `monotone:mul` need not for one operation
    #[arg(long, value_name = "LAW[:OPERATION]", value_delimiter = ',')]
    allow: Vec<Allowed>,
    /// Check only these laws, and show them in full
    #[arg(long, value_name = "LAW", value_delimiter = ',')]
    law: Vec<Law>,

    /// The most inputs that are enumerated for one law [default: 1000000]. With --command, the most inputs in all
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    cases: Option<u64>,
    /// Stop --command after this time, shrinking included [default: 10s, and none with --cases]
    #[arg(long, value_name = "TIME", value_parser = parse_time, requires = "command")]
    time: Option<Duration>,
    /// How many random inputs are tried for one law, where a slice has more than was enumerated
    #[arg(long, value_name = "N", default_value_t = Settings::default().samples)]
    samples: u32,
    /// The seed of the random inputs
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
    /// The number of threads, and of copies of --command [default: all cores]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// The time that z3 has for one question [default: 5s]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    solver_time: Option<Duration>,

    /// Show every law, and the counterexamples to those that are not required
    #[arg(long, short)]
    verbose: bool,
    /// Write the report to this file, with --command every second. Without --resume, one that is there already is moved aside
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Go on from the report in --out, if it exists. --cases then counts its cases too
    #[arg(long, requires_all = ["out", "command"])]
    resume: bool,
    #[command(flatten)]
    page: super::files::Page,
}

/// A law, and perhaps one operation. The two may come in either order.
#[derive(Clone)]
struct Allowed(Law, Option<String>);

impl FromStr for Allowed {
    type Err = UnknownLaw;

    fn from_str(text: &str) -> Result<Allowed, UnknownLaw> {
        let read =
            |law: &str, operation: &str| Ok(Allowed(law.trim().parse()?, Some(operation.trim().into())));
        match text.split_once(':').zip(text.rsplit_once(':')) {
            Some(((law, operation), (first, last))) => {
                read(law, operation).or_else(|error| read(last, first).or(Err(error)))
            }
            None => Ok(Allowed(text.parse()?, None)),
        }
    }
}

impl Args {
    fn settings(&self) -> Settings {
        let default = Settings::default();
        Settings {
            cases: self.cases.unwrap_or(if self.command.is_some() { u64::MAX } else { default.cases }),
            samples: self.samples,
            seed: self.seed,
            solver_time: self.solver_time.unwrap_or(default.solver_time),
            only: self.law.clone(),
            require: self.require.clone(),
            allow: self.allow.iter().filter(|it| it.1.is_none()).map(|it| it.0).collect(),
            allow_for: self.allow.iter().filter_map(|it| Some((it.0, it.1.clone()?))).collect(),
            sound_only: self.sound,
            time: self.time.or(default.time.filter(|_| self.cases.is_none())),
            jobs: self.jobs.map(usize::from),
            bytes: None,
        }
    }

    fn save(&self, report: &Report) -> Result<(), Error> {
        let Some(path) = &self.out else { return Ok(()) };
        write_atomically(path, &(serde_json::to_string(report)? + "\n"))
            .map_err(|error| Error::at(path, error))
    }

    fn check(&self, command: &str, stored: Option<Report>) -> Result<Report, Error> {
        super::signals::interrupt();
        let (spinner, mut saved) = (indicatif::ProgressBar::new_spinner(), None::<Instant>);
        let mut progress = |report: Report| {
            let cases = report.search.as_ref().map_or(0, |search| search.cases);
            spinner.set_message(format!("{} inputs", crate::engine::thousands(cases)));
            spinner.tick();
            if saved.is_none_or(|saved| saved.elapsed() >= CHECKPOINT) {
                // A failure here may pass. The last write reports it if it does not.
                _ = self.save(&report);
                saved = Some(Instant::now());
            }
        };
        let timeout = self.timeout.unwrap_or(Duration::from_secs(1));
        let report = check_command(command, timeout, self.settings(), stored, &mut progress);
        spinner.finish_and_clear();
        report.map_err(|broken| Error::new(broken.0))
    }
}

fn named(name: &str) -> Result<&'static Builtin, Error> {
    let (known, advice) =
        (builtins().map(|it| it.name), "`alphagamma list` names them, and `--table` reads a file");
    builtin(name).ok_or_else(|| Error::unknown("there is no domain", name, known, advice))
}

fn load(path: &Path) -> Result<Report, Error> {
    let report: Report = serde_json::from_str(&read_text(path)?)
        .map_err(|error| Error::at(path, format!("cannot resume: this is no report of `laws`: {error}")))?;
    match report.version {
        1 => Ok(report),
        other => Err(Error::at(path, format!("version {other} is not known; this program reads version 1"))),
    }
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Exit, Error> {
    let words = args.command.iter().flat_map(|command| shlex::split(command)).flatten().map(PathBuf::from);
    let inputs: Vec<PathBuf> = words.chain(args.table.clone()).collect();
    let role = if args.table.is_some() { "the table" } else { "a file of the domain" };
    args.page.keep_apart(role, &inputs)?;
    args.page.keep_apart("the report of --out", &args.out)?;
    let mut stored = None;
    if let Some(path) = &args.out {
        keep_apart("--out", path, role, &inputs)?;
        super::files::in_a_folder(&path.to_string_lossy()).map_err(|why| Error::at(path, why))?;
        if args.resume && path.exists() { stored = Some(load(path)?) } else { move_aside(path)? }
    }
    let mut report = match (&args.command, &args.table) {
        (Some(command), _) => args.check(command, stored)?,
        (_, Some(path)) => {
            let table: Table = read_text(path)?.parse().map_err(|error| Error::at(path, error))?;
            let name = if path.as_os_str() == "-" { "<stdin>".into() } else { path.display().to_string() };
            table.check(&name, args.settings())
        }
        _ => named(args.domain.as_deref().unwrap_or_default())?.check(args.settings()),
    };
    let (saved, exit) = (args.save(&report), Exit::from(report.verdict));
    report.search = None;
    if out.json {
        out.object(&report)?;
    } else {
        let is_full = args.verbose || !args.law.is_empty();
        let (text, verdict) =
            (if is_full { format!("{report:#}") } else { report.to_string() }, report.verdict.to_string());
        out.line(format_args!("{}{}", text.trim_end_matches(&verdict), paint(&verdict, exit)))?;
    }
    saved.and(args.page.write(|| crate::front::html::laws(&report))).map(|()| exit)
}

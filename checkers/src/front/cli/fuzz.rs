//! `alphagamma fuzz`

use std::time::{Duration, Instant};

use super::output::{Error, Exit, Output};
use super::signals::interrupt;
use super::store::Storage;
use super::subject::Subject;
use crate::search::{Report, Search, Strategy};
use crate::sources::generate::Constructs;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    limits: Limits,
    /// Where programs come from
    #[arg(long, default_value_t)]
    strategy: Strategy,
    /// Try every closed program of up to N nodes, and no other
    #[arg(long, value_name = "N", conflicts_with = "strategy", value_parser = clap::value_parser!(u8).range(1..=24))]
    max_size: Option<u8>,
    /// Run part I of the N parts of one search, counting from 1
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<(u64, u64)>,
    /// After a finding, search on for others of another cause
    #[arg(long, conflicts_with = "rules")]
    keep_going: bool,
    /// Never write these constructs or primitives, named as in a report's coverage, such as `rec,<,hd`
    #[arg(long, value_name = "NAME,NAME", allow_hyphen_values = true, conflicts_with = "rules")]
    avoid: Vec<Constructs>,
    /// Show the derivation that accepts a counterexample, where a sound system parts from it, and the run of its witness. --rules always shows its own
    #[arg(long, conflicts_with = "rules")]
    explain: bool,
    #[command(flatten)]
    storage: Storage,
    #[command(flatten)]
    page: super::files::Page,
    #[command(flatten)]
    subject: Subject,
}

/// The flags of every command that searches.
#[derive(clap::Args)]
pub(super) struct Limits {
    /// The seed of the random search
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// Stop after this many programs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub(super) cases: Option<u64>,
    /// Stop after this time, shrinking included, such as 500ms or 2m [default: 10s of search, and none with --cases]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub(super) time: Option<Duration>,
    /// The number of threads [default: all cores]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) jobs: Option<u16>,
}

impl Limits {
    pub(super) fn search(&self) -> Search {
        let search = Search::new().seed(self.seed);
        let search = self.cases.into_iter().fold(search, Search::cases);
        let search = self.time.into_iter().fold(search, Search::time);
        self.jobs.into_iter().map(usize::from).fold(search, Search::jobs)
    }
}

/// A time with units, or a number of seconds.
pub(super) fn parse_time(text: &str) -> Result<Duration, String> {
    let time = match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).map_err(|error| error.to_string()),
        Err(_) => humantime::parse_duration(text)
            .map_err(|error| format!("{error}; write a time such as 10s or 500ms")),
    }?;
    if time.is_zero() { Err("the time must be more than zero".to_string()) } else { Ok(time) }
}

fn parse_shard(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers =
        text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    let valid = numbers.filter(|(index, count)| (1..=*count).contains(index) && *count <= 1_000_000);
    valid.ok_or("write I/N, with I from 1 to N, and N at most a million")
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Exit, Error> {
    interrupt();
    let mut search = args.limits.search().strategy(args.strategy);
    search.setup.since = Some(Instant::now());
    search.setup.shard = args.shard.map_or((0, 0), |(index, count)| (index - 1, count - 1));
    search.features = args.subject.features;
    let mut search = args.max_size.into_iter().map(usize::from).fold(search, Search::exhaustive);

    if let Some((rules, property)) = args.subject.rules()? {
        return super::rules::fuzz::run(&rules, property, &search.setup, (&args.storage, &args.page), out);
    }
    args.storage.keep_apart(&args.page, "a file of the checker", &args.subject.inputs()?)?;
    let avoided: Constructs = args.avoid.iter().copied().collect();
    args.subject.checker.prepare_search(avoided, search.setup.clock());
    let property = args.subject.property()?;
    (search.avoided, search.keeps_going) = (avoided | args.subject.checker.unwritten(), args.keep_going);
    let mut fresh = search.start(&*property);
    fresh.identify_by(args.subject.settings(&fresh)?);
    fresh.identify_by(
        (!avoided.is_empty()).then(|| ("--avoid".into(), avoided.to_string())).into_iter().collect(),
    );

    let (mut store, mut before) = args.storage.begin(vec![fresh])?;
    let add_replay = |report: &mut Report| args.subject.add_replay(report);
    let mut report =
        search.resume(&*property, before.remove(0), &mut |report| store.progress(report, add_replay));
    add_replay(&mut report);
    let stored = store.finish(&report);
    let exit = args.subject.print(&report, args.explain, out)?;
    stored?;
    args.page.write(|| crate::front::html::fuzz(&report, |found| args.subject.account(found)))?;
    let rejects_all =
        report.cases > 0 && report.accepted == 0 && report.undecided == 0 && report.unconfirmed.is_none();
    if args.subject.is_outside() && rejects_all && exit == Exit::Unknown {
        return Err(Error::new(
            "the checker accepted no program; does it read this --wire, and these --features?",
        ));
    }
    Ok(exit)
}

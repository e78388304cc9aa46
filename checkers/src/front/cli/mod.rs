//! The command line. Each command is a file with its `Args` and its `run`.

mod artifact;
mod check;
mod checker;
mod diagnostic;
mod errata;
mod eval;
mod files;
mod fuzz;
mod help;
mod infer;
mod input;
mod invariance;
mod lattice;
mod laws;
mod list;
mod losses;
mod merge;
mod mutants;
mod output;
mod rules;
mod signals;
mod store;
mod subject;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use output::{Error, Exit, Output};

/// Test type systems and abstract domains against a denotational semantics.
///
/// Exit status: 0 for typed, a value, passed or proved; 1 for untypable, wrong or refuted; 2 for
/// bad usage or input; 3 for unknown.
#[derive(Parser)]
#[command(name = "alphagamma", bin_name = "alphagamma", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object for each result, and nothing else, on standard output
    #[arg(long, global = true, help_heading = "Output")]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program
    Eval(eval::Args),
    /// Type a program
    Infer(infer::Args),
    /// Check a property of a type system on one program
    Check(check::Args),
    /// Search for a counterexample to a property of a type system, or of a rule file
    Fuzz(fuzz::Args),
    /// Derive a premise by the rules of a file
    Derive(rules::derive::Args),
    /// Print the rules of a file as LaTeX, and with --html write them as a page too
    Typeset(rules::typeset::Args),
    /// Replay the counterexamples to published rules, or find them again
    Errata(errata::Args),
    /// Time the search on every seeded bug, or find the premises of a rule file that no property tests
    Mutants(mutants::Args),
    /// Report the kinds of rewrite that a system's typing is invariant under
    Invariance(invariance::Args),
    /// Compare the types that a system infers with those that programs have, and group what it loses
    Losses(losses::Args),
    /// Join the reports of the shards of one search
    Merge(merge::Args),
    /// Check the laws of an abstract domain
    Laws(laws::Args),
    /// Check and draw how the type systems relate
    Lattice(lattice::Args),
    /// Turn an artefact of cargo-fuzz into a readable, shrunk counterexample
    #[command(alias = "artefact")]
    Artifact(artifact::Args),
    /// Name the systems, variants, domains, properties and shipped rule files
    List,
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn run(command: Command, out: &mut Output) -> Result<Exit, Error> {
    match command {
        Command::Eval(args) => eval::run(&args, out),
        Command::Infer(args) => infer::run(&args, out),
        Command::Check(args) => check::run(&args, out),
        Command::Fuzz(args) => fuzz::run(&args, out),
        Command::Derive(args) => rules::derive::run(&args, out),
        Command::Typeset(args) => rules::typeset::run(&args, out),
        Command::Errata(args) => errata::run(&args, out),
        Command::Mutants(args) => mutants::run(&args, out),
        Command::Invariance(args) => invariance::run(&args, out),
        Command::Losses(args) => losses::run(&args, out),
        Command::Merge(args) => merge::run(&args, out),
        Command::Laws(args) => laws::run(&args, out),
        Command::Lattice(args) => lattice::run(&args, out),
        Command::Artifact(args) => artifact::run(&args, out),
        Command::List => list::run(out),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "alphagamma", &mut script);
            out.text(String::from_utf8_lossy(&script)).map(|()| Exit::Yes)
        }
    }
}

/// Runs the `alphagamma` command with the arguments of this process.
pub fn main() -> ExitCode {
    let matches = help::with_examples(Cli::command()).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let mut out = Output::new(cli.json);
    let result = run(cli.command, &mut out);
    let flushed = out.flush();
    ExitCode::from(result.and_then(|exit| flushed.map(|()| exit)).unwrap_or_else(Error::report) as u8)
}

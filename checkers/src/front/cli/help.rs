//! What `--help` shows beside each flag's own line: an example first, and the flags in groups.

use clap::Command;

#[rustfmt::skip]
const EXAMPLES: &[(&str, &[&str])] = &[
    ("eval", &["-e 'let twice f x = f (f x) in twice (fun n -> n * n) 3'"]),
    ("infer", &["--system damas-milner -e 'fun f x -> f (f x)'", "--all -e 'let id x = x in id id'"]),
    ("check", &["--system damas-milner/generalize-all --explain -e 'fun x -> let y = x in y'"]),
    ("fuzz", &["--system milner-mycroft/printed-let --explain", "--command './my-checker' --time 1m", "--rules stlc"]),
    ("derive", &[r"--rules stlc 'empty |- (\b:Bool. b) : ?T'"]),
    ("typeset", &["--rules system-f --html system-f.html"]),
    ("errata", &["cousot-minus", "--html errata.html"]),
    ("mutants", &["damas-milner/generalize-all", "--rules stlc"]),
    ("invariance", &["--system hindley --rewrites inline --cases 300"]),
    ("losses", &["--system hindley --cases 1000"]),
    ("merge", &["1.json 2.json --out all.json"]),
    ("laws", &["intervals/mul-two-corners", "--command 'python3 my_domain.py' --time 30s", "--table my-domain.json --sound"]),
    ("lattice", &["--html lattice.html"]),
    ("artifact", &["soundness fuzz/artifacts/soundness/crash-1"]),
    ("list", &["--json"]),
    ("completions", &["bash"]),
];

/// A flag that is in none of these, and has no heading of its own, is among the options.
#[rustfmt::skip]
const GROUPS: &[(&str, &[&str])] = &[
    ("Program", &["expression", "lines", "after", "with"]),
    ("Subject", &["system", "command", "table", "rules", "variant", "all"]),
    ("Claim", &["property", "against", "against-command", "features", "rewrites", "without"]),
    ("Laws", &["sound", "require", "allow", "law"]),
    ("Search", &[
        "seed", "seeds", "cases", "time", "jobs", "strategy", "max-size", "shard", "keep-going", "avoid", "shrink",
        "search", "no-held-out", "samples", "solver-time", "fuel",
    ]),
    ("Output", &["out", "resume", "html", "latex", "markdown", "mermaid", "explain", "trace", "verbose"]),
];

pub(super) fn with_examples(mut cli: Command) -> Command {
    for (name, examples) in EXAMPLES {
        let lines: String = examples.iter().map(|rest| format!("\n  alphagamma {name} {rest}")).collect();
        let title = if examples.len() > 1 { "Examples:" } else { "Example:" };
        cli = cli.mut_subcommand(name, |command| {
            command.before_help(format!("{title}{lines}")).mut_args(|flag| {
                match GROUPS
                    .iter()
                    .find(|(_, flags)| flag.get_long().is_some_and(|long| flags.contains(&long)))
                {
                    Some((heading, _)) => flag.help_heading(heading),
                    None => flag,
                }
            })
        });
    }
    cli
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::{EXAMPLES, with_examples};

    #[test]
    fn every_command_has_an_example_that_it_accepts() {
        let cli = with_examples(super::super::Cli::command());
        assert!(cli.get_subcommands().all(|command| command.get_before_help().is_some()));
        for (name, example) in EXAMPLES.iter().flat_map(|(name, all)| all.iter().map(move |it| (name, it))) {
            let words = shlex::split(&format!("alphagamma {name} {example}")).unwrap();
            cli.clone().try_get_matches_from(words).unwrap_or_else(|error| panic!("{name}: {error}"));
        }
    }
}

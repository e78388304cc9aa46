//! The commands that the docs show give the output that the docs show.

use std::path::PathBuf;
use std::process::Command;

use crate::common::{BINARY, files, root};

fn all_pages() -> impl Iterator<Item = (PathBuf, String)> {
    let paths = files(&root().join("docs"), "md")
        .into_iter()
        .chain(["README.md", "CONTRIBUTING.md"].map(|name| root().join(name)));
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
}

/// The text with its times left out, which are numbers followed by `s` or `ms`.
fn timeless(text: &str) -> Vec<Vec<&str>> {
    let line = |line| {
        let words: Vec<&str> = str::split_whitespace(line).collect();
        let is_unit = |at: usize| {
            words.get(at).is_some_and(|it| ["s", "ms"].contains(&it.trim_end_matches([',', ';', ')'])))
        };
        let is_time = |at: usize| {
            is_unit(at) || is_unit(at + 1) && words[at].trim_start_matches('(').parse::<f64>().is_ok()
        };
        (0..words.len()).filter(|at| !is_time(*at)).map(|at| words[at]).collect()
    };
    text.trim_end().lines().map(line).collect()
}

#[test]
fn only_times_may_differ() {
    assert_eq!(timeless("5 programs in 0.1 s, seed 0"), timeless("5 programs in 12 ms, seed 0"));
    assert_ne!(timeless("5 programs in 0.1 s"), timeless("6 programs in 0.1 s"));
}

/// What a line of the shell prints, with `alphagamma` on its path.
fn output(line: &str) -> String {
    let script = format!("alphagamma() {{ '{BINARY}' \"$@\"; }}; exec 2>&1; {line}");
    let run =
        Command::new("sh").args(["-c", &script]).current_dir(root()).env_remove("CLICOLOR_FORCE").output();
    String::from_utf8(run.unwrap().stdout).unwrap()
}

/// With `UPDATE_DOCS=1` it writes the true output into the pages.
#[test]
fn console_blocks_are_true() {
    let (mut commands, mut failures) = (0, Vec::new());
    for (path, text) in all_pages() {
        let mut updated = text.clone();
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let end = example.match_indices('\n').map(|it| it.0).find(|at| !example[..*at].ends_with('\\'));
            let (line, expected) = example.split_at(end.unwrap_or(example.len()));
            let output = output(line);
            commands += 1;
            if timeless(expected.trim_start_matches('\n')) != timeless(output.trim_start_matches('\n')) {
                failures.push(format!("{}\n$ {line}\n{output}", path.display()));
                updated =
                    updated.replace(&format!("$ {example}\n"), &format!("$ {line}\n{}\n", output.trim_end()));
            }
        }
        if updated != text && std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, updated).unwrap();
        }
    }
    assert!(commands > 20 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn links_lead_to_files() {
    for (path, text) in all_pages() {
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                target.contains("://") || path.parent().unwrap().join(target).exists(),
                "{}: {target}",
                path.display()
            );
        }
    }
}

#[test]
fn the_index_has_every_page_and_the_readme_quotes_its_rule_file() {
    let read = |name: &str| std::fs::read_to_string(root().join(name)).unwrap();
    let (index, readme, rules) = (read("docs/README.md"), read("README.md"), read("docs/numbers.rules"));
    for path in
        files(&root().join("docs"), "md").iter().filter(|path| !path.parent().unwrap().ends_with("systems"))
    {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || index.contains(name), "{name}");
    }
    let quoted = readme.split("```text\n").nth(1).unwrap().split("```").next().unwrap();
    assert!(quoted.split("\n\n").all(|part| rules.contains(part)));
}

/// The first run finds a bug and saves it, and the second fails on what was saved.
#[test]
fn the_recipe_for_ci_tries_saved_failures_first() {
    let (folder, page) =
        (tempfile::tempdir().unwrap(), std::fs::read_to_string(root().join("docs/guide-ci.md")).unwrap());
    let recipe = page.split("```sh\n").nth(1).unwrap().split("```").next().unwrap();
    let script = format!("alphagamma() {{ '{BINARY}' \"$@\"; }}\n{recipe}");
    let checker = format!("'{BINARY}' infer --lines --system milner-mycroft/printed-let");
    for has_searched in [true, false] {
        let run = Command::new("sh")
            .args(["-c", &script])
            .env("CHECKER", &checker)
            .current_dir(&folder)
            .output()
            .unwrap();
        let out = String::from_utf8_lossy(&run.stdout);
        assert!(run.status.code() == Some(1) && out.contains("  found  ") == has_searched, "{run:?}");
    }
}

//! Faults are shown where they are, in the user's words.

use alphagamma_rules::Rules;

use crate::load;

/// Each fault is appended to a file of three lines.
const FAULTS: &[(&str, &str)] = &[
    (
        "judgment e ok\n  t1 ok\n  --- R\n  x ok",
        "5:3: `t1` is neither a declared metavariable nor a keyword; did you mean `T1`?",
    ),
    (
        "judgment e ok\n  --- R\n  if e1 else e2 ok",
        "6:9: no form fits at `else`: expected a phrase of sort `e` or `then`",
    ),
    (
        "judgment e ok\n  --- R\n  T ok",
        "6:3: no form fits at `T`, which is of sort `T`: expected a phrase of sort `e`",
    ),
    (
        "judgment e ok\n  --- R\n  (e1 e2",
        "6:9: the phrase ends before any form fits: expected a phrase of sort `e` or `)`",
    ),
    (
        "judgment e ok\n  --- R\n  e \\x:T. e ok",
        "6:5: no form fits at `\\`: expected a phrase of sort `e` or `ok`; this form may need parentheses here",
    ),
    (
        "judgment e ok\n  --- R\n  e #ok",
        "6:5: no form has the symbol `#`; a comment starts with `#` and a space",
    ),
    ("judgment e ok\n  --- R\n  e ~> ok", "6:5: no form has the symbol `~>`; did you mean `->`?"),
    (
        "judgment e ok\n  --- R\n  E ok",
        "6:3: `E` is a context, and a term is expected: fill its hole, as in `E[…]`",
    ),
    (
        "syntax\n  e ::= ... | not e\njudgment e ok\n  not e ok\n  --- R\n  x ok",
        "7:3: this phrase has two readings:\n  not (e ok)\n  (not e) ok",
    ),
    ("judgment e ok\n  ---\n  x ok", "5:3: a bar is followed by the rule's name, which has no space in it"),
    ("judgment e ok\n  --- R\n  x ok\n\n  --- R\n  true ok", "8:7: there are two rules called `R`"),
    (
        "judgment e ok\n  x ok",
        "5:3: a rule is its premises, a bar of three or more `-` with a name, and a conclusion",
    ),
    ("functon f(e) : e", "4:1: `functon` starts no section; did you mean `function`?"),
    ("function f(e) : U", "4:17: no sort is called `U`; did you mean `x`?"),
    (
        "function f(e) : e\n  f(f(e)) = e",
        "5:3: the left side of a clause has no call or substitution: use an `if` line",
    ),
    ("without Apq", "4:9: there is no rule called `Apq`; did you mean `App`?"),
    ("property p\n  if e = v", "4:10: this property has no `then` line"),
    ("syntax\n  T ::= Int", "5:3: `T` is declared already; `::= ... | form` adds to a sort"),
    (
        "syntax\n  e ::= ... | let x = e in e {binds x in e}",
        "5:42: the form has `e` twice: number them, to say which is meant",
    ),
    (
        "context F of e ::= _ | F F",
        "4:9: each alternative of a context has exactly one hole, and all holes are of one sort",
    ),
    ("include \"nowhere.rules\"", "4:9: there is no file `nowhere.rules` beside this one"),
    ("example\n  holds true \u{1b}[0m", "5:14: there is an invisible character, U+001B, here"),
];

#[test]
fn each_fault_has_its_place_and_its_words() {
    let mut wrong = Vec::new();
    for (text, expected) in FAULTS {
        let got = format!("# A comment.\ninclude stlc\n\n{text}")
            .parse::<Rules>()
            .map(|_| ())
            .map_err(|error| error.to_string());
        if got != Err(format!("<rules>:{expected}")) {
            wrong.push(format!("{text}\n  expected {expected:?}\n  got {got:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_name_that_two_sorts_allow_is_settled_by_its_spelling_or_its_binder() {
    let rules = load(
        "syntax\n  x : name\n  l : name\n  e ::= \\x. e | x | l\njudgment e local\n  --- L\n  l local\n\n  --- Under\n  \\x. l local",
    );
    crate::check(&rules, "l2 local  ==>  yes\nx2 local  ==>  no\n\\a. a local  ==>  no");
    assert!(rules.query("a local").unwrap_err().message.starts_with("`a` has two readings"));
}

/// Whatever is cut out of a file or put into it, it is read or refused.
#[test]
fn no_damaged_file_causes_a_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    let files = [
        include_str!("../../library/stlc.rules"),
        include_str!("files/system-f.rules"),
        include_str!("files/records.rules"),
    ];
    let mut read = 0;
    for round in 0..900 {
        let mut words: Vec<&str> = files[round % 3].split_inclusive([' ', '\n', '(', ',']).collect();
        for _ in 0..rng.usize(1..3) {
            let (at, other) = (rng.usize(..words.len()), words[rng.usize(..words.len())]);
            match rng.u8(..3) {
                0 => _ = words.remove(at),
                1 => words.insert(at, other),
                _ => words[at] = other,
            }
        }
        match words.concat().parse::<Rules>() {
            Ok(rules) => {
                let mut solver = rules.solver();
                solver.set_steps(10_000);
                rules.examples().iter().for_each(|example| _ = solver.explain(&example.query, &[]));
                read += 1;
            }
            Err(error) => assert!(error.place.is_some_and(|place| place.text.get(place.span).is_some())),
        }
    }
    assert!((100..800).contains(&read), "{read}");
}

//! The property `best`: the class of each rule, and the table of docs/generated/best.md.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

use alphagamma::best::{Best, Cause, Class, RuleVerdict};
use alphagamma::completeness::{Blame, Losses};
use alphagamma::domains::herbrand::Term;
use alphagamma::domains::milner::Rules;
use alphagamma::domains::{Above, Kind, entries};
use alphagamma::semantics::{Outcome, eval};
use alphagamma::{
    Expr, Features, Program, Property, Report, Search, Status, System, TypeSystem, Typing, Verdict, check,
};

use crate::common::{checker, replay, run};

/// Cousot's language.
const CORE: Features = Features::INT.with(Features::LET).with(Features::REC);

fn system(name: &str) -> System {
    System::named(name).unwrap()
}

fn survey(mut property: Best, features: Features) -> Vec<RuleVerdict> {
    let features = features & property.claim().features;
    property.survey(features, &|| false)
}

/// Each built-in system with its classes, computed once for all tests.
static SURVEYS: LazyLock<Vec<(String, Vec<RuleVerdict>)>> = LazyLock::new(|| {
    let names = entries().filter(|entry| entry.kind == Kind::System).map(|entry| entry.example());
    let start =
        |name: String| std::thread::spawn(move || (name.clone(), survey(Best::of(system(&name)), CORE)));
    names.map(start).collect::<Vec<_>>().into_iter().map(|thread| thread.join().unwrap()).collect()
});

#[track_caller]
fn rule<'a>(rules: &'a [RuleVerdict], name: &str) -> &'a RuleVerdict {
    rules.iter().find(|rule| rule.rule == name).unwrap_or_else(|| panic!("no rule {name} in {rules:#?}"))
}

fn of_class(rules: &[RuleVerdict], class: Class) -> Vec<&str> {
    rules.iter().filter(|rule| rule.class == class).map(|rule| rule.rule.as_str()).collect()
}

/// The rules that refute the claim.
fn at_fault(rules: &[RuleVerdict]) -> Vec<&str> {
    let faulty = rules.iter().filter(|rule| rule.class >= Class::SoundOnly && rule.excuse.is_none());
    faulty.map(|rule| rule.rule.as_str()).collect()
}

fn on_program(name: &str, program: &str) -> Report {
    check(&Best::of(system(name)), &program.parse().unwrap())
}

#[test]
fn a_loss_is_blamed_on_the_rule_or_on_the_domain() {
    use Cause::{Domain, Rule};
    #[rustfmt::skip]
    let cases = [
        ("monotype", "let id x = x in (id 1, id true)", "let", Domain, "int * bool", Status::Passed),
        ("expansion", "true || 0", "||", Domain, "bool", Status::Passed),
        ("expansion", "(fun x -> 1) (fun y -> 1 1)", "app", Domain, "int", Status::Passed),
        ("hindley/printed-ifz", "(fun x -> ifz x then 1 else 1) 2 + 3", "ifz", Rule, "x : int |- int", Status::Refuted),
        ("polytype-ml", "rec x = fun y -> x x", "rec", Rule, "int -> int", Status::Refuted),
        // Others may hold a reference, and a value that is not generalised may hold one.
        ("value-restriction", "ref 0 := true", ":=", Domain, "unit", Status::Passed),
        ("value-restriction", "let f = (fun x -> x) (fun x -> x) in f f", "let", Domain, "int -> int", Status::Passed),
        // These two are excused.
        ("damas-milner", "rec x = fun y -> x 0", "rec", Rule, "bool -> int", Status::Passed),
        ("expansion", "(rec x = x) + 0", "+", Rule, "bool", Status::Passed),
    ];
    for (name, program, blamed, cause, expected, verdict) in cases {
        let report = on_program(name, program);
        let lossy: Vec<_> =
            report.rules.iter().filter_map(|rule| Some((rule, rule.loss.as_ref()?))).collect();
        let [(rule, loss)] = lossy[..] else { panic!("{report}") };
        let found = (&rule.rule[..], rule.cause, loss.expected.as_deref(), report.verdict);
        assert_eq!(found, (blamed, Some(cause), Some(expected), verdict), "{report}");
        assert_eq!(loss.alike.is_some(), cause == Domain, "{report}");
    }
}

/// Each has a false type, or one that γ of its arguments lacks, that only one kind of value refutes.
#[test]
fn no_rule_is_blamed_for_want_of_a_value() {
    for (name, program) in [
        // A recursive call that returns.
        ("expansion", "rec f = fun n -> let z = fun y -> f 0 + 0 in n = 0"),
        // A function that does not call its argument.
        ("expansion", "fun x -> x (fun y -> rec z = z)"),
        // A member that goes wrong outside the environments of its typing.
        ("milner-mycroft", "fun x -> (fun y -> false) (fun y -> if false then fun z -> z else x)"),
        // A caller that reads its cell again.
        ("value-restriction", "fun x -> x := ref"),
    ] {
        let report = check(&Best::against_values(system(name)), &program.parse().unwrap());
        assert!(report.verdict == Status::Passed && at_fault(&report.rules).is_empty(), "{report}");
    }
}

#[test]
fn free_choices_lose_no_type_to_a_constant_test() {
    let class = |name| rule(&on_program(name, "ifz 0 then 0 else []").rules, "ifz").class;
    assert_eq!((class("milner-mycroft"), class("expansion")), (Class::Best, Class::Complete));
}

#[test]
fn a_type_that_rests_on_a_run_without_fuel_is_not_called_lost() {
    let report = on_program("expansion", "(fun x -> 0) ((fun x -> x x) (fun x -> x x))");
    assert_eq!(report.verdict, Status::Unknown, "{report}");
    assert!(report.rules.iter().all(|rule| rule.loss.is_none()), "{report}");
}

/// Sound rules that lose precision, each with the features on which it shows.
fn seeded() -> Vec<(&'static str, Features, Rules)> {
    let with = |mut rules: Rules, change: fn(&mut Rules)| {
        change(&mut rules);
        rules
    };
    let (ml, references) =
        (|change| with(Rules::DAMAS_MILNER, change), |change| with(Rules::VALUE_RESTRICTION, change));
    vec![
        ("[]", Features::LIST, ml(|rules| rules.nil = |h| Ok(h.store.list(Term::INT)))),
        (
            "pair",
            Features::PAIR | Features::BOOL,
            ml(|rules| {
                rules.pair = |h, left, right| {
                    let t = h.infer(left)?;
                    h.check("Pair", right, t).map(|()| h.store.pair(t, t))
                }
            }),
        ),
        (
            "if",
            Features::BOOL,
            ml(|rules| {
                rules.conditional = |h, test, e, first, second| {
                    [e, first, second].into_iter().try_for_each(|e| h.check("If", e, test)).map(|()| test)
                }
            }),
        ),
        (
            "app",
            Features::INT,
            ml(|rules| {
                rules.app = |h, function, argument| {
                    let t = h.infer(argument)?;
                    let arrow = h.store.arrow(t, t);
                    h.check("App", function, arrow).map(|()| t)
                }
            }),
        ),
        (
            "let",
            Features::LET | Features::LIST,
            references(|rules| {
                rules.features = Features::ML;
                rules.is_value = |program, e, _| matches!(program[e], Expr::Fun(..));
            }),
        ),
        (
            "!",
            Features::REF | Features::BOOL,
            references(|rules| {
                rules.deref = |h, e| {
                    let cell = h.store.reference(Term::BOOL);
                    h.check("Deref", e, cell).map(|()| Term::BOOL)
                }
            }),
        ),
        (
            ":=",
            Features::REF,
            references(|rules| {
                rules.assign = |h, left, right| {
                    let cell = h.store.reference(Term::UNIT);
                    h.check("Assign", left, cell)?;
                    h.check("Assign", right, Term::UNIT).map(|()| Term::UNIT)
                }
            }),
        ),
    ]
}

#[test]
fn a_seeded_loss_is_blamed_on_its_rule_by_the_values_alone() {
    for (blamed, features, rules) in seeded() {
        let search = Search::new().features(features).cases(20_000).jobs(1);
        let report = search.run(&Best::against_values(rules.into_system("seeded")));
        assert_eq!((report.verdict, at_fault(&report.rules)), (Status::Refuted, vec![blamed]), "{report}");
        let (program, parent) = (report.counterexample.unwrap().program, system("milner-mycroft"));
        let parent = if features.contains(Features::REF) { system("value-restriction") } else { parent };
        check(&Best::against_values(parent), &program.parse().unwrap()).assert_passed();
    }
}

#[test]
fn the_rules_for_references_are_the_best() {
    let rules = survey(Best::against_values(system("value-restriction")), Features::REF);
    assert!(rules.iter().all(|rule| [Class::Complete, Class::Best].contains(&rule.class)), "{rules:#?}");
}

#[test]
fn one_run_of_losses_shows_what_a_rule_added() {
    for (blamed, features, rules) in seeded().into_iter().take(4) {
        let search = Search::new().features(features).cases(1000);
        let losses = Losses::find(&Best::of(rules.into_system("seeded")), &search);
        let added: Vec<_> =
            losses.groups.iter().filter(|group| group.added).map(|g| (g.rule, g.blame)).collect();
        assert!(
            added[0] == (blamed, Blame::Rule) && added.iter().all(|(rule, _)| *rule == blamed),
            "{losses}"
        );
        let before = Losses::find(&Best::of(Rules::DAMAS_MILNER.into_system("parent")), &search);
        assert!(before.groups.iter().all(|group| !group.added) && before.equal > losses.equal, "{before}");
        assert_eq!(before.compared() + before.typeless + before.undecided.values().sum::<u64>(), 1000);
    }
}

#[test]
fn losses_exits_by_what_is_added() {
    let flags = "--features none --cases 150 --json";
    let clean = run(&format!("losses --system hindley {flags}"));
    assert!(clean.status == 0 && clean.json()["equal"].as_u64() > Some(20), "{clean:?}");
    let unsound = run(&format!("losses --system hindley/no-gci {flags}"));
    assert_eq!((unsound.status, &unsound.json()["groups"][0]["blame"]), (1, &"unsound".into()));
    assert_eq!(run("losses --system hindley --cases 1").status, 3);
    assert_eq!(run("losses --rules damas-milner").status, 2);
}

#[test]
fn rule_files_and_outside_checkers_are_judged_through_programs() {
    let folder = tempfile::tempdir().unwrap();
    let typeless = checker(
        folder.path(),
        "damas-milner",
        "if '*' in p: a = 'error'\n    if not a.startswith('error'): a = 'ok'",
    );
    for (subject, blamed) in [("--system hindley.rules --variant printed-ifz", "ifz"), (&typeless[..], "*")] {
        let report = run(&format!("fuzz {subject} --property best --features int --cases 1 --json")).json();
        let found = &report["counterexample"];
        assert_eq!(
            (&found["kind"], &found["evidence"][0][1]),
            (&"imprecise".into(), &blamed.into()),
            "{report}"
        );
        assert_eq!(replay(&report).status, 1);
    }
}

/// `sizes`, but one program gets this type.
#[derive(Clone)]
struct Narrowed(System, &'static str, &'static str);

impl TypeSystem for Narrowed {
    fn features(&self) -> Features {
        self.0.features()
    }

    fn infer(&mut self, program: &Program) -> Verdict {
        if program.to_string() == self.1 {
            Verdict::typed(self.2.parse().unwrap())
        } else {
            self.0.infer(program)
        }
    }
}

#[test]
fn the_rules_for_vectors_are_complete_and_a_seeded_loss_is_caught_at_any_size() {
    let rules = survey(Best::of(system("sizes")), Features::BITS);
    assert_eq!((rule(&rules, "^").class, at_fault(&rules)), (Class::Complete, vec![]), "{rules:#?}");
    for (ty, expected) in [
        ("|'a| -> |'a| -> |2*'a|", "x : |0|, y : |1| |- |1|"),
        #[cfg(feature = "z3")]
        ("|'a| -> |'b| -> |'a + 'b| where 'a + 'c = 100", "x : |"),
    ] {
        let subject = Narrowed(system("sizes"), "fun x y -> x ^ y", ty);
        let report = check(&Best::against_values(subject), &"fun x y -> x ^ y".parse().unwrap());
        assert_eq!(at_fault(&report.rules), ["^"], "{report}");
        assert!(
            rule(&report.rules, "^").loss.as_ref().unwrap().expected.as_ref().unwrap().starts_with(expected)
        );
    }
}

#[test]
fn no_built_in_system_has_an_unsound_rule() {
    for (name, rules) in SURVEYS.iter() {
        assert_eq!(of_class(rules, Class::Unsound), [""; 0], "{name}");
        assert_eq!(of_class(rules, Class::Unknown), [""; 0], "{name}");
    }
}

#[test]
fn a_seeded_bug_is_blamed_on_its_rule_with_a_witness_that_goes_wrong() {
    for (name, features, blamed) in [
        ("hindley/no-gci", Features::NONE, "app"),
        ("damas-milner/generalize-all", Features::LET, "let"),
        ("monotype/either-branch", Features::INT, "ifz"),
        ("rec:2/last-iterate", Features::INT | Features::REC, "rec"),
        ("collecting/printed-minus", Features::INT, "-"),
        ("sizes/constraints-off", Features::BITS, "^"),
        ("polytype/empty-let", Features::LET, "let"),
    ] {
        let rules = survey(Best::of(system(name)), features);
        assert_eq!(of_class(&rules, Class::Unsound), [blamed], "{name}");
        let loss = rule(&rules, blamed).loss.as_ref().unwrap();
        assert_eq!(eval(&loss.witness.as_ref().unwrap().parse().unwrap(), 10_000), Outcome::Wrong, "{name}");
        assert_eq!(on_program(name, loss.program.as_ref().unwrap()).verdict, Status::Refuted, "{name}");
    }
}

/// A user's system: a built-in one behind `infer`, with its own answer for the programs that it picks.
#[derive(Clone)]
struct Own(System, fn(&Program) -> Option<Verdict>);

impl TypeSystem for Own {
    fn features(&self) -> Features {
        CORE
    }

    fn infer(&mut self, program: &Program) -> Verdict {
        self.1(program).unwrap_or_else(|| self.0.infer(program))
    }
}

fn has(program: &Program, test: fn(&Program, Expr) -> bool) -> bool {
    program.nodes().any(|(_, expr)| test(program, expr))
}

#[test]
fn a_system_without_primitives_is_checked_through_inference() {
    let run = |own: Own| {
        Search::new().features(Features::INT | Features::LET).cases(200).jobs(1).run(&Best::of(own))
    };
    let report = run(Own(system("damas-milner"), |_| None));
    assert_eq!((report.verdict, report.against.as_deref()), (Status::Passed, Some("damas-milner")));

    let report = run(Own(system("hindley"), |_| None));
    assert_eq!((report.verdict, rule(&report.rules, "let").cause), (Status::Passed, Some(Cause::Domain)));

    let no_products = |program: &Program| {
        has(program, |_, e| matches!(e, Expr::Binary(op, ..) if op.spelling() == "*"))
            .then(Verdict::untypable)
    };
    assert_eq!(at_fault(&run(Own(system("damas-milner"), no_products)).rules), ["*"]);

    let panics =
        |program: &Program| has(program, |_, e| matches!(e, Expr::Ifz(..))).then(|| panic!("no ifz"));
    let report = run(Own(system("damas-milner"), panics));
    assert_eq!(of_class(&report.rules, Class::Unsound), ["ifz"]);
    assert_eq!(report.counterexample.unwrap().kind, "crash");
}

#[test]
fn the_search_goes_beyond_the_slice() {
    // Only a `let` whose bound expression is a `let` is rejected, and the slice has none.
    let nested = |program: &Program| {
        let is_nested = |p: &Program, e| matches!(e, Expr::Let(_, bound, _) if matches!(p[bound], Expr::Let(..)) && p.size_of(bound) > 3);
        has(program, is_nested).then(Verdict::untypable)
    };
    let property = Best::of(Own(system("damas-milner"), nested));
    assert!(at_fault(&survey(property.clone(), Features::LET)).is_empty());
    let report = Search::new().features(Features::LET).cases(20_000).jobs(1).run(&property);
    assert_eq!((report.verdict, at_fault(&report.rules)), (Status::Refuted, vec!["let"]));
    assert_eq!(Report::from_json(&report.to_json()).unwrap().rules, report.rules);
}

/// Hindley, but its primitive for `fun` gives up on arguments that assume a type for the variable.
#[derive(Clone)]
struct Forgetful(System);

impl TypeSystem for Forgetful {
    fn features(&self) -> Features {
        Features::INT
    }

    fn infer(&mut self, program: &Program) -> Verdict {
        self.0.infer(program)
    }

    fn primitive(&mut self, construct: Expr, operands: &[Typing]) -> Option<Verdict> {
        match construct {
            Expr::Fun(..) if operands[0].to_string().starts_with("x : int |-") => Some(Verdict::untypable()),
            _ => self.0.primitive(construct, operands),
        }
    }
}

#[test]
fn a_users_primitives_are_judged_too() {
    let report = Search::new().cases(10).run(&Best::of(Forgetful(system("hindley"))));
    assert_eq!((report.verdict, of_class(&report.rules, Class::SoundOnly)), (Status::Refuted, vec!["fun"]));
    assert_eq!(report.counterexample.unwrap().program, "fun x -> x + x");
}

#[test]
fn a_program_beyond_the_bounds_is_unknown() {
    assert_eq!(
        on_program("damas-milner", &format!("{}0", "let x = 0 in ".repeat(20_000))).verdict,
        Status::Unknown
    );
}

/// A built-in system under another name, which counts the questions that it is asked.
#[derive(Clone)]
struct Counted(System, Arc<AtomicUsize>);

impl TypeSystem for Counted {
    fn features(&self) -> Features {
        self.0.features()
    }

    fn infer(&mut self, program: &Program) -> Verdict {
        self.1.fetch_add(1, Relaxed);
        self.0.infer(program)
    }

    fn primitive(&mut self, construct: Expr, operands: &[Typing]) -> Option<Verdict> {
        self.1.fetch_add(1, Relaxed);
        self.0.primitive(construct, operands)
    }

    fn above(&self) -> Option<Above> {
        self.0.above()
    }
}

#[test]
fn a_system_declares_the_level_above_it_whatever_its_name() {
    let above = |name| Best::of(Counted(system(name), Arc::default())).claim().against;
    assert_eq!(above("rec:2/last-iterate").as_deref(), Some("milner-mycroft"));
    assert_eq!(above("collecting"), None);
}

#[test]
fn a_survey_asks_nothing_once_it_is_stopped_and_passes_no_rule() {
    let run = |limit: usize| {
        let asked = Arc::new(AtomicUsize::new(0));
        let mut property = Best::of(Counted(system("hindley"), Arc::clone(&asked)));
        let rules = property.survey(Features::LET, &|| asked.load(Relaxed) >= limit);
        (asked.load(Relaxed), rules)
    };
    let (all, rules) = run(usize::MAX);
    assert!(rules.len() == 4 && rules.iter().all(|rule| rule.class >= Class::Complete), "{rules:#?}");
    for limit in [1, 2, 3, 10, 30, all / 2, all - 1] {
        let (asked, rules) = run(limit);
        assert_eq!((asked, of_class(&rules, Class::Unknown).len()), (limit, 4), "{rules:#?}");
    }
}

#[test]
fn a_false_type_without_a_witness_is_blamed_on_its_rule() {
    let unit =
        |program: &Program| (program.to_string() == "0").then(|| Verdict::typed("unit".parse().unwrap()));
    let subject = Own(system("damas-milner"), unit);
    let report = check(&Best::of(subject.clone()), &"0".parse().unwrap());
    assert_eq!(rule(&report.rules, "int").loss.as_ref().unwrap().result, "unit, but the value 0 is no unit");
    let found = check(&alphagamma::Soundness::of(subject), &"0".parse().unwrap()).counterexample.unwrap();
    assert_eq!((found.kind.as_str(), found.witness, &found.evidence[0].1[..]), ("false-type", None, "0"));
}

#[test]
fn the_command_line_lists_the_rules() {
    let command = |arguments: &str| {
        let result = run(&format!("{arguments} --property best --json"));
        (result.status, result.json())
    };
    let (status, report) = command("fuzz --system hindley --features none --cases 50");
    assert_eq!((status, &report["verdict"], &report["cases"]), (0, &"passed".into(), &50.into()));
    assert_eq!(
        (&report["rules"][1]["rule"], &report["rules"][1]["class"]),
        (&"fun".into(), &"complete".into())
    );
    assert!(report["rules"][1]["over"][0]["slice"].as_str().unwrap().contains("int -> int"));

    for (against, program, expected) in [
        ("", "rec f = f f", 0),
        ("--against milner-mycroft", "rec f = f f", 1),
        ("", "rec f = fun x -> f 0", 0),
        ("--against values", "rec f = fun x -> f 0", 1),
    ] {
        let (status, report) = command(&format!("check --system damas-milner {against} -e '{program}'"));
        let rec = report["rules"].as_array().unwrap().last().unwrap();
        assert_eq!(
            (status, &rec["cause"], rec["excuse"].is_null()),
            (expected, &"rule".into(), expected == 1)
        );
    }
}

/// One row for each set of systems whose rules have the same classes and witnesses.
fn table() -> String {
    let code = |text: &str| format!("`{}`", text.replace("|-", "⊢").replace('|', "\\|"));
    let mut rows: Vec<(Vec<String>, String)> = Vec::new();
    for (name, rules) in SURVEYS.iter() {
        let names = |class| of_class(rules, class).into_iter().map(code).collect::<Vec<_>>().join(" ");
        let witness = |rule: &RuleVerdict| {
            let (loss, excused) =
                (rule.loss.as_ref().unwrap(), if rule.excuse.is_some() { " (excused)" } else { "" });
            let [program, expected] =
                [&loss.program, &loss.expected].map(|text| code(text.as_ref().unwrap()));
            format!("{}{excused}: {program} lacks {expected}", code(&rule.rule))
        };
        let sound_only: Vec<_> =
            rules.iter().filter(|rule| rule.class == Class::SoundOnly).map(witness).collect();
        assert_eq!(names(Class::Sound), "", "{name}");
        let row = format!("{} | {}", names(Class::Best), sound_only.join("; "));
        match rows.iter_mut().find(|(_, other)| *other == row) {
            Some((systems, _)) => systems.push(code(name)),
            None => rows.push((vec![code(name)], row)),
        }
    }
    let rows = rows.iter().map(|(systems, row)| format!("| {} | {row} |\n", systems.join(" ")));
    "| systems | best, and the domain loses | sound only, with its smallest witness |\n|---|---|---|\n"
        .to_string()
        + &rows.collect::<String>()
}

#[test]
fn the_table_in_the_docs_is_what_the_check_finds() {
    let (table, path) = (table(), concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/generated/best.md"));
    let page = std::fs::read_to_string(path).unwrap();
    let (before, rest) = page.split_once("<!-- table -->\n").unwrap();
    let (old, after) = rest.split_once("<!-- end of table -->").unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, format!("{before}<!-- table -->\n{table}<!-- end of table -->{after}"))
            .unwrap();
    }
    assert!(
        old == table,
        "docs/generated/best.md is out of date; run this test with UPDATE_DOCS=1. The table is\n{table}"
    );
}

#[test]
fn state_that_the_slice_does_not_reach_blames_no_rule() {
    for (program, features) in [
        ("let x = (fun x -> x) (fun x -> x) in (x, x)", "int,bool,pair,let,ref"),
        ("fun x -> ref (fun y -> x := y)", "int,ref,let"),
    ] {
        let flags = format!("--property best --against values --features {features}");
        let result = run(&format!("check --system value-restriction {flags} -e '{program}'"));
        assert!(matches!(result.status, 0 | 3), "{result:?}");
    }
}

#[test]
fn the_survey_shows_a_let_that_generalises_nothing() {
    let mut rules = Rules::DAMAS_MILNER;
    rules.generalize = |h, _, t| Ok(h.store.restrict(t)?);
    let surveyed =
        survey(Best::of(rules.into_system("seeded")), Features::LET | Features::PAIR | Features::LIST);
    assert_eq!(at_fault(&surveyed), ["let"]);
}

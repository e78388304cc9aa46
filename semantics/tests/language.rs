//! The language, as tables of source text and what it should give.

use alphagamma_semantics::{Program, collect_free_choice, eval};

fn parse(text: &str) -> Program {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn programs_print_with_the_fewest_parentheses() {
    for (text, printed) in [
        (r"\x. λy. x → y", None),
        ("(fun x -> (fun y -> (x y)))", Some("fun x y -> x y")),
        ("μf. λx·(x ? 1 : f (x − 1) × 2);;", Some("rec f = fun x -> ifz x then 1 else f (x - 1) * 2")),
        ("rec {f = f} 1", Some("(rec f = f) 1")),
        ("let rec f x = x in f", Some("rec f = fun x -> x")),
        ("let f = (rec f = 1) in f", Some("let f = rec f = 1 in f")),
        ("let rec f x = x in f 1", Some("let rec f = fun x -> x in f 1")),
        ("(1 - 2) - (3 - 4)", Some("1 - 2 - (3 - 4)")),
        ("1 + (fun x -> x)", Some("1 + fun x -> x")),
        ("(1 + (fun x -> x)) + 2", Some("1 + (fun x -> x) + 2")),
        ("((fun x -> x), (fun x -> x))", Some("((fun x -> x), fun x -> x)")),
        ("(fun x -> x, 1)", Some("fun x -> (x, 1)")),
        ("1 :: 2 :: []", Some("[1; 2]")),
        (
            "[(fun x -> x); (if a then b else c); (fun x -> x);]",
            Some("[(fun x -> x); if a then b else c; fun x -> x]"),
        ),
        ("f -1 + (-1)", Some("f - 1 + (-1)")),
        ("a := !(!b) c", Some("a := ! !b c")),
        ("(* a (* nested *) comment *) ‘01’ ^ ''", Some("'01' ^ ''")),
        ("a || b && c = d :: e", Some("a || b && c = d :: e")),
        (
            "overload f : ($ -> int) → $ list * |8| -> ($) in 1",
            Some("overload f : ($ -> int) -> $ list * |8| -> $ in 1"),
        ),
        ("overload f : $ → $ ⇒ (int -> int) in 1", Some("overload f : $ -> $ => int -> int in 1")),
        ("overload f : $ -> (int -> int) in 1", Some("overload f : $ -> int -> int in 1")),
        ("overload f : $ => int in 1", Some("overload f : $ -> int in 1")),
        ("overload f : $ => int => int in 1", None),
        ("overload f : ($ => int -> int) -> int in 1", None),
        ("instance f fun list = g in 1", Some("instance f fun list = g in 1")),
        ("if true×1 thenλx.x elseμf.f", Some("if true * 1 then fun x -> x else rec f = f")),
        ("let×r", None),
        ("(1, 2, 3)", None),
        ("fun _ -> _", None),
        ("1.5", None),
        ("(* open", None),
        ("", None),
    ] {
        let program = text.parse::<Program>().ok();
        assert_eq!(program.as_ref().map(Program::to_string).as_deref(), printed, "{text}");
        assert_eq!(printed.map(parse), program, "{text}");
    }
}

#[test]
fn programs_run_as_the_semantics_says() {
    const NEG: &str =
        "overload neg : $ -> $ in instance neg int = fun x -> 0 - x in instance neg bool = not in";
    for (text, outcome) in [
        ("(1 + 2 * 3, [true && false; 1 < 2])", "(7, [false; true])"),
        ("9223372036854775807 + 1", "9223372036854775808"),
        ("9223372036854775808 - 1 = 9223372036854775807", "true"),
        ("let rec f n = ifz n then 1 else n * f (n - 1) in f 25", "15511210043330985984000000"),
        ("let fst = 1 in fst", "1"),
        ("1 1", "wrong"),
        ("let x = 1 1 in 1", "wrong"),
        ("(fun x -> 1) (1 1)", "wrong"),
        ("1 :: 2", "wrong"),
        ("true = true", "wrong"),
        ("true && 1", "wrong"),
        ("false && 1 1", "false"),
        ("1 1 + (rec x = x)", "diverges"),
        ("(1 1) (hd [])", "fails"),
        ("let x = 1 1 in rec y = y", "wrong"),
        ("1 1 + (rec f = fun x -> f x) 1", "out-of-fuel"),
        ("(rec f = fun x -> f (x * x)) 2", "out-of-fuel"),
        ("(rec f = fun x -> f (x ^ x)) '1'", "out-of-fuel"),
        ("rec p = (1, fun x -> fst p)", "(1, <fun>)"),
        ("(bxor '0110' ('11' ^ '00'), beq '' '')", "('1010', true)"),
        ("bxor '0' '00'", "wrong"),
        ("let r = ref 1 in let _ = r := !r + 1 in (r, ())", "({contents = 2}, ())"),
        ("let r = ref 1 in let _ = r := r in r", "{contents = <cycle>}"),
        (&format!("{NEG} if neg false then neg 5 else 5"), "-5"),
        (&format!("{NEG} neg []"), "wrong"),
        ("instance f int = fun x -> x in 1", "wrong"),
        // A closure keeps the table of its definition.
        ("overload f : $ -> $ in let g x = f x in instance f int = fun x -> x in g 1", "wrong"),
        // An instance's body sees the table of the call.
        (
            "overload f : $ -> $ in instance f list = fun x -> [f (hd x)] in instance f int = fun x -> 7 in f [1]",
            "[7]",
        ),
        // A partial application is checked at once.
        ("overload f : $ -> $ -> $ in instance f int int = fun x y -> x in f true", "wrong"),
        ("overload f : $ -> $ in instance f int = 1 in instance f int int = 1 in 1", "wrong"),
    ] {
        assert_eq!(eval(&parse(text), 10_000).to_string(), outcome, "{text}");
    }
}

#[test]
fn under_free_choice_both_branches_count() {
    for (text, outcomes) in [
        ("ifz 0 then 1 else []", "1 []"),
        ("if true then 1 else 1 1", "1 wrong"),
        ("if 0 then 1 else 2", "1 2 wrong"),
        ("(rec f = fun n -> ifz n then 0 else f n) 0", "0 out-of-fuel"),
        ("if true then (rec f = fun x -> f x) 1 else 2", "2 out-of-fuel"),
    ] {
        let found: Vec<_> =
            collect_free_choice(&parse(text), 10_000).iter().map(ToString::to_string).collect();
        assert_eq!(found.join(" "), outcomes, "{text}");
    }
}

#[test]
fn no_pass_overflows_the_stack_on_a_deep_program() {
    const N: usize = 100_000;
    for text in [
        format!("let a = 1 in {} b", "let b = a in ".repeat(N)),
        format!("{}1{}", "let a = ".repeat(N), " in a".repeat(N)),
        format!("{}1{}", "(".repeat(N), ")".repeat(N)),
        format!("1{}", " * 1".repeat(N)),
        format!("hd [{}]", "1; ".repeat(N)),
        format!("(fun {}-> 1){}", "_ ".repeat(N), " 0".repeat(N)),
    ] {
        let program = parse(&text);
        assert!(program.check_closed().is_ok());
        assert!(parse(&program.to_string()) == program);
        assert_eq!(eval(&program.with_canonical_names(), 10_000_000).to_string(), "1");
    }
}

#[test]
fn a_pattern_is_refused_where_the_words_of_a_match_are_variables() {
    for text in [
        "fun with (x, y) -> x",
        "let match = 1 in let (x, y) = (match, 2) in x",
        "fun with -> function x -> x",
    ] {
        assert!(text.parse::<Program>().unwrap_err().message.contains("is a variable"), "{text}");
    }
    assert!("((fun with -> with), fun (x, y) -> x)".parse::<Program>().is_ok());
}

#[test]
fn a_field_of_a_capital_name_is_not_printed_as_a_module() {
    assert_eq!("(N).c".parse::<Program>().unwrap().to_string(), "(N).c");
}

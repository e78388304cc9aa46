//! The first rule, in the order of inference, at which a variant and its sound system part.

use alphagamma_semantics::{Id, Name, Program};

use super::derivation::{Conclusions, rule, term};

/// The smallest subexpression around `at` that `fits`.
fn around(program: &Program, at: Id, fits: impl Fn(Id) -> bool) -> Option<Id> {
    let mut wholes = program.nodes().map(|(whole, _)| whole).skip(at.index() + 1);
    wholes.find(|whole| whole.index() - at.index() < program.size_of(*whole) && fits(*whole))
}

/// The rule that gave `x` the type that it has at the leaf `at`. A definition gives its name a
/// polytype. Any other type was changed by the rule that has come from the node before to this one.
fn giver(program: &Program, at: Id, x: Name) -> Id {
    let mut binder = None;
    program.walk(|id, scope| binder = binder.or(scope.get(x).copied().filter(|_| id == at)));
    let defines = |binder: &Id| program[*binder].construct().passes_on < program[*binder].children().len();
    let holds_both = |whole: Id| whole.index() - at.index() + 1 < program.size_of(whole);
    binder.filter(defines).or_else(|| around(program, at, holds_both)).unwrap_or(at)
}

/// That rule's node, and a sentence on it. `name` is that of the `sound` system.
pub(super) fn parting(
    program: &Program,
    own: &Conclusions,
    sound: &Conclusions,
    name: &str,
) -> Option<(Id, String)> {
    let both = || own.first.iter().filter_map(|(at, ours)| Some((*at, ours, sound.first.get(at)?)));
    let before_failure = |at: Id| sound.failed.is_none_or(|failed| at < failed);
    let differs = both().find(|(at, ours, theirs)| {
        ours != theirs && !ours.is_open() && !theirs.is_open() && before_failure(*at)
    });
    let (at, how) = match (differs, sound.failed) {
        (Some((at, ours, theirs)), _) => {
            let is_given = own.is_inherited && program[at].children().len() == 0;
            match ours.context.iter().zip(&theirs.context).find(|(a, b)| a != b).filter(|_| is_given) {
                Some(((x, ty), (_, other))) => {
                    (giver(program, at, *x), format!("it gives {x} : {ty}, where {name} gives {x} : {other}"))
                }
                None => {
                    (at, format!("it concludes {}, where {name} concludes {}", ours.text(), theirs.text()))
                }
            }
        }
        (None, Some(failed)) if own.first.contains_key(&failed) => {
            (failed, format!("it gives a type, where {name} finds none"))
        }
        (None, Some(failed)) => {
            let whole = around(program, failed, |whole| own.first.contains_key(&whole))?;
            (whole, format!("it goes on though `{}` has no type, where {name} stops", term(program, failed)))
        }
        (None, None) => {
            let (at, ours, _) = both()
                .filter(|(_, ours, theirs)| !ours.is_open() && theirs.is_open())
                .min_by_key(|it| it.0)?;
            (at, format!("it concludes {}, where {name} decides nothing", ours.text()))
        }
    };
    Some((at, format!("the rule `{}`, on `{}`: {how}", rule(program[at]), term(program, at))))
}

//! Random search, led by the subject: larger programs are grown from those that it accepts.

use alphagamma_domains::Verdict;
use alphagamma_semantics::{Features, Machine, Program, Sort};
use fastrand::Rng;

use super::declare::Declarer;
use super::exercise::exercise;
use super::mutate::Mutation;
use super::pool::{Note, Pool};
use super::random::Writer;
use super::spelling::{binds_a_primitive, is_usual};
use super::tuning::{self, Step};
use super::{APPLY, Grammar};

/// The bits of a lesson, above which stands the pool's note: the subject gives no types; the program
/// is worth keeping.
const UNTYPED: u32 = 1;
const WORTH_KEEPING: u32 = 2;

/// A stream of closed programs that learns from the subject's answers.
#[derive(Clone)]
pub(crate) struct Growth {
    grammar: Grammar,
    writer: Writer,
    pool: Pool,
    /// The size up to which programs are grown, in this style.
    reach: usize,
    /// Whether this style grows programs that were spelt anew.
    keeps_unusual: bool,
    /// Present in a style that works inside declarations of overloaded names.
    declarer: Option<Declarer>,
    /// Whether the subject accepts programs without giving their types.
    untyped: bool,
    machine: Machine,
    scratch: Program,
}

impl Growth {
    pub(crate) fn new(grammar: Grammar) -> Growth {
        let writer = Writer::new(&grammar, Rng::with_seed(0));
        Growth {
            grammar,
            writer,
            pool: Pool::default(),
            reach: 0,
            keeps_unusual: false,
            declarer: None,
            untyped: false,
            machine: Machine::new(),
            scratch: Program::new(),
        }
    }

    /// Forgets what was learnt, and starts again in the style that `seed` gives.
    pub(crate) fn restart(&mut self, seed: u64) {
        self.writer = Writer::new(&self.grammar, Rng::with_seed(seed));
        let writer = &mut self.writer;
        self.reach = writer.pick(&tuning::REACH);
        self.declarer = Declarer::new(writer);
        if self.declarer.is_some() {
            self.reach += tuning::ROOM_FOR_DECLARATIONS;
            // A declaration that is shadowed by accident is never called.
            writer.names = writer.names.max(tuning::NAMES_FOR_DECLARATIONS);
        }
        if writer.guard.is_some() && writer.chance(tuning::ROOMY) {
            self.reach += tuning::ROOM_FOR_RECURSION;
        }
        (self.untyped, self.keeps_unusual) = (false, writer.chance(tuning::KEEP_UNUSUAL));
        self.pool.clear(writer.pick(&tuning::UNUSED_BINDERS));
    }

    /// All that there is to learn from a program that the subject accepts, or 0.
    #[inline]
    pub(crate) fn lesson(&self, program: &Program, verdict: &Verdict) -> u32 {
        let is_wanted = program.size() <= self.reach
            && (program.nodes().all(|(_, expr)| is_usual(expr))
                || (self.keeps_unusual && !binds_a_primitive(program)))
            && self.declarer.as_ref().is_none_or(|declarer| declarer.wants(program));
        let note = is_wanted.then(|| self.pool.note(program, verdict)).flatten();
        note.map_or(0, |Note(note)| note << 2 | WORTH_KEEPING)
            | if matches!(verdict, Verdict::Accepted) { UNTYPED } else { 0 }
    }

    #[inline]
    pub(crate) fn learn(&mut self, program: &Program, lesson: u32) {
        self.untyped |= lesson & UNTYPED != 0;
        if lesson & WORTH_KEEPING != 0 {
            self.pool.keep(program, Note(lesson >> 2));
        }
    }

    /// A closed program one or two changes away from `parent`, for shrinking.
    pub(crate) fn vary(&mut self, parent: &Program) -> Program {
        let changes = 1 + self.writer.below(2);
        (0..changes).fold(parent.clone(), |before, _| {
            let (mutation, mut after) = (self.writer.pick(&tuning::WANDERING), Program::new());
            self.writer.mutate(mutation, &before, parent, &mut after);
            after
        })
    }

    /// Makes `out` the next program to ask about, and says whether it was spelt anew.
    pub(crate) fn write(&mut self, out: &mut Program) -> bool {
        out.clear();
        if self.writer.features.contains(Features::INT) && self.writer.chance(tuning::LONE_LITERALS) {
            self.scratch.clear();
            self.scratch.add(self.writer.integer());
            match self.untyped {
                true => exercise(&self.scratch, &mut self.machine, &mut self.writer, out),
                false => out.clone_from(&self.scratch),
            }
            return true;
        }
        self.step(out);
        if self.untyped && self.writer.chance(tuning::EXERCISED) {
            std::mem::swap(out, &mut self.scratch);
            exercise(&self.scratch, &mut self.machine, &mut self.writer, out);
        }
        self.writer.respell_sometimes(out, &mut self.scratch)
    }

    fn step(&mut self, out: &mut Program) {
        let (writer, pool, scratch) = (&mut self.writer, &self.pool, &mut self.scratch);
        let (size, step) = (2 + writer.below(self.reach - 1), writer.weighted(&tuning::STEPS));
        let Some(member) = pool.pick(size, writer).filter(|_| step != Step::Fresh) else {
            return writer.term(size.min(tuning::LARGEST_FRESH), Sort::Any, out);
        };
        let parent = &member.program;
        if parent.features().contains(Features::REF)
            && writer.chance(tuning::SHARED)
            && writer.share(parent, out)
        {
            return;
        }
        if let Some(declarer) = self.declarer.as_mut().filter(|_| Declarer::takes(parent, writer)) {
            return declarer.extend(writer, parent, out);
        }
        if let Some(function) = (step == Step::Recur).then(|| writer.function_to_recur(parent)).flatten() {
            return writer.recur(parent, function, scratch, out);
        }
        if step == Step::Nest && writer.recurs() {
            return writer.nest(out);
        }
        let sort = if step == Step::Apply { member.takes } else { Sort::Any };
        let donor = pool.pick_sort(sort, writer).map_or(parent, |donor| &donor.program);
        derive(writer, step, [parent, donor], scratch, out);
    }

    /// Makes `out` one step of growth from a parent that another search has chosen, with parts of `donor`.
    pub(crate) fn cross(&mut self, parent: &Program, donor: &Program, out: &mut Program) {
        let (writer, scratch) = (&mut self.writer, &mut self.scratch);
        out.clear();
        match writer.weighted(&tuning::STEPS) {
            Step::Fresh => {
                let size = 1 + writer.below(tuning::LARGEST_FRESH);
                writer.term(size, Sort::Any, out);
            }
            step => derive(writer, step, [parent, donor], scratch, out),
        }
        writer.respell_sometimes(out, scratch);
    }
}

/// The steps that need no more than a parent and a donor.
#[inline]
fn derive(
    writer: &mut Writer,
    step: Step,
    [parent, donor]: [&Program; 2],
    scratch: &mut Program,
    out: &mut Program,
) {
    let change = |writer: &mut Writer, from: &Program, out: &mut Program| {
        let rewords = !(writer.kept & Features::WORDED).is_empty() && writer.chance(tuning::REWORDED);
        let mutation = if rewords { Mutation::Reword } else { writer.weighted(&tuning::MUTATIONS) };
        out.clear();
        writer.mutate(mutation, from, donor, out);
    };
    match step {
        Step::Apply => {
            out.append(parent, parent.root());
            out.append(donor, donor.root());
            out.add_over(APPLY);
        }
        Step::Twice => {
            change(writer, parent, scratch);
            change(writer, scratch, out);
        }
        Step::Twin => {
            change(writer, parent, scratch);
            writer.twins([parent, scratch], out);
        }
        _ => change(writer, parent, out),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grown_programs_are_closed_keep_to_the_features_and_read_back() {
        for features in [Features::NONE, Features::LET, Features::INT | Features::LIST, Features::ALL] {
            let (mut growth, mut program) = (Growth::new(Grammar::of(features)), Program::new());
            for seed in 0..20 {
                growth.restart(seed);
                for _ in 0..500 {
                    growth.write(&mut program);
                    assert!(
                        program.check_closed().is_ok() && features.contains(program.features()),
                        "{program}"
                    );
                    assert_eq!(program.size(), program.size_of(program.root()));
                    assert!(
                        !program.hides_a_primitive()
                            && program
                                .to_string()
                                .parse::<Program>()
                                .is_ok_and(|it| it.size() == program.size()),
                        "{program}"
                    );
                    growth.learn(&program, growth.lesson(&program, &Verdict::Accepted));
                }
            }
        }
    }
}

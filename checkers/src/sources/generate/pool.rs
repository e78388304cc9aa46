//! The accepted programs that larger ones are grown from.

use std::hash::BuildHasher;

use alphagamma_domains::{Shape, Type, Verdict};
use alphagamma_semantics::{Construct, Features, Program, Sort};
use rustc_hash::FxBuildHasher;

use super::random::Writer;
use super::sort;
use super::tuning::{LARGEST_DONOR, LARGEST_KEPT, LARGEST_TYPE, RING};

/// An accepted program, with what the subject said of it.
#[derive(Clone)]
pub(super) struct Member {
    pub(super) program: Program,
    /// If it is a function, the sort of its argument.
    pub(super) takes: Sort,
}

/// All that the pool takes from an answer, in three numbers: a hash of the typing and the rules,
/// the sort of the program, and the sort of its argument.
#[derive(Clone, Copy)]
pub(super) struct Note(pub(super) u32);

/// The rows of the constructs that have a name.
const NAMED: u64 = {
    let (mut rows, mut row) = (0, 0);
    while row < Construct::ALL.len() {
        let (text, mut at) = (Construct::ALL[row].text.as_bytes(), 1);
        while at < text.len() {
            rows |= ((text[at - 1] == b'$' && text[at] == b'x') as u64) << row;
            at += 1;
        }
        row += 1;
    }
    rows
};

const HASHES: usize = 1 << 12;
const SORTS: usize = Sort::ALL.len();

/// A bounded set whose oldest members make way for new ones. It keeps their memory.
#[derive(Clone, Default)]
struct Ring {
    members: Vec<Member>,
    added: usize,
}

impl Ring {
    fn add(&mut self, program: &Program, takes: Sort) {
        if self.members.len() <= self.added % RING {
            self.members.push(Member { program: Program::new(), takes });
        }
        let member = &mut self.members[self.added % RING];
        member.program.clone_from(program);
        member.takes = takes;
        self.added += 1;
    }

    fn pick(&self, writer: &mut Writer) -> Option<&Member> {
        (self.added > 0).then(|| &self.members[writer.below(self.added.min(RING))])
    }
}

/// A large type makes every pass slow, and its program is not grown further.
fn too_large(ty: &Type) -> bool {
    ty.size() > LARGEST_TYPE.0 && (ty.size() > LARGEST_TYPE.1 || ty.as_ref().is_term())
}

/// Programs by size, so that small ones are not crowded out, and small ones by sort as well.
#[derive(Clone)]
pub(super) struct Pool {
    by_size: Vec<Ring>,
    by_sort: [Ring; SORTS],
    /// For each hash of a typing and a set of rules, the least size seen with them.
    smallest: Vec<u8>,
    /// How many more binders than uses of them a member may have.
    unused: usize,
}

impl Default for Pool {
    fn default() -> Pool {
        Pool {
            by_size: vec![Ring::default(); LARGEST_KEPT + 1],
            by_sort: Default::default(),
            smallest: vec![u8::MAX; HASHES],
            unused: 0,
        }
    }
}

impl Pool {
    pub(super) fn clear(&mut self, unused: usize) {
        self.unused = unused;
        self.by_size.iter_mut().chain(&mut self.by_sort).for_each(|ring| ring.added = 0);
        self.smallest.fill(u8::MAX);
    }

    /// The note on an accepted program, unless it is not worth keeping. One with many more binders
    /// than uses of them is mostly dead code.
    pub(super) fn note(&self, program: &Program, verdict: &Verdict) -> Option<Note> {
        let ty = verdict.typing().map(|typing| typing.curried());
        let (mut rules, mut binders, mut names) = (0_u64, 0, 0);
        for row in program.rows() {
            let construct = &Construct::ALL[row];
            rules |= 1_u64.rotate_left(row as u32);
            binders += usize::from(construct.binds);
            names += usize::from(NAMED >> row & 1 == 1);
        }
        if program.features().contains(Features::MATCH) {
            for pattern in program.nodes().filter_map(|(_, expr)| expr.pattern()) {
                (binders, names) = (binders + 1, names + 1);
                rules ^= (pattern.sort() as u64) << 56;
            }
        }
        if ty.is_some_and(too_large) || 2 * binders > names + self.unused {
            return None;
        }
        let hash = FxBuildHasher.hash_one((ty, rules, binders, names)) as usize % HASHES;
        let gives =
            ty.map_or_else(|| sort::given_by(program, program.root()), |ty| sort::of_type(ty.as_ref()));
        let takes = match ty.map(Type::shape) {
            Some(Shape::Arrow(domain, _)) => sort::of_type(domain),
            _ => Sort::Any,
        };
        Some(Note((hash + HASHES * (gives as usize + SORTS * takes as usize)) as u32))
    }

    /// Keeps a program if no smaller one had the same typing by the same rules.
    pub(super) fn keep(&mut self, program: &Program, Note(note): Note) {
        let (size, hash, sorts) = (program.size(), note as usize % HASHES, note as usize / HASHES);
        if size > LARGEST_KEPT || size > usize::from(self.smallest[hash]) {
            return;
        }
        self.smallest[hash] = size as u8;
        let takes = Sort::ALL[sorts / SORTS % SORTS];
        self.by_size[size].add(program, takes);
        if size <= LARGEST_DONOR {
            self.by_sort[sorts % SORTS].add(program, takes);
            self.by_sort[Sort::Any as usize].add(program, takes);
        }
    }

    /// A program of `size` nodes, or of the nearest smaller size that there is.
    pub(super) fn pick(&self, size: usize, writer: &mut Writer) -> Option<&Member> {
        self.by_size[..=size.min(LARGEST_KEPT)].iter().rev().find(|ring| ring.added > 0)?.pick(writer)
    }

    /// A small program of this sort.
    pub(super) fn pick_sort(&self, sort: Sort, writer: &mut Writer) -> Option<&Member> {
        self.by_sort[sort as usize].pick(writer)
    }
}

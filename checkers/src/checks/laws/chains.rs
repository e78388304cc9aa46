//! Whether widening and narrowing end.
//!
//! Draw an edge from `a` to `a ∇ b` for each `b` of the slice that moves it. A cycle is a sequence
//! that never ends. If the graph is finite and has none, every sequence with operands in the slice ends.

use std::collections::VecDeque;

use super::erased::Erased;
use super::tally::{Case, Tally};
use super::{Counterexample, Engine, Law, Laws, Slice};

/// The most elements of the slice that are used, and the most others that are followed.
const NODES: usize = 256;

/// An operand, and the node that it leads to.
type Edge = (usize, usize);

/// ∇ or Δ.
pub(super) struct Step<'a> {
    pub sign: &'a str,
    /// Whether callers may pass these operands.
    pub is_allowed: &'a dyn Fn(&Erased, &Erased) -> bool,
    pub apply: &'a dyn Fn(&Erased, &Erased) -> Option<Erased>,
}

impl Step<'_> {
    pub fn ends(&self, laws: &mut Laws, law: Law, s: &Slice<Erased>) {
        if !laws.settings.wants(law) || laws.settings.bytes.is_some() {
            return;
        }
        let (sign, operands) = (self.sign, &s.pool.items[..s.pool.items.len().min(NODES)]);
        let is_partial = s.pool.is_cut || operands.len() < s.pool.items.len();
        let mut tally = Tally { is_partial, ..Tally::default() };
        let mut nodes = operands.to_vec();
        let mut edges: Vec<Vec<Edge>> = Vec::new();
        while let Some(from) = nodes.get(edges.len()).cloned() {
            let mut leaving = Vec::new();
            for (operand, b) in operands.iter().enumerate() {
                let case = Case::catch(|| {
                    if !(self.is_allowed)(&from, b) {
                        return Some(Case::Vacuous);
                    }
                    let to = (self.apply)(&from, b)?;
                    if s.same(&to, &from) {
                        return Some(Case::Holds);
                    }
                    let known = nodes.iter().position(|node| s.same(node, &to));
                    if known.is_none() && nodes.len() >= 2 * NODES {
                        let why =
                            format!("{sign} was still reaching new elements after {} of them", nodes.len());
                        return Case::undecided(Counterexample::new(why));
                    }
                    leaving.push((operand, known.unwrap_or(nodes.len())));
                    nodes.extend(known.is_none().then_some(to));
                    Some(Case::Holds)
                });
                tally.record(Engine::Exhaustive, case, || s.pool.show_all(&[&from, b]));
            }
            edges.push(leaving);
        }
        let cycle = (0..nodes.len()).find_map(|start| Some((start, shortest_cycle(&edges, start)?)));
        if let Some((mut from, cycle)) = cycle {
            let mut case = Counterexample::default().on(vec![s.show(&nodes[from])]);
            for (operand, to) in cycle {
                let [a, b, result] = [&nodes[from], &operands[operand], &nodes[to]].map(|e| s.show(e));
                case.add_line(format!("{a} {sign} {b} = {result}"));
                case.inputs.push(b);
                from = to;
            }
            case.add_line("and so on for ever");
            tally.fail((0, 0), Engine::Exhaustive, || case);
        }
        laws.conclude((law, None, &s.label), tally);
    }
}

fn shortest_cycle(edges: &[Vec<Edge>], start: usize) -> Option<Vec<Edge>> {
    let mut is_seen = vec![false; edges.len()];
    let mut paths = VecDeque::from([(start, Vec::new())]);
    while let Some((node, path)) = paths.pop_front() {
        for &(operand, to) in &edges[node] {
            if !std::mem::replace(&mut is_seen[to], true) {
                let longer = [&path[..], &[(operand, to)]].concat();
                if to == start {
                    return Some(longer);
                }
                paths.push_back((to, longer));
            }
        }
    }
    None
}

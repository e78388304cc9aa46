//! The one way in which the checks make a z3 solver.

use std::time::Duration;

use z3::{Params, Solver};

fn limited(solver: Solver, limits: &[(&str, u32)]) -> Solver {
    let mut params = Params::new();
    limits.iter().for_each(|(name, amount)| params.set_u32(*name, *amount));
    // Otherwise z3 takes over Ctrl-C while it works, and answers it with "unknown".
    params.set_bool("ctrl_c", false);
    solver.set_params(&params);
    solver
}

/// A solver that gives up on a question at any of these limits, which are parameters of z3.
pub(super) fn z3_solver(limits: &[(&str, u32)]) -> Solver {
    limited(Solver::new(), limits)
}

/// A solver for one question in this logic, which gives up after `time`.
pub(super) fn z3_solver_for(logic: &str, time: Duration) -> Option<Solver> {
    let milliseconds = time.as_millis().clamp(1, u32::MAX.into()) as u32;
    Some(limited(Solver::new_for_logic(logic)?, &[("timeout", milliseconds)]))
}

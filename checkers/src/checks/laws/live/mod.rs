//! A domain that is checked where it lives: behind a pipe or in Rust, with no list of its elements.
//!
//! | file | holds |
//! |---|---|
//! | `description`, `subject`, `pipe`, `native` | what a domain offers, and the two ways to ask it |
//! | `input`, `program` | what is tried: terms that build elements, chains and programs |
//! | `universe`, `draw`, `shrink` | where inputs come from: a list, chance, and other inputs |
//! | `session`, `trial` | many judgements at once over one subject |
//! | `soundness`, `probes`, `algebra`, `chains`, `analyse`, `collect` | the judgements |
//! | `job`, `run`, `findings` | the search, as a job of the engine, and its report |

mod algebra;
mod analyse;
mod chains;
mod collect;
mod description;
mod draw;
mod findings;
mod input;
mod job;
mod native;
mod pipe;
mod probes;
mod program;
mod run;
mod session;
mod shrink;
mod soundness;
mod subject;
mod trial;
mod universe;

pub use native::Live;
pub(crate) use run::check_command;

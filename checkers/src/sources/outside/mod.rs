//! A type checker in any language, behind a pipe or run on a file.

mod answer;
mod audit;
mod conversation;
mod dialect;
mod file;
mod interview;
mod json_words;
mod opening;
mod process;
mod protocol;
mod trace;
mod types;
mod wire;

use std::time::{Duration, Instant};

use alphagamma_domains::{TypeSystem, Verdict};
use alphagamma_semantics::{Conventions, Features, Program};

use answer::Answer;
pub(crate) use audit::{audited, is_breached, take_breach, was_asked};
use conversation::{Conversation, Failure, Habits};
pub(crate) use dialect::Dialect;
use file::FileChecker;
pub(crate) use opening::Given;
pub(crate) use process::{Process, Silence, kill_all};
pub use protocol::Protocol;
pub(crate) use trace::STANDARD_ERROR;
pub use wire::Wire;

use super::generate::Enumeration;
use crate::engine::{is_too_late, printable};

/// How the cause of a crash starts if it is a time-out.
pub(crate) const NO_ANSWER: &str = "gave no answer within";
/// The most characters of a line from outside that a message quotes.
const MAX_EXCERPT: usize = 200;

/// Why an outside checker cannot be used at all.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OutsideError {
    /// The command is empty, or has a quote that is not closed.
    #[error("the command `{0}` is empty, or has a quote that is not closed")]
    Syntax(String),
    /// The program could not be started.
    #[error("cannot start `{0}`: {1}")]
    Start(String, std::io::Error),
    /// It started, and answered none of the simplest programs.
    #[error(
        "`{0}` answers no program: asked `{1}`, it {2}\n\
         If it takes a file and sets an exit status, write {{}} in the command where the file goes"
    )]
    Mute(String, String, String),
    /// The wire cannot carry these features.
    #[error("OCaml has no {0}")]
    Features(Features),
    /// It wrote what is no answer, or more or fewer lines than it was asked programs.
    #[error("protocol error: `{0}` {1}")]
    Protocol(String, String),
    /// It rejected each of the opening questions, as these exchanges show.
    #[error("`{0}` accepted no program; does it read this --wire or --dialect?{1}")]
    Rejects(String, String),
    /// It broke the protocol in the opening questions, as this says.
    #[error("{0}")]
    Opening(String),
}

/// The time that a checker has for its very first answer, beyond the usual one.
const FIRST_START: Duration = Duration::from_secs(8);
/// The same for its second try, if it fails at the first.
const SECOND_START: Duration = Duration::from_secs(1);
/// So many programs get a true answer from a checker whose banner has fewer lines.
const PAST_A_BANNER: usize = 4;

/// A program that reads one program a line, and answers one line each: a type, `ok`, or `error`
/// followed by anything. Or one that is run on a file for each program, and answers by its exit
/// status. The file takes the place of a word `{}` in its command, or else comes last.
///
/// Each clone that is at work has a process of its own, which is killed with it. One that dies or
/// hangs gives [`Verdict::Crashed`] and is started again. One that breaks the protocol gives
/// [`Verdict::Unknown`], and ends a search or a check with an [error](crate::Report::error).
pub struct Outside {
    command: String,
    words: Vec<String>,
    protocol: Protocol,
    habits: Habits,
    /// Present if it takes files, and then there is no conversation.
    files: Option<FileChecker>,
    conventions: Conventions,
    /// Whether it prints a variable that it has not generalised like one that it has.
    hides_weakness: bool,
    /// A program that it is known to answer.
    greeting: Option<Program>,
    conversation: Option<Conversation>,
}

impl Outside {
    /// Starts `command`, which is split into words as a shell would but not run by one, and makes
    /// sure that it answers.
    ///
    /// # Errors
    /// If it cannot be started, answers none of the smallest programs, or breaks the protocol.
    pub fn start(command: &str, protocol: Protocol) -> Result<Outside, OutsideError> {
        let words = shlex::split(command).filter(|words| !words.is_empty());
        let words = words.ok_or_else(|| OutsideError::Syntax(command.to_string()))?;
        let missing = protocol.features - protocol.wire.features();
        if !missing.is_empty() {
            return Err(OutsideError::Features(missing));
        }
        let habits = Habits { start_up: FIRST_START, farewell: None };
        let mut outside = Outside {
            command: command.to_string(),
            files: FileChecker::of(&words),
            words,
            protocol,
            habits,
            conventions: Conventions::default(),
            hides_weakness: false,
            greeting: None,
            conversation: None,
        };
        let Some(files) = &mut outside.files else {
            return match outside.greet() {
                Err(error) if !outside.takes_a_file(&error) => Err(error),
                _ => Ok(outside),
            };
        };
        match files.learn(&outside.protocol) {
            Ok(()) | Err(Failure::Interrupted) => Ok(outside),
            Err(Failure::Breach(cause)) => Err(OutsideError::Protocol(command.to_string(), cause)),
            Err(Failure::Crash(cause)) => Err(OutsideError::Protocol(
                command.to_string(),
                format!("was given `fun x -> x`, and {cause}"),
            )),
        }
    }

    /// Tries a command that holds no conversation with a file as its last word, and keeps to that if
    /// it then accepts one program and rejects another.
    fn takes_a_file(&mut self, error: &OutsideError) -> bool {
        let has_ended = match error {
            OutsideError::Mute(_, _, cause) => !cause.starts_with(NO_ANSWER),
            _ => matches!(error, OutsideError::Protocol(..)),
        };
        let files = has_ended.then(|| FileChecker::guess(&self.words, &self.protocol)).flatten();
        (self.files, self.conversation) = (files, None);
        self.files
            .iter_mut()
            .for_each(|files| files.refusal = error.to_string().lines().next().map(String::from));
        self.files.is_some()
    }

    pub(crate) fn protocol(&self) -> &Protocol {
        &self.protocol
    }

    fn converse(&self) -> std::io::Result<Conversation> {
        Ok(Conversation::new(Process::start(&self.words)?, self.protocol.clone(), self.habits))
    }

    /// Asks small programs until one is answered, and learns how the checker starts and ends.
    fn greet(&mut self) -> Result<(), OutsideError> {
        let protocol = self.protocol.clone();
        let simplest =
            Enumeration::new(protocol.features).up_to(1).filter(|it| protocol.can_write(it)).take(1);
        let mut first_failure = None;
        for program in
            simplest.chain(Enumeration::new(Features::NONE).up_to(2).filter(|it| protocol.can_write(it)))
        {
            let start = Instant::now();
            let conversation =
                self.converse().map_err(|error| OutsideError::Start(self.words[0].clone(), error))?;
            let command = self.command.clone();
            match self.learn_habits(conversation, &program, start) {
                Ok(()) | Err(Failure::Interrupted) => return Ok(()),
                Err(Failure::Breach(cause)) => {
                    return Err(OutsideError::Protocol(command, cause));
                }
                Err(Failure::Crash(cause)) => {
                    _ = first_failure.get_or_insert(OutsideError::Mute(command, program.to_string(), cause))
                }
            }
            self.habits.start_up = start.elapsed().min(SECOND_START);
        }
        first_failure.map_or(Ok(()), Err)
    }

    fn learn_habits(
        &mut self,
        mut conversation: Conversation,
        program: &Program,
        start: Instant,
    ) -> Result<(), Failure> {
        conversation.send(std::slice::from_ref(program))?;
        conversation.receive(false)?;
        let start_up = 3 * start.elapsed();
        conversation.habits.start_up = start_up;
        let (lines, ended) = conversation.end();
        // Lines at the end are a farewell, unless they come while the input is still open. And a checker
        // that has not ended may have written a banner, and be starting still.
        if lines > 0 || !ended {
            let again = self.ready()?;
            again.send(&vec![program.clone(); if ended { 1 } else { PAST_A_BANNER }])?;
            self.conversation.take().map_or(Ok(()), Conversation::stays_quiet)?;
        }
        (self.habits, self.greeting) =
            (Habits { start_up, farewell: ended.then_some(lines) }, Some(program.clone()));
        Ok(())
    }

    /// A new process that fails on its first program may have failed to start. The greeting tells.
    fn blame(&mut self, failure: Failure) -> Failure {
        let is_new = self.conversation.take().is_some_and(|old| old.is_new());
        let (Failure::Crash(cause), Some(greeting), true) = (&failure, self.greeting.clone(), is_new) else {
            return failure;
        };
        match (!cause.starts_with(NO_ANSWER)).then(|| self.ask(&greeting)) {
            Some(Err(Failure::Crash(cause))) => Failure::Breach(format!(
                "could not be started again: it {cause}. If only one of it can run at a time, give --jobs 1"
            )),
            Some(Err(Failure::Interrupted)) => Failure::Interrupted,
            _ => failure,
        }
    }

    /// The conversation, with no answer owed.
    fn ready(&mut self) -> Result<&mut Conversation, Failure> {
        let kept = self.conversation.take().and_then(|mut old| old.catch_up().then_some(old));
        // Starting may take long, and so is not begun when the time is up.
        if kept.is_none() && is_too_late() {
            return Err(Failure::Interrupted);
        }
        let conversation = kept.map_or_else(|| self.converse(), Ok);
        let conversation =
            conversation.map_err(|error| Failure::Breach(format!("could not be started again: {error}")))?;
        Ok(self.conversation.insert(conversation))
    }

    fn ask(&mut self, program: &Program) -> Result<Answer, Failure> {
        if let Some(files) = &self.files {
            return files.ask(program, &self.protocol);
        }
        let conversation = match &mut self.conversation {
            Some(conversation) if conversation.expects(program) => return conversation.receive(false),
            _ => self.ready()?,
        };
        conversation.send(std::slice::from_ref(program))?;
        conversation.receive(audit::is_auditing())
    }

    /// Ends the conversation, and gives the verdict that stands for a failure.
    fn fail(&mut self, failure: Failure) -> Verdict {
        self.conversation = None;
        match failure {
            Failure::Crash(cause) => Verdict::Crashed(cause),
            Failure::Interrupted => Verdict::Unknown("the run was interrupted"),
            Failure::Breach(cause) => {
                audit::note_breach(OutsideError::Protocol(self.command.clone(), cause).to_string());
                Verdict::Unknown("the checker broke the protocol")
            }
        }
    }
}

/// The start of a line from outside, safe to print.
pub(crate) fn excerpt(line: &str) -> String {
    format!("`{}`", printable(&line.trim().chars().take(MAX_EXCERPT).collect::<String>()))
}

impl TypeSystem for Outside {
    fn features(&self) -> Features {
        self.protocol.features
    }

    fn infer(&mut self, program: &Program) -> Verdict {
        if !self.protocol.can_write(program) {
            return Verdict::Unsupported(program.features());
        }
        audit::note_question();
        match self.ask(program) {
            Ok(Answer { verdict, .. }) if self.hides_weakness => answer::weakened(verdict, program),
            Ok(Answer { verdict, .. }) => verdict,
            Err(failure) => {
                let failure = self.blame(failure);
                self.fail(failure)
            }
        }
    }

    fn conventions(&self) -> Conventions {
        self.conventions
    }

    fn name(&self) -> String {
        self.command.clone()
    }

    fn is_slow(&self) -> bool {
        true
    }

    fn prefetch(&mut self, programs: &[Program]) {
        let worth_it = programs.len() > 1 && self.conversation.as_ref().is_some_and(Conversation::is_brisk);
        if worth_it
            && !audit::is_auditing()
            && let Err(failure) = self.ready().and_then(|conversation| conversation.send(programs))
        {
            self.fail(failure);
        }
    }
}

impl Clone for Outside {
    fn clone(&self) -> Outside {
        let (command, words, protocol) = (self.command.clone(), self.words.clone(), self.protocol.clone());
        Outside {
            command,
            words,
            protocol,
            habits: self.habits,
            files: self.files.clone(),
            conventions: self.conventions,
            hides_weakness: self.hides_weakness,
            greeting: self.greeting.clone(),
            conversation: None,
        }
    }
}

impl Drop for Outside {
    fn drop(&mut self) {
        if let Some(Err(failure)) =
            self.conversation.take().filter(|_| audit::is_auditing()).map(Conversation::audit)
        {
            self.fail(failure);
        }
    }
}

//! Many judgements over one subject, with few round trips.
//!
//! A judgement is an `async` function that asks as it goes. All those of a batch run until each waits
//! for an answer, and then their requests go to the subject together. No request is sent twice.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::input::Term;
use super::subject::{Answer, Element, Patience, Point, Request, Subject};
use crate::engine::Broken;

/// The answers that are kept from batch to batch.
const REMEMBERED: usize = 100_000;

/// An element, and values that it was seen to contain, simplest first.
#[derive(Clone)]
pub(super) struct Known {
    pub element: Element,
    pub members: Vec<Point>,
}

pub(super) struct Session {
    pub subject: RefCell<Box<dyn Subject>>,
    /// `None` for a request that has no answer yet.
    answers: RefCell<FxHashMap<Request, Option<Answer>>>,
    pending: RefCell<Vec<Request>>,
    pub terms: RefCell<FxHashMap<Term, Arc<Known>>>,
    /// Whether the subject can be asked no more.
    pub is_spent: Cell<bool>,
}

impl Session {
    pub fn new(subject: Box<dyn Subject>) -> Session {
        let (answers, pending, terms) = Default::default();
        Session { subject: RefCell::new(subject), answers, pending, terms, is_spent: Cell::new(false) }
    }

    /// Bounds the memory. No element from before may be used afterwards.
    pub fn tidy(&mut self) {
        if self.answers.get_mut().len() + self.terms.get_mut().len() > REMEMBERED {
            self.answers.get_mut().clear();
            self.terms.get_mut().clear();
            self.subject.get_mut().forget();
        }
    }

    /// The answers, with `None` for those that the subject did not live to give.
    pub async fn ask(&self, requests: &[Request]) -> Vec<Option<Answer>> {
        let look_up = |request: &Request| {
            let known = self.answers.borrow().get(request).cloned();
            known.unwrap_or_else(|| {
                self.answers.borrow_mut().insert(request.clone(), None);
                self.pending.borrow_mut().push(request.clone());
                None
            })
        };
        let mut answers = requests.iter().map(look_up).collect_vec();
        let mut waits = answers.iter().any(Option::is_none);
        poll_fn(|_| if std::mem::take(&mut waits) { Poll::Pending } else { Poll::Ready(()) }).await;
        for (answer, request) in answers.iter_mut().zip(requests).filter(|(answer, _)| answer.is_none()) {
            *answer = look_up(request);
        }
        answers
    }

    /// Runs the judgements to their ends.
    pub fn run<T>(
        &self,
        judgements: impl IntoIterator<Item = impl Future<Output = T>>,
        patience: Patience,
    ) -> Result<Vec<T>, Broken> {
        let mut running = judgements.into_iter().map(Box::pin).enumerate().collect_vec();
        let mut results = running.iter().map(|_| None).collect_vec();
        while !running.is_empty() {
            running.retain_mut(|(index, judgement)| {
                if let Poll::Ready(result) = judgement.as_mut().poll(&mut Context::from_waker(Waker::noop()))
                {
                    results[*index] = Some(result);
                }
                results[*index].is_none()
            });
            let requests = self.pending.take();
            if !requests.is_empty() && !self.is_spent.replace(true) {
                let answers = self.subject.borrow_mut().ask(&requests, patience)?;
                self.is_spent
                    .set(matches!(answers.last(), None | Some(Answer::Fatal(_) | Answer::Silent(_))));
                self.answers.borrow_mut().extend(requests.into_iter().zip(answers.into_iter().map(Some)));
            }
        }
        Ok(results.into_iter().flatten().collect())
    }
}

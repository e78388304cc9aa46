//! End-to-end tests, in one binary so that they link once.

mod best;
mod campaigns;
mod commands;
mod common;
mod completeness;
mod docs;
mod errata;
mod explain;
mod first_try;
mod lattice;
mod laws;
mod layout;
mod ml;
mod outside;
mod overloading;
mod pages;
mod papers;
mod principality;
mod protocol;
mod rules;
mod search;
mod stopping;
mod typeless;

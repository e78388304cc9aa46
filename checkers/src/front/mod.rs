//! What users see: the command line, pages and fuzz targets.

#[doc(hidden)]
pub mod cli;
mod explain;
mod html;
mod latex;
mod markdown;
#[doc(hidden)]
pub mod targets;
mod typeset;

//! Where programs come from: a file, standard input or `-e`, whole or line by line.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use alphagamma_rules::internal::{decode, wide_encoding};
use alphagamma_semantics::Program;
use serde_json::json;

use super::diagnostic::Diagnostic;
use super::output::{Error, Exit, Output};

/// The most bytes of a file, or with `--lines` of a line.
const MAX_BYTES: u64 = 64 << 20;

#[derive(clap::Args)]
pub(super) struct Input {
    /// The file that holds the program, or `-` for standard input
    #[arg(required_unless_present_any = ["expression", "lines"], conflicts_with = "expression")]
    file: Option<PathBuf>,
    /// The program itself
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true)]
    expression: Option<String>,
    /// Read one program from each non-empty line, and answer each with one line
    #[arg(long)]
    pub(super) lines: bool,
}

/// The text of one program, and where it is from.
pub(super) struct Source {
    pub(super) name: String,
    pub(super) text: String,
    pub(super) first_line: usize,
}

fn open(path: &Path) -> Result<BufReader<Box<dyn Read>>, Error> {
    let reader: Box<dyn Read> = match path.as_os_str() == "-" {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path).map_err(|error| Error::at(path, error))?),
    };
    Ok(BufReader::with_capacity(1 << 16, reader))
}

fn bytes_of(path: &Path, reader: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    reader.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| Error::at(path, error))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Error::at(path, "the input is larger than the limit of 64 MiB"));
    }
    Ok(bytes)
}

fn read_all(path: &Path, reader: impl Read) -> Result<String, Error> {
    decode(&bytes_of(path, reader)?).map_err(|cause| Error::at(path, cause))
}

/// The bytes of a file, or of standard input for `-`.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    bytes_of(path, open(path)?)
}

/// The text of a file, or of standard input for `-`, in whatever form it was saved.
pub(super) fn read_text(path: &Path) -> Result<String, Error> {
    read_all(path, open(path)?)
}

impl Source {
    fn parse(&self, open: bool) -> Result<Program, Diagnostic> {
        let fault = |message, span| Diagnostic { message, span, label: "here".to_string() };
        let program: Program = self.text.parse().map_err(|error: alphagamma_semantics::SyntaxError| {
            fault(format!("syntax error: {}", error.message), error.span)
        })?;
        match if open { Ok(()) } else { program.check_closed() } {
            Ok(()) => Ok(program),
            Err(unbound) => Err(fault(unbound.to_string(), program.span(unbound.at).unwrap_or_default())),
        }
    }
}

/// Answers one program.
type Answer<'a> = dyn FnMut(&Source, &Program, &mut Output) -> Result<Exit, Error> + 'a;

impl Input {
    pub(super) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Calls `answer` on each program. A free variable is an error, unless `open`.
    pub(super) fn each(&self, open: bool, out: &mut Output, answer: &mut Answer<'_>) -> Result<Exit, Error> {
        let path = self.file.as_deref().unwrap_or(Path::new("-"));
        let name = match &self.expression {
            Some(_) => "<expression>".to_string(),
            None if path.as_os_str() == "-" => "<stdin>".to_string(),
            None => path.display().to_string(),
        };
        if !self.lines {
            let text = self.expression.clone().map_or_else(|| read_text(path), Ok)?;
            let source = Source { name, text, first_line: 1 };
            let program = source.parse(open).map_err(|fault| Error::Drawn(fault.draw(&source)))?;
            return answer(&source, &program, out);
        }
        let mut lines =
            Lines { source: Source { name, text: String::new(), first_line: 0 }, open, exit: Exit::Yes };
        match &self.expression {
            Some(text) => lines.answer(text, out, answer)?,
            None => lines.stream(path, out, answer)?,
        }
        Ok(lines.exit)
    }
}

struct Lines {
    source: Source,
    open: bool,
    exit: Exit,
}

impl Lines {
    /// Answers each line as soon as it has come, so that the command can stand behind a pipe.
    fn stream(&mut self, path: &Path, out: &mut Output, answer: &mut Answer<'_>) -> Result<(), Error> {
        let mut reader = open(path)?;
        if wide_encoding(reader.fill_buf().map_err(|error| Error::at(path, error))?).is_some() {
            return self.answer(&read_all(path, reader)?, out, answer);
        }
        let mut line = Vec::new();
        while !out.is_closed() {
            if !reader.buffer().contains(&b'\n') {
                out.flush()?;
            }
            line.clear();
            let read = reader.by_ref().take(MAX_BYTES).read_until(b'\n', &mut line);
            match read.map_err(|error| Error::at(path, error))? as u64 {
                0 => break,
                MAX_BYTES => return Err(Error::at(path, "a line is longer than the limit of 64 MiB")),
                _ => match decode(&line) {
                    Ok(text) => self.answer(&text, out, answer)?,
                    Err(cause) => {
                        self.source.first_line += 1;
                        self.refuse(cause, 1, out)?;
                    }
                },
            }
        }
        Ok(())
    }

    fn answer(&mut self, text: &str, out: &mut Output, answer: &mut Answer<'_>) -> Result<(), Error> {
        for line in text.lines() {
            self.source.first_line += 1;
            line.clone_into(&mut self.source.text);
            if line.trim().is_empty() {
                continue;
            }
            match self.source.parse(self.open) {
                Ok(program) => _ = answer(&self.source, &program, out)?,
                Err(fault) => self.refuse(&fault.message, fault.place(&self.source).1, out)?,
            }
        }
        Ok(())
    }

    fn refuse(&mut self, cause: &str, column: usize, out: &mut Output) -> Result<(), Error> {
        let line = self.source.first_line;
        self.exit = Exit::Bad;
        match out.json {
            true => out.object(&json!({ "error": cause, "line": line, "column": column })),
            false => out.line(format_args!("error: line {line}, column {column}: {cause}")),
        }
    }
}

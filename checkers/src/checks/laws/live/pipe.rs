//! A live domain behind a pipe: one JSON array a line goes in, and one JSON value a line comes out.
//!
//! Requests go in batches, and each batch ends with `describe`. If that answer is not the last line,
//! the subject has written a line too many or too few, and none of the answers is believed.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::de::IgnoredAny;

use super::description::{Declaration, Description, Meaning, Method};
use super::subject::{Answer, Element, Patience, Request, Source, Subject};
use crate::checks::laws::stock::Values;
use crate::engine::{Broken, Clock, interrupted};
use crate::sources::outside::{NO_ANSWER, OutsideError, Process, Silence, excerpt};

const DESCRIBE: &str = "[\"describe\"]\n";
const RULE: &str = "it must answer each request with one line of JSON, and write all else to standard error";
/// The further time that a new process has for its first answer.
const START_UP: Duration = Duration::from_secs(10);
/// A subject that starts more slowly than this always has its next process starting already.
const SLOW_START: Duration = Duration::from_millis(150);
/// A silence this long keeps the domain from passing, if the run ends before its time-out does.
const LONG_SILENCE: Duration = Duration::from_millis(400);
/// How often a wait looks at the clock.
const POLL: Duration = Duration::from_millis(50);

/// A process that has been asked to describe itself.
struct Line {
    command: String,
    process: Process,
    greeting: Option<String>,
}

impl Line {
    fn start(command: &str) -> Result<Line, OutsideError> {
        let words = shlex::split(command).filter(|words| !words.is_empty());
        let words = words.ok_or_else(|| OutsideError::Syntax(command.into()))?;
        let mut process =
            Process::start(&words).map_err(|error| OutsideError::Start(words[0].clone(), error))?;
        process.send(DESCRIBE.into());
        Ok(Line { command: command.into(), process, greeting: None })
    }

    fn breach(&self, how: String) -> Broken {
        Broken(OutsideError::Protocol(self.command.clone(), how).to_string())
    }

    /// The next line, or how it failed to come, or `Err(None)` if the search is over.
    fn receive(&mut self, Patience { each, until }: Patience) -> Result<String, Option<String>> {
        let start = Instant::now();
        while !until.is_over() {
            match self.process.receive(each.min(POLL)) {
                Ok(line) => return Ok(line.trim().trim_start_matches('\u{feff}').into()),
                Err(Silence::Interrupted) => break,
                Err(Silence::Ended) => return Err(Some(self.process.obituary().1)),
                Err(Silence::TimeOut) if start.elapsed() < each => {}
                Err(Silence::TimeOut) => {
                    return Err(Some(format!("{NO_ANSWER} {}", humantime::format_duration(each))));
                }
            }
        }
        Err(None)
    }

    /// Its answer to `describe`, or `None` if the search is over first.
    fn greeting(&mut self, patience: Patience) -> Result<Option<String>, Broken> {
        if self.greeting.is_none() {
            self.greeting =
                match self.receive(Patience { each: patience.each.saturating_add(START_UP), ..patience }) {
                    Ok(line) => Some(line),
                    Err(None) => None,
                    Err(Some(how)) => return Err(self.mute(&how)),
                };
        }
        Ok(self.greeting.clone())
    }

    fn mute(&self, how: &str) -> Broken {
        let hint = if how.starts_with(NO_ANSWER) { "; does it flush each line?" } else { "" };
        self.breach(format!("was asked {}, and {how}{hint}", DESCRIBE.trim()))
    }
}

/// Starts `command`, and reads its description.
pub(super) fn open(command: &str, timeout: Duration, until: Clock) -> Result<Source, Broken> {
    let (command, began) = (command.to_string(), Instant::now());
    let start = move || Line::start(&command).map_err(|error| Broken(error.to_string()));
    let mut first = start()?;
    let greeting = first.greeting(Patience { each: timeout, until })?;
    let greeting = greeting.ok_or_else(|| {
        first.breach(
            "had not described itself when --time ran out; does it flush each line, or start slowly?".into(),
        )
    })?;
    let declaration = serde_json::from_str::<Declaration>(&greeting).map_err(|error| match error.is_data() {
        true => error.to_string(),
        false => format!("that is not JSON; {RULE}"),
    });
    let about = Arc::new(declaration.and_then(|declaration| declaration.understood()).map_err(|why| {
        first.breach(format!("answered {} to {}: {why}", excerpt(&greeting), DESCRIBE.trim()))
    })?);
    let (is_slow, spare, shared) =
        (began.elapsed() > SLOW_START, Mutex::new(Some(first)), Arc::clone(&about));
    let next = move || -> Result<Box<dyn Subject>, Broken> {
        let mut spare = spare.lock().unwrap_or_else(PoisonError::into_inner);
        let line = spare.take().map_or_else(&start, Ok)?;
        *spare = is_slow.then(&start).transpose()?;
        Ok(Box::new(Pipe {
            line,
            about: Arc::clone(&shared),
            texts: Vec::new(),
            numbers: FxHashMap::default(),
        }))
    };
    Ok(Source { about, start: Box::new(next), timeout })
}

/// Elements are kept as the subject wrote them, so no number in them is ever rounded.
struct Pipe {
    line: Line,
    about: Arc<Description>,
    texts: Vec<Arc<str>>,
    numbers: FxHashMap<Arc<str>, Element>,
}

/// Whether `text` is JSON, or would be but for the infinities and NaNs that Python writes.
fn is_json(text: &str) -> bool {
    let parses = |text: &str| serde_json::from_str::<IgnoredAny>(text).is_ok();
    parses(text) || parses(&text.replace("Infinity", "0").replace("NaN", "0"))
}

/// The two items of an array, which must be JSON.
fn halves(json: &str) -> Option<[&str; 2]> {
    let inner = json.strip_prefix('[')?.strip_suffix(']')?;
    let (mut depth, mut quoted, mut escaped) = (0, false, false);
    let commas = inner.bytes().positions(|byte| {
        quoted ^= byte == b'"' && !escaped;
        escaped = quoted && byte == b'\\' && !escaped;
        depth += if quoted { 0 } else { i32::from(b"[{".contains(&byte)) - i32::from(b"]}".contains(&byte)) };
        byte == b',' && depth == 0 && !quoted
    });
    let comma = commas.exactly_one().ok()?;
    Some([inner[..comma].trim(), inner[comma + 1..].trim()])
}

/// The message, if `json` says that the subject raised.
fn raised(json: &str) -> Option<String> {
    let json = Some(json).filter(|json| json.starts_with('{') && json.contains("\"error\""))?;
    let object: serde_json::Map<String, serde_json::Value> = serde_json::from_str(json).ok()?;
    let error = object.get("error").filter(|_| object.len() == 1)?;
    Some(error.as_str().map_or_else(|| error.to_string(), String::from))
}

impl Pipe {
    fn intern(&mut self, text: &str) -> Element {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            let (text, number) = (Arc::<str>::from(text), self.texts.len() as Element);
            self.texts.push(Arc::clone(&text));
            self.numbers.insert(text, number);
            number
        })
    }

    fn write(&self, request: &Request, line: &mut String) {
        let about = &*self.about;
        let quoted = |method| serde_json::Value::from(about.name(method)).to_string();
        match request.method() {
            own @ Method::Operation(_) => line.extend(["[", &quoted(own)]),
            method => line.extend(["[\"", about.name(method), "\""]),
        }
        let mut add = |argument: &str| line.extend([",", argument]);
        match request {
            Request::Singleton(point) => add(&point.write(about)),
            Request::Contains(a, point) => {
                [&*self.texts[*a as usize], &point.write(about)].into_iter().for_each(add)
            }
            Request::Call(method, elements, linear) => {
                elements.iter().for_each(|a| add(&self.texts[*a as usize]));
                if let Some((linear, meaning)) = linear.zip(about.meaning(*method)) {
                    if !matches!(meaning, Meaning::Assume(_)) {
                        add(&linear.variable.to_string());
                    }
                    if !matches!(meaning, Meaning::Forget) {
                        add(&format!("{:?}", linear.numbers(about.variables)));
                    }
                }
            }
            Request::Concrete(index, values) => {
                add(&quoted(Method::Operation(*index)));
                values.iter().for_each(|value| add(&about.values.write(*value)));
            }
        }
        line.push_str("]\n");
    }

    /// The answer in a line, or what should have been there.
    fn read(&mut self, request: &Request, line: &str) -> Result<Answer, &'static str> {
        let values = self.about.values;
        let is_large = || values == Values::Integers && line.parse::<num_bigint::BigInt>().is_ok();
        if let Some(message) = raised(line) {
            return Ok(Answer::Raised(format!("raised {}", excerpt(&message)).into()));
        }
        match request.method() {
            Method::Contains | Method::Leq | Method::Valid => {
                line.parse().map(Answer::Truth).or(Err("true or false"))
            }
            Method::Concrete => match values.read(line) {
                Some(value) => Ok(Answer::Value(value)),
                None if line == "null" || is_large() => Ok(Answer::Nothing),
                None => Err("a value of the declared type, or null"),
            },
            _ if !is_json(line) => Err("JSON"),
            method if self.about.is_test(method) => {
                let pair = halves(line).ok_or("an array of two elements")?;
                Ok(Answer::Elements(pair.iter().map(|half| self.intern(half)).collect()))
            }
            _ => Ok(Answer::Elements([self.intern(line)].into_iter().collect())),
        }
    }

    fn quote(&self, request: &Request) -> String {
        let mut line = String::new();
        self.write(request, &mut line);
        excerpt(&line)
    }
}

impl Subject for Pipe {
    fn ask(&mut self, requests: &[Request], patience: Patience) -> Result<Vec<Answer>, Broken> {
        let Some(greeting) = self.line.greeting(patience)? else { return Ok(Vec::new()) };
        let mut text = String::new();
        requests.iter().for_each(|request| self.write(request, &mut text));
        self.line.process.send(text + DESCRIBE);
        let mut answers = Vec::with_capacity(requests.len());
        loop {
            let asked = Instant::now();
            let line = match self.line.receive(patience) {
                Ok(line) => line,
                Err(None) if asked.elapsed() < LONG_SILENCE || interrupted() => return Ok(Vec::new()),
                Err(how) => {
                    let silent = || Answer::Silent("had given no answer when the time ran out".into());
                    answers.truncate(requests.len().saturating_sub(1));
                    answers.push(how.map_or_else(silent, |how| Answer::Fatal(how.into())));
                    return Ok(answers);
                }
            };
            let fault = match (requests.get(answers.len()), line == greeting) {
                (None, true) => return Ok(answers),
                (None, false) => format!(
                    "is out of step: it wrote more lines than it was asked for, such as {}",
                    excerpt(&line)
                ),
                (Some(_), true) => "is out of step: its lines are not one for each request".into(),
                (Some(request), false) => match self.read(request, &line) {
                    Ok(answer) => {
                        answers.push(answer);
                        continue;
                    }
                    Err(expected) => format!(
                        "answered {} to {}, which is not {expected}, or it is out of step",
                        excerpt(&line),
                        self.quote(request)
                    ),
                },
            };
            return Err(self.line.breach(format!("{fault}; {RULE}")));
        }
    }

    fn text(&self, element: Element) -> Arc<str> {
        Arc::clone(&self.texts[element as usize])
    }

    fn forget(&mut self) {
        self.texts.clear();
        self.numbers.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::halves;

    #[test]
    fn a_pair_is_split_at_its_own_comma() {
        assert_eq!(
            halves(r#"[[1, {"a": 2, "b": 3}], "\",]"]"#),
            Some([r#"[1, {"a": 2, "b": 3}]"#, r#""\",]""#])
        );
        assert_eq!([halves("[1, 2, 3]"), halves("[[1, 2]]"), halves("null")], [None; 3]);
    }
}

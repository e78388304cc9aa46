//! A child process that is spoken to in lines, and that never blocks its caller for long.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use super::trace::Trace;
use crate::engine::interrupted;

/// A longer line is cut into several, which makes it nonsense.
const MAX_LINE: u64 = 1 << 20;
/// How long a process that has closed its output, or whose input is closed, has to end by itself.
const GRACE: Duration = Duration::from_millis(200);
/// How often a wait looks whether the run was interrupted.
const POLL: Duration = Duration::from_millis(50);
/// No more lines than these are read from a process that should have ended.
const MAX_REST: usize = 1000;

/// The children that are running, each the leader of its own process group.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

pub(crate) struct Process {
    child: Child,
    requests: Option<Sender<String>>,
    answers: Receiver<String>,
    errors: Arc<Mutex<Trace>>,
    /// Has its sender dropped when standard error is closed.
    errors_end: Receiver<()>,
    /// How many more lines it was sent than it has written.
    owed: usize,
}

/// Why no line came.
pub(crate) enum Silence {
    TimeOut,
    Ended,
    Interrupted,
}

fn lines(reader: impl Read) -> impl Iterator<Item = String> {
    let mut reader = BufReader::new(reader);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        let length = reader.by_ref().take(MAX_LINE).read_until(b'\n', &mut line).ok()?;
        (length > 0).then(|| String::from_utf8_lossy(&line).into_owned())
    })
}

impl Process {
    pub(crate) fn start(words: &[String]) -> io::Result<Process> {
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // In a group of its own it does not get the terminal's Ctrl-C, which would look like a
        // crash, and whatever it starts can be killed with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn()?;
        _ = RUNNING.lock().map(|mut running| running.push(child.id()));
        let streams = (child.stdin.take(), child.stdout.take(), child.stderr.take());

        let (requests, to_write) = mpsc::channel::<String>();
        let (read, answers) = mpsc::sync_channel(64);
        let ((open, errors_end), trace) = (mpsc::channel(), Arc::<Mutex<Trace>>::default());
        let errors = Arc::clone(&trace);
        let process = Process { child, requests: Some(requests), answers, errors, errors_end, owed: 0 };
        let (Some(mut stdin), Some(stdout), Some(stderr)) = streams else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        thread::Builder::new()
            .spawn(move || to_write.iter().try_for_each(|text| stdin.write_all(text.as_bytes())))?;
        thread::Builder::new().spawn(move || lines(stdout).try_for_each(|line| read.send(line)))?;
        thread::Builder::new().spawn(move || {
            lines(stderr).for_each(|line| _ = trace.lock().map(|mut trace| trace.push(&line)));
            drop(open);
        })?;
        Ok(process)
    }

    pub(crate) fn send(&mut self, text: String) {
        self.owed += text.lines().count();
        // If it has stopped reading, that shows when its answer does not come.
        self.requests.iter().for_each(|requests| _ = requests.send(text.clone()));
    }

    /// A line that is there although every request has been answered.
    pub(super) fn unasked(&mut self) -> Option<String> {
        self.answers.try_recv().ok()
    }

    /// The next line.
    pub(crate) fn receive(&mut self, limit: Duration) -> Result<String, Silence> {
        let start = Instant::now();
        loop {
            let left = limit.saturating_sub(start.elapsed());
            match self.answers.recv_timeout(left.min(POLL)) {
                Ok(line) => {
                    self.owed = self.owed.saturating_sub(1);
                    return Ok(line);
                }
                // A signal to a whole session reaches the checker too, and that is no crash.
                Err(_) if interrupted() => return Err(Silence::Interrupted),
                Err(RecvTimeoutError::Disconnected) => return Err(Silence::Ended),
                Err(RecvTimeoutError::Timeout) if left <= POLL => return Err(Silence::TimeOut),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    /// Closes its input. Gives the lines that it still writes within `limit`, and whether it then ends.
    pub(super) fn rest(&mut self, limit: Duration) -> (Vec<String>, bool) {
        let (start, mut lines) = (Instant::now(), Vec::new());
        self.requests = None;
        while lines.len() < MAX_REST {
            match self.receive(limit.saturating_sub(start.elapsed())) {
                Ok(line) => lines.push(line.chars().take(super::MAX_EXCERPT).collect()),
                Err(silence) => return (lines, matches!(silence, Silence::Ended)),
            }
        }
        (lines, false)
    }

    /// Closes its input, and waits for its end. Gives its status, and the first lines of its output.
    pub(super) fn run_to_end(&mut self, limit: Duration) -> Result<(ExitStatus, Vec<String>), Silence> {
        let (start, mut lines, mut ended) = (Instant::now(), Vec::new(), None);
        self.requests = None;
        while start.elapsed() < limit {
            let line = self.receive(POLL);
            // What it has started may hold its output open, so a silence after its end is enough.
            match (line, ended) {
                (Err(Silence::Interrupted), _) => return Err(Silence::Interrupted),
                (Ok(line), _) => lines.extend((lines.len() < MAX_REST).then_some(line)),
                (Err(_), Some(status)) => return Ok((status, lines)),
                (Err(Silence::Ended), None) => ended = self.wait_briefly(),
                (Err(Silence::TimeOut), None) => ended = self.child.try_wait().ok().flatten(),
            }
        }
        ended.map(|status| (status, lines)).ok_or(Silence::TimeOut)
    }

    /// Its standard error up to now.
    pub(super) fn words_so_far(&self) -> Trace {
        self.errors.lock().map(|trace| trace.clone()).unwrap_or_default()
    }

    /// The standard error of a process that has ended.
    pub(super) fn last_words(&self) -> Trace {
        _ = self.errors_end.recv_timeout(GRACE);
        self.words_so_far()
    }

    /// Of a process that has closed its output: whether it ended with success, and how it ended.
    pub(crate) fn obituary(&mut self) -> (bool, String) {
        let (said, status) = (self.last_words(), self.wait_briefly());
        let end = status.map_or("closed its output".to_string(), |status| format!("died ({status})"));
        (status.is_some_and(|status| status.success()), said.cause(&end))
    }

    fn wait_briefly(&mut self) -> Option<ExitStatus> {
        let start = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if start.elapsed() < GRACE => thread::sleep(Duration::from_millis(1)),
                ended => return ended.ok().flatten(),
            }
        }
    }
}

impl Drop for Process {
    /// Closes its input, so that an idle one can end by itself, and then kills what is left of its group.
    fn drop(&mut self) {
        if self.requests.take().is_some() && self.owed == 0 {
            self.wait_briefly();
        }
        kill_group(self.child.id());
        _ = self.child.kill();
        _ = self.child.wait();
        _ = RUNNING.lock().map(|mut running| running.retain(|id| *id != self.child.id()));
    }
}

fn kill_group(leader: u32) {
    #[cfg(unix)]
    let _ = nix::sys::signal::killpg(nix::unistd::Pid::from_raw(leader as i32), nix::sys::signal::SIGKILL);
    #[cfg(not(unix))]
    let _ = leader;
}

/// Kills every child, before an exit that runs no destructor.
pub(crate) fn kill_all() {
    _ = RUNNING.lock().map(|running| running.iter().copied().for_each(kill_group));
}

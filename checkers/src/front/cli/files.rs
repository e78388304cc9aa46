//! The files that a command writes. None of them destroys what the user has.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::input::read_text;
use super::output::{Error, note};
use crate::engine::write_atomically;
use crate::search::Report;

/// How the title of each of our pages ends, and the bytes within which it does.
const OUR_PAGE: &str = " · alphagamma</title>";
const HEAD: u64 = 1 << 16;

/// Where a path leads, whether or not there is a file yet.
fn place(path: &Path) -> PathBuf {
    let path = &path.read_link().map_or(path.to_path_buf(), |target| path.with_file_name(target));
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let within = || folder.canonicalize().map(|folder| folder.join(path.file_name().unwrap_or_default()));
    path.canonicalize().or_else(|_| within()).unwrap_or_else(|_| path.to_path_buf())
}

/// Refuses to write with `flag` to a file that the command needs as `role`.
pub(super) fn keep_apart(
    flag: &str,
    output: &Path,
    role: &str,
    others: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Error> {
    let is_device = output.metadata().is_ok_and(|file| !file.is_file());
    match others.into_iter().any(|other| place(other.as_ref()) == place(output)) && !is_device {
        true => Err(Error::at(output, format!("{flag} would overwrite {role}; name another file"))),
        false => Ok(()),
    }
}

/// If the file holds anything, moves it to `FILE.old`, or `FILE.old.2` and so on, and says so.
pub(super) fn move_aside(path: &Path) -> Result<(), Error> {
    if !path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0) {
        return Ok(());
    }
    let (old, mut number) = (place(path), 1);
    let aside = loop {
        let mut name = old.clone().into_os_string();
        name.push(if number == 1 { ".old".to_string() } else { format!(".old.{number}") });
        if Path::new(&name).symlink_metadata().is_err() {
            break PathBuf::from(name);
        }
        number += 1;
    };
    // With a link the file stays in place until it is replaced, and a symbolic link to it stays whole.
    let kept = std::fs::hard_link(&old, &aside).or_else(|_| std::fs::copy(&old, &aside).map(drop));
    kept.map_err(|error| Error::at(path, format!("cannot move the old file aside: {error}")))?;
    note(format_args!("{} was there already, and is moved aside to {}", path.display(), aside.display()));
    Ok(())
}

/// The reports in a file: one, or for a rule file one for each property.
pub(super) fn load(path: &Path) -> Result<Vec<Report>, Error> {
    let text = read_text(path)?;
    let values = serde_json::Deserializer::from_str(&text).into_iter::<serde_json::Value>();
    let values = values.collect::<Result<Vec<_>, _>>().ok().filter(|values| values.len() > 1);
    let texts = values.map_or(vec![text.clone()], |values| values.iter().map(ToString::to_string).collect());
    texts.iter().map(|text| Report::from_json(text).map_err(|error| Error::at(path, error))).collect()
}

pub(super) fn save(path: &Path, reports: &[Report]) -> Result<(), Error> {
    let lines: String = reports.iter().map(|report| report.to_json() + "\n").collect();
    write_atomically(path, &lines).map_err(|error| Error::at(path, error))
}

/// The `--html` flag.
#[derive(clap::Args)]
pub(super) struct Page {
    /// Also write the result to this file, as one self-contained page
    #[arg(long, value_name = "FILE", value_parser = in_a_folder)]
    html: Option<PathBuf>,
}

/// A path that cannot be written for lack of its folder is refused before the work starts.
pub(super) fn in_a_folder(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    match path.parent() {
        _ if path.is_dir() => Err("this is a folder"),
        Some(folder) if folder.as_os_str().is_empty() || folder.is_dir() => Ok(path),
        _ => Err("its folder does not exist"),
    }
}

impl Page {
    /// Refuses a page in place of a file that the command needs as `role`.
    pub(super) fn keep_apart(
        &self,
        role: &str,
        others: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), Error> {
        self.html.as_ref().map_or(Ok(()), |path| keep_apart("--html", path, role, others))
    }

    /// Writes the page, if one was asked for. A file there that is no page of ours is moved aside.
    pub(super) fn write(&self, page: impl FnOnce() -> String) -> Result<(), Error> {
        let Some(path) = &self.html else { return Ok(()) };
        let mut start = Vec::new();
        if path.is_file() {
            _ = std::fs::File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut start));
        }
        if !String::from_utf8_lossy(&start).contains(OUR_PAGE) {
            move_aside(path)?;
        }
        write_atomically(path, &page()).map_err(|error| Error::at(path, error))
    }
}

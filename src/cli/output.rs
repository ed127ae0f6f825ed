//! Writing a file: atomically, through links, and never over something that should stay.

use super::console::{Printer, print};
use super::files::is_standard_stream;
use super::{Done, Stop};
use crate::Error;
use same_file::Handle;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

enum Destination {
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a file that the shell has opened. It is added to, never replaced.
    Stream(PathBuf),
    /// No link, and perhaps not there yet.
    File(PathBuf),
}

pub struct Output<'a> {
    name: &'a Path,
    destination: Destination,
}

/// Opening anything but a plain file could block, or take input from it.
fn plain_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn redirected(stream: io::Result<Handle>) -> Option<Handle> {
    stream.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file()))
}

fn is_among<'a>(output: Option<Handle>, inputs: impl IntoIterator<Item = &'a Path>) -> Option<&'a Path> {
    let output = output?;
    let handle = |path| if is_standard_stream(path) { redirected(Handle::stdin()) } else { plain_file(path) };
    inputs.into_iter().find(|&input| handle(input).as_ref() == Some(&output))
}

/// Refuses to print into one of the command's own inputs, which could then grow for ever.
pub fn protect_from_printing<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Done {
    is_among(redirected(Handle::stdout()), inputs).map_or(Ok(()), |input| {
        let name = if is_standard_stream(input) { "standard input".into() } else { input.to_string_lossy() };
        Err(Stop::Usage(format!(
            "the output is redirected to {name}, which this command reads; choose another file"
        )))
    })
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether the path is `/dev/fd/N`, however it is spelled.
fn is_descriptor(path: &Path) -> bool {
    folder_of(path)
        .canonicalize()
        .is_ok_and(|folder| Path::new("/dev/fd").canonicalize().is_ok_and(|own| own == folder))
}

impl Destination {
    fn of(name: &Path) -> io::Result<Destination> {
        let is_printed_to =
            || plain_file(name).is_some_and(|file| redirected(Handle::stdout()) == Some(file));
        if is_standard_stream(name) || is_printed_to() {
            return Ok(Destination::StandardOutput);
        }
        let mut path = name.to_path_buf();
        for _ in 0..MOST_LINKS {
            if is_descriptor(&path) {
                return Ok(match path.file_name().and_then(|number| number.to_str()) {
                    Some("1") => Destination::StandardOutput,
                    Some("2") => Destination::StandardError,
                    _ => Destination::Stream(path),
                });
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder_of(&path).join(fs::read_link(&path)?),
                Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
                Ok(found) if !found.is_file() => return Ok(Destination::Stream(path)),
                // Renaming over a file asks only its folder's permission, and root is refused nothing.
                Ok(found) if found.permissions().readonly() => {
                    return Err(io::Error::other("it is read-only"));
                }
                Ok(_) => return OpenOptions::new().write(true).open(&path).map(|_| Destination::File(path)),
                Err(_) => return fs::metadata(folder_of(&path)).map(|_| Destination::File(path)),
            }
        }
        Err(io::Error::other("its links go in a circle"))
    }

    fn write(&self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Destination::StandardOutput => Printer.write_all(bytes),
            Destination::StandardError => io::stderr().write_all(bytes),
            Destination::Stream(path) => OpenOptions::new().append(true).open(path)?.write_all(bytes),
            Destination::File(path) => replace(path, bytes),
        }
    }
}

fn cannot_write(name: &Path, error: &io::Error) -> Stop {
    Stop::Fault(Error::unwritable(&name.to_string_lossy(), error).to_string())
}

impl<'a> Output<'a> {
    /// Refuses, before any work is done, a name that cannot be written or is one of the `inputs`.
    pub fn new<'i>(name: &'a Path, inputs: impl IntoIterator<Item = &'i Path>) -> Result<Output<'a>, Stop> {
        if is_standard_stream(name) {
            protect_from_printing(inputs)?;
        } else if is_among(plain_file(name), inputs).is_some() {
            return Err(Stop::Usage(format!(
                "{} is an input of this command; choose another output",
                name.display()
            )));
        }
        Ok(Output { name, destination: Destination::of(name).map_err(|error| cannot_write(name, &error))? })
    }

    pub fn is_file(&self) -> bool {
        matches!(self.destination, Destination::File(_))
    }

    pub fn write(&self, bytes: &[u8]) -> Done {
        match &self.destination {
            Destination::StandardOutput => print(bytes),
            other => other.write(bytes).map_err(|error| cannot_write(self.name, &error)),
        }
    }
}

/// Writes a file as the commands do: whole or not at all, through links, and never over one that is read-only.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written = Destination::of(path).and_then(|destination| destination.write(bytes));
    written.map_err(|error| Error::unwritable(&path.to_string_lossy(), &error))
}

/// The file is either wholly new or as it was, whenever the program is stopped.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file =
        tempfile::Builder::new().prefix(".phonc").make_in(folder_of(path), |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(path) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|error| error.error)
}

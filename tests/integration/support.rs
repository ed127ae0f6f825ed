use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PHONC: &str = env!("CARGO_BIN_EXE_phonc");

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files in a folder of the repository that end in `extension`, sorted.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(repository(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no .{extension} files");
    paths
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{self:#?}");
        self.stdout
    }

    /// Checks for this status, and for each of `mentions` in the messages.
    #[track_caller]
    pub fn ends(self, status: i32, mentions: &[&str]) -> String {
        assert!(
            self.status == status && mentions.iter().all(|text| self.stderr.contains(text)),
            "{mentions:?} in {self:#?}"
        );
        self.stdout
    }

    pub fn json(self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{self:#?}"))
    }
}

/// A scratch folder that holds a copy of `examples/`.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for path in [files_in("examples", "phon"), files_in("examples/papers", "phon")].concat() {
            folder.write(
                path.strip_prefix(repository("")).unwrap().to_str().unwrap(),
                std::fs::read(&path).unwrap(),
            );
        }
        folder
    }

    /// A folder in which `g.phon` is this grammar.
    pub fn with_grammar(source: &str) -> Folder {
        let folder = Folder::new();
        folder.write("g.phon", source);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Folder {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// `arguments` are split at spaces, except between single quotes.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let parts = arguments.split('\'').enumerate();
        let parts =
            parts.flat_map(
                |(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
            );
        let mut command = Command::new(program);
        command
            .args(parts)
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, program: &str, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(program, arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // The program may stop before it has read everything.
        let feeder = std::thread::spawn(move || stdin.write_all(&input).is_ok());
        let output = child.wait_with_output().unwrap();
        feeder.join().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    pub fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        self.run(PHONC, arguments, input)
    }

    /// Runs a line of `sh`, in which `phonc` is the program under test.
    #[cfg(target_os = "linux")]
    pub fn shell(&self, line: &str) -> Run {
        self.write("line.sh", format!("phonc() {{ \"{PHONC}\" \"$@\"; }}\n{line}")).run("sh", "line.sh", "")
    }

    pub fn phonc(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }
}

/// Checks `input>output` pairs, separated by white space, on both engines.
#[track_caller]
pub fn assert_maps(source: &str, pairs: &str) {
    let grammar = phonc::Grammar::parse(source).unwrap_or_else(|errors| panic!("{errors}"));
    let machine = grammar.compile().unwrap();
    for (input, output) in pairs.split_whitespace().map(|pair| pair.split_once('>').unwrap()) {
        assert_eq!(
            [machine.apply(input), grammar.interpret(input)].map(Result::unwrap),
            [output; 2],
            "{input} in\n{source}"
        );
    }
}

/// The same text as people's tools save it.
pub fn saved_variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    use unicode_normalization::UnicodeNormalization;
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    vec![
        ("BOM", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("NFC", text.nfc().collect::<String>().into()),
        ("NFD", text.nfd().collect::<String>().into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("no final newline", text.trim_end().into()),
    ]
}

//! Finds the files to read, opens them, and reports progress through them.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;
use tempfile::SpooledTempFile;

use crate::text::encoding::utf16;
use crate::usage::error::{Fault, UsageError};

const EXTENSIONS: [&str; 6] = ["csv", "tsv", "json", "jsonl", "ndjson", "xlsx"];
/// Piped input past this size waits in a nameless temporary file.
const MAX_PIPED_MEMORY: usize = 8 << 20;
const SNIFF_BYTES: u64 = 4096;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    /// A file, or a folder of them.
    Path(PathBuf),
    Stdin,
}

impl From<PathBuf> for Source {
    /// `-` is standard input.
    fn from(path: PathBuf) -> Self {
        if path == Path::new("-") { Self::Stdin } else { Self::Path(path) }
    }
}

impl Source {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Stdin => "standard input".to_owned(),
        }
    }

    pub(crate) fn stem(&self) -> String {
        match self {
            Self::Path(path) => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            Self::Stdin => self.name(),
        }
    }

    /// The size in bytes, which is unknown for a pipe.
    pub(crate) fn size(&self) -> Option<u64> {
        let Self::Path(path) = self else { return None };
        fs::metadata(path).ok().filter(|m| m.is_file()).map(|m| m.len())
    }
}

/// Expands folders. Returns each file once, and how many files of other kinds were ignored.
pub(crate) fn expand(sources: &[Source]) -> Result<(Vec<Source>, usize), UsageError> {
    let (mut files, mut ignored) = (Vec::new(), 0);
    for source in sources {
        match source {
            Source::Path(folder) if folder.is_dir() => {
                let before = files.len();
                let mut listed = list(folder, &mut files, &mut ignored).map_err(Fault::from);
                if listed.is_ok() && files.len() == before {
                    listed = Err(Fault::new(format!(
                        "the folder has no .{} files",
                        EXTENSIONS.join(", .")
                    )));
                }
                listed.map_err(|fault| fault.in_file(&source.name()))?;
            }
            _ => files.push(source.clone()),
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| match file {
        Source::Path(path) => {
            seen.insert(fs::canonicalize(path).map_or(file.clone(), Source::Path))
        }
        Source::Stdin => seen.insert(Source::Stdin),
    });
    order_pages(&mut files);
    Ok((files, ignored))
}

fn list(folder: &Path, files: &mut Vec<Source>, ignored: &mut usize) -> io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        let extension = path.extension().unwrap_or_default();
        // Excel marks an open workbook with a file whose name starts with ~.
        if entry.file_name().to_string_lossy().starts_with(['.', '~']) {
            continue;
        } else if entry.file_type()?.is_dir() {
            list(&path, files, ignored)?;
        } else if path.is_file() && EXTENSIONS.iter().any(|e| extension.eq_ignore_ascii_case(e)) {
            files.push(Source::Path(path));
        } else {
            *ignored += 1;
        }
    }
    Ok(())
}

/// Puts `page-2` before `page-10`, and otherwise keeps the order given.
fn order_pages(files: &mut [Source]) {
    let mut series = HashMap::new();
    let key = |file: &Source| {
        let name = file.name();
        let next = series.len();
        let words = name.replace(|c: char| c.is_ascii_digit(), "");
        let numbers = name.split(|c: char| !c.is_ascii_digit());
        let numbers: Vec<u128> = numbers.filter_map(|digits| digits.parse().ok()).collect();
        (*series.entry(words).or_insert(next), numbers)
    };
    files.sort_by_cached_key(key);
}

pub(crate) struct BytesRead<'a> {
    pub(crate) report: &'a dyn Fn(u64, Option<u64>) -> bool,
    pub(crate) total: Option<u64>,
    /// The bytes read so far. The count never falls, even when a file is read twice.
    pub(crate) done: Cell<u64>,
    pub(crate) cancelled: Cell<bool>,
}

impl BytesRead<'_> {
    fn reach(&self, bytes: u64) -> io::Result<()> {
        self.done.set(self.done.get().max(bytes));
        if self.cancelled.get() || !(self.report)(self.done.get(), self.total) {
            self.cancelled.set(true);
            return Err(io::Error::other("cancelled"));
        }
        Ok(())
    }
}

pub(crate) enum Format {
    Delimited,
    Json,
    Workbook,
}

trait Rewindable: Read + Seek {}
impl<T: Read + Seek> Rewindable for T {}

/// An open file that can be read again from its start.
pub(crate) struct Input<'a> {
    file: Box<dyn Rewindable>,
    progress: &'a BytesRead<'a>,
    /// Bytes in the files before this one.
    offset: u64,
    position: u64,
    utf16: Option<&'static Encoding>,
}

impl<'a> Input<'a> {
    pub(crate) fn open(source: &Source, progress: &'a BytesRead<'a>) -> io::Result<Self> {
        let offset = progress.done.get();
        let file: Box<dyn Rewindable> = match source {
            Source::Path(path) if source.size().is_some() => Box::new(File::open(path)?),
            Source::Path(path) => Box::new(spool(File::open(path)?, progress)?),
            Source::Stdin => Box::new(spool(io::stdin().lock(), progress)?),
        };
        Ok(Self { file, progress, offset, position: 0, utf16: None })
    }

    /// For a second reading, whose bytes the progress has already counted.
    pub(crate) fn counted(self) -> Self {
        Self { offset: 0, ..self }
    }

    /// Detects the format by content: a pipe has no extension, and a file may have a wrong one.
    pub(crate) fn format(&mut self) -> Result<Format, Fault> {
        let mut start = Vec::new();
        self.rewind()?;
        self.take(SNIFF_BYTES).read_to_end(&mut start)?;
        let advice = match start[..] {
            [b'P', b'K', 3, 4, ..] => return Ok(Format::Workbook),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                "an old or password-protected workbook. Save it as .xlsx or CSV"
            }
            [0x1f, 0x8b, ..] => "compressed. Unpack it first",
            [b'%', b'P', b'D', b'F', ..] => "a PDF. Download the export as CSV or JSON",
            _ => {
                self.utf16 = utf16(&start);
                start.clear();
                self.text(None)?.take(SNIFF_BYTES).read_to_end(&mut start)?;
                if is_json(&start) {
                    return Ok(Format::Json);
                } else if !is_json_under_a_note(&start) {
                    return Ok(Format::Delimited);
                }
                "JSON under a comment or a Markdown fence. Remove the lines that are not JSON"
            }
        };
        Err(Fault::new(format!("it is {advice}")))
    }

    /// The file from its start, without a byte-order mark. UTF-16 becomes UTF-8, as does
    /// `encoding` where one is given; other bytes pass as they are.
    pub(crate) fn text(&mut self, encoding: Option<&'static Encoding>) -> io::Result<impl Read> {
        self.rewind()?;
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding(self.utf16.or(encoding));
        Ok(builder.utf8_passthru(true).strip_bom(true).build(self))
    }
}

/// A title such as `[Draft] Usage` does not make a table JSON.
fn is_json(start: &[u8]) -> bool {
    match start.trim_ascii_start() {
        [b'{', ..] => true,
        [b'[', rest @ ..] => matches!(rest.trim_ascii_start(), [] | [b'{' | b'[' | b']', ..]),
        _ => false,
    }
}

fn is_json_under_a_note(start: &[u8]) -> bool {
    let is_note = start.starts_with(b"//") || start.starts_with(b"```");
    is_note && memchr::memchr(b'\n', start).is_some_and(|end| is_json(&start[end..]))
}

fn spool(mut pipe: impl Read, progress: &BytesRead) -> io::Result<SpooledTempFile> {
    let mut copy = SpooledTempFile::new(MAX_PIPED_MEMORY);
    let mut block = Vec::new();
    while pipe.by_ref().take(1 << 20).read_to_end(&mut block)? > 0 {
        copy.write_all(&block)?;
        progress.reach(progress.done.get() + block.len() as u64)?;
        block.clear();
    }
    Ok(copy)
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.position += count as u64;
        self.progress.reach(self.offset.saturating_add(self.position))?;
        Ok(count)
    }
}

impl Seek for Input<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(to)?;
        Ok(self.position)
    }
}

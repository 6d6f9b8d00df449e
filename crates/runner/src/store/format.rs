//! The files of records: JSON, one value a line, only ever appended to.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use halfway_report::{Record, Wanted};
use serde::{Deserialize, Serialize};

use crate::digest::Digest;
use crate::error::{AtPath, Error, Result};
use crate::experiment::RunLimits;
use crate::plan::FORMAT;

/// The first line of a file of records.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Header {
    pub(super) format: u32,
    #[serde(default)]
    pub(super) build: String,
    #[serde(default)]
    pub(super) host: String,
}

/// Any later line.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[expect(clippy::large_enum_variant, reason = "nearly all lines are runs")]
pub(crate) enum Line<'a> {
    #[serde(borrow)]
    Run(StoredRun<'a>),
    Preprocessing(StoredPreprocessing),
}

/// A finished run. Its labels are for people: the program goes by the key alone.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredRun<'a> {
    pub(crate) key: Digest,
    #[serde(borrow)]
    pub(crate) benchmark: Cow<'a, str>,
    #[serde(borrow)]
    pub(crate) instance: Cow<'a, str>,
    #[serde(borrow)]
    pub(crate) algorithm: Cow<'a, str>,
    /// What the run was watched for, whether or not it had any to show.
    #[serde(default, skip_serializing_if = "Wanted::is_nothing")]
    pub(crate) observed: Wanted,
    /// The memory budget of the process, if that is what stopped the run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) budget: Option<u64>,
    /// The limits under which it ran.
    #[serde(default, skip_serializing_if = "RunLimits::are_none")]
    pub(crate) limits: RunLimits,
    pub(crate) record: Record,
}

/// What a heuristic's tables for one graph cost.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredPreprocessing {
    pub(crate) key: Digest,
    pub(crate) seconds: f64,
    pub(crate) bytes: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) notes: Vec<String>,
}

/// Refuses a file from a later version of the program.
pub(super) fn check_format(format: u32, file: &Path) -> Result<()> {
    if format > FORMAT {
        return Err(Error::input(format!(
            "{} has format {format}, and this halfway reads up to {FORMAT}; use a newer one",
            file.display()
        )));
    }
    Ok(())
}

/// Visits the lines of a file, and returns the number of damaged ones. A last line that was cut
/// short is not counted, since its writer may yet finish it.
pub(super) fn read(file: &Path, visit: &mut dyn FnMut(Line<'_>)) -> Result<usize> {
    let mut reader = BufReader::with_capacity(1 << 16, File::open(file).at(file)?);
    let (mut bytes, mut damaged) = (Vec::new(), 0);
    while reader.read_until(b'\n', &mut bytes).at(file)? > 0 {
        let text = std::str::from_utf8(&bytes).unwrap_or("?");
        if let Ok(line) = serde_json::from_str(text) {
            visit(line);
        } else if let Ok(header) = serde_json::from_str::<Header>(text) {
            check_format(header.format, file)?;
        } else if bytes.ends_with(b"\n") && !text.trim().is_empty() {
            damaged += 1;
        }
        bytes.clear();
    }
    Ok(damaged)
}

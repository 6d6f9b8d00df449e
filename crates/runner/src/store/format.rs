//! The files of records: JSON, one value a line, only ever appended to.
//!
//! ```text
//! {"format":3,"build":"0.2.0+aa90e5c876f217b5","origin":{"machine":{…},"jobs":4,"started":1798870000}}
//! {"preprocessing":{"key":"cef91d3e…","seconds":0.00007,"bytes":68},"crc":"5b0e77a1"}
//! {"run":{"key":"e2640eb0…","benchmark":"towers","instance":"0","algorithm":"astar","record":{…}},"crc":"c41d09f3"}
//! ```
//!
//! A record's costs are integers in units of 1 / `scale`, and most fields that are zero are left out.
//! Each line after the first is [sealed](super::seal). Wrong answers are stored as they were given, and
//! become `error` rows when the runs are compared. Formats 1 and 2 are read as they are.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use halfway_report::{Host, Record, Wanted};
use serde::{Deserialize, Serialize};

use super::seal;
use crate::digest::Digest;
use crate::error::{AtPath, Error, Result};
use crate::experiment::RunLimits;
use crate::plan::{FORMAT, ShardPlan};

/// The first line of a file of records.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Header {
    pub(super) format: u32,
    #[serde(default)]
    pub(super) build: String,
    #[serde(default)]
    pub(super) origin: Option<Origin>,
    /// For a shard, its [`ShardPlan::division`] and its index.
    #[serde(default, rename = "portion", skip_serializing_if = "Option::is_none")]
    pub(super) shard_plan: Option<(Digest, u32)>,
}

/// Where, how and when a file's runs were made. Formats 1 and 2 do not say.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub(crate) machine: Host,
    pub(crate) jobs: usize,
    /// In seconds since 1970.
    pub(crate) started: u64,
}

/// A line of a file of records.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[expect(clippy::large_enum_variant, reason = "nearly all lines are runs")]
pub(crate) enum Line<'a> {
    /// The first, which is stored as a [`Header`].
    #[serde(skip)]
    Header(Option<Origin>),
    #[serde(borrow)]
    Run(StoredRun<'a>),
    Preprocessing(StoredPreprocessing),
    /// The work with this key has been under way for a while.
    Begun(Digest),
    /// It has ended, or its crash has become rows.
    Ended(Digest),
    Crashed(Crash),
}

/// What a process wrote as it crashed.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Crash {
    /// Of the work that it was doing.
    pub(crate) key: Digest,
    pub(crate) signal: i32,
    pub(crate) lacked_memory: bool,
}

/// A finished run. Its labels are for people: the program goes by the key alone.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredRun<'a> {
    /// It comes first, so that a shard can pass over the runs of others without parsing them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) problem: Option<Digest>,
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
    /// Format 2 kept this beside the record. It is moved into the record on reading.
    #[serde(default, skip_serializing)]
    pub(crate) processor_nanoseconds: Option<u64>,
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

/// Refuses a file of records from a later version of the program, without reading its runs.
pub(super) fn check_header(file: &Path) -> Result<()> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }
    let mut line = Vec::new();
    // Whatever else is wrong with the file shows when it is read.
    let _ = File::open(file)
        .and_then(|file| BufReader::new(file.take(1 << 16)).read_until(b'\n', &mut line));
    serde_json::from_slice(&line).map_or(Ok(()), |Version { format }| check_format(format, file))
}

/// Visits the lines of a file, and returns the number of damaged ones. A last line that was cut
/// short is not counted, since its writer may yet finish it. With a `shard_plan`, the runs on other
/// problems are passed over.
pub(super) fn read(
    file: &Path,
    shard_plan: Option<&ShardPlan>,
    visit: &mut dyn FnMut(Line<'_>),
) -> Result<usize> {
    let mut reader = BufReader::with_capacity(1 << 13, File::open(file).at(file)?);
    let (mut bytes, mut damaged) = (Vec::new(), 0);
    while reader.read_until(b'\n', &mut bytes).at(file)? > 0 {
        if let Some((shard_plan, problem)) =
            shard_plan.and_then(|own| Some((own, problem_of(&bytes)?)))
            && !shard_plan.problems.contains(&problem)
        {
            bytes.clear();
            continue;
        }
        let is_due = bytes.ends_with(b"\n") && !bytes.trim_ascii().is_empty();
        let text = seal::unseal(&mut bytes).and_then(|text| std::str::from_utf8(text).ok());
        let text = text.unwrap_or_default();
        if let Ok(mut line) = serde_json::from_str(text) {
            if let Line::Run(run) = &mut line
                && let Some(time) = run.processor_nanoseconds.take()
            {
                run.record.processor_nanoseconds = Some(time);
            }
            visit(line);
        } else if let Ok(header) = serde_json::from_str::<Header>(text) {
            check_format(header.format, file)?;
            visit(Line::Header(header.origin));
            if let Some((own, (division, index))) = shard_plan.zip(header.shard_plan)
                && division == own.division
                && index != own.shard.index
            {
                break;
            }
        } else if is_due {
            damaged += 1;
        }
        bytes.clear();
    }
    Ok(damaged)
}

fn problem_of(line: &[u8]) -> Option<Digest> {
    let digits = line.strip_prefix(br#"{"run":{"problem":""#)?.get(..32)?;
    Digest::from_hex(std::str::from_utf8(digits).ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_flipped_bit_passes_for_a_record() {
        let sound = seal::sealed_line(&Line::Preprocessing(StoredPreprocessing {
            key: Digest::of("tables"),
            seconds: 0.25,
            bytes: 68,
            notes: vec!["ε = 3".into()],
        }));
        let file = tempfile::NamedTempFile::new().unwrap();
        let lines_in = |bytes: &[u8]| {
            std::fs::write(&file, bytes).unwrap();
            let mut lines = 0;
            let damaged = read(file.path(), None, &mut |_| lines += 1).unwrap();
            (lines, damaged)
        };
        assert_eq!(lines_in(&sound), (1, 0));
        for bit in 0..8 * (sound.len() - 1) {
            let mut flipped = sound.clone();
            flipped[bit / 8] ^= 1 << (bit % 8);
            assert!(matches!(lines_in(&flipped), (0, 1..)), "bit {bit}");
        }
    }
}

//! Outside Linux a crash is not recorded, and counts as a kill.

use std::fs::File;

use crate::digest::Digest;

pub(crate) fn record_crashes() {}

pub(super) struct Recorder;

impl Recorder {
    pub(super) fn new(_journal: &File, _may_restart: bool) -> Self {
        Self
    }
}

pub(super) struct Blame;

impl Blame {
    pub(super) fn new(_key: Digest) -> Self {
        Self
    }
}

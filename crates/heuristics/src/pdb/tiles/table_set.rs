//! The tile tables that have been made so far, each of which is made once.

use std::alloc::{Layout, handle_alloc_error};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use halfway_graphs::{CancelToken, Cancelled};
use memmap2::Mmap;

use super::Blank;
use super::board::Board;
use super::build::{self, Target};
use super::numbering::Numbering;
use super::view::Table;
use crate::cache::{Key, huge_array};
use crate::{BuildError, Cache, Preprocessing};

#[derive(Debug)]
pub(super) struct TableSet {
    board: Board,
    blank: Blank,
    cache: Cache,
    threads: usize,
    tables: Mutex<Vec<(Target, Table, Preprocessing)>>,
}

impl TableSet {
    pub(super) fn new(board: Board, blank: Blank, cache: Cache, threads: usize) -> Self {
        Self {
            board,
            blank,
            cache,
            threads,
            tables: Mutex::default(),
        }
    }

    pub(super) fn preprocessing(&self) -> Preprocessing {
        let tables = self.lock();
        tables
            .iter()
            .map(|&(.., took)| took)
            .fold(Preprocessing::NONE, Preprocessing::and)
    }

    /// The most memory that these tables take while they are built, one after another.
    pub(super) fn bytes_to_build(&self, targets: &[Target]) -> u64 {
        let mut sizes: Vec<_> = (targets.iter())
            .map(|target| target.occupied.count_ones() as usize)
            .collect();
        sizes.sort_unstable();
        let (mut tables, mut most_working) = (0, 0);
        for same in sizes.chunk_by(|a, b| a == b) {
            tables += same.len() as u64 * build::entries(self.board, self.blank, same[0]);
            most_working = most_working.max(build::working_bytes(self.board, self.blank, same[0]));
        }
        tables + most_working
    }

    /// The table towards `target`: from this set, from the cache, or built now.
    pub(super) fn table(&self, target: Target, cancel: &CancelToken) -> Result<Table, BuildError> {
        let mut tables = self.lock();
        if let Some((_, table, _)) = tables.iter().find(|(other, ..)| *other == target) {
            return Ok(table.clone());
        }
        let tiles = target.occupied.count_ones();
        let same_size = (tables.iter()).find(|(other, ..)| other.occupied.count_ones() == tiles);
        let numbering = match (same_size, self.blank) {
            (Some((_, table, _)), _) => table.numbering.clone(),
            (None, Blank::Region) => Numbering::by_regions(self.board, tiles as usize),
            (None, _) => Numbering::by_sets(self.board, tiles as usize),
        };
        let shape = [self.board.width, self.board.height, self.blank as usize];
        let key = Key::new("tiles")
            .with(&shape.map(|number| number as u32))
            .with(&[target.occupied, target.region]);
        let build = || Ok(self.build(target, numbering.rows * numbering.orders, cancel)?);
        let (distances, took) = self.cache.load_or_build(key, cancel, build)?;
        let table = Table {
            cells: target.occupied,
            numbering,
            distances: Arc::new(distances),
        };
        tables.push((target, table.clone(), took));
        Ok(table)
    }

    fn build(
        &self,
        target: Target,
        entries: usize,
        cancel: &CancelToken,
    ) -> Result<Mmap, Cancelled> {
        let layout = Layout::array::<u8>(entries).unwrap_or(Layout::new::<u8>());
        let mut table = huge_array(entries).unwrap_or_else(|_| handle_alloc_error(layout));
        build::fill(
            &mut table,
            self.board,
            self.blank,
            target,
            self.threads,
            cancel,
        )?;
        Ok(table
            .make_read_only()
            .unwrap_or_else(|_| handle_alloc_error(layout)))
    }

    fn lock(&self) -> MutexGuard<'_, Vec<(Target, Table, Preprocessing)>> {
        self.tables.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

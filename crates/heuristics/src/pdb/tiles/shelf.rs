//! The tile tables that have been made so far, each of which is made once.

use std::alloc::{Layout, handle_alloc_error};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use memmap2::{Mmap, MmapMut};

use super::Blank;
use super::board::Board;
use super::build::{self, Target};
use super::numbering::Numbering;
use super::view::Table;
use crate::cache::Key;
use crate::{Cache, Preprocessing};

#[derive(Debug)]
pub(super) struct Shelf {
    board: Board,
    blank: Blank,
    cache: Cache,
    threads: usize,
    tables: Mutex<Vec<(Target, Table, Preprocessing)>>,
}

impl Shelf {
    pub fn new(board: Board, blank: Blank, cache: Cache, threads: usize) -> Self {
        Self {
            board,
            blank,
            cache,
            threads,
            tables: Mutex::default(),
        }
    }

    pub fn preprocessing(&self) -> Preprocessing {
        let tables = self.lock();
        let each = || tables.iter().map(|(.., took)| took);
        Preprocessing {
            time: each().map(|took| took.time).sum(),
            bytes: each().map(|took| took.bytes).sum(),
            cached: each().all(|took| took.cached),
        }
    }

    /// The most memory that these tables take while they are built, one after another.
    pub fn bytes_to_build(&self, targets: &[Target]) -> u64 {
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

    /// The table towards `target`: from the shelf, from the cache, or built now.
    pub fn table(&self, target: Target) -> Table {
        let mut tables = self.lock();
        if let Some((_, table, _)) = tables.iter().find(|(other, ..)| *other == target) {
            return table.clone();
        }
        let tiles = target.occupied.count_ones();
        let same_size = (tables.iter()).find(|(other, ..)| other.occupied.count_ones() == tiles);
        let numbering = match (same_size, self.blank) {
            (Some((_, table, _)), _) => table.numbering.clone(),
            (None, Blank::Region) => Numbering::by_regions(self.board, tiles as usize),
            (None, _) => Numbering::by_sets(self.board, tiles as usize),
        };
        let shape = [self.board.width, self.board.height, self.blank as usize];
        let key = Key::new("tiles", 2)
            .with(&shape.map(|number| number as u32))
            .with(&[target.occupied, target.region]);
        let build = || self.build(target, numbering.rows * numbering.orders);
        let (distances, took) = self.cache.load_or_build(key, build);
        let table = Table {
            cells: target.occupied,
            numbering,
            distances: Arc::new(distances),
        };
        tables.push((target, table.clone(), took));
        table
    }

    fn build(&self, target: Target, entries: usize) -> Mmap {
        let filled = MmapMut::map_anon(entries).and_then(|mut table| {
            #[cfg(target_os = "linux")]
            let _ = table.advise(memmap2::Advice::HugePage);
            build::fill(&mut table, self.board, self.blank, target, self.threads);
            table.make_read_only()
        });
        let layout = Layout::array::<u8>(entries).unwrap_or(Layout::new::<u8>());
        filled.unwrap_or_else(|_| handle_alloc_error(layout))
    }

    fn lock(&self) -> MutexGuard<'_, Vec<(Target, Table, Preprocessing)>> {
        self.tables.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

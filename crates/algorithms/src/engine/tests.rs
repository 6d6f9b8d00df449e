//! The engine's structures against the standard library's, at sizes where they grow and spill.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::{Cost, Direction};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::memory::Paged;
use super::{DEEPEST_LAYER, Label, ListLayout, MemoryAccount, NodeStore, OpenList};
use crate::Limit;

fn below(random: &mut TestRng, bound: u64) -> u64 {
    random.next_u64() % bound
}

fn seeded() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::XorShift)
}

#[test]
fn open_lists_pop_by_key_then_by_their_tie_rule() {
    let mut random = seeded();
    // The wider steps carry the keys past the buckets, and off the end of the calendar.
    let lists = [
        (ListLayout::Layered, 3),
        (ListLayout::Layered, 900),
        (ListLayout::Flat, 5),
        (ListLayout::Flat, 400_000),
        (ListLayout::Runs, 4),
        (ListLayout::Runs, 5000),
        (ListLayout::Heap, 4),
        (ListLayout::Heap, 5000),
        (ListLayout::Heap, 1 << 40),
        (ListLayout::Queue, 4),
        (ListLayout::Sorted, 4),
    ];
    for (layout, step) in lists {
        let mut list = OpenList::new(layout, &MemoryAccount::limited_to(None));
        let mut oracle = BinaryHeap::new();
        let mut last_key: Cost = 0;
        for state in 0..60_000_u32 {
            let is_rare = below(&mut random, 50) == 0;
            let key = last_key.saturating_sub(u64::from(is_rare) * step) + below(&mut random, step);
            let g = below(&mut random, 140);
            list.push(key, g, state);
            let depth = match layout {
                ListLayout::Layered => g.min(DEEPEST_LAYER),
                ListLayout::Sorted => g,
                ListLayout::Queue => (!state).into(),
                ListLayout::Flat | ListLayout::Runs | ListLayout::Heap => 0,
            };
            oracle.push((Reverse(key), depth, state));

            let pops = if state % 20_000 == 19_999 {
                oracle.len()
            } else {
                usize::from(state % 3 > 0)
            };
            for _ in 0..pops {
                let (Reverse(key), _, state) = oracle.pop().unwrap();
                assert_eq!(list.least_key(), Some(key));
                let popped = list.pop().unwrap();
                assert_eq!(popped.key, key);
                assert_eq!(popped.state, state, "{layout:?} in steps of {step}");
                last_key = key;
            }
            assert_eq!(list.len(), oracle.len());
        }
        assert!(list.pop().is_none());
    }
}

#[test]
fn node_stores_keep_every_label_and_start_clean() {
    let mut random = seeded();
    // Ten disks get an array, which the second search reuses. Twenty get a table of several pages.
    for (disks, writes) in [(10, 50_000), (10, 50_000), (20, 700_000)] {
        let graph = Hanoi::new(disks).unwrap();
        let mut nodes = NodeStore::new(&graph, &MemoryAccount::limited_to(None)).unwrap();
        let mut oracle: HashMap<u64, [Label; 2]> = HashMap::new();
        for _ in 0..writes {
            let state = below(&mut random, 1 << 20) << (disks - 10);
            let direction = Direction::BOTH[below(&mut random, 2) as usize];
            // One byte holds costs up to 126; the rest are kept aside.
            let label = [Label::open, Label::closed][below(&mut random, 2) as usize](below(
                &mut random,
                130,
            ));
            let known = oracle.entry(state).or_insert([Label::UNSEEN; 2]);
            let mut entry = nodes.entry(state);
            assert_eq!(Direction::BOTH.map(|side| entry.label(side)), *known);
            entry.set(direction, label);
            known[direction.index()] = label;
            // Looking at a state does not store it.
            nodes.entry(state ^ 1);
        }
        assert_eq!(nodes.stored(), oracle.len() as u64);
        for (&state, &known) in &oracle {
            assert_eq!(Direction::BOTH.map(|side| nodes.label(state, side)), known);
        }
    }
}

#[test]
fn a_table_that_may_not_grow_stops_the_search_and_loses_nothing() {
    let account = MemoryAccount::limited_to(Some(100_000));
    let graph = Hanoi::new(20).unwrap();
    let mut nodes = NodeStore::new(&graph, &account).unwrap();
    for state in 0..7000 {
        nodes.entry(state).set(Direction::Forward, Label::open(1));
    }
    assert_eq!(account.stop().check(), Err(Limit::Memory));
    assert!(account.peak() <= 100_000);
    assert!((0..7000).all(|state| nodes.label(state, Direction::Forward) == Label::open(1)));
}

#[test]
fn a_paged_vector_keeps_its_items_across_pages_and_ends_at_its_length() {
    // Items of 12 bytes leave a quarter of each page unused.
    let item = |index: usize| [index as u32, 1, !index as u32];
    let mut paged = Paged::new(&MemoryAccount::limited_to(None));
    for len in [1, 131_072, 131_073, 300_000] {
        let old = paged.len();
        paged.fill_to(len, [7; 3]);
        for index in old..len {
            assert_eq!(std::mem::replace(&mut paged[index], item(index)), [7; 3]);
        }
        assert_eq!(paged.get(len - 1), Some(&item(len - 1)));
        assert_eq!(paged.get(len), None);
    }
    let mut drained = Vec::new();
    paged.drain(|page| drained.extend_from_slice(page));
    assert!(drained.into_iter().eq((0..300_000).map(item)));
}

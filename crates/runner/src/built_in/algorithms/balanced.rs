//! Bidirectional Dijkstra and the balanced search.

use halfway_algorithms::Balanced;

use crate::AlgorithmEntry;

pub(super) const BIDIJKSTRA: AlgorithmEntry<Balanced> = AlgorithmEntry::new(
    "bidijkstra",
    "bidirectional Dijkstra, which ignores the heuristic",
    &[],
    |_, _| Ok(Balanced::dijkstra()),
)
.best_first();

pub(super) const BALANCED: AlgorithmEntry<Balanced> = AlgorithmEntry::new(
    "balanced",
    "bidirectional A* with balanced potentials; with `alt`, the ALT algorithm",
    &[],
    |_, _| Ok(Balanced::new()),
)
.best_first();

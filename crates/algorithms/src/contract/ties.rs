//! Who wins among equal keys.

/// The node that a best-first search takes first among those of equal key. It never depends on the
/// size of the keys: multiplying them all by a constant changes no expansion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ties {
    /// The rule that is fastest on the graph.
    ///
    /// On a puzzle (a graph with one-byte labels, and no edge that costs over 64) it is
    /// [`Deep`](Self::Deep), with three liberties. Every g above 126 counts as equal. A search that
    /// has taken over 2,000 nodes takes up to 32 tied ones at once, to fetch their memory early. And
    /// A* finds a duplicate only when it comes up, so that the newer copy counts. All three are the
    /// same on every machine.
    ///
    /// On any other graph it is [`Newest`](Self::Newest).
    #[default]
    Usual,
    /// The higher g, then the newest node.
    Deep,
    /// The lower g, then the newest node.
    Shallow,
    /// The node that was opened last.
    Newest,
    /// The node that was opened first.
    Oldest,
}

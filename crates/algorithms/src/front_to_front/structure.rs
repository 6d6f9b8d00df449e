//! The choice of structure for a wavefront.

/// The structure that finds the closest point of a wavefront of n points in d dimensions. The
/// choice changes no count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClosestPoints {
    /// A k-d tree with the least key for each orthant in every subtree. It takes O(n) space and
    /// O(log² n) amortised time for an update. Its queries are usually the faster, but their worst
    /// case is not polylogarithmic.
    #[default]
    KdTree,
    /// The range tree of the paper's section 2.3. It takes O(n log^(d−1) n) space, O(log^d n) time
    /// for a query, and O(log^(d+1) n) amortised time for an update.
    RangeTree,
}

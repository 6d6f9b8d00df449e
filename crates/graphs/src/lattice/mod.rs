//! Lattices (Loh 2003): graphs of axis-parallel segments that meet only at their ends, and cost
//! their lengths. A lattice is a [`Network`](crate::network::Network) whose nodes have
//! [`lattice_point`](crate::Graph::lattice_point)s.
//!
//! ```
//! use halfway_graphs::text::Text;
//! use halfway_graphs::{Graph, lattice};
//!
//! let corner = "p lattice 2 3 2\nv 1 0 0\nv 2 4 0\nv 3 4 7\ne 1 2\ne 2 3";
//! let network = lattice::read(Text::from_bytes("corner.lattice", corner))?;
//! assert_eq!(network.facts().greatest_cost, 7);
//! # Ok::<(), halfway_graphs::text::ReadError>(())
//! ```

mod builder;
mod file;
mod generate;
mod layout;

pub use file::{read, write};
pub use generate::{Family, InvalidFamily};

use crate::{Cost, LatticePoint};

/// The most vertices in a lattice that is read or generated.
pub const MAX_VERTICES: u32 = 1 << 25;

/// The distance between two points along the axes.
#[inline(always)]
pub fn manhattan(one: &LatticePoint, other: &LatticePoint) -> Cost {
    one.iter().zip(other).map(|(a, b)| a.abs_diff(*b)).sum()
}

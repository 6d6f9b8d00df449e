//! The formats of the Moving AI benchmarks (Sturtevant 2012): maps and scenarios.
//!
//! ```
//! use halfway_graphs::grid::moving_ai::{Scenario, read_map};
//! use halfway_graphs::text::Text;
//!
//! let map = read_map(Text::from_bytes("a.map", "type octile\nheight 1\nwidth 3\nmap\n..T"))?;
//! let scenarios = Scenario::read(Text::from_bytes("a.scen", "version 1\n0 a.map 3 1 0 0 1 0 1"))?;
//! let (row, problem) = scenarios[0].problems(&map).next().unwrap();
//! assert_eq!((row, problem?.query.goal.x()), (0, 1));
//! # Ok::<(), halfway_graphs::text::ReadError>(())
//! ```

mod length;
mod map_file;
mod row;
mod scenario;

pub use length::StatedLength;
pub use map_file::{count_cells, read_map, write_map};
pub use scenario::{MAX_PROBLEMS, Problem, Scenario, write_scenario};

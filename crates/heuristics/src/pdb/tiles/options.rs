//! The kinds of tile table.

/// What a tile table knows of the blank. Each kind is at least as strong as the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blank {
    /// Nothing: a tile may enter any cell that its pattern leaves free. Consistent, and weak.
    #[default]
    Ignore,
    /// A tile moves only into the blank, and the table keeps the least value over the blank's
    /// places. These are Korf and Felner's tables. They are not consistent.
    Least,
    /// The same, with a value for each connected region of free cells that the blank can be in.
    /// Consistent, and up to three times as large.
    Region,
}

/// The kind of [`TilesTables`](super::TilesTables).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TilesOptions {
    /// What the tables know of the blank.
    pub blank: Blank,
    /// Also looks up the board's mirror image, in the same tables, and takes the greater sum. The
    /// mirror must leave the target's blank in place, as the diagonal through its corner does. A
    /// goal without such a mirror is refused; towards a start without one, there is one sum.
    pub reflect: bool,
    /// If the tables follow the blank, also builds those towards every start, which otherwise are
    /// built on first use and outside any budget.
    pub both_ways: bool,
}

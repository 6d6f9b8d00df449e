//! What stands above an edge list's rows: comments that declare its kind, and counts.

use halfway_text::{Layout, Line, ReadError, Row, Table, Text, is_among, short_digits};

use crate::network::formats::records::StatedCount;
use crate::network::formats::{Column, ColumnChoice, ReadOptions};

/// What the title and the comments at the top say.
#[derive(Default)]
pub(super) struct Declared {
    pub(super) is_undirected: Option<bool>,
    /// KONECT's columns are fixed: the ends, a weight unless it is unweighted, and a time.
    pub(super) konect: Option<ColumnChoice>,
}

impl Declared {
    pub(super) fn find(heading: &[String]) -> Result<Self, &'static str> {
        let mut declared = Self::default();
        for line in heading.iter().map(|line| line.to_lowercase()) {
            let words = line.split(|letter: char| !letter.is_alphanumeric());
            let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
            match (line.starts_with('%'), &words[..]) {
                (true, ["bip", _]) => {
                    return Err(
                        "this is a bipartite KONECT network, whose two sides use the same \
                                numbers; give each node a name of its own, and remove `% bip`",
                    );
                }
                (true, &[kind @ ("sym" | "asym"), weights]) => {
                    declared.is_undirected = Some(kind == "sym");
                    declared.konect = Some(match weights {
                        "unweighted" | "positive" => ColumnChoice::None,
                        _ => ColumnChoice::Given(Column::Numbered(3)),
                    });
                }
                _ => declared.is_undirected = declared.is_undirected.or(says_undirected(&words)),
            }
        }
        Ok(declared)
    }
}

/// What a line such as `# Undirected graph` or `# directed: false` says, if it has one such word.
fn says_undirected(words: &[&str]) -> Option<bool> {
    let mut found = (0..words.len()).filter(|&at| is_among("directed undirected", words[at]));
    let at = found.next().filter(|_| found.next().is_none())?;
    let is_denied = words[..at].iter().any(|word| is_among("not non", word))
        || words
            .get(at + 1)
            .is_some_and(|word| is_among("false no 0", word));
    Some((words[at] == "undirected") != is_denied)
}

/// The numbers of nodes and edges that may open a list without a header.
#[derive(Default)]
pub(super) struct Counts {
    tally: Option<StatedCount>,
    /// The line of the counts, and the number of nodes.
    taken: Option<(u64, u64)>,
    /// A first row of two numbers that was taken for an edge, and its line.
    possible: Option<(u64, [u64; 2])>,
    rows: u64,
}

impl Counts {
    /// Takes the rows of counts out of the table and its layout.
    pub(super) fn take(
        table: &mut Table<'_, '_>,
        layout: &mut Layout,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self, ReadError> {
        let mut counts = Self::default();
        let rows = &layout.rows;
        if rows.len() < 2 || !layout.header.is_empty() || layout.has_index {
            return Ok(counts);
        }
        let numbers = |row: &Row| {
            row.cells
                .iter()
                .map(|cell| short_digits(cell))
                .collect::<Option<Vec<_>>>()
        };
        let [first, second] = [0, 1].map(|at| numbers(&rows[at]).unwrap_or_default());
        let is_above = |width, edges| {
            edges + 1 >= rows.len() as u64 && rows[1..].iter().all(|row| row.cells.len() == width)
        };
        let (lines, stated) = match (&first[..], &second[..]) {
            (&[nodes], &[edges]) => (2, Some((nodes, edges))),
            (&[_], _) => (1, None),
            (&[nodes, edges], _) if is_above(3, edges) => (1, Some((nodes, edges))),
            (&[nodes, again, edges], _) if nodes == again && is_above(2, edges) => {
                (1, Some((nodes, edges)))
            }
            (&[nodes, edges], _) if options.header.is_none() => {
                counts.possible = Some((rows[0].line, [nodes, edges]));
                return Ok(counts);
            }
            _ => return Ok(counts),
        };
        notes.push(format!(
            "line {} is left out as a count of nodes or edges",
            rows[0].line
        ));
        counts.taken = stated.map(|(nodes, _)| (rows[0].line, nodes));
        for _ in layout.rows.drain(..lines) {
            let line = table.next_row()?.map(|(line, _)| line);
            counts.tally = line
                .zip(stated)
                .map(|(line, (_, edges))| StatedCount::new(&line, edges, "arcs"));
        }
        layout.width = layout
            .rows
            .iter()
            .map(|row| row.cells.len())
            .max()
            .unwrap_or(0);
        Ok(counts)
    }

    #[inline]
    pub(super) fn count(&mut self, line: &Line<'_>) -> Result<(), ReadError> {
        self.rows += 1;
        self.tally
            .as_mut()
            .map_or(Ok(()), |tally| tally.count(line))
    }

    /// Holds the counts against the graph, which has so many `nodes`.
    pub(super) fn finish(self, text: &Text<'_>, nodes: u32) -> Result<(), ReadError> {
        /// In a shorter list, an edge too easily fits as counts.
        const FEWEST_EDGES: u64 = 4;
        self.tally.map_or(Ok(()), |tally| tally.finish(text))?;
        match (self.taken, self.possible, u64::from(nodes)) {
            (Some((line, stated)), _, nodes) if stated < nodes => Err(text.error_at(line, format!(
                "as a count, this line states {stated} nodes, but the file has {nodes}; as an edge, \
                 its cost is missing"
            ))),
            // As an edge, the row may itself have added two nodes.
            (_, Some((line, [stated, edges])), nodes)
                if edges >= FEWEST_EDGES && edges + 1 == self.rows && (stated..=stated + 2).contains(&nodes) =>
            {
                let cause = "the row could be an edge, or the numbers of nodes and edges; set \
                             header = false or header = true";
                Err(text.error_at(line, cause))
            }
            _ => Ok(()),
        }
    }
}

//! Every reader, and what must hold of whatever it accepts. The fuzzer in `fuzz/` shares this file.

use halfway_graphs::grid::moving_ai::{self, Scenario};
use halfway_graphs::grid::{Grid, Map, Moves, Terrain};
use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::network::Network;
use halfway_graphs::network::formats::{self, Format, ReadOptions, dimacs};
use halfway_graphs::pancake::{Pancake, WidePancake};
use halfway_graphs::puzzle::{Puzzle, read_list};
use halfway_graphs::text::{NamedColumns, ReadError, Table, Text};
use halfway_graphs::tiles::Tiles;
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Direction, Graph, lattice};

/// Reads a file, and panics if the result breaks a promise.
pub type Reader = fn(&[u8]) -> Result<(), ReadError>;

/// Each name is also a folder of `tests/samples`.
pub const READERS: &[(&str, Reader)] = &[
    ("text", lines),
    ("table", table),
    ("graph", graph),
    ("edge-list", |bytes| any_graph(bytes, Format::EdgeList)),
    ("metis", |bytes| any_graph(bytes, Format::Metis)),
    ("matrix-market", |bytes| {
        any_graph(bytes, Format::MatrixMarket)
    }),
    ("graphml", |bytes| any_graph(bytes, Format::GraphMl)),
    ("tntp", |bytes| any_graph(bytes, Format::Tntp)),
    ("node-table", coordinates),
    ("query-table", queries),
    ("coordinates", coordinates),
    ("queries", queries),
    ("lattice", lattice),
    ("map", map),
    ("scenario", scenario),
    ("instances", instances),
];

const FILE: &str = "the input";

/// Whether `bytes` were accepted. A refusal must be one short line that says where and why.
pub fn check(reader: Reader, bytes: &[u8]) -> bool {
    let Err(error) = reader(bytes) else {
        return true;
    };
    let (message, cause) = (error.to_string(), error.cause());
    assert!(message.starts_with(FILE), "{message:?}");
    assert!(error.line().is_some_and(|line| line > 0), "{message:?}");
    assert!((1..1000).contains(&cause.len()), "{message:?}");
    assert!(!message.contains(char::is_control), "{message:?}");
    false
}

fn text(bytes: &[u8]) -> Text<'_> {
    Text::from_bytes(FILE, bytes)
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    bytes
}

/// The edges at these states keep the graph's facts, and are there in the other direction too.
fn check_edges<G: Graph>(graph: &G, states: impl Iterator<Item = G::State>) {
    let facts = graph.facts();
    for state in states.take(64) {
        for direction in Direction::BOTH {
            graph.neighbours(state, direction, |edge| {
                assert!(edge.cost <= facts.greatest_cost && edge.cost % facts.divisor == 0);
                assert!(edge.cost >= facts.least_cost || edge.to == state);
                let mut has_twin = false;
                graph.neighbours(edge.to, direction.opposite(), |back| {
                    has_twin |= (back.to, back.cost) == (state, edge.cost);
                });
                assert!(has_twin);
            });
        }
    }
}

fn lines(bytes: &[u8]) -> Result<(), ReadError> {
    let whole = text(bytes).into_string()?;
    let (mut text, mut last) = (text(bytes), 0);
    while let Some(line) = text.next_line().unwrap() {
        assert!(line.number() > last && !line.text().contains(['\n', '\r']));
        last = line.number();
        for field in line.fields() {
            if let Ok(plain) = field.parse::<i64>() {
                assert_eq!(line.signed(field, "it"), Ok(plain));
                assert_eq!(line.unsigned(field, "it").ok(), plain.try_into().ok());
            }
        }
    }
    assert!(last <= whole.lines().count() as u64);
    Ok(())
}

/// A table with named columns, as baselines and printed figures are.
fn table(bytes: &[u8]) -> Result<(), ReadError> {
    let (mut table, layout) = Table::open(text(bytes), &NamedColumns(&["name", "figure"]))?;
    let column = layout.column("figure")?;
    let mut numbers = layout.numbers(&[column], None);
    while let Some((line, cells)) = table.next_row()? {
        assert!((1..=layout.width).contains(&cells.count()));
        assert!(
            !numbers
                .read(&line, cells.get(column), "it")?
                .to_f64()
                .is_nan()
        );
    }
    numbers.finish()
}

fn network(bytes: &[u8], format: Option<Format>) -> Result<Network, ReadError> {
    let mut options = ReadOptions::default();
    options.format = format;
    let file = formats::read_graph(text(bytes), &options)?;
    assert!(!file.reading.to_string().contains(char::is_control));
    assert_eq!(file.reading.arcs, file.network.arc_count());
    Ok(file.network)
}

fn graph(bytes: &[u8]) -> Result<(), ReadError> {
    let network = network(bytes, Some(Format::Dimacs))?;
    check_edges(&network, network.nodes());
    if network.node_count() < 1000 {
        let copy = written(|out| dimacs::write_graph(&network, out));
        let again = self::network(&copy, Some(Format::Dimacs)).unwrap();
        assert_eq!(again.arc_count(), network.arc_count());
        let facts = network.facts();
        assert_eq!(again.with_scale(facts.scale).facts(), facts);
    }
    Ok(())
}

/// Reads the file as `format`, and also as whatever it is taken for.
fn any_graph(bytes: &[u8], format: Format) -> Result<(), ReadError> {
    fn read(bytes: &[u8], format: Option<Format>) -> Result<(), ReadError> {
        let network = network(bytes, format)?;
        check_edges(&network, network.nodes());
        for node in (0..network.named_count().min(64)).map(|id| network.node(id)) {
            assert_eq!(network.named(&network.name(node)), Some(node));
        }
        Ok(())
    }
    check(|bytes| read(bytes, None), bytes);
    read(bytes, Some(format))
}

fn four_junctions() -> Network {
    Network::from_arcs(4, [(0, 3, 1), (3, 1, 2), (1, 2, 3)]).unwrap()
}

fn coordinates(bytes: &[u8]) -> Result<(), ReadError> {
    let network = formats::read_coordinates(text(bytes), four_junctions(), None)?.value;
    let copy = written(|out| dimacs::write_coordinates(&network, out));
    let again = formats::read_coordinates(text(&copy), four_junctions(), None)
        .unwrap()
        .value;
    assert_eq!(again.coordinates(), network.coordinates());
    Ok(())
}

fn queries(bytes: &[u8]) -> Result<(), ReadError> {
    let network = four_junctions();
    let queries = formats::read_queries(text(bytes), &network)?.value;
    let copy = written(|out| dimacs::write_queries(&network, &queries, out));
    assert_eq!(
        formats::read_queries(text(&copy), &network).unwrap().value,
        queries
    );
    Ok(())
}

fn lattice(bytes: &[u8]) -> Result<(), ReadError> {
    let network = lattice::read(text(bytes))?;
    check_edges(&network, network.nodes());
    let copy = written(|out| lattice::write(&network, out));
    assert_eq!(lattice::read(text(&copy)).unwrap().facts(), network.facts());
    Ok(())
}

fn map(bytes: &[u8]) -> Result<(), ReadError> {
    let map = moving_ai::read_map(text(bytes))?;
    let copy = written(|out| moving_ai::write_map(&map, out));
    assert_eq!(moving_ai::read_map(text(&copy)).as_ref(), Ok(&map));
    for moves in [Moves::Four, Moves::default()] {
        check_edges(&Grid::new(map.clone(), moves), map.passable_cells());
    }
    Ok(())
}

fn scenario(bytes: &[u8]) -> Result<(), ReadError> {
    let map: Map = moving_ai::read_map(text(include_bytes!("../../samples/map/clean.map")))?;
    let scenarios = Scenario::read(text(bytes))?;
    for (_, problem) in scenarios.iter().flat_map(|each| each.problems(&map)) {
        let problem = problem?;
        assert_ne!(map.terrain(problem.query.start), Terrain::Blocked);
        assert_ne!(map.terrain(problem.query.goal), Terrain::Blocked);
        assert!(problem.length.value() >= 0.0);
    }
    Ok(())
}

fn instances(bytes: &[u8]) -> Result<(), ReadError> {
    fn read<P: Puzzle>(puzzle: &P, bytes: &[u8]) -> Result<(), ReadError> {
        for instance in read_list(puzzle, text(bytes))?.value {
            let start = instance.query.start;
            let towards = puzzle.with_goal(&puzzle.display(instance.query.goal));
            assert_eq!(
                towards.unwrap().parse_state(&puzzle.display(start)),
                Ok(start)
            );
            check_edges(puzzle, std::iter::once(start));
        }
        Ok(())
    }
    static RING: std::sync::LazyLock<TopSpin> =
        std::sync::LazyLock::new(|| TopSpin::new(6, 3).unwrap());
    let readers: [Reader; 6] = [
        |bytes| read(&Pancake::<u64>::new(6).unwrap(), bytes),
        |bytes| read(&WidePancake::new(2).unwrap(), bytes),
        |bytes| read(&Tiles::<u64>::new(3, 2).unwrap(), bytes),
        |bytes| read(&*RING, bytes),
        |bytes| read(&Hanoi::new(4).unwrap(), bytes),
        |bytes| read(&Hanoi::new(32).unwrap(), bytes),
    ];
    if readers.map(|reader| check(reader, bytes)).contains(&true) {
        return Ok(());
    }
    readers[0](bytes)
}

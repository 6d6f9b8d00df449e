//! Networks, their generator and their DIMACS files.

use halfway_graphs::network::formats::{self, Format, dimacs};
use halfway_graphs::network::{
    MAX_NODES, Network, NetworkBuilder, NetworkError, RoadCost, generate_roads,
};
use halfway_graphs::text::{ReadError, Text};
use halfway_graphs::{Cost, Direction, Graph, MAX_PATH_COST, Seed};
use proptest::prelude::*;

use crate::saved::{assert_reads_alike, assert_refused};

/// Every `(tail, head, cost)` by id, in the order in which a search in `direction` meets them.
fn arcs(network: &Network, direction: Direction) -> Vec<(u32, u32, Cost)> {
    let mut arcs = Vec::new();
    for id in 0..network.node_count() {
        network.neighbours(network.node(id), direction, |edge| {
            arcs.push((id, network.id(edge.to), edge.cost));
        });
    }
    arcs
}

fn sorted(arcs: impl Iterator<Item = (u32, u32, Cost)>) -> Vec<(u32, u32, Cost)> {
    let mut arcs: Vec<_> = arcs.collect();
    arcs.sort_unstable();
    arcs
}

proptest! {
    #[test]
    fn a_network_keeps_its_arcs_and_states_true_facts(
        nodes in 1..9_u32,
        drawn in prop::collection::vec((0..9_u32, 0..9_u32, 0..4_u64, any::<bool>()), 0..20),
        unit in prop::sample::select(vec![1, 6, (1 << 31) + 1, 1 << 40]),
        all_twinned: bool,
    ) {
        let mut listed = Vec::new();
        for (tail, head, cost, twinned) in drawn {
            listed.push((tail % nodes, head % nodes, cost * unit));
            if twinned || all_twinned {
                listed.push((head % nodes, tail % nodes, cost * unit));
            }
        }
        let network = Network::from_arcs(nodes, listed.clone()).unwrap();
        let forward = sorted(listed.iter().copied());
        let backward = sorted(listed.iter().map(|&(tail, head, cost)| (head, tail, cost)));
        prop_assert_eq!(&arcs(&network, Direction::Forward), &forward);
        prop_assert_eq!(&arcs(&network, Direction::Backward), &backward);

        let facts = network.facts();
        prop_assert_eq!(facts.undirected, forward == backward);
        prop_assert_eq!(facts.greatest_cost, listed.iter().map(|arc| arc.2).max().unwrap_or(0));
        if let Some(least) = listed.iter().filter(|arc| arc.0 != arc.1).map(|arc| arc.2).min() {
            prop_assert_eq!(facts.least_cost, least);
        }
        prop_assert!(listed.iter().all(|arc| arc.2 % facts.divisor == 0));
        prop_assert!(facts.greatest_cost == 0 || facts.divisor.is_multiple_of(unit));
    }
}

#[test]
fn the_builder_keeps_its_limits() {
    let error = |nodes, arcs: &[_]| Network::from_arcs(nodes, arcs.to_vec()).err();
    assert_eq!(error(0, &[]), Some(NetworkError::NodeCount(0)));
    assert!(NetworkBuilder::new(MAX_NODES + 1).is_err());
    assert_eq!(error(2, &[(0, 2, 1)]), Some(NetworkError::NoSuchNode(2)));
    assert_eq!(error(3, &[(0, 1, MAX_PATH_COST - 1), (1, 2, 1)]), None);
    assert_eq!(
        error(3, &[(0, 1, MAX_PATH_COST), (1, 2, 1)]),
        Some(NetworkError::CostsTooLarge)
    );
}

#[test]
fn only_a_true_lattice_is_called_one() {
    let edge = |cost| Network::from_arcs(2, [(0, 1, cost), (1, 0, cost)]).unwrap();
    let with = |network: Network, far| network.with_lattice(2, &[[0; 4], far]);
    let lattice = with(edge(3), [0, -3, 0, 0]).unwrap();
    assert_eq!(lattice.facts().lattice_dimensions, Some(2));
    assert_eq!(lattice.lattice_point(lattice.node(1)), [0, -3, 0, 0]);
    for (cost, far, error) in [
        (4, [0, 3, 0, 0], NetworkError::NotASegment(0, 1)),
        (3, [1, 2, 0, 0], NetworkError::NotASegment(0, 1)),
        (0, [0, 0, 0, 0], NetworkError::SharedPoint(0, 1)),
        (3, [0, 0, 3, 0], NetworkError::OutsideLattice(1)),
    ] {
        assert_eq!(with(edge(cost), far).err(), Some(error));
    }
    let one_way = Network::from_arcs(2, [(0, 1, 3)]).unwrap();
    assert_eq!(
        with(one_way, [3, 0, 0, 0]).err(),
        Some(NetworkError::DirectedLattice)
    );
}

#[test]
fn generated_roads_are_connected_sparse_and_local() {
    for nodes in [1, 2, 3, 10, 20_001] {
        let [time, distance] = [RoadCost::TravelTime, RoadCost::Distance]
            .map(|cost| generate_roads(nodes, cost, &mut Seed(1).world()).unwrap());
        assert!(time.facts().undirected);
        assert_eq!(time.coordinates(), distance.coordinates());

        let (mut seen, mut stack) = (vec![false; nodes as usize], vec![time.node(0)]);
        let mut near = 0;
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut seen[node.index()], true) {
                time.neighbours(node, Direction::Forward, |edge| {
                    near += usize::from(edge.to.index().abs_diff(node.index()) < 64);
                    stack.push(edge.to);
                });
            }
        }
        assert!(!seen.contains(&false));
        assert!(time.arc_count() < 3 * nodes as usize);
        assert!(
            5 * near >= 4 * time.arc_count(),
            "{near} of {}",
            time.arc_count()
        );
    }
}

#[test]
fn what_is_written_is_read_back() {
    let network = generate_roads(500, RoadCost::TravelTime, &mut Seed(2).world()).unwrap();
    let queries: Vec<_> = (0..99)
        .map(|i| network.random_query(&mut Seed(2).instance(i)))
        .collect();
    assert!(queries.iter().all(|query| query.start != query.goal));
    let [mut gr, mut co, mut p2p] = [const { Vec::new() }; 3];
    dimacs::write_graph(&network, &mut gr).unwrap();
    dimacs::write_coordinates(&network, &mut co).unwrap();
    dimacs::write_queries(&network, &queries, &mut p2p).unwrap();

    let read = formats::read_coordinates(Text::from_bytes("co", &co), graph(&gr).unwrap(), None)
        .unwrap()
        .value;
    assert_eq!(
        arcs(&read, Direction::Forward),
        arcs(&network, Direction::Forward)
    );
    assert_eq!(read.coordinates(), network.coordinates());
    assert_eq!(
        formats::read_queries(Text::from_bytes("p2p", &p2p), &read).map(|read| read.value),
        Ok(queries)
    );
}

const GRAPH: &str = "c Straßen\np sp 3 2\nc\na 3 1 5000000000\na 1 2 0\n";

fn graph(bytes: &[u8]) -> Result<Network, ReadError> {
    Ok(crate::formats::read_with(bytes, |set| set.format = Some(Format::Dimacs))?.network)
}

fn coordinates(bytes: &[u8]) -> Result<[[i32; 2]; 3], ReadError> {
    let network = formats::read_coordinates(
        Text::from_bytes("a.co", bytes),
        graph(GRAPH.as_bytes())?,
        None,
    )?
    .value;
    Ok([0, 1, 2].map(|id| network.coordinates().unwrap()[network.node(id).index()]))
}

fn queries(bytes: &[u8]) -> Result<Vec<[u32; 2]>, ReadError> {
    let network = graph(GRAPH.as_bytes())?;
    let queries = formats::read_queries(Text::from_bytes("a.p2p", bytes), &network)?.value;
    Ok(queries
        .iter()
        .map(|query| [query.start, query.goal].map(|end| network.number(end)))
        .collect())
}

#[test]
fn dimacs_files_are_read_however_they_were_saved() {
    let read = |bytes: &[u8]| Ok(arcs(&graph(bytes)?, Direction::Forward));
    assert_eq!(
        read(GRAPH.as_bytes()),
        Ok(vec![(0, 1, 0), (2, 0, 5_000_000_000)])
    );
    assert_reads_alike(GRAPH, read);

    let clean = "c é\np aux sp co 3\nv 2 -5 6\nv 1 0 0\nv 3 7 -8\n";
    assert_eq!(
        coordinates(clean.as_bytes()),
        Ok([[0, 0], [-5, 6], [7, -8]])
    );
    assert_reads_alike(clean, coordinates);

    for clean in ["c é\np aux sp p2p 2\nq 3 1\nq 2 2\n", "q 3 1\nq 2 2\n"] {
        assert_eq!(queries(clean.as_bytes()), Ok(vec![[3, 1], [2, 2]]));
        assert_reads_alike(clean, queries);
    }
}

#[test]
fn faulty_graphs_are_refused() {
    for (text, line, words) in [
        ("", 1, "header `p sp NODES ARCS` is missing"),
        ("a 1 2 3\np sp 2 1", 2, "expected `a TAIL HEAD COST`"),
        ("p max 2 1", 1, "expected `sp`"),
        ("p sp 0 0", 1, "from 1 to"),
        (
            "c\np sp 2 2\na 1 2 3",
            2,
            "states 2 arcs, but the file has 1",
        ),
        ("p sp 2 1\na 1 2 3\n\na 2 1 3", 4, "more arcs than the 1"),
        ("p sp 2 1\np sp 2 1", 2, "expected `a TAIL HEAD COST`"),
        (
            "p sp 2 1\na 0 2 3",
            2,
            "the head is 2, which is out of range: nodes are numbered from 0",
        ),
        (
            "p sp 2 1\na 1 3 3",
            2,
            "the head is 3, which is out of range",
        ),
        ("p sp 2 1\na 1 4294967297 3", 2, "out of range"),
        ("p sp 2 1\na 1 2 -3", 2, "the cost must not be negative"),
        ("p sp 2 1\na 1 2 3.5.", 2, "not a number"),
        ("p sp 2 2\na 2 1 1\na 1 2", 3, "the cost is missing"),
        ("p sp 2 1\na 1 2 3 000", 2, "end of the line"),
        ("p sp 2 1\na 1 2 72057594037927937", 2, "above the limit"),
        ("p sp 3 2\na 1 2 1\na 2 3 72057594037927936", 3, "too large"),
        ("p sp 4000000000 1", 1, "above the limit"),
        ("p sp 2 99999999999", 1, "above the limit"),
        ("p sp 200000000 1\na 1 2 3", 1, "without an arc"),
        ("p sp 200000000 1000000000\na 1 2 3", 1, "the file has 1"),
    ] {
        assert_refused(graph(text.as_bytes()), line, words);
    }
}

#[test]
fn faulty_coordinates_and_queries_are_refused() {
    for (text, line, words) in [
        ("p aux sp co 4", 1, "states 4 nodes, but the graph has 3"),
        ("p aux sp co 3\nv 1 0 0", 1, "the file has 1"),
        (
            "p aux sp co 3\nv 1 0 0\nv 1 0 0",
            3,
            "node 1 is placed twice",
        ),
        ("p aux sp co 3\nv 4 0 0", 2, "out of range"),
        (
            "p aux sp co 3\nv 1 0 3000000000",
            2,
            "y must fit in 32 bits",
        ),
        ("p aux sp co 3\nv 1 73W 41", 2, "not a number"),
    ] {
        assert_refused(coordinates(text.as_bytes()), line, words);
    }
    for (text, line, words) in [
        ("p aux sp p2p 0", 1, "no query"),
        ("q 1 4", 1, "the goal is 4, which is out of range"),
        ("p aux sp p2p 2\nq 1 2", 1, "the file has 1"),
        ("p aux sp p2p 1\nq 1 2\nq 2 1", 3, "more queries"),
        ("p aux sp p2p 1\n1 2", 2, "expected `q START GOAL`"),
    ] {
        assert_refused(queries(text.as_bytes()), line, words);
    }
}

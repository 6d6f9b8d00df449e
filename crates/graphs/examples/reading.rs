//! Measures how the time and memory of reading a graph grow, in each format, on Linux.
//!
//! `cargo run --release -p halfway-graphs --example reading`

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;

use halfway_graphs::network::formats::{self, ReadOptions};
use halfway_graphs::network::{Network, RoadCost, dimacs, generate_roads};
use halfway_graphs::text::Text;
use halfway_graphs::{Cost, Direction, Graph, Seed};

type Writer = fn(&Network, &mut dyn Write) -> io::Result<()>;

const FORMATS: [(&str, Writer); 5] = [
    ("DIMACS", dimacs::write_graph),
    ("CSV", csv),
    ("Matrix Market", matrix_market),
    ("METIS", metis),
    ("GraphML", graphml),
];

/// Generated roads have about 2.7 arcs a node.
const NODES: [u32; 2] = [375_000, 3_750_000];

fn main() -> Result<(), Box<dyn Error>> {
    if let Some(file) = std::env::args().nth(1) {
        return measure(Path::new(&file));
    }
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("graph");
    for nodes in NODES {
        let roads = generate_roads(nodes, RoadCost::TravelTime, &mut Seed(1).world())?;
        for (name, write) in FORMATS {
            let mut out = BufWriter::new(File::create(&file)?);
            write(&roads, &mut out)?;
            out.flush()?;
            // A fresh process has a peak of its own.
            let measured = Command::new(std::env::current_exe()?).arg(&file).output()?;
            print!("{name:14}");
            io::stdout().write_all(&[measured.stdout, measured.stderr].concat())?;
        }
    }
    Ok(())
}

fn measure(file: &Path) -> Result<(), Box<dyn Error>> {
    let network = formats::read_graph(Text::open(file)?, &ReadOptions::default())?.value;
    let number = |file: &str, label: &str| -> Result<f64, Box<dyn Error>> {
        let text = fs::read_to_string(file)?;
        let value = text
            .split_once(label)
            .and_then(|(_, rest)| rest.split_whitespace().next());
        Ok(value.ok_or("the kernel does not say")?.parse()?)
    };
    let nanoseconds = number("/proc/self/schedstat", "")?;
    let bytes = 1024.0 * number("/proc/self/status", "VmHWM:")?;
    let arcs = network.arc_count() as f64;
    println!(
        "{arcs:9} arcs {:5.0} ns an arc {:4.0} bytes an arc",
        nanoseconds / arcs,
        bytes / arcs
    );
    Ok(())
}

/// The numbers of the nodes that the arcs of `id` enter, with their costs.
fn row(network: &Network, id: u32) -> Vec<(u32, Cost)> {
    let mut row = Vec::new();
    network.neighbours(network.node(id), Direction::Forward, |edge| {
        row.push((network.number(edge.to), edge.cost));
    });
    row
}

fn arcs(network: &Network) -> impl Iterator<Item = (u32, u32, Cost)> {
    let of_node = |id| {
        row(network, id)
            .into_iter()
            .map(move |(head, cost)| (id + 1, head, cost))
    };
    (0..network.node_count()).flat_map(of_node)
}

fn csv(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "from,to,km")?;
    arcs(network)
        .try_for_each(|(tail, head, cost)| writeln!(out, "town {tail},town {head},{cost}.5"))
}

fn matrix_market(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let (nodes, count) = (network.node_count(), network.arc_count());
    writeln!(
        out,
        "%%MatrixMarket matrix coordinate real general\n{nodes} {nodes} {count}"
    )?;
    arcs(network).try_for_each(|(tail, head, cost)| writeln!(out, "{tail} {head} {cost}.5"))
}

fn metis(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "{} {} 1",
        network.node_count(),
        network.arc_count() / 2
    )?;
    for id in 0..network.node_count() {
        for (head, cost) in row(network, id) {
            write!(out, "{head} {cost} ")?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn graphml(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<graphml><key id='d' for='edge' attr.name='length'/><graph>"
    )?;
    for (tail, head, cost) in arcs(network) {
        writeln!(
            out,
            "<edge source='{tail}' target='{head}'><data key='d'>{cost}.5</data></edge>"
        )?;
    }
    writeln!(out, "</graph></graphml>")
}

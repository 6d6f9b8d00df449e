//! Algorithm 1 of Siag et al. (2023): choose a side, expand its best node, and stop when any bound
//! reaches the incumbent. [`Tb`] and [`Mm`] differ in their [`Guide`].

mod mm;
mod tb;
mod witnesses;

use halfway_graphs::{Cost, Direction, Graph, GraphFacts, Path};
use halfway_heuristics::Heuristic;

pub use self::mm::Mm;
pub use self::tb::Tb;
use self::witnesses::{Watch, Witnesses};
use crate::bounds::Key;
use crate::engine::{
    Entry, Expander, Frontier, Keys, Meter, Node, NodeStore, Open, Reached, Rejection, Rules,
    Values,
};
use crate::side::Census;
use crate::{Event, Limit, Problem, Side};

/// The policies of one algorithm of the framework.
trait Guide {
    /// Whether an observer is told the value of each watched bound.
    const SHOWS_BOUNDS: bool;

    fn rules(&self) -> Rules;

    fn keys(&self) -> Keys;

    /// The rule whose counts [`direction`](Self::direction) reads.
    fn side(&self) -> Side;

    /// The bounds that can end the search, and each side's key or a linear likeness of it.
    fn watches(&self, graph: &GraphFacts, are_shown: bool) -> (Vec<Watch>, [Key; 2]);

    /// The least is expanded first.
    fn key(&self, direction: Direction, values: Values) -> Cost;

    /// Among equal keys the greatest is expanded first, where the open list keeps ties apart.
    fn depth(&self, values: Values) -> Cost;

    /// The greater of `known` and the bound that follows from each side's least key.
    fn raise(&mut self, known: Cost, least: [Cost; 2]) -> Cost;

    fn direction(&self, least: [Cost; 2], expanded: u64, census: &Census) -> Direction;
}

/// The open nodes in order, and counted in the ways that the bounds and the side rule need.
struct Lists<'g, G: Graph, P> {
    frontier: Frontier<'g, G>,
    witnesses: Witnesses,
    census: Census,
    guide: P,
}

impl<G: Graph, P: Guide> Lists<'_, G, P> {
    #[inline(always)]
    fn forget(&mut self, direction: Direction, values: Values) {
        self.witnesses.remove(direction, values);
        if self.census.is_kept {
            self.census
                .remove(direction, self.guide.key(direction, values));
        }
    }
}

impl<G: Graph, P: Guide> Open<G> for Lists<'_, G, P> {
    #[inline(always)]
    fn nodes(&self) -> &NodeStore<'_, G> {
        self.frontier.nodes()
    }

    #[inline(always)]
    fn entry(&mut self, state: G::State) -> Entry<'_, G::State, G::StoredCost> {
        self.frontier.entry(state)
    }

    #[inline(always)]
    fn insert(&mut self, direction: Direction, node: Reached<G::State>) {
        let key = self.guide.key(direction, node.values);
        self.frontier
            .push(direction, node.state, self.guide.depth(node.values), key);
        self.witnesses.add(direction, node.values);
        if self.census.is_kept {
            self.census.add(direction, key);
        }
        if let Some(replaced) = node.replaced() {
            self.forget(direction, replaced);
        }
    }
}

fn explore<G: Graph, H: Heuristic<G::State>, P: Guide>(
    guide: P,
    problem: Problem<'_, G, H>,
    meter: &mut Meter<'_, G::State>,
) -> Result<Option<Path<G::State>>, Limit> {
    let (facts, rules) = (problem.graph.facts(), guide.rules());
    let shows_bounds = P::SHOWS_BOUNDS && meter.is_observed();
    let (watches, order) = guide.watches(&facts, shows_bounds);
    let mut lists = Lists {
        frontier: Frontier::new(problem.graph, guide.keys(), meter.ledger())?,
        witnesses: Witnesses::new(watches, order, facts, shows_bounds, meter.ledger()),
        census: Census::new(guide.side()),
        guide,
    };
    let mut expander = Expander::new(problem, rules);
    expander.begin(&mut lists, meter);

    // Each side's best node is popped as soon as that side has expanded, and waits here.
    let mut best: [Option<Node<G::State>>; 2] = [None; 2];
    let (mut direction, mut bound, mut shown) = (Direction::Forward, 0, Vec::new());
    let ending = loop {
        let Some(popped) = lists.frontier.pop(direction) else {
            break Ok(());
        };
        let mut node = popped;
        let is_dropped = popped.opposite.is_closed() && !rules.reopens;
        if is_dropped {
            meter.reject(node.state, direction, Rejection::OppositeBound);
        } else {
            best[direction.index()] = Some(popped);
            let [Some(forward), Some(backward)] = &best else {
                direction = direction.opposite();
                continue;
            };
            let least = [forward.key, backward.key];
            bound = lists.witnesses.raise(lists.guide.raise(bound, least));
            meter.lower_bound(bound.min(expander.incumbent.cost()));
            if shows_bounds {
                lists.witnesses.unrounded(&mut shown);
                meter.tell(|| Event::Bounds(&shown));
            }
            if bound >= expander.incumbent.cost() {
                break Ok(());
            }
            direction = lists
                .guide
                .direction(least, meter.counts().expanded, &lists.census);
            node = *[forward, backward][direction.index()];
        }
        let values = expander.values(node.state, node.g, direction, meter);
        if !is_dropped
            && let Err(limit) = expander.expand(node.state, node.g, direction, &mut lists, meter)
        {
            break Err(limit);
        }
        lists.forget(direction, values);
    };
    meter.stored(lists.frontier.stored());
    ending.map(|()| expander.incumbent.path(lists.frontier.nodes()))
}

//! The pancake puzzle: sort a stack by flipping its top.

use rand::seq::SliceRandom;

use crate::puzzle::notation::{self, Numbering};
use crate::puzzle::{Bytes, Packing, Puzzle, SizeError, StateError, check_size, identity};
use crate::{Cost, Direction, Edge, Edges, Graph, GraphFacts, LANES, Stream};

/// A stack of up to 16 pancakes, or as many as another [`Packing`] holds.
///
/// A state lists the pancakes from the top. The goal is 0, 1, 2 and so on, unless
/// [`with_goal`](Puzzle::with_goal) sets another. A move reverses the top two or more at a cost of
/// 1; its [`action`](Edge::action) is how many.
///
/// ```
/// use halfway_graphs::pancake::Pancake;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::{Direction, Graph};
///
/// let puzzle: Pancake = Pancake::new(3)?;
/// let mut flipped = Vec::new();
/// puzzle.neighbours(puzzle.parse_state("2 0 1")?, Direction::Forward, |edge| {
///     flipped.push(puzzle.display(edge.to));
/// });
/// assert_eq!(flipped, ["1 0 2", "0 2 1"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pancake<P = u64> {
    size: usize,
    goal: P,
}

/// A stack of up to 64 pancakes.
pub type WidePancake = Pancake<Bytes>;

impl<P: Packing> Pancake<P> {
    /// The most pancakes that a state holds.
    pub const MAX_SIZE: usize = P::CAPACITY;

    /// The puzzle with `size` pancakes.
    ///
    /// # Errors
    /// If there are fewer than two, or more than a state holds.
    pub fn new(size: usize) -> Result<Self, SizeError> {
        check_size("the number of pancakes", size, 2..=Self::MAX_SIZE)?;
        Ok(Self {
            size,
            goal: P::pack(&identity(size)),
        })
    }

    /// The number of pancakes.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.size
    }
}

impl<P: Packing> Graph for Pancake<P> {
    type State = P;
    type StoredCost = u8;

    const MOST_EDGES: usize = P::CAPACITY - 1;

    fn facts(&self) -> GraphFacts {
        GraphFacts::unit_cost_undirected()
    }

    #[inline(always)]
    fn neighbours(&self, stack: P, _: Direction, mut visit: impl FnMut(Edge<P>)) {
        let flip = stack.prefix_reversals();
        // The minimum changes nothing, and tells the compiler that no flip is out of bounds.
        for last in (1..self.size.min(P::CAPACITY)).rev() {
            visit(Edge::with_action(flip(last + 1), 1, last as u32 + 1));
        }
    }

    #[inline(always)]
    fn edge(&self, stack: P, _: Direction, position: usize) -> Edge<P> {
        let count = self.size - position;
        Edge::with_action(stack.prefix_reversals()(count), 1, count as u32)
    }

    #[inline(always)]
    fn edges(&self, stack: P, _: Direction, edges: &mut Edges<P>) {
        let (flip, size) = (stack.prefix_reversals(), self.size.min(P::CAPACITY));
        for lane in 0..LANES {
            let count = size.saturating_sub(lane).max(1);
            edges.set(lane, Edge::with_action(flip(count), 1, count as u32));
        }
        edges.len = size - 1;
    }
}

impl<P: Packing> Puzzle for Pancake<P> {
    fn goal(&self) -> P {
        self.goal
    }

    fn with_goal(&self, text: &str) -> Result<Self, StateError> {
        let goal = self.parse_state(text)?;
        Ok(Self { goal, ..*self })
    }

    fn random_state(&self, stream: &mut Stream) -> P {
        let mut stack = identity(self.size);
        stack.shuffle(stream);
        P::pack(&stack)
    }

    fn parse_state(&self, text: &str) -> Result<P, StateError> {
        notation::permutation(text, self.size, "pancake", Numbering::FromZeroOrOne)
            .map(|stack| P::pack(&stack))
    }

    fn display(&self, stack: P) -> String {
        notation::spaced(&stack.unpack(self.size))
    }
}

/// Pancakes whose flips cost the larger of the two at the ends of the flipped part, counting from 1
/// (Gilon, Felner and Stern 2016, defined from memory). All else is as in [`Pancake`].
///
/// ```
/// use halfway_graphs::Path;
/// use halfway_graphs::pancake::{HeavyPancake, Pancake};
/// use halfway_graphs::puzzle::Puzzle;
///
/// let puzzle: HeavyPancake = HeavyPancake::new(Pancake::new(4)?);
/// let path = Path::through(&puzzle, vec![puzzle.parse_state("2 1 0 3")?, puzzle.goal()])?;
/// assert_eq!(path.cost, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeavyPancake<P = u64>(Pancake<P>);

impl<P: Packing> HeavyPancake<P> {
    /// The heavy form of `stack`.
    pub const fn new(stack: Pancake<P>) -> Self {
        Self(stack)
    }

    /// The same stack, with flips that cost 1.
    pub const fn stack(&self) -> &Pancake<P> {
        &self.0
    }
}

impl<P: Packing> Graph for HeavyPancake<P> {
    type State = P;
    type StoredCost = u16;

    fn facts(&self) -> GraphFacts {
        GraphFacts {
            least_cost: 2,
            greatest_cost: self.0.size as Cost,
            ..self.0.facts()
        }
    }

    #[inline(always)]
    fn neighbours(&self, stack: P, direction: Direction, mut visit: impl FnMut(Edge<P>)) {
        self.0.neighbours(
            stack,
            direction,
            #[inline(always)]
            |edge| {
                let cost = stack.item(0).max(edge.to.item(0)) as Cost + 1;
                visit(Edge { cost, ..edge });
            },
        );
    }
}

impl<P: Packing> Puzzle for HeavyPancake<P> {
    fn goal(&self) -> P {
        self.0.goal()
    }

    fn with_goal(&self, text: &str) -> Result<Self, StateError> {
        self.0.with_goal(text).map(Self)
    }

    fn random_state(&self, stream: &mut Stream) -> P {
        self.0.random_state(stream)
    }

    fn parse_state(&self, text: &str) -> Result<P, StateError> {
        self.0.parse_state(text)
    }

    fn display(&self, stack: P) -> String {
        self.0.display(stack)
    }
}

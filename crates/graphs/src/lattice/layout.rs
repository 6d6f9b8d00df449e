//! The geometric rules of a lattice.

use std::collections::BTreeMap;

use crate::LatticePoint;

/// How a layout breaks the rules. Vertices and segments are named by their places in their lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Violation {
    SharedPoint { vertex: usize, earlier: usize },
    NoLength { segment: usize },
    Slanted { segment: usize },
    PassesThrough { segment: usize, vertex: usize },
    Repeated { segment: usize, earlier: usize },
    Crossing { segment: usize, earlier: usize },
}

/// A segment along a known axis, from its lower end.
#[derive(Clone, Copy)]
struct Span {
    segment: usize,
    ends: [usize; 2],
}

/// Checks that segments run along an axis, and touch other segments and vertices only at their ends.
pub(super) fn check(
    dimensions: usize,
    points: &[LatticePoint],
    segments: &[[u32; 2]],
) -> Result<(), Violation> {
    let orders: Vec<_> = (0..dimensions).map(|axis| along(axis, points)).collect();
    if let Some(pair) = orders[0]
        .windows(2)
        .find(|at| points[at[0]] == points[at[1]])
    {
        let (earlier, vertex) = (pair[0], pair[1]);
        return Err(Violation::SharedPoint { vertex, earlier });
    }
    let mut spans = vec![Vec::new(); dimensions];
    for (segment, ends) in segments.iter().enumerate() {
        let mut ends = ends.map(|end| end as usize);
        ends.sort_by_key(|&end| points[end]);
        let mut axes =
            (0..dimensions).filter(|&axis| points[ends[0]][axis] != points[ends[1]][axis]);
        match (axes.next(), axes.next()) {
            (Some(axis), None) => spans[axis].push(Span { segment, ends }),
            (None, _) => return Err(Violation::NoLength { segment }),
            _ => return Err(Violation::Slanted { segment }),
        }
    }
    for (order, spans) in orders.iter().zip(&spans) {
        check_lines(order, spans)?;
    }
    for across in 0..dimensions {
        for up in across + 1..dimensions {
            check_planes([across, up], points, &spans)?;
        }
    }
    Ok(())
}

/// The vertices line by line, for the lines along `axis`.
fn along(axis: usize, points: &[LatticePoint]) -> Vec<usize> {
    let mut order: Vec<_> = (0..points.len()).collect();
    order.sort_unstable_by_key(|&vertex| {
        let point = points[vertex];
        (without(point, &[axis]), point[axis], vertex)
    });
    order
}

fn without(mut point: LatticePoint, axes: &[usize]) -> LatticePoint {
    for &axis in axes {
        point[axis] = 0;
    }
    point
}

/// Segments on one line do not overlap if each joins two consecutive vertices, and no other does.
fn check_lines(order: &[usize], spans: &[Span]) -> Result<(), Violation> {
    let mut following = vec![0; order.len()];
    for pair in order.windows(2) {
        following[pair[0]] = pair[1];
    }
    let mut leaving = vec![None; order.len()];
    for &Span { segment, ends } in spans {
        let vertex = following[ends[0]];
        if vertex != ends[1] {
            return Err(Violation::PassesThrough { segment, vertex });
        }
        if let Some(earlier) = leaving[ends[0]].replace(segment) {
            return Err(Violation::Repeated { segment, earlier });
        }
    }
    Ok(())
}

/// Sweeps each plane of two axes for a segment along one that crosses a segment along the other.
fn check_planes(
    [across, up]: [usize; 2],
    points: &[LatticePoint],
    spans: &[Vec<Span>],
) -> Result<(), Violation> {
    /// In this order, ends that touch are no crossing.
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    enum Event {
        Ends,
        Upright,
        Begins,
    }
    let level = spans[across].iter();
    let level = level.flat_map(|span| [(Event::Begins, span), (Event::Ends, span)]);
    let upright = spans[up].iter().map(|span| (Event::Upright, span));
    let mut events: Vec<_> = level.chain(upright).collect();
    events.sort_unstable_by_key(|&(event, span)| {
        let point = points[span.ends[usize::from(event == Event::Ends)]];
        (
            without(point, &[across, up]),
            point[across],
            event,
            span.segment,
        )
    });

    let mut by_height = BTreeMap::new();
    for (event, span) in events {
        let [low, high] = span.ends.map(|end| points[end][up]);
        match event {
            Event::Begins => drop(by_height.insert(low, span.segment)),
            Event::Ends => drop(by_height.remove(&low)),
            Event::Upright => {
                if let Some((_, &other)) = by_height.range(low + 1..high).next() {
                    return Err(Violation::Crossing {
                        segment: span.segment.max(other),
                        earlier: span.segment.min(other),
                    });
                }
            }
        }
    }
    Ok(())
}

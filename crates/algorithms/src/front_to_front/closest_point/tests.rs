use std::cmp::Reverse;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const STRUCTURES: [ClosestPoints; 2] = [ClosestPoints::KdTree, ClosestPoints::RangeTree];

fn scan(sites: &[Site], point: &LatticePoint) -> Option<Closest> {
    let answers = sites.iter().map(|site| Closest {
        id: site.id,
        sigma: site.sigma,
        distance: site.sigma + manhattan(&site.point, point),
    });
    answers.min_by_key(|answer| (answer.distance, answer.gap(), Reverse(answer.id)))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The set grows and then shrinks. A small range makes ties, and a drift makes trees lopsided.
    #[test]
    fn both_structures_agree_with_a_scan(
        dimensions in 1..=4usize,
        range in prop::sample::select(vec![3i64, 20, 1 << 50]),
        drift in 0..2i64,
        steps in prop::collection::vec(any::<(u8, [[i64; 4]; 2], u64)>(), 0..900),
    ) {
        let mut fronts = STRUCTURES.map(|structure| wavefront(dimensions, structure));
        let mut sites: Vec<Site> = Vec::new();
        for (id, &(choice, points, number)) in (0u32..).zip(&steps) {
            let [point, query] = points.map(|point| std::array::from_fn(|axis| {
                i64::from(axis < dimensions) * (point[axis] % range + drift * i64::from(id) / 8)
            }));
            let is_growing = (id as usize) < steps.len() / 2;
            if sites.is_empty() || (choice < 200) == is_growing {
                sites.push(Site { id, point, sigma: number % range as u64 });
                for front in &mut fronts {
                    front.insert(&sites[sites.len() - 1]);
                }
            } else {
                let site = sites.swap_remove(number as usize % sites.len());
                for front in &mut fronts {
                    front.delete(&site);
                }
            }
            for front in &fronts {
                prop_assert_eq!(front.query(&query), scan(&sites, &query));
                prop_assert_eq!(front.is_empty(), sites.is_empty());
            }
        }
    }
}

#[test]
fn trees_stay_shallow_when_sites_come_in_order() {
    fn depth(tree: &Tree<4>) -> usize {
        match &tree.body {
            Body::Leaf(_) => 0,
            Body::Split { halves, .. } => 1 + depth(&halves[0]).max(depth(&halves[1])),
        }
    }
    for structure in STRUCTURES {
        let mut tree = Tree::<4>::build(&mut [], Level { axis: 0, structure });
        for id in 0..5000 {
            let point = [id.into(), id.into(), 0, 0];
            tree.insert(&Site {
                id,
                point,
                sigma: 0,
            });
        }
        // No half holds more than four fifths of its parent.
        assert!(depth(&tree) as f64 <= (5000.0 / 8f64).log(1.25) + 1.0);
    }
}

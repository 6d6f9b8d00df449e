//! Making decimal costs whole.

use crate::network::{Network, NetworkBuilder, NetworkError};
use crate::{Cost, MAX_PATH_COST};

/// The scale must fit in 64 bits.
const MAX_PLACES: u32 = 18;

/// So many places are kept even where the largest cost then has more than twelve digits.
const USUAL_PLACES: u32 = 6;

impl Network {
    /// As [`from_arcs`](Self::from_arcs), with real costs. They are scaled as a file's are, and an
    /// infinite one is no arc.
    ///
    /// ```
    /// use halfway_graphs::{Graph, network::Network};
    ///
    /// let network = Network::from_real_arcs(2, [(0, 1, 0.25), (1, 0, f64::INFINITY)])?;
    /// assert_eq!((network.facts().scale, network.arc_count()), (100, 1));
    /// # Ok::<(), halfway_graphs::network::NetworkError>(())
    /// ```
    ///
    /// # Errors
    /// As for `from_arcs`; if a cost is negative or NaN; or if all are too small to be scaled.
    pub fn from_real_arcs(
        nodes: u32,
        arcs: impl IntoIterator<Item = (u32, u32, f64)>,
    ) -> Result<Self, NetworkError> {
        let (mut builder, mut fractions) = (NetworkBuilder::new(nodes)?, Vec::new());
        for (tail, head, cost) in arcs.into_iter().filter(|arc| arc.2 != f64::INFINITY) {
            if cost.is_nan() || cost < 0.0 {
                return Err(NetworkError::NoCost(tail, head));
            }
            let is_whole = cost.fract() == 0.0;
            builder.add_arc(tail, head, if is_whole { cost as Cost } else { 0 })?;
            fractions.push(if is_whole { 0.0 } else { cost });
        }
        let scale = make_whole(&mut builder, &fractions).ok_or(NetworkError::CostsTooSmall)?;
        Ok(builder.build()?.with_scale(10_u64.pow(scale.places)))
    }
}

/// The unit of a graph's costs.
pub(super) struct Scale {
    /// The costs count in units of 10^-`places`.
    pub(super) places: u32,
    /// How many were rounded to that unit.
    pub(super) rounded: u64,
}

/// Adds to each arc's cost its entry in `fractions`, and multiplies all by the least power of ten
/// that makes them whole. They keep twelve digits of the largest, or as many as the limit on a
/// path's cost allows, and no positive cost becomes 0.
///
/// It gives `None` if the costs are so small that the largest would keep fewer than six digits.
pub(super) fn make_whole(builder: &mut NetworkBuilder, fractions: &[f64]) -> Option<Scale> {
    let factor = |places: u32| 10_u64.pow(places);
    let mut dearest_way_out = vec![0.0_f64; builder.node_count() as usize];
    for ((tail, _, whole), fraction) in builder.arcs().zip(fractions) {
        let dearest = &mut dearest_way_out[tail as usize];
        *dearest = dearest.max(whole as f64 + fraction);
    }
    let largest = dearest_way_out.iter().copied().fold(0.0, f64::max);
    let dearest_path: f64 = dearest_way_out.iter().sum();

    let has_twelve_digits = |&places: &u32| largest * factor(places) as f64 >= 1e11;
    let wanted = (USUAL_PLACES..MAX_PLACES)
        .find(has_twelve_digits)
        .unwrap_or(MAX_PLACES);
    // A float holds 15 digits. The margin on a path covers rounding up.
    let fits = |&places: &u32| {
        let factor = factor(places) as f64;
        largest * factor < 1e15 && dearest_path * factor < 0.99 * MAX_PATH_COST as f64
    };
    let places = (0..=wanted).rev().find(fits).unwrap_or(0);

    let (unit, mut spare_places, mut rounded) = (factor(places), places, 0);
    builder.change_costs(|arc, whole| {
        let fraction = fractions[arc];
        let units = ((fraction * unit as f64).round() as Cost).max((fraction > 0.0).into());
        rounded += u64::from((units as f64 / unit as f64).to_bits() != fraction.to_bits());
        while spare_places > 0 && !units.is_multiple_of(factor(spare_places)) {
            spare_places -= 1;
        }
        whole * unit + units
    });
    let spare = factor(spare_places);
    builder.change_costs(|_, cost| cost / spare);
    let is_too_coarse = rounded > 0 && largest * (unit as f64) < 1e5;
    (!is_too_coarse).then_some(Scale {
        places: places - spare_places,
        rounded,
    })
}

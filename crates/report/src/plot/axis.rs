//! An axis that fits its data, with round ticks.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use crate::number::Unit;

#[derive(Clone, Debug, Default)]
pub(super) enum Scale {
    /// Logarithmic if the values span more than a factor of 20.
    #[default]
    Auto,
    Linear,
    Log,
    /// One name for each of 0, −1, −2, …
    Names(Vec<String>),
}

#[derive(Clone, Debug)]
pub(super) struct Axis {
    low: f64,
    high: f64,
    log: bool,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    pub(super) fn fit(
        values: impl Iterator<Item = f64> + Clone,
        scale: &Scale,
        unit: Unit,
    ) -> Self {
        let values = values.filter(|value| value.is_finite());
        let ends = |floor: f64| {
            let values = values.clone().filter(move |&value| value > floor);
            values.clone().reduce(f64::min).zip(values.reduce(f64::max))
        };
        let (mut axis, ticks) = match (scale, ends(0.0)) {
            (Scale::Names(names), _) => {
                let ticks = (0..)
                    .map(|index| -f64::from(index))
                    .zip(names.iter().cloned())
                    .collect();
                return Self {
                    low: 0.4 - names.len() as f64,
                    high: 0.6,
                    log: false,
                    ticks,
                };
            }
            (Scale::Log, Some((low, high))) => Self::logarithmic(low, high),
            (Scale::Auto, Some((low, high))) if high > 20.0 * low => Self::logarithmic(low, high),
            _ => {
                let (low, high) = ends(f64::NEG_INFINITY).unwrap_or((0.0, 1.0));
                Self::linear(low.min(0.0), high)
            }
        };
        let inside = ticks
            .into_iter()
            .filter(|tick| (axis.low..=axis.high).contains(tick));
        axis.ticks = inside.map(|tick| (tick, unit.tick(tick))).collect();
        axis
    }

    fn linear(low: f64, high: f64) -> (Self, Vec<f64>) {
        let high = if high > low { high } else { low + 1.0 };
        let power = 10_f64.powf(((high - low) / 6.0).log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
        let step = steps
            .into_iter()
            .find(|step| (high - low) / step <= 6.0)
            .unwrap_or(10.0 * power);
        let ticks = (0..8).map(|index| ((low / step).ceil() + f64::from(index)) * step);
        (
            Self {
                low,
                high: high + (high - low) * 0.04,
                log: false,
                ticks: Vec::new(),
            },
            ticks.collect(),
        )
    }

    fn logarithmic(low: f64, high: f64) -> (Self, Vec<f64>) {
        let margin = (high / low)
            .powf(0.04)
            .max(if high < 2.0 * low { 1.3 } else { 1.1 });
        let (low, high) = (low / margin, high * margin);
        let decades = (high / low).log10();
        let factors: &[f64] = match decades {
            ..0.9 => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
            ..2.6 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let stride = (decades / 8.0).ceil() as i32;
        let powers = (low.log10().floor() as i32..=high.log10().ceil() as i32)
            .filter(|power| power % stride == 0);
        let ticks = powers.flat_map(|power| {
            factors
                .iter()
                .map(move |factor| factor * 10_f64.powi(power))
        });
        (
            Self {
                low,
                high,
                log: true,
                ticks: Vec::new(),
            },
            ticks.collect(),
        )
    }

    /// The length of its longest tick label, in characters.
    pub(super) fn longest_label(&self) -> usize {
        self.ticks
            .iter()
            .map(|tick| tick.1.chars().count())
            .max()
            .unwrap_or(0)
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    /// What lies outside, as 0 does on a logarithmic axis, is drawn on the edge.
    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let position = |value: f64| if self.log { value.ln() } else { value };
        let offset = position(value.clamp(self.low, self.high)) - position(self.low);
        start
            + (offset / (position(self.high) - position(self.low)) * f64::from(end - start)).round()
                as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let ticks = self.ticks.iter().map(|tick| tick.0);
        ticks.filter(|_| hint.max_num_points() > 0).collect()
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self
            .ticks
            .iter()
            .find(|tick| tick.0.total_cmp(value).is_eq());
        tick.map(|tick| tick.1.clone()).unwrap_or_default()
    }
}

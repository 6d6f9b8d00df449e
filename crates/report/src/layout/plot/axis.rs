//! An axis that fits its data, with round ticks.

use crate::model::number::Unit;

#[derive(Clone, Debug, Default)]
pub(super) enum Scale {
    /// Logarithmic if the values are positive, and span more than a factor of 20.
    #[default]
    Auto,
    Linear,
    Log,
    /// One name for each of 0, −1, −2, …
    Names(Vec<String>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct AxisSpec {
    pub title: String,
    pub unit: Unit,
    pub scale: Scale,
    /// Its ends, if they are not to fit the data.
    pub range: Option<[f64; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub low: f64,
    pub high: f64,
    is_log: bool,
    /// Whether each tick names a row, so that the grid runs between the ticks.
    pub has_rows: bool,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    pub(super) fn fit(values: &[f64], spec: &AxisSpec) -> Self {
        let values = spec.range.as_ref().map_or(values, |range| range);
        let ends = |floor: f64| {
            let values = values
                .iter()
                .copied()
                .filter(move |&value| value > floor && value.is_finite());
            values.clone().reduce(f64::min).zip(values.reduce(f64::max))
        };
        let (least, greatest) = ends(f64::NEG_INFINITY).unwrap_or((0.0, 1.0));
        let (mut low, mut high, is_log) = match (&spec.scale, ends(0.0)) {
            (Scale::Names(names), _) => {
                return Self {
                    low: 0.5 - names.len() as f64,
                    high: 0.5,
                    is_log: false,
                    has_rows: true,
                    ticks: (0..)
                        .map(|index| -f64::from(index))
                        .zip(names.iter().cloned())
                        .collect(),
                };
            }
            (Scale::Log, Some((low, high))) if spec.range.is_none() || least > 0.0 => {
                (low, high, true)
            }
            (Scale::Auto, Some((low, high))) if least > 0.0 && high > 20.0 * low => {
                (low, high, true)
            }
            _ => (least, greatest, false),
        };
        if spec.range.is_none() && is_log {
            let margin = (high / low)
                .powf(0.04)
                .max(if high < 2.0 * low { 1.3 } else { 1.1 });
            (low, high) = (low / margin, high * margin);
        } else if spec.range.is_none() {
            low = low.min(0.0);
            high = if high > low {
                high + (high - low) * 0.04
            } else {
                low + 1.0
            };
        }
        let inside = |mut ticks: Vec<f64>| {
            let slack = |end: f64| end.abs() * 1e-9;
            ticks.retain(|tick| (low - slack(low)..=high + slack(high)).contains(tick));
            ticks
        };
        // A short stretch of a log axis is nearly linear.
        let ticks = is_log
            .then(|| inside(log_ticks(low, high)))
            .filter(|ticks| ticks.len() > 2);
        let ticks = ticks.unwrap_or_else(|| inside(linear_ticks(low, high)));
        Self {
            low,
            high,
            is_log,
            has_rows: false,
            ticks: ticks
                .into_iter()
                .map(|tick| (tick, spec.unit.tick(tick)))
                .collect(),
        }
    }

    /// How far along it a value lies, from 0 to 1 if within it. On a log axis, 0 is at the start.
    pub(super) fn share(&self, value: f64) -> f64 {
        match self.is_log {
            true if value <= 0.0 => 0.0,
            true => (value / self.low).ln() / (self.high / self.low).ln(),
            false => (value - self.low) / (self.high - self.low),
        }
    }
}

fn linear_ticks(low: f64, high: f64) -> Vec<f64> {
    let power = 10_f64.powf(((high - low) / 6.0).log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
    let step = steps
        .into_iter()
        .find(|step| (high - low) / step <= 6.3)
        .unwrap_or(10.0 * power);
    (0..8)
        .map(|index| ((low / step - 1e-9).ceil() + f64::from(index)) * step)
        .collect()
}

fn log_ticks(low: f64, high: f64) -> Vec<f64> {
    let decades = high.log10() - low.log10();
    let factors: &[f64] = match decades {
        ..0.9 => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
        ..2.3 => &[1.0, 2.0, 5.0],
        ..3.0 => &[1.0, 3.0],
        _ => &[1.0],
    };
    let stride = ((decades / 7.0).ceil() as i32).max(1);
    let powers = (low.log10().floor() as i32..=high.log10().ceil() as i32)
        .filter(|power| power % stride == 0);
    powers
        .flat_map(|power| {
            factors
                .iter()
                .map(move |factor| factor * 10_f64.powi(power))
        })
        .collect()
}

#[test]
fn a_log_axis_of_a_decade_or_more_has_ticks_of_its_own() {
    for low in [1.1, 2.5, 9.0] {
        for tenths in 10..200 {
            let range = low..=low * 10_f64.powf(f64::from(tenths) / 10.0);
            let mut ticks = log_ticks(low, *range.end());
            ticks.retain(|tick| range.contains(tick));
            assert!(ticks.len() > 2, "{range:?}: {ticks:?}");
        }
    }
}

//! An axis that fits its data. plotters places its ticks.

use std::ops::Range;

use plotters::coord::combinators::{IntoLogRange, LogCoord};
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use crate::Metric;
use crate::model::number::Unit;
use crate::model::spec::AxisScale;

/// No axis reaches beyond this, nor a logarithmic one below its inverse. plotters lists ticks for
/// ever on an axis whose length overflows.
const WIDEST: f64 = 1e30;

#[derive(Clone, Debug, Default)]
pub(super) enum Scale {
    /// Logarithmic if the values are positive, and span more than a factor of 20.
    #[default]
    Auto,
    /// As `Auto`, but a linear axis need not reach 0.
    Parameter,
    Linear,
    Log,
    /// One name for each of 0, 1, 2, …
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

impl AxisSpec {
    pub(super) fn new(title: impl Into<String>, unit: Unit, scale: Scale) -> Self {
        Self {
            title: title.into(),
            unit,
            scale,
            range: None,
        }
    }

    pub(super) fn of(metric: Metric, scale: Scale) -> Self {
        Self::new(metric.axis_title(), metric.unit(), scale)
    }

    pub(super) fn names(title: impl Into<String>, names: Vec<String>) -> Self {
        Self::new(title, Unit::Plain, Scale::Names(names))
    }

    /// Makes the changes that a config asks for.
    pub(super) fn adjust(
        &mut self,
        scale: Option<AxisScale>,
        range: Option<[f64; 2]>,
        title: Option<&str>,
    ) {
        if !matches!(self.scale, Scale::Names(_)) {
            self.range = range;
            match scale {
                Some(AxisScale::Linear) => self.scale = Scale::Linear,
                Some(AxisScale::Log) => self.scale = Scale::Log,
                None => {}
            }
        }
        if let Some(title) = title {
            title.clone_into(&mut self.title);
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub low: f64,
    pub high: f64,
    pub is_log: bool,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    pub(super) fn fit(values: &[f64], spec: &AxisSpec) -> Self {
        let values = spec.range.as_ref().map_or(values, |range| range);
        let ends = |floor: f64| {
            let values = values
                .iter()
                .filter(move |&&value| value > floor && value.is_finite())
                .map(|value| value.clamp(-WIDEST, WIDEST));
            values.clone().reduce(f64::min).zip(values.reduce(f64::max))
        };
        let (least, greatest) = ends(f64::NEG_INFINITY).unwrap_or((0.0, 1.0));
        let (mut low, mut high, is_log) = match (&spec.scale, ends(1.0 / WIDEST)) {
            (Scale::Names(names), _) => {
                let ticks = (0..).map(f64::from).zip(names.iter().cloned()).collect();
                return Self {
                    low: -0.5,
                    high: names.len().max(1) as f64 - 0.5,
                    is_log: false,
                    ticks,
                };
            }
            (Scale::Log, Some((low, high))) if spec.range.is_none() || least > 0.0 => {
                (low, high, true)
            }
            (Scale::Auto | Scale::Parameter, Some((low, high)))
                if least > 0.0 && high > 20.0 * low =>
            {
                (low, high, true)
            }
            _ => (least, greatest, false),
        };
        if spec.range.is_none() && is_log {
            let margin = (high / low)
                .powf(0.04)
                .max(if high < 2.0 * low { 1.2 } else { 1.1 });
            (low, high) = (low / margin, high * margin);
        } else if spec.range.is_none() && matches!(spec.scale, Scale::Parameter) && high > low {
            let margin = (high - low) * 0.04;
            (low, high) = (low - margin, high + margin);
        } else if spec.range.is_none() {
            low = low.min(0.0);
            high = if high > low {
                high + (high - low) * 0.04
            } else {
                low + 1.0
            };
        }
        let ticks = ticks(low, high, is_log)
            .into_iter()
            .map(|tick| (tick, spec.unit.tick(tick)));
        Self {
            low,
            high,
            is_log,
            ticks: ticks.collect(),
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

fn ticks(low: f64, high: f64, is_log: bool) -> Vec<f64> {
    let range = low - low.abs() * 1e-9..high + high.abs() * 1e-9;
    let inside = |ticks: Vec<f64>| {
        ticks
            .into_iter()
            .filter(|tick| range.contains(tick))
            .collect::<Vec<_>>()
    };
    if is_log {
        // plotters gives the powers of ten. A short axis needs steps between them too.
        let decades =
            10_f64.powf(low.log10().floor()) / 1.01..10_f64.powf(high.log10().ceil()) * 1.01;
        let count = (decades.end / decades.start).log10().ceil() as usize + 1;
        let powers = LogCoord::from(decades.log_scale()).key_points(count);
        for factors in [
            &[1.0][..],
            &[1.0, 3.0],
            &[1.0, 2.0, 5.0],
            &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
        ] {
            let steps = powers
                .iter()
                .flat_map(|power| factors.iter().map(move |factor| factor * power));
            let steps = inside(steps.collect());
            if steps.len() > 3 || (steps.len() > 2 && high > 100.0 * low) {
                return steps;
            }
        }
    }
    inside(RangedCoordf64::from(range.clone()).key_points(7))
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    /// A value beyond the axis is put on its end.
    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.share(*value).clamp(0.0, 1.0) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let is_bold = !hint.weight().allow_light_points();
        self.ticks
            .iter()
            .filter(|_| is_bold)
            .map(|tick| tick.0)
            .collect()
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

#[test]
fn an_axis_over_any_numbers_has_a_bounded_number_of_ticks() {
    let ends = [
        -f64::MAX,
        -1.0,
        0.0,
        5e-324,
        8e-307,
        1e-17,
        1.0,
        1e300,
        f64::MAX,
    ];
    for scale in [Scale::Auto, Scale::Parameter, Scale::Linear, Scale::Log] {
        for (at, &low) in ends.iter().enumerate() {
            for &high in &ends[at..] {
                let mut spec = AxisSpec::new("", Unit::Plain, scale.clone());
                assert!(Axis::fit(&[low, high], &spec).ticks.len() < 100);
                spec.range = Some([low, high]);
                assert!(Axis::fit(&[], &spec).ticks.len() < 100);
            }
        }
    }
}

#[test]
fn a_log_axis_of_any_length_has_round_ticks() {
    for low in [1e-7, 1.1, 2.5, 9.0] {
        for tenths in 1..200 {
            let high = low * 10_f64.powf(f64::from(tenths) / 10.0);
            let ticks = ticks(low, high, true);
            let is_round = |tick: &f64| format!("{tick:.6e}").contains("000e");
            assert!(
                ticks.len() > 1 && ticks.iter().all(is_round),
                "{low} to {high}: {ticks:?}"
            );
        }
    }
}

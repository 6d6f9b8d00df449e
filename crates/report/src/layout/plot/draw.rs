//! Drawing a chart with plotters.

use std::cmp::Reverse;
use std::collections::HashSet;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::{Axis, Scale};
use super::chart::{Chart, Dot, Guide, Series, Style, Tile};
use crate::layout::escape::plain;
use crate::layout::figure::Figure;
use crate::layout::page::{
    Area, BOTH_COLUMNS, COLUMN, Drawn, Key, LINE, MARKER_RADIUS, Page, anchored, font, lines,
    text_width,
};

const GRID: RGBColor = RGBColor(226, 230, 234);
const GUIDE: RGBColor = RGBColor(92, 102, 112);
/// Above this many points, a chart's are small, and those that cover each other are drawn once.
const CROWD: usize = 400;
/// A line of more points than this has markers on only a few.
const MARKED: usize = 16;
/// The longest name beside an axis, in characters.
const LONGEST_NAME: usize = 48;

/// The pixel of the figure's area at which a point lies.
type Place<'a> = &'a dyn Fn([f64; 2]) -> (i32, i32);

impl Chart {
    pub(super) fn into_figure(mut self, name: String, shows_caption: bool) -> Figure {
        let [mut x, mut y] = self.fit_axes();
        for tick in x.ticks.iter_mut().chain(&mut y.ticks) {
            tick.1 = shortened(&tick.1);
        }
        let is_wide = self.is_wide || self.needs_width(&x, &y) > COLUMN;
        let width = if is_wide { BOTH_COLUMNS } else { COLUMN };

        let inner_height = self.inner_height(&y);
        let up = lines(&self.y.title, inner_height.max(500) + LINE);
        let inner_height = inner_height.max(
            up.iter()
                .map(|line| text_width(line) - LINE)
                .max()
                .unwrap_or(0),
        );
        let left = LINE * up.len() as i32 + widest(&y) + 24;
        let right = x
            .ticks
            .last()
            .map_or(0, |tick| text_width(&tick.1) / 2)
            .min(60)
            + 6;
        let across = lines(&self.x.title, width - 8);
        thin(&mut x, width - left - right, &|label| {
            text_width(label) + 10
        });
        thin(&mut y, inner_height, &|_| LINE);
        let (top, bottom) = (LINE / 2, LINE * (1 + across.len() as i32) + 16);

        let key = |series: &Series| Key {
            label: series.label.clone(),
            look: series.look,
            has_line: series.style == Style::Level
                || (series.style == Style::Line && series.dots.len() > 1),
        };
        let legend = self
            .series
            .iter()
            .filter(|series| !series.label.is_empty())
            .map(key)
            .collect();
        let page = Page {
            width,
            height: top + inner_height + bottom,
            legend,
            caption: &self.caption,
            shows_caption,
        };
        let svg = page.to_svg(|area| {
            let mut chart = ChartBuilder::on(area)
                .margin_top(top)
                .margin_right(right)
                .x_label_area_size(bottom)
                .y_label_area_size(left)
                .build_cartesian_2d(x.clone(), y.clone())?;
            let mut mesh = chart.configure_mesh();
            mesh.label_style(font())
                .axis_style(GUIDE.stroke_width(2))
                .bold_line_style(GRID.stroke_width(2));
            mesh.set_all_tick_mark_size(7).draw()?;
            for (index, line) in (0..).zip(&up) {
                let style = anchored(HPos::Center).transform(FontTransform::Rotate270);
                area.draw_text(
                    line,
                    &style,
                    (LINE * index + LINE / 2, top + inner_height / 2),
                )?;
            }
            for (index, line) in (0..).zip(&across) {
                let middle =
                    i32::midpoint(left, width - right).min(width - 4 - text_width(line) / 2);
                area.draw_text(
                    line,
                    &anchored(HPos::Center),
                    (middle, top + inner_height + LINE * (index + 2) - 6),
                )?;
            }
            let (_, offset) = area.get_base_pixel();
            let place = |[x, y]: [f64; 2]| {
                let (x, y) = chart.backend_coord(&(x, y));
                (x, y - offset)
            };
            self.draw_data(area, &place, [&x, &y])
        });
        Figure {
            name,
            notes: self.caption.notes.join(" "),
            title: self.caption.title.clone(),
            svg,
            is_wide,
        }
    }

    /// The least width at which its names fit.
    fn needs_width(&self, x: &Axis, y: &Axis) -> i32 {
        let widest_tile = self.tiles.iter().map(|tile| text_width(&tile.text)).max();
        let needs_all_names = matches!(self.x.scale, Scale::Names(_))
            && !self
                .series
                .iter()
                .any(|series| matches!(series.style, Style::Boxes(_)));
        let names_width = if needs_all_names {
            x.ticks.len() as i32 * (widest(x).max(widest_tile.unwrap_or(0)) + 10)
        } else {
            0
        };
        widest(y) + LINE + 30 + names_width.max(COLUMN * 2 / 5)
    }

    fn inner_height(&self, y: &Axis) -> i32 {
        let rows = matches!(self.y.scale, Scale::Names(_)).then_some(y.ticks.len() as i32);
        match (rows, self.guide) {
            (Some(rows), Some(Guide::Vertical(_))) if self.is_wide => rows * 130,
            (Some(rows), _) if self.tiles.is_empty() => {
                rows * (16 * self.series.len() as i32)
                    .max(320 / rows.max(1))
                    .clamp(LINE + 6, 130)
            }
            (Some(rows), _) => rows * (480 / rows.max(1)).clamp(LINE + 6, 110),
            (_, Some(Guide::Diagonal)) => 720,
            _ => 520,
        }
    }

    fn draw_data(&self, area: &Area, place: Place, [x, y]: [&Axis; 2]) -> Drawn {
        self.tiles
            .iter()
            .try_for_each(|tile| tile.draw(area, place))?;
        let guide: Option<Vec<_>> = self.guide.map(|guide| match guide {
            Guide::Diagonal => {
                let (low, high) = (x.low.max(y.low), x.high.min(y.high));
                (0..=40)
                    .map(|step| [low + (high - low) * (f64::from(step) / 40.0).powi(4); 2])
                    .collect()
            }
            Guide::Horizontal(at) => vec![[x.low, at], [x.high, at]],
            Guide::Vertical(at) => vec![[at, y.low], [at, y.high]],
        });
        if let Some(points) = guide {
            area.draw(&PathElement::new(
                points.into_iter().map(place).collect::<Vec<_>>(),
                GUIDE.stroke_width(2),
            ))?;
        }
        let loose = self
            .series
            .iter()
            .filter(|series| series.style == Style::Points);
        let is_crowded = loose.map(|series| series.dots.len()).sum::<usize>() > CROWD;
        // The largest cloud of points is drawn first, so that it hides no other.
        let mut layers: Vec<_> = (1..).zip(&self.series).collect();
        layers.sort_by_key(|(_, series)| Reverse(series.dots.len()));
        for (index, series) in layers {
            // Lines that coincide have their markers at different places, so that all can be seen.
            let phase = f64::from(index) / (self.series.len() + 1) as f64;
            match series.style {
                Style::Boxes(width) => series.draw_boxes(area, place, width)?,
                Style::Level => {
                    let [(start, at), (end, _)] =
                        [x.low, x.high].map(|x| place([x, series.dots[0].at[1]]));
                    series.look.draw_line(area, vec![(start, at), (end, at)])?;
                    series.look.draw_marker(
                        area,
                        (start + (phase * f64::from(end - start)) as i32, at),
                        MARKER_RADIUS,
                    )?;
                }
                Style::Line | Style::Points => {
                    series.draw_points(area, place, [x, y], phase, is_crowded)?;
                }
            }
        }
        Ok(())
    }
}

/// Keeps every n-th tick, for the least n at which no two labels touch on an axis of this `length`.
fn thin(axis: &mut Axis, length: i32, room: &dyn Fn(&str) -> i32) {
    let fits = |&step: &usize| {
        let kept: Vec<_> = axis.ticks.iter().step_by(step).collect();
        kept.windows(2).all(|two| {
            let gap = (axis.share(two[1].0) - axis.share(two[0].0)) * f64::from(length);
            gap >= f64::from(room(&two[0].1) + room(&two[1].1)) / 2.0
        })
    };
    let step = (1..=axis.ticks.len()).find(fits).unwrap_or(1);
    axis.ticks = axis.ticks.iter().step_by(step).cloned().collect();
}

fn widest(axis: &Axis) -> i32 {
    let widths = axis.ticks.iter().map(|tick| text_width(&tick.1));
    widths.max().unwrap_or(0)
}

/// Long names often differ only at their ends, so the middle goes.
fn shortened(name: &str) -> String {
    let letters: Vec<_> = plain(name).chars().collect();
    if letters.len() <= LONGEST_NAME {
        return String::from_iter(letters);
    }
    let half = LONGEST_NAME / 2;
    letters[..half]
        .iter()
        .chain(&['…'])
        .chain(&letters[letters.len() - half..])
        .collect()
}

impl Series {
    fn draw_points(
        &self,
        area: &Area,
        place: Place,
        axes: [&Axis; 2],
        phase: f64,
        is_crowded: bool,
    ) -> Drawn {
        let mut places: Vec<_> = self.dots.iter().map(|dot| place(dot.at)).collect();
        if self.style == Style::Line && places.len() > 1 {
            let mut line = places.clone();
            line.dedup_by(|a, b| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 5);
            if places.len() > MARKED {
                let stride = (line.len() / 4).max(1);
                places = line
                    .iter()
                    .copied()
                    .skip((phase * stride as f64) as usize)
                    .step_by(stride)
                    .collect();
            }
            self.look.draw_line(area, line)?;
        }
        let stroke = |from, to| {
            area.draw(&PathElement::new(
                [from, to],
                self.look.colour.stroke_width(2),
            ))
        };
        let mut crossed = HashSet::new();
        for dot in &self.dots {
            for (axis, bar) in dot
                .bars
                .into_iter()
                .enumerate()
                .filter_map(|(axis, bar)| Some((axis, bar?)))
            {
                let [from, to] = [bar.low, bar.high].map(|end| {
                    place(if axis == 0 {
                        [end, dot.at[1]]
                    } else {
                        [dot.at[0], end]
                    })
                });
                let (dx, dy) = if axis == 0 { (0, 6) } else { (6, 0) };
                stroke(from, to)?;
                for (end, (x, y)) in [(bar.low, from), (bar.high, to)] {
                    // A bar that runs off the axis has no cap.
                    if (axes[axis].low..=axes[axis].high).contains(&end) {
                        stroke((x - dx, y - dy), (x + dx, y + dy))?;
                    }
                }
            }
            if let Some(at) = dot
                .is_crossed
                .then(|| place(dot.at))
                .filter(|at| crossed.insert((at.0 / 12, at.1 / 12)))
            {
                area.draw(&Cross::new(at, 17, self.look.colour.stroke_width(3)))?;
            }
        }
        let mut taken = HashSet::new();
        places.retain(|at| !is_crowded || taken.insert((at.0 / 10, at.1 / 10)));
        let radius = if is_crowded { 6.0 } else { MARKER_RADIUS };
        places
            .into_iter()
            .try_for_each(|at| self.look.draw_marker(area, at, radius))
    }

    fn draw_boxes(&self, area: &Area, place: Place, width: f64) -> Drawn {
        let colour = self.look.colour;
        for &Dot {
            at: [x, median],
            bars: [_, whiskers],
            quartiles,
            is_crossed,
        } in &self.dots
        {
            let (whiskers, quartiles) =
                (whiskers.unwrap_or_default(), quartiles.unwrap_or_default());
            let corners = [
                place([x - width / 2.0, quartiles.high]),
                place([x + width / 2.0, quartiles.low]),
            ];
            area.draw(&PathElement::new(
                [whiskers.low, whiskers.high].map(|y| place([x, y])),
                colour.stroke_width(2),
            ))?;
            area.draw(&Rectangle::new(corners, WHITE.filled()))?;
            area.draw(&Rectangle::new(corners, colour.mix(0.3).filled()))?;
            area.draw(&Rectangle::new(corners, colour.stroke_width(2)))?;
            let radius = (f64::from(corners[1].0 - corners[0].0) / 2.0).clamp(4.0, MARKER_RADIUS);
            self.look.draw_marker(area, place([x, median]), radius)?;
            if is_crossed {
                area.draw(&Cross::new(
                    place([x, whiskers.high]),
                    10,
                    colour.stroke_width(3),
                ))?;
            }
        }
        Ok(())
    }
}

impl Tile {
    fn draw(&self, area: &Area, place: Place) -> Drawn {
        let [x, y] = self.at;
        let corners = [place([x - 0.5, y + 0.5]), place([x + 0.5, y - 0.5])];
        area.draw(&Rectangle::new(corners, self.colour.filled()))?;
        if text_width(&self.text) > corners[1].0 - corners[0].0 {
            return Ok(());
        }
        let RGBColor(red, green, blue) = self.colour;
        let is_dark = 3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue) < 1300;
        area.draw_text(
            &self.text,
            &anchored(HPos::Center).color(if is_dark { &WHITE } else { &BLACK }),
            place(self.at),
        )
    }
}

//! A search recorded step by step, and the page that plays it back.

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;

use super::backdrop::draw_backdrop;
use super::canvas::Canvas;
use super::scene::{Backdrop, Point, Scene};
use super::view::View;
use crate::layout::escape::xml;

/// A long search has between half of this and this many frames, after the one before its start.
const MOST_FRAMES: usize = 1024;
/// The costs at which nodes were expanded are counted in this many bins of equal width.
const BINS: usize = 64;

/// One of the two searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// From the start.
    Forward,
    /// From the goal.
    Backward,
}

/// Records a search for a page that plays it back. However long the search is, its memory grows
/// only with the places visited.
///
/// ```
/// use halfway_report::{Playback, Side};
///
/// let mut playback = Playback::new(None);
/// playback.raise_bound(3);
/// playback.expand(Side::Forward, 0, None);
/// playback.finish(3, Vec::new());
/// assert!(playback.to_html("A*", 1).starts_with("<!DOCTYPE html>"));
/// ```
#[derive(Clone, Debug)]
pub struct Playback {
    /// Without layers: only the graph, the ends and the path.
    scene: Option<Scene>,
    /// By the bits of their coordinates.
    places: BTreeMap<[u64; 2], Visits>,
    /// Frame `i` ends just before expansion number `i * stride + 1`.
    frames: Vec<Frame>,
    stride: u64,
    bin_width: u64,
    expanded: u64,
}

/// How many expansions had begun when a place was first reached from each [`Side`], first expanded
/// by each, and first rejected.
type Visits = [Option<u64>; 5];
const REACHED: usize = 0;
const EXPANDED: usize = 2;
const REJECTED: usize = 4;

#[derive(Clone, Debug, Default, Serialize)]
struct Frame {
    bound: Option<u64>,
    incumbent: Option<u64>,
    /// By side and bin, the expansions of this frame alone.
    bins: [BTreeMap<usize, u64>; 2],
}

/// What the page's script reads.
#[derive(Serialize)]
struct Film<'a> {
    frames: &'a [Frame],
    stride: u64,
    bin_width: u64,
    expanded: u64,
    scale: u64,
    map: Option<Map>,
}

/// In pixels.
#[derive(Serialize)]
struct Map {
    size: [usize; 2],
    png: String,
    radius: f64,
    is_round: bool,
    ends: [Point; 2],
    path: Vec<Point>,
    /// Each one's coordinates, then its [`Visits`] as frames, with -1 for never.
    places: Vec<(f32, f32, [i64; 5])>,
}

impl Playback {
    /// With a graph that lies in the plane, and the start and the goal in it, the page has a map.
    pub fn new(map: Option<(Backdrop, [Point; 2])>) -> Self {
        let mut playback = Self {
            scene: None,
            places: BTreeMap::new(),
            frames: vec![Frame::default()],
            stride: 1,
            bin_width: 1,
            expanded: 0,
        };
        if let Some((backdrop, ends)) = map {
            playback.reach(Side::Forward, ends[0]);
            playback.reach(Side::Backward, ends[1]);
            playback.scene = Some(Scene {
                backdrop,
                ends,
                ..Scene::default()
            });
        }
        playback
    }

    /// Whether places are wanted.
    pub fn has_map(&self) -> bool {
        self.scene.is_some()
    }

    /// Takes the expansion of a node that its side reached at the cost `g`.
    pub fn expand(&mut self, side: Side, g: u64, place: Option<Point>) {
        if self.expanded == MOST_FRAMES as u64 * self.stride {
            self.halve_frames();
        }
        if self.expanded.is_multiple_of(self.stride) {
            let Frame {
                bound, incumbent, ..
            } = *self.frame();
            self.frames.push(Frame {
                bound,
                incumbent,
                ..Frame::default()
            });
        }
        self.expanded += 1;
        while g / self.bin_width >= BINS as u64 {
            self.halve_bins();
        }
        let bin = (g / self.bin_width) as usize;
        *self.frame().bins[side as usize].entry(bin).or_default() += 1;
        if let Some(place) = place {
            self.visit(place, EXPANDED + side as usize);
        }
    }

    /// Takes a neighbour of the node just expanded. It is on its side's frontier until it is
    /// expanded or rejected.
    pub fn reach(&mut self, side: Side, place: Point) {
        self.visit(place, REACHED + side as usize);
    }

    /// Takes a node that was dropped unexpanded.
    pub fn reject(&mut self, place: Point) {
        self.visit(place, REJECTED);
    }

    /// Takes a lower bound on the optimal cost.
    pub fn raise_bound(&mut self, bound: u64) {
        let frame = self.frame();
        frame.bound = frame.bound.max(Some(bound));
    }

    /// Takes the cost of a path that is cheaper than all before.
    pub fn find_path(&mut self, cost: u64) {
        self.frame().incumbent = Some(cost);
    }

    /// Takes the path that the search returned. Without a map it needs no places.
    pub fn finish(&mut self, cost: u64, path: Vec<Point>) {
        self.find_path(cost);
        if let Some(scene) = &mut self.scene {
            scene.path = path;
        }
    }

    /// The page, which needs no other file. `scale` units of cost make one of the domain's own.
    pub fn to_html(&self, title: &str, scale: u64) -> String {
        let film = Film {
            frames: &self.frames,
            stride: self.stride,
            bin_width: self.bin_width,
            expanded: self.expanded,
            scale: scale.max(1),
            map: self.scene.as_ref().map(|scene| self.map(scene)),
        };
        // It holds only numbers and Base64, so nothing in it can end the script.
        let film = serde_json::to_string(&film).unwrap_or_default();
        include_str!("playback.html")
            .replace("{{ script }}", include_str!("playback.js"))
            .replace("{{ film }}", &film)
            .replace("{{ title }}", &xml(title))
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the first frame stays")
    }

    fn visit(&mut self, place: Point, what: usize) {
        let visits = self.places.entry(place.map(f64::to_bits)).or_default();
        visits[what].get_or_insert(self.expanded);
    }

    fn halve_frames(&mut self) {
        let mut later = self.frames.split_off(1).into_iter();
        while let Some((first, mut second)) = later.next().zip(later.next()) {
            for (sum, bins) in second.bins.iter_mut().zip(first.bins) {
                add_to(sum, bins.into_iter());
            }
            self.frames.push(second);
        }
        self.stride *= 2;
    }

    fn halve_bins(&mut self) {
        for bins in self.frames.iter_mut().flat_map(|frame| &mut frame.bins) {
            let narrow = std::mem::take(bins).into_iter();
            add_to(bins, narrow.map(|(bin, count)| (bin / 2, count)));
        }
        self.bin_width *= 2;
    }

    fn map(&self, scene: &Scene) -> Map {
        let point = |bits: &[u64; 2]| bits.map(f64::from_bits);
        let view = View::around(scene, self.places.keys().map(point));
        let [width, height] = view.size();
        let mut canvas = Canvas::new(width, height);
        let (radius, is_round) = draw_backdrop(&mut canvas, &view, &scene.backdrop);
        let pixel = |point| view.pixel(point).map(|length| (2.0 * length).round() / 2.0);

        // Places under one pixel are drawn as one, which bounds the size of the page.
        let mut merged = BTreeMap::new();
        for (bits, visits) in &self.places {
            let at = pixel(point(bits));
            let (_, first) = merged
                .entry(at.map(|length| length as i64))
                .or_insert((at, *visits));
            for (first, visit) in first.iter_mut().zip(visits) {
                *first = first.iter().chain(visit).copied().min();
            }
        }
        let frame = |visit: Option<u64>| visit.map_or(-1, |at| at.div_ceil(self.stride) as i64);
        let place = |([x, y], visits): (Point, Visits)| (x as f32, y as f32, visits.map(frame));
        Map {
            size: [width, height],
            png: BASE64_STANDARD.encode(canvas.to_png()),
            radius,
            is_round,
            ends: scene.ends.map(pixel),
            path: scene.path.iter().copied().map(pixel).collect(),
            places: merged.into_values().map(place).collect(),
        }
    }
}

fn add_to(sum: &mut BTreeMap<usize, u64>, bins: impl Iterator<Item = (usize, u64)>) {
    for (bin, count) in bins {
        *sum.entry(bin).or_default() += count;
    }
}

#[test]
fn a_long_search_keeps_every_expansion_in_its_frame() {
    let mut playback = Playback::new(None);
    for made in 0..5001 {
        playback.raise_bound(made);
        playback.expand(Side::Backward, made, None);
    }
    assert_eq!((playback.stride, playback.bin_width), (8, 128));
    assert_eq!(playback.frames.len(), 627);
    for (index, frame) in (0..).zip(&playback.frames).take(626).skip(1) {
        assert_eq!(frame.bound, Some(8 * index));
        let bin = (8 * index - 1) as usize / 128;
        assert_eq!(frame.bins, [BTreeMap::new(), BTreeMap::from([(bin, 8)])]);
    }
}

//! Seeded maps.

use rand::RngExt;

use super::{Cell, GridError, Map, Terrain};
use crate::Stream;

/// A map in which each cell is blocked with probability `blocked`.
///
/// Above about 0.4 the open cells fall apart into small islands.
///
/// # Errors
/// If the size is beyond the limits, or `blocked` is not at least 0 and below 1.
pub fn generate_obstacles(
    width: u32,
    height: u32,
    blocked: f64,
    stream: &mut Stream,
) -> Result<Map, GridError> {
    if !(0.0..1.0).contains(&blocked) {
        return Err(GridError::Density(blocked));
    }
    let terrain = |_| {
        if stream.random_bool(blocked) {
            Terrain::Blocked
        } else {
            Terrain::Land
        }
    };
    Map::from_fn(width, height, terrain)
}

/// A map like a level of a game: rooms of many sizes with pillars in them, joined by corridors that
/// form a tree with a few loops. All its open cells are connected.
///
/// # Errors
/// If the size is beyond the limits.
pub fn generate_rooms(width: u32, height: u32, stream: &mut Stream) -> Result<Map, GridError> {
    let map = Map::from_fn(width, height, |_| Terrain::Blocked)?;
    let size = [map.width(), map.height()];
    let mut level = Level {
        map,
        stream,
        centres: Vec::new(),
    };
    level.divide(Area {
        corner: [0, 0],
        size,
    });
    Ok(level.map)
}

/// No area is cut into parts narrower than this.
const NARROWEST_AREA: u16 = 14;
/// An area is always cut if it is longer than this.
const LONGEST_AREA: u16 = 60;

#[derive(Clone, Copy)]
struct Area {
    corner: [u16; 2],
    size: [u16; 2],
}

struct Level<'a> {
    map: Map,
    stream: &'a mut Stream,
    /// Of the rooms so far.
    centres: Vec<[u16; 2]>,
}

impl Level<'_> {
    /// Makes `area` one room, or cuts it in two and joins the halves.
    fn divide(&mut self, area: Area) {
        let axis = usize::from(area.size[1] > area.size[0]);
        let length = area.size[axis];
        if length <= self.stream.random_range(2 * NARROWEST_AREA..=LONGEST_AREA) {
            return self.dig_room(area);
        }
        let least = NARROWEST_AREA.max(length / 4);
        let cut = self.stream.random_range(least..=length - least);
        let (mut near, mut far) = (area, area);
        near.size[axis] = cut;
        far.corner[axis] += cut;
        far.size[axis] -= cut;

        let first = self.centres.len();
        self.divide(near);
        let second = self.centres.len();
        self.divide(far);
        for _ in 0..=u8::from(self.stream.random_ratio(1, 4)) {
            let mut door = far.corner;
            door[1 - axis] += self.stream.random_range(0..far.size[1 - axis]);
            let (near_rooms, far_rooms) = self.centres[first..].split_at(second - first);
            self.dig_corridor(nearest(near_rooms, door), nearest(far_rooms, door));
        }
    }

    fn dig_room(&mut self, area: Area) {
        let mut room = area;
        for axis in 0..2 {
            let widest_wall = area.size[axis] / 4;
            let mut wall = || self.stream.random_range(widest_wall.min(1)..=widest_wall);
            let (before, after) = (wall(), wall());
            room.corner[axis] += before;
            room.size[axis] -= before + after;
        }
        self.fill(room, Terrain::Land);
        // Pillars stand on a lattice with gaps between them, so they never close anything off.
        for y in (2..room.size[1].saturating_sub(4)).step_by(5) {
            for x in (2..room.size[0].saturating_sub(4)).step_by(5) {
                if self.stream.random_ratio(1, 4) {
                    let corner = [room.corner[0] + x, room.corner[1] + y];
                    let size = [(); 2].map(|()| self.stream.random_range(1..=3));
                    self.fill(Area { corner, size }, Terrain::Blocked);
                }
            }
        }
        self.centres
            .push([0, 1].map(|axis| room.corner[axis] + room.size[axis] / 2));
    }

    fn dig_corridor(&mut self, from: [u16; 2], to: [u16; 2]) {
        let breadth = self.stream.random_range(2..=4);
        let bend = if self.stream.random() {
            [from[0], to[1]]
        } else {
            [to[0], from[1]]
        };
        for end in [from, to] {
            let corner = [0, 1].map(|axis| end[axis].min(bend[axis]));
            let size = [0, 1].map(|axis| end[axis].abs_diff(bend[axis]) + breadth);
            self.fill(Area { corner, size }, Terrain::Land);
        }
    }

    fn fill(&mut self, Area { corner, size }: Area, terrain: Terrain) {
        for y in corner[1]..self.map.height().min(corner[1] + size[1]) {
            for x in corner[0]..self.map.width().min(corner[0] + size[0]) {
                self.map.set(Cell::new(x, y), terrain);
            }
        }
    }
}

fn nearest(centres: &[[u16; 2]], to: [u16; 2]) -> [u16; 2] {
    let distance = |centre: &[u16; 2]| centre[0].abs_diff(to[0]) + centre[1].abs_diff(to[1]);
    centres.iter().copied().min_by_key(distance).unwrap_or(to)
}

//! The heuristics of the dynamic robot.

use halfway_graphs::robot::{Pose, Robot};
use halfway_graphs::{Direction, Query};
use halfway_heuristics::{RobotTables, RobotTime};

use crate::{Arguments, Built, HeuristicEntry, HeuristicFamily, Preparation, Result};

pub(crate) const TIME: HeuristicEntry = HeuristicEntry::new(
    "time",
    "the longer of the drive at top speed, and that in free space with braking",
    &[],
);

pub(crate) const TOP_SPEED: HeuristicEntry =
    HeuristicEntry::new("top-speed", "the drive at top speed alone", &[]);

pub(crate) struct Heuristics(RobotTables);

impl HeuristicFamily for Heuristics {
    type Graph = Robot;
    type ForQuery<'a> = RobotTime<'a>;

    fn build(robot: &Robot, given: &Arguments, work: &Preparation<'_>) -> Result<Self> {
        let mut tables = RobotTables::build(robot, work)?;
        if TOP_SPEED.is(given) {
            tables = tables.at_top_speed();
        }
        work.built(Built::of_bytes(tables.bytes()));
        Ok(Self(tables))
    }

    fn for_query(&self, _: &Robot, query: Query<Pose>) -> RobotTime<'_> {
        self.0.heuristic(query)
    }

    fn query_bytes(&self, _: &Robot, _: Query<Pose>, _: Direction) -> u64 {
        self.0.bytes_per_query()
    }
}

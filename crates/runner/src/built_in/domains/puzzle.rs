//! What the puzzles share: their notation, their goal, and where their instances come from.

use std::fmt::Display;
use std::path::Path;

use halfway_graphs::Query;
use halfway_graphs::puzzle::{Puzzle, read_list, read_start};
use halfway_graphs::text::Text;

use crate::{
    Domain, Error, Export, Instance, InstanceSet, InstanceSource, LoadRequest, Optional, Parameter,
    Result,
};

/// The goal in use names the graph, whether the config or a file gave it.
pub(super) const GOAL: Optional<String> = Parameter::state(
    "goal",
    "another goal than the usual one; tiles also take blank-first and blank-last",
)
.unkeyed()
.optional();

/// What a move costs.
#[derive(Clone, Copy)]
pub(super) enum Costs {
    Unit,
    Heavy,
}

struct PuzzleDomain<P: Puzzle> {
    puzzle: P,
    usual_goal: P::State,
}

impl<P: Puzzle + Send + Sync + 'static> Domain for PuzzleDomain<P> {
    type Graph = P;

    fn graph(&self) -> &P {
        &self.puzzle
    }

    fn show(&self, state: P::State) -> String {
        self.puzzle.display(state)
    }

    fn parse(&self, text: &str) -> Result<P::State, String> {
        read_start(&self.puzzle, text)
    }

    fn write_instances(
        &self,
        instances: &[(&str, Query<P::State>)],
        files: &mut Export,
    ) -> Result<()> {
        // The standard lists hold only starts, which will do only where the goal is beyond doubt.
        let is_in_doubt = |query: &Query<P::State>| {
            query.goal != self.usual_goal || rival_goal(&self.puzzle).is_some()
        };
        if instances.iter().any(|(_, query)| is_in_doubt(query)) {
            return files.write("instances", "txt", |out| {
                writeln!(out, "id\tstart\tgoal")?;
                instances.iter().try_for_each(|(id, query)| {
                    writeln!(
                        out,
                        "{id}\t{}\t{}",
                        self.show(query.start),
                        self.show(query.goal)
                    )
                })
            });
        }
        files.write("instances", "txt", |out| {
            instances.iter().try_for_each(|(id, query)| {
                let start = self.show(query.start);
                // Hanoi's lists have a colon before the first peg. Other lists are only numbers.
                let colon = if start.starts_with('(') { ":" } else { "" };
                writeln!(out, "{id}{colon} {start}")
            })
        })
    }
}

/// A puzzle with its instances. `named` gives those of the domain's named set.
pub(super) fn load<P: Puzzle + Send + Sync + 'static>(
    request: &LoadRequest<'_>,
    mut puzzle: P,
    named: impl FnOnce(&P) -> Result<Vec<Instance<P::State>>>,
) -> Result<Vec<InstanceSet>> {
    let (given, usual_goal) = (request.given, puzzle.goal());
    if let Some(goal) = given.get(&GOAL) {
        puzzle = (puzzle.with_goal(&goal)).map_err(|fault| given.error(&GOAL, fault))?;
    }
    let instances = match request.instances {
        InstanceSource::Random(count) => {
            request.random(*count, |stream| puzzle.query(puzzle.random_state(stream)))
        }
        InstanceSource::File(file) => read(request, &puzzle, file)?,
        InstanceSource::Files(_) => return Err(request.only_one_file()),
        InstanceSource::Set(_) if puzzle.goal() != usual_goal => {
            return Err(given.error(&GOAL, "a named set of instances has its own goal"));
        }
        InstanceSource::Set(_) => named(&puzzle)?,
        InstanceSource::Typed { start, .. } => {
            let start = read_start(&puzzle, start);
            let start = start.map_err(|fault| Error::input(format!("--start: {fault}")))?;
            require_goal(request, &puzzle, "--start").map_err(Error::input)?;
            Instance::numbered([puzzle.query(start)])
        }
    };
    // Tables are built towards the puzzle's goal, so it should be the one that a file states.
    let mut goals = instances.iter().map(|each| each.query.goal);
    if let Some(goal) = goals
        .next()
        .filter(|&first| goals.all(|goal| goal == first))
    {
        puzzle = (puzzle.with_goal(&puzzle.display(goal))).map_err(|fault| request.error(fault))?;
    }
    let identity = request.identity(puzzle.display(puzzle.goal()));
    Ok(vec![InstanceSet::new(
        identity,
        PuzzleDomain { puzzle, usual_goal },
        instances,
    )])
}

pub(super) fn read<P: Puzzle>(
    request: &LoadRequest<'_>,
    puzzle: &P,
    file: &Path,
) -> Result<Vec<Instance<P::State>>> {
    let list = request.noted(read_list(puzzle, Text::open(file)?)?);
    request.checksum(file)?;
    let other = list.iter().find(|each| each.query.goal != puzzle.goal());
    if let Some(other) = other.filter(|_| request.given.is_given(&GOAL)) {
        let (file, goal) = (file.display(), puzzle.display(other.query.goal));
        let message = format!("{file} states another goal, `{goal}`; leave this one out");
        return Err(request.given.error(&GOAL, message));
    }
    let is_users = matches!(request.instances, InstanceSource::File(_));
    if is_users && !list.iter().all(|each| each.has_own_goal) {
        require_goal(request, puzzle, file.display()).map_err(Error::input)?;
    }
    // A length counts moves, so it says nothing where they have other costs.
    let counts_moves = puzzle.facts().greatest_cost == 1;
    let instances = list.into_iter().map(|each| Instance {
        stated: (each.length.filter(|_| counts_moves)).map(|length| length..=length),
        ..Instance::new(each.id, each.query)
    });
    Ok(instances.collect())
}

/// Another of the usual goals, which every start that leads to the puzzle's goal leads to as well.
fn rival_goal<P: Puzzle>(puzzle: &P) -> Option<&'static str> {
    let is_joined =
        |goal| goal != puzzle.goal() && puzzle.parse_state(&puzzle.display(goal)).is_ok();
    let rival = puzzle
        .named_goals()
        .into_iter()
        .find(|&(_, goal)| is_joined(goal));
    rival.map(|(name, _)| name)
}

/// Refuses a user's starts if no goal is given, and nothing in them can show which is meant.
fn require_goal<P: Puzzle>(
    request: &LoadRequest<'_>,
    puzzle: &P,
    source: impl Display,
) -> Result<(), String> {
    if request.given.is_given(&GOAL) || rival_goal(puzzle).is_none() {
        return Ok(());
    }
    let choice = |(name, goal)| format!("goal = \"{name}\" for `{}`", puzzle.display(goal));
    let choices: Vec<_> = puzzle.named_goals().into_iter().map(choice).collect();
    Err(format!(
        "{source}: both usual goals can be reached on this board, at different costs; in the \
         domain, set {}",
        choices.join(" or ")
    ))
}

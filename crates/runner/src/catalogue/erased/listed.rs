//! Entries as the catalogue keeps them: without their types, and with the version of their code.

use halfway_text::suggestion;

use super::answer::AnySearch;
use super::pairs::AnyFamily;
use super::type_name::Type;
use crate::catalogue::entries::entry::{
    About, AlgorithmFlags, DomainEntry, HeuristicEntry, InstanceFacts,
};
use crate::catalogue::entries::instance_set::InstanceSet;
use crate::catalogue::entries::specialist::BuildOwnTables;
use crate::catalogue::parameters::arguments::Arguments;
use crate::digest::Digest;
use crate::error::Result;
use crate::syntax::{Item, Place, Table};

/// Names the code behind an entry. It is `None` until the catalogue is stamped.
pub(crate) type Code = Option<&'static str>;

type BuildSearch = dyn Fn(&Arguments, &InstanceFacts) -> Result<AnySearch> + Send + Sync;

pub(crate) struct ListedAlgorithm {
    pub(crate) about: About,
    pub(crate) flags: AlgorithmFlags,
    pub(crate) code: Code,
    pub(crate) kind: Type,
    pub(crate) build: Box<BuildSearch>,
    pub(crate) engine: Engine,
}

/// What answers an algorithm's queries.
#[derive(Clone, Copy)]
pub(crate) enum Engine {
    /// A search, on the tables of a heuristic.
    Search,
    Specialist {
        build: BuildOwnTables,
        heuristic: Option<&'static str>,
    },
    /// An outside program, which is only told of the heuristic.
    Command,
}

impl ListedAlgorithm {
    /// Whether it shares no tables with the searches.
    pub(crate) fn has_own_tables(&self) -> bool {
        !matches!(self.engine, Engine::Search)
    }

    pub(crate) fn takes_heuristic(&self, given: &Arguments) -> bool {
        match self.engine {
            Engine::Specialist { heuristic, .. } => heuristic == Some(given.name()),
            Engine::Search | Engine::Command => true,
        }
    }
}

#[derive(Clone)]
pub(crate) struct ListedHeuristic {
    pub(crate) about: About,
    pub(crate) code: Code,
    /// One for each type of graph that the domain loads.
    pub(crate) families: Vec<AnyFamily>,
}

pub(crate) struct ListedDomain {
    pub(crate) entry: DomainEntry,
    pub(crate) code: Code,
    /// The first is the default.
    pub(crate) heuristics: Vec<ListedHeuristic>,
}

impl ListedDomain {
    /// Its heuristics, with `zero` among them.
    pub(crate) fn heuristics(&self) -> impl Iterator<Item = &About> + Clone {
        let zero = &HeuristicEntry::ZERO.about;
        let own = self.heuristics.iter().map(|heuristic| &heuristic.about);
        own.filter(|about| about.name != zero.name).chain([zero])
    }

    /// The heuristic that `table` names.
    pub(crate) fn find_heuristic(&self, table: &Table) -> Result<&About> {
        let kind = format!("{} heuristic", self.entry.about.name);
        find(&kind, self.heuristics(), |about| about, table)
    }

    pub(crate) fn read_heuristic(&self, item: Item) -> Result<Arguments> {
        let table = item.into_named_table()?;
        self.find_heuristic(&table)?.read(table)
    }

    pub(crate) fn default_heuristic(&self, place: &Place) -> Result<Arguments> {
        let first = self.heuristics().next();
        (first.unwrap_or(&HeuristicEntry::ZERO.about)).read(Table::empty(place.clone()))
    }

    /// Stands for the heuristic with these arguments.
    pub(crate) fn heuristic_digest(&self, given: &Arguments) -> Result<Digest> {
        let code = self.serving(given).next().and_then(|listed| listed.code);
        Ok(Digest::of(&("heuristic", code, given.digest()?)))
    }

    /// Refuses a heuristic that does not fit. For a deferred graph that waits until it is built.
    pub(crate) fn check_heuristic(&self, given: &Arguments, set: &InstanceSet) -> Result<()> {
        let family = self.family(given, set.graph_type)?;
        match set.in_memory() {
            Some(graph) if !HeuristicEntry::ZERO.is(given) => (family.check)(graph.graph(), given),
            _ => Ok(()),
        }
    }

    /// The family that builds this heuristic for a `graph` of this type.
    pub(crate) fn family(&self, given: &Arguments, graph: Type) -> Result<&AnyFamily> {
        let mut families = self.serving(given).flat_map(|listed| &listed.families);
        let family = families.find(|family| family.graph == graph);
        family.ok_or_else(|| {
            let (heuristic, domain) = (given.name(), self.entry.about.name);
            given.error_at_name(format!(
                "`{heuristic}` is not compiled for this graph, a `{graph}`; give the catalogue a \
                 family for it, with .heuristic::<Family>({domain:?}, …)"
            ))
        })
    }

    /// The heuristic of that name, or for `zero` all of them.
    fn serving(&self, given: &Arguments) -> impl Iterator<Item = &ListedHeuristic> {
        let (name, is_zero) = (given.name(), HeuristicEntry::ZERO.is(given));
        (self.heuristics.iter()).filter(move |listed| is_zero || listed.about.name == name)
    }
}

/// The one of `entries` that `table` names.
pub(crate) fn find<'a, T>(
    kind: &str,
    entries: impl Iterator<Item = &'a T> + Clone,
    about: fn(&T) -> &About,
    table: &Table,
) -> Result<&'a T> {
    let Some(item) = table.get("name") else {
        return Err(table.place.error(format!("this {kind} has no `name`")));
    };
    let name = item.text()?;
    let found = entries.clone().find(|entry| about(entry).name == name);
    found.ok_or_else(|| {
        let hint = suggestion(name, entries.map(|entry| about(entry).name));
        item.place.error(format!("unknown {kind} `{name}`; {hint}"))
    })
}

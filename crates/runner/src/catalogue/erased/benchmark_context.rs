//! A benchmark, as an outside program is told of it.

use std::path::Path;

use serde_json::json;

use super::loaded_graph::LoadedGraph;
use crate::catalogue::entries::export::Export;
use crate::catalogue::entries::load_notes::LoadNotes;
use crate::catalogue::parameters::arguments::Arguments;
use crate::error::Result;
use crate::outside::Request;

/// The benchmark to which a graph belongs.
#[derive(Clone, Copy)]
pub(crate) struct BenchmarkContext<'a> {
    pub(crate) label: &'a str,
    pub(crate) domain: &'a Arguments,
    pub(crate) load_notes: &'a LoadNotes,
}

impl BenchmarkContext<'_> {
    /// Writes `graph` to `files`, and returns what the requests for all its instances share. They
    /// say that the files are in `folder`.
    pub(crate) fn request(
        self,
        heuristic: &Arguments,
        graph: &dyn LoadedGraph,
        files: &mut Export,
        folder: &Path,
    ) -> Result<Request> {
        graph.write_graph(files)?;
        let mut request = Request {
            benchmark: self.label.to_owned(),
            domain: self.domain.to_json(),
            heuristic: if self.load_notes.gives_way_to_zero(heuristic) {
                json!({ "name": "zero" })
            } else {
                heuristic.to_json()
            },
            ..Request::default()
        };
        for (key, name) in &files.files {
            let path = folder.join(name);
            request.graph.insert(key, path.to_string_lossy().into());
        }
        let numbers = files.numbers.iter();
        (request.graph).extend(numbers.map(|&(key, number)| (key, number.into())));
        Ok(request)
    }
}

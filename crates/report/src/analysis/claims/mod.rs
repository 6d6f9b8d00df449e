//! Judging the claims that a config states.

mod evidence;
mod ruling;

use crate::Metric;
use crate::analysis::estimate::{Term, quotient};
use crate::analysis::results::Pair;
use crate::analysis::results::Results;
use crate::model::number::Unit;
use crate::model::spec::{CellSpec, ClaimSpec, Mean, Source};
use evidence::Evidence;
use ruling::PrintedValue;
pub(crate) use ruling::{Kind, Outcome, Part, Ruling};

pub(crate) fn judge(results: &Results) -> Vec<Ruling> {
    let report = &results.manifest.report;
    let usual = if report.paper.is_some() {
        Source::Paper
    } else {
        Source::Ours
    };
    let rule = |claim: &ClaimSpec| {
        let is_timed = claim
            .cells()
            .any(|cell| cell.metric.is_some_and(Metric::is_time));
        let kind = match claim.source.unwrap_or(usual) {
            Source::Ours => Kind::Ours,
            Source::Paper if is_timed => Kind::Timing,
            Source::Paper => Kind::Paper,
        };
        Ruling {
            claim: claim.clone(),
            kind,
            parts: Judge {
                results,
                claim,
                kind,
            }
            .parts(),
        }
    };
    report.claims.iter().map(rule).collect()
}

struct Judge<'a> {
    results: &'a Results<'a>,
    claim: &'a ClaimSpec,
    kind: Kind,
}

impl Judge<'_> {
    fn parts(&self) -> Vec<Part> {
        let Self { results, claim, .. } = *self;
        let named = claim.of.benchmark.as_ref();
        let named = named.map_or(&claim.benchmarks[..], std::slice::from_ref);
        let mut parts: Vec<_> = if named.is_empty() {
            let all = results.benchmarks(named).into_iter();
            all.filter_map(|benchmark| self.part(benchmark)).collect()
        } else {
            let part = |label: &String| {
                let benchmark = results.find_benchmark(label);
                let part = benchmark.and_then(|benchmark| self.part(benchmark));
                part.unwrap_or_else(|| not_run(label, benchmark.and_then(|at| results.caveat(at))))
            };
            named.iter().map(part).collect()
        };
        if parts.is_empty() {
            parts.push(not_run("", None));
        }
        parts
    }

    /// `None` if the claim's cell or its divisor did not run on the benchmark.
    fn part(&self, benchmark: usize) -> Option<Part> {
        let Self { results, claim, .. } = *self;
        let place = |cell: &CellSpec| match &cell.benchmark {
            Some(label) => results.find_benchmark(label),
            None => Some(benchmark),
        };
        let term = |cell| self.term(cell, place(cell)?);
        let terms: Vec<_> = claim.cells().map(term).collect::<Option<_>>()?;
        let mut benchmarks: Vec<_> = claim.cells().filter_map(place).collect();
        benchmarks.dedup();
        let labels: Vec<_> = benchmarks
            .iter()
            .map(|&at| &*results.benchmark(at).label)
            .collect();
        let unit = match &terms[..] {
            [only] => only.metric.unit(),
            _ => Unit::Times,
        };
        let mut part = Part {
            benchmark: labels.join(" / "),
            caveat: benchmarks.iter().find_map(|&at| results.caveat(at)),
            outcome: Outcome::NotJudged,
            estimate: None,
            unit,
            remarks: Vec::new(),
            printed: self.printed(&terms, unit),
        };
        match Evidence::gather(results, claim, terms) {
            Ok(evidence) => {
                part.outcome = self.outcome(&evidence, part.caveat.is_some());
                let is_noise = part.outcome == Outcome::Fails && self.is_within_noise(&evidence);
                (part.estimate, part.remarks) = (Some(evidence.estimate), evidence.remarks);
                if is_noise {
                    part.outcome = Outcome::Inconclusive;
                    part.remarks
                        .push("the difference is within the noise between instances".into());
                }
            }
            Err(reason) => part.remarks.push(reason),
        }
        part.remarks.extend(results.pathless(benchmark));
        Some(part)
    }

    fn term(&self, cell: &CellSpec, benchmark: usize) -> Option<Term> {
        let Self { results, claim, .. } = *self;
        let metric = cell.metric.or(claim.of.metric)?;
        let naming = claim.naming(cell);
        if metric.is_preprocessing() && naming.algorithms().is_empty() {
            results.benchmark(benchmark).preprocessing?;
            return Some(Term::cell(Pair::heuristic_of(benchmark), metric));
        }
        let algorithms = results.algorithms(naming.algorithms()).into_iter();
        let mut pairs: Vec<_> = algorithms
            .map(|algorithm| Pair::new(benchmark, algorithm))
            .collect();
        pairs.retain(|&pair| {
            results
                .series(pair)
                .is_some_and(|series| !series.is_inapplicable())
        });
        (!pairs.is_empty()).then_some(Term {
            pairs,
            metric,
            takes_least: naming.worst_of.is_empty() != metric.higher_is_better(),
        })
    }

    fn outcome(&self, evidence: &Evidence, is_stand_in: bool) -> Outcome {
        let Some(range) = evidence.estimate.range() else {
            return Outcome::Inconclusive;
        };
        let Some(is_met) = self.claim.is_met_by(range.low, range.high) else {
            return Outcome::Inconclusive;
        };
        // Algorithms that were left out could only move the value one way.
        let [could_sink, could_rise] = evidence.could_move;
        let low = if could_sink { 0.0 } else { range.low };
        let high = if could_rise {
            f64::INFINITY
        } else {
            range.high
        };
        let is_settled = self.claim.is_met_by(low, high).is_some();
        if !is_settled && evidence.lacks_tried {
            return Outcome::NotJudged;
        }
        let is_about_these_runs = is_settled
            && !evidence.is_partial
            && match self.kind {
                Kind::Ours => true,
                Kind::Timing => false,
                Kind::Paper => {
                    (is_met || !self.claim.our_reading)
                        && self.results.manifest.report.not_comparable.is_none()
                }
            };
        match (is_about_these_runs && !is_stand_in, is_met) {
            (true, true) => Outcome::Holds,
            (true, false) => Outcome::Fails,
            (false, true) => Outcome::Seen,
            (false, false) => Outcome::NotSeen,
        }
    }

    /// Whether a paper's claim that one search beats another misses by so little that other
    /// instances, or other ties, could as well have borne it out.
    fn is_within_noise(&self, evidence: &Evidence) -> bool {
        let Evidence {
            terms,
            sample,
            estimate,
            ..
        } = evidence;
        let tolerance = self.results.manifest.report.tolerance() / 100.0;
        let is_ranking = terms.len() == 2
            && self
                .claim
                .bounds()
                .all(|(_, bound)| bound.total_cmp(&1.0).is_eq());
        self.kind == Kind::Paper
            && is_ranking
            && (estimate.value - 1.0).abs() <= tolerance
            && (self.results.interval(terms, Mean::Arithmetic, sample))
                .is_some_and(|range| self.claim.is_met_by(range.low, range.high).is_none())
    }

    fn printed(&self, terms: &[Term], unit: Unit) -> Option<PrintedValue> {
        let results = self.results;
        let is_cut_off = results.manifest.report.cut_off;
        let end = |term: &Term, end: usize| {
            let range = |pair| results.printed(pair, term.metric)?.range(is_cut_off);
            Some(term.pick(|pair| Some(range(pair)?[end]))?.0)
        };
        let (mut low, mut high) = (end(&terms[0], 0)?, end(&terms[0], 1)?);
        if let Some(divisor) = terms.get(1) {
            (low, high) = (low / end(divisor, 1)?, high / end(divisor, 0)?);
        }
        let value = quotient(terms, |pair, metric| results.printed(pair, metric)?.value());
        let value = value.filter(|value| !value.is_nan());
        let shown = match terms {
            [Term { pairs, metric, .. }] if pairs.len() == 1 => {
                results.printed(pairs[0], *metric)?.shown()
            }
            _ => unit.show(value?),
        };
        Some(PrintedValue {
            shown,
            value,
            misses: self.kind != Kind::Ours
                && !self.claim.our_reading
                && self.claim.is_met_by(low, high) == Some(false),
        })
    }
}

fn not_run(benchmark: &str, caveat: Option<String>) -> Part {
    Part {
        benchmark: benchmark.to_owned(),
        caveat,
        outcome: Outcome::NotJudged,
        estimate: None,
        unit: Unit::Plain,
        remarks: vec!["not run".into()],
        printed: None,
    }
}

//! Wins, ties and losses, and Wilcoxon's signed-rank test.

use std::f64::consts::SQRT_2;

/// The p is exact up to these many pairs: without any tie, and with ties. Beyond, it comes from
/// the normal approximation. SciPy draws the same lines.
const MOST_EXACT: usize = 50;
const MOST_EXACT_WITH_TIES: usize = 13;

/// How one side fared against another, instance by instance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WinLoss {
    pub wins: usize,
    pub ties: usize,
    pub losses: usize,
    /// Two-sided, with the ties left out. `None` where the instances are no sample.
    pub p: Option<f64>,
}

impl WinLoss {
    /// `leads` are the first side's, so that a positive one is a win.
    pub(crate) fn of(mut leads: Vec<f64>) -> Self {
        let pairs = leads.len();
        leads.retain(|&lead| lead != 0.0);
        leads.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        // Equal leads share their mean rank, so doubled ranks are whole.
        let mut ranks = Vec::with_capacity(leads.len());
        let mut is_tied = leads.len() < pairs;
        for equal in leads.chunk_by(|a, b| a.abs().total_cmp(&b.abs()).is_eq()) {
            let rank = 2 * ranks.len() + equal.len() + 1;
            ranks.resize(ranks.len() + equal.len(), rank);
            is_tied |= equal.len() > 1;
        }
        let won = || ranks.iter().zip(&leads).filter(|(_, lead)| **lead > 0.0);
        let (wins, sum) = (won().count(), won().map(|(rank, _)| rank).sum::<usize>());
        let lesser = sum.min(ranks.iter().sum::<usize>() - sum);
        let most_exact = if is_tied {
            MOST_EXACT_WITH_TIES
        } else {
            MOST_EXACT
        };
        let tail = if pairs <= most_exact || ranks.is_empty() {
            exact_tail(&ranks, lesser)
        } else {
            normal_tail(&ranks, lesser)
        };
        Self {
            wins,
            ties: pairs - leads.len(),
            losses: leads.len() - wins,
            p: Some((2.0 * tail).min(1.0)),
        }
    }

    /// "12–0–14, p = 0.11".
    pub(crate) fn shown(self) -> String {
        let score = format!("{}–{}–{}", self.wins, self.ties, self.losses);
        match self.p_shown() {
            p if p.is_empty() => score,
            p if p.starts_with('<') => format!("{score}, p {p}"),
            p => format!("{score}, p = {p}"),
        }
    }

    pub(crate) fn p_shown(self) -> String {
        match self.p {
            None => String::new(),
            Some(..0.001) => "< 0.001".into(),
            Some(p @ ..0.1) => format!("{p:.3}"),
            Some(p) => format!("{p:.2}"),
        }
    }
}

/// The chance that ranks, each kept on the toss of a coin, add up to at most `sum`.
fn exact_tail(ranks: &[usize], sum: usize) -> f64 {
    let mut chances = vec![0.0; sum + 1];
    chances[0] = 1.0;
    for &rank in ranks {
        for total in (0..=sum).rev() {
            let kept = total.checked_sub(rank).map_or(0.0, |rest| chances[rest]);
            chances[total] = f64::midpoint(chances[total], kept);
        }
    }
    chances.iter().sum()
}

fn normal_tail(ranks: &[usize], sum: usize) -> f64 {
    let halves = || ranks.iter().map(|&rank| rank as f64 / 2.0);
    let deviation = halves().map(|half| half * half).sum::<f64>().sqrt();
    libm::erfc((halves().sum::<f64>() - sum as f64) / deviation / SQRT_2) / 2.0
}

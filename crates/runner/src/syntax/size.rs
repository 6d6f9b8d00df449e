//! Sizes in bytes, as people write them.

/// A smaller number without a unit was surely not meant as bytes.
const LEAST_WITHOUT_UNIT: f64 = 65_536.0;

/// Reads a size like `8GiB` or `1.5 GB`. A bare `G` is binary, as it is to Slurm.
pub(crate) fn parse_bytes(text: &str) -> Result<u64, String> {
    let lower = text.trim().to_lowercase().replace('_', "");
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let power = unit.chars().next().and_then(|prefix| "kmgt".find(prefix));
    let factor = match power.map(|power| (power as i32 + 1, &unit[1..])) {
        None if matches!(unit, "" | "b") => Some(1.0),
        Some((power, "" | "ib")) => Some(1024_f64.powi(power)),
        Some((power, "b")) => Some(1000_f64.powi(power)),
        _ => None,
    };
    let number = number.trim().parse::<f64>().ok();
    if let Some(number @ 0.001..LEAST_WITHOUT_UNIT) = number.filter(|_| unit.is_empty()) {
        return Err(format!(
            "this size needs a unit, as in \"{number}GiB\" or \"{number}MiB\""
        ));
    }
    let bytes = number.zip(factor).map(|(number, factor)| number * factor);
    bytes
        .filter(|bytes| (1.0..1e19).contains(bytes))
        .map(|bytes| bytes as u64)
        .ok_or_else(|| format!("expected a size like \"8GiB\" or \"500MB\", found {text:?}"))
}

#[cfg(test)]
mod tests {
    use super::parse_bytes;

    #[test]
    fn reads_sizes() {
        assert_eq!(parse_bytes("8GiB"), Ok(8 << 30));
        assert_eq!(parse_bytes(" 1.5 gb"), Ok(1_500_000_000));
        assert_eq!(parse_bytes("64M"), Ok(64 << 20));
        assert_eq!(parse_bytes("1_000_000"), Ok(1_000_000));
        assert_eq!(parse_bytes("8B"), Ok(8));
        for bad in [
            "", "8", "16000", "GiB", "-1GiB", "0", "8 gigs", "1,5GB", "nan", "9é",
        ] {
            assert!(parse_bytes(bad).is_err(), "{bad}");
        }
    }
}

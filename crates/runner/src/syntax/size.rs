//! Sizes in bytes, as people write them.

use parse_size::Config;

/// A smaller number without a unit was surely not meant as bytes.
const LEAST_WITHOUT_UNIT: f64 = 65_536.0;

/// Reads a size like `8GiB` or `1.5 GB`. A bare `G` is binary, as it is to Slurm.
///
/// # Errors
/// Why `text` is no size.
pub fn parse_bytes(text: &str) -> Result<u64, String> {
    let text = text.trim();
    if let Ok(number @ 0.001..LEAST_WITHOUT_UNIT) = text.replace('_', "").parse() {
        return Err(format!(
            "this size needs a unit, as in \"{number}GiB\" or \"{number}MiB\""
        ));
    }
    let units = if text.ends_with(['b', 'B']) {
        Config::new()
    } else {
        Config::new().with_binary()
    };
    let bytes = units.parse_size(text).ok().filter(|&bytes| bytes > 0);
    bytes.ok_or_else(|| format!("expected a size like \"8GiB\" or \"500MB\", found {text:?}"))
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

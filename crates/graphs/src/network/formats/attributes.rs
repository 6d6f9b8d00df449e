//! The dictionary that networkx writes after an edge: `{'weight': 3.5, 'name': 'High St'}`.

/// Its names and values, or `None` if it is malformed.
pub(super) fn attributes(cell: &str) -> Option<Vec<(&str, &str)>> {
    let inside = cell.strip_prefix('{')?.strip_suffix('}')?;
    let (mut pairs, mut start, mut depth) = (Vec::new(), 0, 0_u32);
    let (mut quote, mut is_escaped, mut colon) = (None, false, None);
    for (at, byte) in inside.bytes().chain([b',']).enumerate() {
        match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), _) if open == byte => quote = None,
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.checked_sub(1)?,
            (None, b':') if depth == 0 => colon = colon.or(Some(at)),
            (None, b',') if depth == 0 => {
                if !inside[start..at].trim().is_empty() {
                    let colon = colon.take()?;
                    pairs.push((bare(&inside[start..colon]), bare(&inside[colon + 1..at])));
                }
                start = at + 1;
            }
            _ => {}
        }
    }
    (start > inside.len()).then_some(pairs)
}

/// Without quotes, or the type that NumPy puts round a number: `np.float64(3.5)`.
fn bare(value: &str) -> &str {
    let value = value.trim();
    let wrapped = value
        .strip_prefix("np.")
        .and_then(|call| call.strip_suffix(')'));
    let number = wrapped.and_then(|call| Some(call.split_once('(')?.1));
    number.unwrap_or(value).trim_matches(['\'', '"'])
}

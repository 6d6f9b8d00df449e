//! The checksum that ends a stored JSON object.
//!
//! `{…}` is sealed as `{…,"crc":"0123abcd"}`, which is still JSON. The CRC-32 is that of all the
//! bytes before the comma, so it shows any one flipped bit.

const OPENING: &[u8] = b",\"crc\":\"";
const LENGTH: usize = OPENING.len() + 8 + 2;

/// What follows `open`, an object without its closing brace. It allocates nothing.
pub(super) fn ending(open: &[u8]) -> [u8; LENGTH] {
    let (mut ending, crc) = ([b'"'; LENGTH], crc32fast::hash(open));
    ending[..OPENING.len()].copy_from_slice(OPENING);
    for (place, digit) in ending[OPENING.len()..][..8].iter_mut().enumerate() {
        *digit = b"0123456789abcdef"[(crc >> (28 - 4 * place) & 15) as usize];
    }
    ending[LENGTH - 1] = b'}';
    ending
}

/// `value`, which must be an object with a field, as a sealed line.
pub(super) fn sealed_line(value: &impl serde::Serialize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(512);
    serde_json::to_writer(&mut bytes, value).expect("what is stored is plain data");
    bytes.pop();
    bytes.extend(ending(&bytes));
    bytes.push(b'\n');
    bytes
}

/// The object in `line`, without its seal, or `None` if the seal is broken. Format 1 has no seals,
/// so a line without one is passed as it is.
pub(super) fn unseal(line: &mut [u8]) -> Option<&[u8]> {
    let end = line.trim_ascii_end().len();
    let start = end.saturating_sub(LENGTH);
    if !line[start..].starts_with(OPENING) {
        return Some(line);
    }
    if line[start..end] != ending(&line[..start]) {
        return None;
    }
    line[start] = b'}';
    Some(&line[..=start])
}

//! Users' text, made to stay text in each format.

use std::borrow::Cow;
use std::fmt::Write;

/// On one line, without what would steer a terminal, reorder the line, or be illegal in XML.
pub(crate) fn plain(text: &str) -> String {
    let steers = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(steers, " ")
}

pub(crate) fn xml(text: &str) -> String {
    plain(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// `text` with nothing in it that Markdown would take for markup.
pub fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in plain(text).trim().chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' => escaped.extend(['\\', c]),
            // At the start of a line these would make a list or a heading.
            '-' | '+' | '=' if escaped.is_empty() => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// A spreadsheet would run a field that starts like a formula; an apostrophe makes it text.
pub fn csv(text: &str) -> Cow<'_, str> {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Lower-case letters, digits and dashes, which every file system takes and tells apart.
pub(crate) fn file_stem(text: &str) -> String {
    const LONGEST: usize = 80;
    let words = text
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty());
    let mut stem = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
    stem.truncate(LONGEST);
    if stem.is_empty() {
        "unnamed".into()
    } else {
        stem
    }
}

/// The accented letters that pdflatex sets in its default fonts.
const LATEX_LETTERS: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                             ĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž";
const LATEX_MATHS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta
    Θ\Theta Λ\Lambda Π\Pi Σ\Sigma Φ\Phi Ω\Omega ≤\leq ≥\geq ≈\approx ∝\propto ≠\neq ×\times −- ±\pm ·\cdot ∞\infty √\surd
    →\rightarrow ←\leftarrow ↔\leftrightarrow °^\circ ½\frac12 ⅓\frac13 ⅔\frac23 ¼\frac14 ¾\frac34 << >> ||
    \\backslash {\{ }\} ~\sim ⁻^- ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9";

/// For pdflatex with no font package. A character that it cannot set is shown by its number.
pub(crate) fn latex(text: &str) -> String {
    let mut escaped = String::new();
    for c in plain(text).chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' => escaped.extend(['\\', c]),
            // In braces, since after \\ they would be read as its arguments.
            '[' | ']' | '*' | '`' => escaped.extend(['{', c, '}']),
            '^' => escaped += r"\^{}",
            '"' | '”' => escaped += "''",
            '“' => escaped += "{``}",
            '‘' | '’' => escaped.push('\''),
            '–' => escaped += "--",
            '—' => escaped += "---",
            '…' => escaped += r"\dots{}",
            _ if c.is_whitespace() => escaped.push(' '),
            _ if c.is_ascii_alphanumeric() || LATEX_LETTERS.contains(c) => escaped.push(c),
            _ => {
                let _ = match LATEX_MATHS
                    .split_whitespace()
                    .find_map(|entry| entry.strip_prefix(c))
                {
                    Some(maths) => write!(escaped, "${{{maths}}}$"),
                    None if c.is_ascii() => write!(escaped, "{c}"),
                    None => write!(escaped, "{{[U+{:04X}]}}", u32::from(c)),
                };
            }
        }
    }
    escaped
}

//! What a misspelt name may have meant.

/// Ends a message about the unknown `word`: the nearest of the `known` ones, or else all of them.
pub fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    /// Longer lists are no help, and longer words no misspelling.
    const MOST: usize = 40;
    let known: Vec<&str> = known.into_iter().collect();
    let word: String = word.to_lowercase().chars().take(4 * MOST).collect();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        // "bae" means "BAE*(a)" and not "A*", whatever the count of edits says.
        let rest = name.strip_prefix(&word);
        if rest.is_some_and(|rest| !rest.starts_with(char::is_alphanumeric)) {
            return 1.0 + 1.0 / (1 + name.len()) as f64;
        }
        let edits = strsim::normalized_damerau_levenshtein(&word, &name);
        edits.max(strsim::jaro_winkler(&word, &name) - 0.25)
    };
    let nearest = known
        .iter()
        .rev()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match nearest {
        Some(name) if likeness(name) >= 0.55 => format!("did you mean `{name}`?"),
        Some(_) if known.len() <= MOST => format!("the choices are `{}`", known.join("`, `")),
        Some(name) => format!("the nearest is `{name}`"),
        None => "none is taken here".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::suggestion;

    #[test]
    fn suggests_the_nearest_word_or_lists_all() {
        let known = ["seconds", "memory", "expansions"];
        assert_eq!(suggestion("second", known), "did you mean `seconds`?");
        assert_eq!(suggestion("MEM", known), "did you mean `memory`?");
        assert_eq!(
            suggestion("x", known),
            "the choices are `seconds`, `memory`, `expansions`"
        );
    }
}

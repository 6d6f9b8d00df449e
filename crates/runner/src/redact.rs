//! Takes private details out of text that is stored or shown, so that results can be published.

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

/// How an absolute path begins: on Unix, in the home folder, in a URL, or on Windows.
const ROOT: &str = r"(?:/[^/\s]|~[/\\]|file://|[A-Za-z]:[/\\]|\\\\)";

/// `text` without passwords, and with each absolute path cut down to `…/` and its last name.
pub(crate) fn redacted(text: &str) -> String {
    static QUOTED: LazyLock<[Regex; 3]> = LazyLock::new(|| {
        ['"', '\'', '`'].map(|quote| regex(&format!("({quote})({ROOT}[^{quote}\n]*)({quote})")))
    });
    static BARE: LazyLock<Regex> = LazyLock::new(|| {
        regex(&format!(
            r#"(^|\s-[A-Za-z]|[\s"'`=(\[{{,:;|>@])({ROOT}[^\s"'`)\]}},:;|]*)()"#
        ))
    });
    if !text.contains(['/', '\\', '=']) {
        return text.to_owned();
    }
    let mut text = without_passwords(text);
    // Its name may hold spaces, and is usually the user's.
    if let Some(home) = dirs::home_dir().filter(|home| home.parent().is_some()) {
        let home = regex_lite::escape(&home.to_string_lossy());
        let home = regex(&format!(r"(^|[^\w./]){home}($|[^\w.-])"));
        text = home.replace_all(&text, "$1~$2").into_owned();
    }
    for paths in QUOTED.iter().chain([&*BARE]) {
        let shorten = |found: &Captures<'_>| {
            let name = found[2].rsplit(['/', '\\']).find(|name| !name.is_empty());
            format!("{}…/{}{}", &found[1], name.unwrap_or_default(), &found[3])
        };
        text = paths.replace_all(&text, shorten).into_owned();
    }
    text
}

/// `text` without the user and password of any URL, and without values such as that of `token=`.
pub(crate) fn without_passwords(text: &str) -> String {
    static IN_URL: LazyLock<Regex> = LazyLock::new(|| regex(r"://(?:[^\s/:]*:\S*|[^\s/]*)@"));
    static NAMED: LazyLock<Regex> =
        LazyLock::new(|| regex(r#"(?i)((?:password|passwd|token|secret|api[_-]?key)=)[^\s"'&]+"#));
    let text = IN_URL.replace_all(text, "://");
    NAMED.replace_all(&text, "$1…").into_owned()
}

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn absolute_paths_keep_only_their_last_name() {
        for (text, expected) in [
            (
                r#"File "/srv/a b/solver.py", line 3"#,
                r#"File "…/solver.py", line 3"#,
            ),
            ("/srv/x/main.c:12: failed", "…/main.c:12: failed"),
            ("at f (file:///srv/x/a.mjs:1:2)", "at f (…/a.mjs:1:2)"),
            (
                "cc -I/srv/include --out=/srv/o/",
                "cc -I…/include --out=…/o",
            ),
            (r"in C:\Users\ann\s.py and \\nas\x\y", "in …/s.py and …/y"),
            ("PATH=/a/b:/c/d", "PATH=…/b:…/d"),
        ] {
            assert_eq!(redacted(text), expected);
        }
        let home = dirs::home_dir().unwrap();
        assert_eq!(redacted(&format!("in {}", home.display())), "in ~");
        assert_eq!(redacted(&format!("in {}/a/b", home.display())), "in …/b");
    }

    #[test]
    fn other_text_is_kept() {
        for text in [
            "a / b",
            "1/2",
            "../maps/a.map",
            "./solver",
            "https://example.org/a/b",
        ] {
            assert_eq!(redacted(text), text);
        }
    }

    #[test]
    fn passwords_are_removed() {
        for user in ["ann:secret", "ann:se/c@ret", "secret"] {
            let text = format!("cannot get https://{user}@example.org/a?token=b&c=d");
            assert_eq!(
                redacted(&text),
                "cannot get https://example.org/a?token=…&c=d"
            );
        }
    }
}

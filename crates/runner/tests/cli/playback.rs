//! `solve --draw search.html`, in a real browser.

use std::io::Write;
use std::process::Command;

use serde::Deserialize;

use crate::support::{Sandbox, assert_has, stderr, stdout};

const BROWSERS: [&str; 3] = ["chromium", "chromium-browser", "google-chrome"];

/// Works the page's controls as a reader would, and leaves what it saw in the page's title.
const READER: &str = r#"<script>
const [slider, play, status] = ["slider", "play", "status"].map((id) => document.getElementById(id));
function look(share) {
  slider.value = Math.round(share * slider.max);
  slider.dispatchEvent(new Event("input"));
  const map = document.getElementById("map");
  const pixels = map ? map.getContext("2d").getImageData(0, 0, map.width, map.height).data : [];
  const painted = (...colour) => pixels.filter((_, at) => at % 4 == 0 && colour.every((part, i) => pixels[at + i] == part)).length;
  return {
    status: status.textContent,
    frontiers: [painted(0, 114, 178), painted(213, 94, 0)],
    expanded: [painted(158, 210, 242), painted(247, 212, 141)],
    bars: document.querySelectorAll("svg rect").length,
    ends: ["bound", "incumbent"].map((id) => document.getElementById(id).getAttribute("d").split(/[V ]/).pop()),
  };
}
const seen = [look(0), look(0.5), look(1)];
play.click();
const restarted = status.textContent;
setTimeout(() => { document.title = JSON.stringify([seen, restarted, status.textContent]); }, 20000);
</script>"#;

#[derive(Debug, Deserialize)]
struct Seen {
    status: String,
    /// The pixels of each side.
    frontiers: [u32; 2],
    expanded: [u32; 2],
    bars: u32,
    /// The heights at which the lines of the bound and of the incumbent end.
    ends: [String; 2],
}

/// What the page shows at the start, halfway and at the end; `None` without a browser.
fn read_in_a_browser(sandbox: &Sandbox) -> Option<[Seen; 3]> {
    let is_installed = |name: &&str| Command::new(name).arg("--version").output().is_ok();
    let Some(browser) = BROWSERS.into_iter().find(is_installed) else {
        let _ = writeln!(std::io::stderr(), "skipped: Chromium is not installed");
        return None;
    };
    sandbox.write("read.html", sandbox.read("search.html") + READER);
    let output = (sandbox.program(browser))
        .args(["--headless", "--no-sandbox", "--disable-gpu", "--dump-dom"])
        .args([
            "--virtual-time-budget=30000",
            "--disable-background-networking",
        ])
        .arg("--host-resolver-rules=MAP * ~NOTFOUND")
        .arg(format!(
            "--user-data-dir={}",
            sandbox.path("browser").display()
        ))
        .arg(sandbox.path("read.html"))
        .output()
        .unwrap();
    let page = String::from_utf8_lossy(&output.stdout);
    let title = page
        .split("title>")
        .nth(1)
        .unwrap_or_else(|| panic!("{output:?}"));
    let (seen, restarted, played): ([Seen; 3], String, String) =
        serde_json::from_str(title.trim_end_matches("</")).unwrap_or_else(|_| panic!("{title}"));
    assert_eq!([&restarted, &played], [&seen[0].status, &seen[2].status]);
    Some(seen)
}

/// Solves a query, and returns its cost and its expansions as printed.
fn draw(sandbox: &Sandbox, query: &str) -> [String; 2] {
    let said = stdout(
        &sandbox
            .halfway(&format!("solve {query} --draw search.html"))
            .success(),
    );
    let page = sandbox.read("search.html");
    assert!(!page.contains("://") && !page.contains(" src="));
    ["cost", "expanded"].map(|name| {
        let value = said.lines().find_map(|line| line.strip_prefix(name));
        value.unwrap_or_default().trim().to_owned()
    })
}

#[test]
fn both_frontiers_advance_and_the_bound_closes_on_the_incumbent() {
    let sandbox = Sandbox::new();
    let rows = ["....................\n"; 4].concat() + &[".........@..........\n"; 12].concat();
    sandbox.write(
        "wall.map",
        format!("type octile\nheight 16\nwidth 20\nmap\n{rows}"),
    );
    let query = "--domain grid:map=wall.map,diagonal=1.5 --start 2,13 --goal 17,13 --algorithm bae";
    let [cost, expanded] = draw(&sandbox, query);
    let Some([start, middle, end]) = read_in_a_browser(&sandbox) else {
        return;
    };

    assert_has(&start.status, &format!("0 of {expanded} expansions"));
    assert_has(&start.status, "lower bound 15 · no path yet");
    assert_eq!((start.expanded, start.bars), ([0, 0], 0));
    for side in 0..2 {
        assert!(middle.frontiers[side] > start.frontiers[side], "{middle:?}");
        assert!(0 < middle.expanded[side] && middle.expanded[side] < end.expanded[side]);
    }
    assert_has(&end.status, &format!("{expanded} of {expanded} expansions"));
    assert_has(
        &end.status,
        &format!("lower bound {cost} · best path {cost}"),
    );
    assert!(
        end.ends[0] == end.ends[1] && end.ends[0] != middle.ends[0],
        "{end:?}"
    );
}

#[test]
fn a_long_search_of_a_puzzle_plays_back_without_a_map() {
    let sandbox = Sandbox::new();
    let [cost, expanded] = draw(
        &sandbox,
        "--domain hanoi:disks=8 --heuristic zero --algorithm bidijkstra --seed 3",
    );
    assert!(expanded.parse::<u32>().unwrap() > 1024 && sandbox.read("search.html").len() < 200_000);
    let refused = sandbox
        .halfway("solve --domain hanoi:disks=3 --heuristic zero --draw search.png")
        .code(2);
    assert_has(&stderr(&refused), "an .html file");
    let Some([_, middle, end]) = read_in_a_browser(&sandbox) else {
        return;
    };
    assert!(0 < middle.bars && middle.bars < end.bars);
    assert_has(
        &end.status.replace(',', ""),
        &format!("{expanded} of {expanded} expansions"),
    );
    assert_has(
        &end.status,
        &format!("lower bound {cost} · best path {cost}"),
    );
}

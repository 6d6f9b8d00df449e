use std::fs;

use tempfile::TempDir;

use super::{Fnv, digest_of};

const LOCK: &str = r#"package = [
  { name = "mine", version = "1.0.0", dependencies = ["solver", "tester"] },
  { name = "solver", version = "1.0.0", dependencies = ["deep", "rand"] },
  { name = "rand", version = "0.9.0", checksum = "a", dependencies = ["rand_core"] },
  { name = "rand_core", version = "0.8.0", checksum = "b" },
  { name = "tester", version = "0.7.0", checksum = "c" },
]"#;

/// A workspace in which `mine` depends on `solver`, and that on `deep` and `rand`.
struct Workspace(TempDir);

impl Workspace {
    fn new() -> Self {
        let workspace = Self(TempDir::new().unwrap());
        let mine = "dependencies.solver.workspace = true\ndev-dependencies.tester = '0.7'";
        let solver =
            "dependencies.rand = '0.9'\ntarget.'cfg(unix)'.dependencies.deep.path = '../deep'";
        for (name, keys) in [
            ("mine", mine),
            ("solver", solver),
            ("deep", ""),
            ("rand", ""),
        ] {
            let manifest = format!("package.name = '{name}'\n{keys}");
            workspace.write(&format!("{name}/Cargo.toml"), &manifest);
        }
        workspace.write(
            "Cargo.toml",
            "workspace.dependencies.solver.path = 'solver'",
        );
        workspace.write("Cargo.lock", LOCK);
        workspace.write("mine/src/main.rs", "include_str!(\"../table.txt\");\n");
        workspace
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn digest(&self) -> Fnv {
        digest_of(
            &self.0.path().join("mine"),
            &[self.0.path().join("user/target")],
        )
        .unwrap()
    }

    fn is_changed_by(&self, name: &str, text: &str) -> bool {
        let before = self.digest();
        self.write(name, text);
        self.digest() != before
    }
}

#[test]
fn the_code_of_the_crate_and_of_its_path_dependencies_counts() {
    let workspace = Workspace::new();
    assert_eq!(workspace.digest(), Workspace::new().digest());
    for file in [
        "mine/src/new/weights.bin",
        "mine/build.rs",
        "mine/table.txt",
        "mine/native/queue.c",
        "solver/src/lib.rs",
        "deep/lib.rs",
    ] {
        assert!(workspace.is_changed_by(file, "one\n"), "{file}");
        assert!(workspace.is_changed_by(file, "two\n"), "{file}");
        assert!(!workspace.is_changed_by(file, "two\r\n"), "{file}");
    }
    for file in [
        "mine/experiment.toml",
        "mine/results/runs.csv",
        "mine/src/.main.rs.swp",
        "mine/target/out.rs",
        "solver/tests/all.rs",
        "rand/src/lib.rs",
    ] {
        assert!(!workspace.is_changed_by(file, "anything"), "{file}");
    }
}

#[test]
fn the_locked_versions_count_but_not_those_of_tests() {
    let workspace = Workspace::new();
    assert!(!workspace.is_changed_by("Cargo.lock", &LOCK.replace("0.7.0", "0.7.1")));
    assert!(workspace.is_changed_by("Cargo.lock", &LOCK.replace("0.8.0", "0.8.1")));
    // As when a packaged sibling has changed, and kept its version.
    assert!(workspace.is_changed_by("Cargo.lock", LOCK));
    assert!(workspace.is_changed_by("Cargo.lock", &LOCK.replace("\"a\"", "\"z\"")));
}

#[test]
fn so_do_the_lock_and_the_patches_of_a_workspace_that_depends_on_the_crate() {
    let workspace = Workspace::new();
    assert!(!workspace.is_changed_by("user/Cargo.lock", LOCK));
    assert!(workspace.is_changed_by("user/Cargo.lock", &LOCK.replace("0.9.0", "0.9.1")));
    workspace.write("user/Cargo.toml", "patch.crates-io.rand.path = '../rand'");
    assert!(workspace.is_changed_by("rand/src/lib.rs", "edited"));
}

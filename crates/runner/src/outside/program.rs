//! A program's command line.

use std::env;
use std::path::{self, Path, PathBuf};
use std::process::Command;

pub(crate) struct Program {
    /// Absolute, but with its links kept: Python finds its virtual environment by them.
    file: PathBuf,
    arguments: Vec<String>,
    folder: PathBuf,
}

impl Program {
    /// Finds the program `name` as a shell in the absolute `folder` would.
    pub(crate) fn find(name: &str, arguments: &[String], folder: &Path) -> Result<Self, String> {
        let (local, is_path) = (folder.join(name), name.contains(path::is_separator));
        let places = match env::var_os("PATH") {
            _ if is_path => vec![PathBuf::new()],
            path => env::split_paths(&path.unwrap_or_default()).collect(),
        };
        let files = places.iter().map(|place| folder.join(place).join(name));
        let mut files = files.flat_map(|file| {
            let mut suffixed = file.clone().into_os_string();
            suffixed.push(env::consts::EXE_SUFFIX);
            [file, suffixed.into()]
        });
        let Some(file) = files.find(|file| is_executable(file)) else {
            let shown = local.display();
            return Err(match (is_path, local.is_file()) {
                (true, true) => format!("{shown} is not executable"),
                (false, true) => format!("`{name}` is not on the PATH; write \"./{name}\""),
                _ if name.contains(' ') => format!(
                    "there is no program `{name}`; no shell is used, so give each word by itself"
                ),
                (true, false) => format!("there is no program {shown}"),
                (false, false) => format!("there is no program `{name}` on the PATH"),
            });
        };
        Ok(Self {
            file,
            arguments: arguments.to_vec(),
            folder: folder.to_owned(),
        })
    }

    pub(super) fn file(&self) -> &Path {
        &self.file
    }

    /// The config's folder, in which it starts.
    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    /// Each argument, and the value of each that has the form `--option=VALUE`.
    pub(super) fn possible_paths(&self) -> impl Iterator<Item = &Path> {
        let words = self.arguments.iter().flat_map(|word| {
            let value = word.split_once('=').map(|(_, value)| value);
            value.into_iter().chain([word.as_str()])
        });
        // `/dev/stdout` and its like are whatever halfway's own streams are led to.
        let paths = words.map(Path::new);
        paths.filter(|path| !path.starts_with("/dev") || path.starts_with("/dev/shm"))
    }

    pub(super) fn command(&self) -> Command {
        let mut command = Command::new(&self.file);
        command.args(&self.arguments).current_dir(&self.folder);
        command
    }
}

pub(super) fn is_executable(file: &Path) -> bool {
    file.metadata().is_ok_and(|about| {
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::mode(&about) & 0o111 == 0 {
            return false;
        }
        about.is_file()
    })
}

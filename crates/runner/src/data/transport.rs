//! Getting one file from one address.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::sync::Mutex;
use std::time::Duration;

use super::sets::{Contents, PublicFile};

/// For finding a host, and again for connecting to it. Short, since many runs have no network.
const CONNECT: Duration = Duration::from_secs(4);
/// For an answer to begin, and for each pause in it.
const SILENCE: Duration = Duration::from_secs(10);
const WHOLE_FILE: Duration = Duration::from_secs(30 * 60);

/// Why an address did not give a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    /// Its host does not answer.
    Unreachable,
    /// There is no such file.
    Absent,
    /// It gave something else.
    Faulty(String),
}

/// An HTTP client that asks a host no more once it has failed to answer.
pub(crate) struct Client {
    agent: ureq::Agent,
    /// With the cause for each.
    silent_hosts: Mutex<BTreeMap<String, String>>,
}

impl Client {
    pub(crate) fn new() -> Self {
        // It fails only if a provider is installed already.
        #[expect(
            deprecated,
            reason = "the files are public, and checked against their checksums"
        )]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let config = ureq::Agent::config_builder()
            .user_agent(concat!("halfway/", env!("CARGO_PKG_VERSION")))
            .timeout_resolve(Some(CONNECT))
            .timeout_connect(Some(CONNECT))
            .timeout_recv_response(Some(SILENCE))
            .timeout_per_read(Some(SILENCE))
            .timeout_global(Some(WHOLE_FILE));
        Self {
            agent: config.build().new_agent(),
            silent_hosts: Mutex::default(),
        }
    }

    pub(crate) fn get(&self, url: &str, file: &PublicFile) -> Result<Contents, Miss> {
        let host = url.split('/').nth(2).unwrap_or(url);
        if self.silent_hosts().contains_key(host) {
            return Err(Miss::Unreachable);
        }
        let call = || match host.split(':').next() {
            // A proxy cannot reach a mirror on this machine.
            Some("localhost" | "127.0.0.1") => {
                self.agent.get(url).config().proxy(None).build().call()
            }
            _ => self.agent.get(url).call(),
        };
        // A server may close a kept connection just as it is used again.
        let answer = call().or_else(|error| {
            if is_hang_up(&error) {
                call()
            } else {
                Err(error)
            }
        });
        let give_up = |cause: ureq::Error| {
            self.silent_hosts()
                .insert(host.to_owned(), cause.to_string());
            Miss::Unreachable
        };
        let body = match answer {
            Ok(response) => response.into_body(),
            Err(ureq::Error::StatusCode(404 | 410)) => return Err(Miss::Absent),
            Err(cause @ ureq::Error::StatusCode(_)) => return Err(Miss::Faulty(cause.to_string())),
            Err(cause) => return Err(give_up(cause)),
        };
        match file.read(body.into_reader()).map_err(ureq::Error::from) {
            Ok(stored) => file.check(stored).map_err(Miss::Faulty),
            Err(cause @ ureq::Error::Timeout(_)) => Err(give_up(cause)),
            Err(cause) => Err(Miss::Faulty(format!("the download broke off ({cause})"))),
        }
    }

    pub(crate) fn silent_hosts(&self) -> std::sync::MutexGuard<'_, BTreeMap<String, String>> {
        self.silent_hosts.lock().expect("nothing panics under it")
    }
}

fn is_hang_up(error: &ureq::Error) -> bool {
    use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    matches!(error, ureq::Error::Io(cause)
        if matches!(cause.kind(), BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof))
}

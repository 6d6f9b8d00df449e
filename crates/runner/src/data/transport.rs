//! Getting one file from one address.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::sync::{LazyLock, Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, SystemTime};

use backon::{BackoffBuilder, ExponentialBuilder};
use ureq::Body;
use ureq::http::{Response, StatusCode, Uri, header};
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use super::checksum::Contents;
use super::proxy::proxy_for;
use super::sets::PublicFile;
use crate::redact::without_passwords;

/// For finding a host, and again for connecting to it. Short, since many runs have no network.
const CONNECT: Duration = Duration::from_secs(4);
/// For an answer to begin, and for each pause in it.
const SILENCE: Duration = Duration::from_secs(10);
const WHOLE_FILE: Duration = Duration::from_secs(30 * 60);

const MOST_REDIRECTS: usize = 10;

/// The pauses between the attempts at one address.
pub(super) const RETRY_DELAYS: ExponentialBuilder = ExponentialBuilder::new()
    .with_min_delay(Duration::from_millis(250))
    .with_max_times(5);

/// The most that the pauses for one address may add up to, with those that its host asks for.
const LONGEST_WAIT: Duration = Duration::from_secs(120);

/// Why an address did not give a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    /// Its host has been given up.
    Unreachable,
    /// There is no such file.
    Absent,
    /// It gave something else.
    Faulty(String),
}

/// How one request failed.
enum Failure {
    /// Asking again may help, perhaps after a time that the host has named.
    Passing(String, Option<Duration>),
    /// The host will serve no file.
    OfHost(String),
    OfAddress(Miss),
    /// The proxy variables cannot be followed.
    OfProxy(String),
}

/// An HTTP client that waits for a busy host, and asks one no more once it has failed to answer.
pub(super) struct Client {
    agent: LazyLock<ureq::Agent>,
    delays: ExponentialBuilder,
    /// Reads a variable of the environment.
    variable: fn(&str) -> Option<String>,
    hosts: Mutex<BTreeMap<String, HostState>>,
}

/// A host that is not listed has answered its last request.
enum HostState {
    /// All attempts at one address have failed. One bad file can cause that.
    Failing,
    /// Why it is asked no more.
    GivenUp(String),
}

impl Client {
    pub(super) fn new(delays: ExponentialBuilder, variable: fn(&str) -> Option<String>) -> Self {
        Self {
            agent: LazyLock::new(agent),
            delays,
            variable,
            hosts: Mutex::default(),
        }
    }

    /// The file at `url`, or why it is not there. It fails if the proxy variables cannot be followed.
    pub(super) fn get(
        &self,
        url: &str,
        file: &PublicFile,
    ) -> Result<Result<Contents, Miss>, String> {
        let Ok(address) = url.parse::<Uri>() else {
            return Ok(Err(Miss::Faulty("it is no valid address".to_owned())));
        };
        let (host, mut delays, mut waited) =
            (host_of(&address), self.delays.build(), Duration::ZERO);
        while !matches!(self.hosts().get(host), Some(HostState::GivenUp(_))) {
            let answer = match self.request(address.clone(), file) {
                Ok(contents) => Ok(contents),
                Err(Failure::OfAddress(miss)) => Err(miss),
                Err(Failure::OfProxy(refusal)) => return Err(refusal),
                Err(Failure::OfHost(why)) => return Ok(Err(self.give_up(host, why))),
                Err(Failure::Passing(cause, asked)) => {
                    let busy = |advice: &str| {
                        self.give_up(
                            host,
                            format!("{host} is busy ({cause}); try again {advice}"),
                        )
                    };
                    let Some(delay) = delays.next() else {
                        if self.hosts().contains_key(host) {
                            return Ok(Err(busy("later")));
                        }
                        self.hosts()
                            .entry(host.to_owned())
                            .or_insert(HostState::Failing);
                        return Ok(Err(Miss::Faulty(format!("{cause}, at every attempt"))));
                    };
                    let delay = delay.max(asked.unwrap_or_default());
                    waited = waited.saturating_add(delay);
                    if waited > LONGEST_WAIT {
                        return Ok(Err(busy(&format!("in {} s", delay.as_secs()))));
                    }
                    thread::sleep(delay);
                    continue;
                }
            };
            (self.hosts())
                .retain(|name, state| name != host || matches!(state, HostState::GivenUp(_)));
            return Ok(answer);
        }
        Ok(Err(Miss::Unreachable))
    }

    /// A sentence on each host that was given up.
    pub(super) fn given_up(&self) -> Vec<String> {
        let why = |state: &HostState| match state {
            HostState::GivenUp(why) => Some(why.clone()),
            HostState::Failing => None,
        };
        self.hosts().values().filter_map(why).collect()
    }

    fn give_up(&self, host: &str, why: String) -> Miss {
        self.hosts()
            .insert(host.to_owned(), HostState::GivenUp(why));
        Miss::Unreachable
    }

    fn hosts(&self) -> MutexGuard<'_, BTreeMap<String, HostState>> {
        self.hosts.lock().expect("nothing panics under this lock")
    }

    /// Follows redirects itself, since each address may call for another proxy.
    fn follow(&self, mut address: Uri) -> Result<Response<Body>, Failure> {
        for _ in 0..=MOST_REDIRECTS {
            let proxy = proxy_for(&address, self.variable).map_err(Failure::OfProxy)?;
            let call = || {
                self.agent
                    .get(&address)
                    .config()
                    .proxy(proxy.clone())
                    .build()
                    .call()
            };
            // A server may close a kept connection just as it is used again.
            let answer = match call() {
                Err(error) if is_hang_up(&error) => call(),
                answer => answer,
            };
            let response = answer.map_err(|error| failure(host_of(&address), &error))?;
            let Some(location) = (response.headers().get(header::LOCATION))
                .filter(|_| response.status().is_redirection())
            else {
                return Ok(response);
            };
            let next = location.to_str().ok().and_then(|to| resolve(&address, to));
            address = next.ok_or_else(|| faulty("it redirects to no valid address"))?;
        }
        Err(faulty("it redirects without end"))
    }

    fn request(&self, address: Uri, file: &PublicFile) -> Result<Contents, Failure> {
        let host = &host_of(&address).to_owned();
        let response = self.follow(address)?;
        let (status, asked) = (response.status(), retry_after(&response));
        let cause = format!("HTTP status {}", status.as_u16());
        match status {
            _ if status.is_success() => {}
            StatusCode::NOT_FOUND | StatusCode::GONE => {
                return Err(Failure::OfAddress(Miss::Absent));
            }
            StatusCode::TOO_MANY_REQUESTS | StatusCode::REQUEST_TIMEOUT => {
                return Err(Failure::Passing(cause, asked));
            }
            // Some hosts state their limit with a 403.
            _ if status.is_server_error() || asked.is_some() => {
                return Err(Failure::Passing(cause, asked));
            }
            _ => return Err(faulty(cause)),
        }
        let body = response.into_body().into_reader();
        match file.read(body).map_err(ureq::Error::from) {
            Ok(stored) => file.accept(stored).map_err(faulty),
            Err(cause @ ureq::Error::Timeout(_)) => Err(failure(host, &cause)),
            Err(cause) => Err(Failure::Passing(
                format!("the download broke off ({cause})"),
                None,
            )),
        }
    }
}

/// The host and port, without any user and password.
fn host_of(address: &Uri) -> &str {
    let authority = address
        .authority()
        .map_or("", |authority| authority.as_str());
    authority.rsplit('@').next().unwrap_or_default()
}

/// The address that `location` means in a response from `base`.
fn resolve(base: &Uri, location: &str) -> Option<Uri> {
    let (scheme, authority) = (base.scheme()?, base.authority()?);
    let address = match location {
        _ if location.starts_with("//") => format!("{scheme}:{location}"),
        _ if location.starts_with('/') => format!("{scheme}://{authority}{location}"),
        _ if location.contains("://") => location.to_owned(),
        _ => format!(
            "{scheme}://{authority}{}/{location}",
            base.path().rsplit_once('/')?.0
        ),
    };
    address.parse().ok()
}

fn agent() -> ureq::Agent {
    // It fails only if a provider is installed already.
    #[expect(
        deprecated,
        reason = "the files are public, and checked against their checksums"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let config = ureq::Agent::config_builder()
        .user_agent(concat!("halfway/", env!("CARGO_PKG_VERSION")))
        .http_status_as_error(false)
        .max_redirects(0)
        .tls_config(TlsConfig::builder().root_certs(roots()).build())
        .timeout_resolve(Some(CONNECT))
        .timeout_connect(Some(CONNECT))
        .timeout_recv_response(Some(SILENCE))
        .timeout_per_read(Some(SILENCE))
        .timeout_global(Some(WHOLE_FILE));
    config.build().new_agent()
}

/// The certificates of `SSL_CERT_FILE` and `SSL_CERT_DIR`, or else the system's, or else Mozilla's.
fn roots() -> RootCerts {
    let found = rustls_native_certs::load_native_certs();
    if found.certs.is_empty() {
        return RootCerts::WebPki;
    }
    let certificates = found.certs.iter();
    RootCerts::from(certificates.map(|der| Certificate::from_der(der).to_owned()))
}

fn faulty(cause: impl Into<String>) -> Failure {
    Failure::OfAddress(Miss::Faulty(cause.into()))
}

/// Tells a missing network from a host that answers wrongly.
fn failure(host: &str, error: &ureq::Error) -> Failure {
    use ureq::Error::{ConnectProxyFailed, ConnectionFailed, HostNotFound, Io, Rustls, Timeout};
    let tls = match error {
        Rustls(cause) => Some(cause),
        Io(cause) => cause.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };
    Failure::OfHost(match (error, tls) {
        (_, Some(cause @ rustls::Error::InvalidCertificate(_))) => format!(
            "the certificate of {host} is not trusted ({cause}); \
             SSL_CERT_FILE names a readable file of the authorities to trust"
        ),
        (_, Some(cause)) => format!("no secure connection to {host} ({cause})"),
        (ConnectProxyFailed(cause), _) => {
            format!("the proxy does not let {host} be reached ({cause})")
        }
        (Io(_) | Timeout(_) | HostNotFound | ConnectionFailed, _) => {
            format!("no network connection to {host} ({error})")
        }
        _ => return faulty(without_passwords(&error.to_string())),
    })
}

/// The wait that a response asks for, in seconds or as a date.
fn retry_after<B>(response: &Response<B>) -> Option<Duration> {
    let text = response.headers().get(header::RETRY_AFTER)?.to_str().ok()?;
    if let Ok(seconds) = text.trim().parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = httpdate::parse_http_date(text).ok()?;
    Some(date.duration_since(SystemTime::now()).unwrap_or_default())
}

fn is_hang_up(error: &ureq::Error) -> bool {
    use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    matches!(error, ureq::Error::Io(cause)
        if matches!(cause.kind(), BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof))
}

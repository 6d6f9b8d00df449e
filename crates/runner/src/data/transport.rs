//! Getting one file from one address.

use std::io::ErrorKind;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use ureq::http::{Response, StatusCode, header};
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use super::checksum::Contents;
use super::patience::{ATTEMPTS, Hosts, Patience};
use super::sets::PublicFile;
use crate::terminal;

/// For finding a host, and again for connecting to it. Short, since many runs have no network.
const CONNECT: Duration = Duration::from_secs(4);
/// For an answer to begin, and for each pause in it.
const SILENCE: Duration = Duration::from_secs(10);
const WHOLE_FILE: Duration = Duration::from_secs(30 * 60);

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
}

/// An HTTP client that waits for a busy host, and asks one no more once it has failed to answer.
pub(super) struct Client {
    agent: LazyLock<ureq::Agent>,
    pub(super) hosts: Hosts,
}

impl Client {
    pub(super) fn new(patience: Patience) -> Self {
        Self {
            agent: LazyLock::new(agent),
            hosts: Hosts::new(patience),
        }
    }

    pub(crate) fn get(&self, url: &str, file: &PublicFile) -> Result<Contents, Miss> {
        let host = url.split('/').nth(2).unwrap_or(url);
        let mut attempts = 0;
        while self.hosts.await_turn(host) {
            attempts += 1;
            match self.request(url, host, file) {
                Ok(contents) => {
                    self.hosts.answered(host);
                    return Ok(contents);
                }
                Err(Failure::Passing(cause, _)) if attempts == ATTEMPTS => {
                    return Err(Miss::Faulty(format!("{cause}, {ATTEMPTS} times")));
                }
                Err(Failure::Passing(cause, asked)) => self.hosts.rest(host, &cause, asked),
                Err(Failure::OfHost(why)) => self.hosts.give_up(host, why),
                Err(Failure::OfAddress(miss)) => {
                    self.hosts.answered(host);
                    return Err(miss);
                }
            }
        }
        Err(Miss::Unreachable)
    }

    fn request(&self, url: &str, host: &str, file: &PublicFile) -> Result<Contents, Failure> {
        let call = || match host.split(':').next() {
            // A proxy cannot reach a mirror on this machine.
            Some("localhost" | "127.0.0.1") => {
                self.agent.get(url).config().proxy(None).build().call()
            }
            _ => self.agent.get(url).call(),
        };
        // A server may close a kept connection just as it is used again.
        let answer = match call() {
            Err(error) if is_hang_up(&error) => call(),
            answer => answer,
        };
        let response = answer.map_err(|error| failure(host, &error))?;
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
        for error in found.errors {
            terminal::note(format_args!("note: cannot read certificates: {error}"));
        }
        return RootCerts::WebPki;
    }
    let certificates = found.certs.iter();
    RootCerts::from(certificates.map(|der| Certificate::from_der(der).to_owned()))
}

fn faulty(cause: impl Into<String>) -> Failure {
    Failure::OfAddress(Miss::Faulty(cause.into()))
}

/// Tells a missing network from a host that answers amiss.
fn failure(host: &str, error: &ureq::Error) -> Failure {
    use ureq::Error::{
        ConnectProxyFailed, ConnectionFailed, HostNotFound, Io, Rustls, Timeout, TooManyRedirects,
    };
    let tls = match error {
        Rustls(cause) => Some(cause),
        Io(cause) => cause.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };
    Failure::OfHost(match (error, tls) {
        (_, Some(cause @ rustls::Error::InvalidCertificate(_))) => format!(
            "the certificate of {host} is not trusted ({cause}); \
             SSL_CERT_FILE names a file of the authorities to trust"
        ),
        (_, Some(cause)) => format!("no secure connection to {host} ({cause})"),
        (ConnectProxyFailed(cause), _) => {
            format!("the proxy does not let {host} be reached ({cause})")
        }
        (Io(_) | Timeout(_) | HostNotFound | ConnectionFailed, _) => {
            format!("no network connection to {host} ({error})")
        }
        (TooManyRedirects, _) => return faulty("it redirects without end"),
        _ => return faulty(error.to_string()),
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

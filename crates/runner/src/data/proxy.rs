//! The proxy for an address, from the environment variables as curl documents them.

use std::net::IpAddr;

use ipnet::IpNet;
use ureq::http::Uri;
use ureq::{Proxy, ProxyProtocol};

/// The port of an `http` proxy that names none.
const USUAL_PORT: u16 = 1080;

/// The proxy through which `address` is reached, if any. `variable` reads the environment.
///
/// It fails if the proxy is of a kind that cannot be used, since going without it may be forbidden.
pub(super) fn proxy_for(
    address: &Uri,
    variable: impl Fn(&str) -> Option<String>,
) -> Result<Option<Proxy>, String> {
    let first_set = |names: &[&'static str]| {
        let mut values = names
            .iter()
            .filter_map(|&name| Some((name, variable(name)?)));
        values.find(|(_, value)| !value.is_empty())
    };
    let host = address.host().unwrap_or_default();
    if first_set(&["no_proxy", "NO_PROXY"]).is_some_and(|(_, list)| is_listed(host, &list)) {
        return Ok(None);
    }
    let names: &[&str] = match address.scheme_str() {
        Some("https") => &["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"],
        // A web server may set `HTTP_PROXY` from a request's header, so curl does not read it.
        _ => &["http_proxy", "all_proxy", "ALL_PROXY"],
    };
    let Some((name, value)) = first_set(names) else {
        return Ok(None);
    };
    let proxy = Proxy::new(&value).and_then(|proxy| match (proxy.protocol(), proxy.uri().port()) {
        (ProxyProtocol::Http, None) => {
            Proxy::new(&format!("{}:{USUAL_PORT}", value.trim_end_matches('/')))
        }
        _ => Ok(proxy),
    });
    let is_usable =
        |proxy: &Proxy| matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https);
    proxy.ok().filter(is_usable).map(Some).ok_or_else(|| {
        // The value may hold a password.
        let kind = value
            .split_once("://")
            .map(|(scheme, _)| format!(" ({scheme}://…)"));
        format!(
            "{name} names a proxy{} that halfway cannot use: it takes http://HOST:PORT and \
             https://HOST:PORT. Change it, or download the files by other means and use --from DIR",
            kind.unwrap_or_default()
        )
    })
}

/// Whether `list` is `*`, or has `host`, a domain above it, or a network that holds it.
fn is_listed(host: &str, list: &str) -> bool {
    let plain = |name: &str| name.trim_matches(['.', '[', ']']).to_lowercase();
    let host = plain(host);
    let matches = |entry: String| match host.parse::<IpAddr>() {
        Ok(address) => {
            entry.parse() == Ok(address)
                || entry.parse().is_ok_and(|net: IpNet| net.contains(&address))
        }
        Err(_) => host == entry || host.ends_with(&format!(".{entry}")),
    };
    list.trim() == "*" || list.split([',', ' ']).map(plain).any(matches)
}

#[cfg(test)]
mod tests {
    use super::proxy_for;

    /// The proxy's host and port, under `variables` such as `a=b c=d`.
    fn chosen(address: &str, variables: &str) -> Result<String, String> {
        let variable = |name: &str| {
            let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
            pairs
                .find(|pair| pair.0 == name)
                .map(|pair| pair.1.to_owned())
        };
        let proxy = proxy_for(&address.parse().unwrap(), variable)?;
        Ok(proxy.map_or(String::new(), |proxy| {
            format!("{}:{}", proxy.host(), proxy.port())
        }))
    }

    #[test]
    fn the_schemes_own_variable_comes_first_and_lower_case_before_upper() {
        for (address, variables, proxy) in [
            (
                "https://a.test",
                "ALL_PROXY=p:1 HTTPS_PROXY=p:2 https_proxy=p:3",
                "p:3",
            ),
            (
                "https://a.test",
                "ALL_PROXY=p:1 HTTPS_PROXY=p:2 https_proxy=",
                "p:2",
            ),
            ("https://a.test", "http_proxy=p:1", ""),
            ("http://a.test", "https_proxy=p:1 HTTP_PROXY=p:2", ""),
            ("http://127.0.0.1", "all_proxy=http://p/", "p:1080"),
            (
                "http://a.test",
                "all_proxy=socks5://p:1 http_proxy=p:2",
                "p:2",
            ),
        ] {
            assert_eq!(chosen(address, variables).unwrap(), proxy, "{variables}");
        }
    }

    #[test]
    fn no_proxy_takes_domains_addresses_and_networks() {
        for (host, list, is_direct) in [
            ("a.test", "*", true),
            ("www.A.test:8", "b.test,a.test", true),
            ("a.test", ".a.test", true),
            ("nota.test", "a.test", false),
            ("10.1.2.3", "10.0.0.0/8", true),
            ("10.1.2.3", "2.3,11.0.0.0/8", false),
            ("[::1]", "::1", true),
        ] {
            let variables = format!("all_proxy=p:1 NO_PROXY={list}");
            let proxy = chosen(&format!("http://{host}"), &variables).unwrap();
            assert_eq!(proxy.is_empty(), is_direct, "{host} {list}");
        }
    }

    #[test]
    fn a_proxy_that_cannot_be_used_is_refused_without_its_password() {
        for value in ["socks5://ann:secret@p:1", "ftp://p", "http://ann:secret@[p"] {
            let refusal = chosen("https://a.test", &format!("ALL_PROXY={value}")).unwrap_err();
            assert!(refusal.starts_with("ALL_PROXY") && !refusal.contains("secret"));
        }
    }
}

//! Who is asking: a seat, which is one browser, and an address, which may be a whole class.

use std::fmt;
use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, header};
use ipnet::IpNet;
use rulesmith_protocol::SEAT_HEADER;

use super::Service;
use crate::bytes::hash;

/// The other end of a request's connection.
#[derive(Clone, Copy, Debug)]
pub struct Peer(pub IpAddr);

#[derive(Debug)]
pub struct Client {
    /// The hash of its token, or empty if it sent none.
    pub seat: String,
    pub address: String,
    /// The address of the workbench, as this client would write it.
    pub home: String,
}

/// What a quota is counted against. It is shown as the name of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Payer {
    Seat,
    Address,
}

impl Payer {
    pub fn pick<T>(self, seat: T, address: T) -> T {
        if self == Self::Seat { seat } else { address }
    }

    pub fn noun(self) -> &'static str {
        self.pick("browser", "network address")
    }

    pub fn code(self) -> &'static str {
        self.pick("seat_quota", "address_quota")
    }
}

impl fmt::Display for Payer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.pick("seat", "address"))
    }
}

impl Client {
    pub fn payers(&self) -> Vec<(Payer, &str)> {
        let both = [(Payer::Seat, &self.seat[..]), (Payer::Address, &self.address[..])];
        both.into_iter().filter(|(_, name)| !name.is_empty()).collect()
    }
}

impl FromRequestParts<Arc<Service>> for Client {
    type Rejection = std::convert::Infallible;

    async fn from_request_parts(parts: &mut Parts, service: &Arc<Service>) -> Result<Self, Self::Rejection> {
        let (headers, network) = (&parts.headers, &service.network);
        let text = |name: &str| headers.get(name).and_then(|it| it.to_str().ok()).filter(|it| !it.is_empty());
        let peer = parts.extensions.get::<Peer>().map_or(IpAddr::from([0; 4]), |peer| peer.0);
        let is_proxied = network.trusted_proxy.iter().any(|proxy| proxy.contains(&peer));
        let home = match &network.public_url {
            Some(url) => format!("{}{}", url.origin, url.base),
            None => {
                let scheme =
                    if is_proxied && text("x-forwarded-proto") == Some("https") { "https" } else { "http" };
                text(header::HOST.as_str()).map_or("/".to_owned(), |host| format!("{scheme}://{host}/"))
            }
        };
        let address = group(origin(peer, headers, &network.trusted_proxy)).to_string();
        Ok(Self { seat: text(SEAT_HEADER).map(hash).unwrap_or_default(), address, home })
    }
}

/// Follows `X-Forwarded-For` back from its end, for as long as it is a trusted proxy that speaks.
fn origin(peer: IpAddr, headers: &HeaderMap, trusted: &[IpNet]) -> IpAddr {
    let lines = headers.get_all("x-forwarded-for").into_iter();
    let mut hops = lines.flat_map(|line| line.as_bytes().split(|&byte| byte == b',')).rev().map(|hop| {
        let hop = str::from_utf8(hop).ok()?.trim();
        hop.parse().or_else(|_| hop.parse().map(|it: SocketAddr| it.ip())).ok()
    });
    let mut origin = peer;
    while trusted.iter().any(|proxy| proxy.contains(&origin)) {
        let Some(Some(hop)) = hops.next() else { break };
        origin = IpAddr::to_canonical(&hop);
    }
    origin
}

/// One IPv6 subscriber has a whole /64.
pub fn group(address: IpAddr) -> IpAddr {
    match address {
        IpAddr::V6(address) => IpAddr::V6((address.to_bits() >> 64 << 64).into()),
        IpAddr::V4(_) => address,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_trusted_proxy_is_believed() {
        let trusted = ["10.0.0.0/8".parse().unwrap()];
        for (peer, forwarded, expected) in [
            ("192.0.2.1", "198.51.100.7", "192.0.2.1"),
            ("10.0.0.1", "198.51.100.7", "198.51.100.7"),
            ("10.0.0.1", "203.0.113.9, 198.51.100.7:4000, 10.0.0.2", "198.51.100.7"),
            ("10.0.0.1", "198.51.100.7, unknown", "10.0.0.1"),
            ("10.0.0.1", "::ffff:198.51.100.7", "198.51.100.7"),
            ("10.0.0.1", "2001:db8:1:2:3:4:5:6", "2001:db8:1:2::"),
        ] {
            let headers =
                HeaderMap::from_iter([("x-forwarded-for".parse().unwrap(), forwarded.parse().unwrap())]);
            assert_eq!(group(origin(peer.parse().unwrap(), &headers, &trusted)).to_string(), expected);
        }
    }
}

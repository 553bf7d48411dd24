//! Times, sizes and addresses, as people type them.

use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::time::Duration;

use pbscope_net::client::Endpoint;

/// A bare number is in seconds.
pub(super) fn duration(text: &str) -> anyhow::Result<Duration> {
    let text = text.replace(',', ".");
    let time = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds)?,
        Err(_) => humantime::parse_duration(&text)?,
    };
    anyhow::ensure!(!time.is_zero(), "it must be above zero");
    Ok(time)
}

pub(super) fn listen_address(text: &str) -> anyhow::Result<SocketAddr> {
    if let Ok(port) = text.trim_start_matches(':').parse() {
        return Ok(SocketAddr::new(Ipv4Addr::LOCALHOST.into(), port));
    }
    let endpoint: Endpoint = text.parse()?;
    let addresses = (endpoint.host(), endpoint.port()).to_socket_addrs()?;
    addresses.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| anyhow::anyhow!("the name has no address"))
}

/// A bare number is in bytes.
pub(super) fn size(text: &str) -> anyhow::Result<u64> {
    let ambiguous = text.split(',').skip(1).any(|after| after.chars().take_while(char::is_ascii_digit).count() == 3);
    anyhow::ensure!(!ambiguous, "write it without a comma between thousands");
    let size = text.trim().replace(',', ".").parse::<bytesize::ByteSize>();
    Ok(size.map_err(|_| anyhow::anyhow!("write a size such as 500MB or 4GB"))?.as_u64())
}

//! What a host may choose. Each field is a flag, and its comment is the flag's help.

use std::net::IpAddr;
use std::time::Duration;

use axum::http::Uri;
use clap::{Args, value_parser};
use ipnet::IpNet;

#[derive(Clone, Debug, Args)]
pub struct Network {
    /// The address to listen on
    #[arg(long, default_value = "127.0.0.1")]
    pub host: String,
    /// The port; 0 is any free one
    #[arg(long, default_value_t = 8080)]
    pub port: u16,
    /// Where people reach the server, such as https://example.org/rulesmith/
    #[arg(long, value_name = "URL", value_parser = public_url)]
    pub(crate) public_url: Option<PublicUrl>,
    /// Believe X-Forwarded-For and X-Forwarded-Proto from these addresses or networks
    #[arg(long, value_name = "ADDRESS", value_delimiter = ',', value_parser = network)]
    pub(crate) trusted_proxy: Vec<IpNet>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PublicUrl {
    pub origin: String,
    /// It begins and ends with a slash.
    pub base: String,
}

fn public_url(text: &str) -> Result<PublicUrl, String> {
    let advice = "give a whole address, such as https://example.org/rulesmith/";
    let uri: Uri = text.parse().map_err(|_| advice)?;
    let (Some(scheme @ ("http" | "https")), Some(authority), None) =
        (uri.scheme_str(), uri.authority(), uri.query())
    else {
        return Err(advice.into());
    };
    Ok(PublicUrl { origin: format!("{scheme}://{authority}"), base: crate::Site::base(uri.path())? })
}

fn network(text: &str) -> Result<IpNet, &'static str> {
    let single = text.parse::<IpAddr>().map(IpNet::from);
    single.or_else(|_| text.parse()).map_err(|_| "give an address or a network, such as 10.0.0.0/8")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds above 0")
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Workers")]
pub struct Workers {
    /// How many jobs this process runs at once [default: one for each core]
    #[arg(long, value_name = "N")]
    workers: Option<u16>,
    /// Start a job again once its worker has been silent for this long
    #[arg(long, value_name = "SECONDS", default_value = "15", value_parser = value_parser!(u32).range(1..))]
    lease: u32,
}

impl Workers {
    pub fn count(&self) -> usize {
        self.workers.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from)
    }

    pub(crate) fn lease(&self) -> Duration {
        Duration::from_secs(self.lease.into())
    }
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// The size of a request or a session, after decompression too
    #[arg(long, value_name = "MB", default_value_t = 32, value_parser = value_parser!(u32).range(1..=512))]
    pub(crate) request_size: u32,
    /// The wall time of a job
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = seconds)]
    pub(crate) job_time: Duration,
    /// The memory of a job
    #[arg(long, value_name = "MB", default_value_t = 2048, value_parser = value_parser!(u32).range(1..))]
    pub(crate) job_memory: u32,
    /// The output of a job
    #[arg(long, value_name = "MB", default_value_t = 16, value_parser = value_parser!(u32).range(1..=512))]
    pub(crate) job_output: u32,
    /// Jobs that wait for a worker
    #[arg(long, value_name = "N", default_value_t = 1000)]
    pub(crate) queue: u32,
    /// Unfinished jobs of one seat
    #[arg(long, value_name = "N", default_value_t = 4)]
    pub(crate) seat_jobs: u32,
    /// Unfinished jobs of one address
    #[arg(long, value_name = "N", default_value_t = 800)]
    pub(crate) address_jobs: u32,
    /// Jobs that one seat submits in a minute
    #[arg(long, value_name = "N", default_value_t = 60)]
    pub(crate) seat_job_rate: u32,
    /// Jobs that one address submits in a minute
    #[arg(long, value_name = "N", default_value_t = 3000)]
    pub(crate) address_job_rate: u32,
    /// Links that one seat makes in an hour
    #[arg(long, value_name = "N", default_value_t = 60)]
    pub(crate) seat_links: u32,
    /// Links that one address makes in an hour
    #[arg(long, value_name = "N", default_value_t = 6000)]
    pub(crate) address_links: u32,
    /// The new content that one seat shares in an hour, compressed
    #[arg(long, value_name = "MB", default_value_t = 64)]
    pub(crate) seat_upload: u32,
    /// The new content that one address shares in an hour, compressed
    #[arg(long, value_name = "MB", default_value_t = 512)]
    pub(crate) address_upload: u32,
    /// All links together, compressed
    #[arg(long, value_name = "MB", default_value_t = 10240)]
    pub(crate) link_storage: u32,
    /// All requests and results of jobs together; the oldest results make room
    #[arg(long, value_name = "MB", default_value_t = 2048)]
    pub(crate) job_storage: u32,
    /// How long a result is safe from making room
    #[arg(long, value_name = "SECONDS", default_value_t = 600)]
    pub(crate) protect_results: u32,
    /// How long a job's result is kept
    #[arg(long, value_name = "SECONDS", default_value = "86400", value_parser = seconds)]
    pub(crate) keep_results: Duration,
    /// How long a client may stall, in sending or in reading
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    pub(crate) client_timeout: Duration,
    /// Open connections; one address may have half of them
    #[arg(long, value_name = "N", default_value_t = 8192, value_parser = value_parser!(u32).range(2..))]
    pub(crate) connections: u32,
    #[command(flatten)]
    pub(crate) classes: ClassLimits,
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Classes")]
pub(crate) struct ClassLimits {
    /// Require this secret, of 16 or more characters, from whoever makes a class
    #[arg(long, value_name = "TOKEN", env = "RULESMITH_CLASS_TOKEN", hide_env_values = true, value_parser = secret)]
    pub class_token: Option<String>,
    /// The students of one class
    #[arg(long, value_name = "N", default_value_t = 1000)]
    pub class_students: u32,
    /// The exercises and the work of one class
    #[arg(long, value_name = "MB", default_value_t = 256)]
    pub class_size: u32,
    /// All classes together
    #[arg(long, value_name = "MB", default_value_t = 10240)]
    pub class_storage: u32,
    /// Classes that one address makes in an hour
    #[arg(long, value_name = "N", default_value_t = 30)]
    pub address_classes: u32,
    /// Wrong join codes from one seat in a minute
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub seat_guesses: u32,
    /// Wrong join codes from one address in ten minutes
    #[arg(long, value_name = "N", default_value_t = 200)]
    pub address_guesses: u32,
    /// How often one student hands in one exercise
    #[arg(long, value_name = "N", default_value_t = 100)]
    pub hand_ins: u32,
    /// Hand-ins of one student in a minute
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub hand_in_rate: u32,
}

/// It travels in a header, and wrong ones are not counted.
fn secret(text: &str) -> Result<String, &'static str> {
    let is_fit = text.len() >= 16 && text.bytes().all(|it| it.is_ascii_graphic());
    is_fit.then(|| text.to_owned()).ok_or("give 16 or more letters, digits or punctuation marks")
}

/// Megabytes as bytes, in the databases' type of number.
pub(crate) fn bytes(megabytes: u32) -> i64 {
    i64::from(megabytes) << 20
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_public_address_is_split_at_its_path() {
        let split = |text| public_url(text).ok().map(|it| format!("{} {}", it.origin, it.base));
        assert_eq!(split("https://example.org").as_deref(), Some("https://example.org /"));
        assert_eq!(split("http://example.org:81/a/b").as_deref(), Some("http://example.org:81 /a/b/"));
        for text in ["example.org", "/a/", "ftp://example.org/", "http://example.org/?a", "http://a/\"b"] {
            assert_eq!(split(text), None, "{text}");
        }
    }
}

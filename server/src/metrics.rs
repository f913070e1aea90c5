//! The figures at `/metrics`. Counters are this process's; gauges are the whole store's.

use std::time::Duration;

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

type Labels = Vec<(&'static str, String)>;

#[derive(Debug)]
pub struct Metrics {
    requests: Family<Labels, Counter>,
    seconds: Family<Labels, Histogram>,
    submitted: Counter,
    shared: Counter,
    started: Counter,
    ended: Family<Labels, Counter>,
}

impl Default for Metrics {
    fn default() -> Self {
        Self {
            requests: Family::default(),
            seconds: Family::new_with_constructor(|| Histogram::new(exponential_buckets(0.001, 4.0, 8))),
            submitted: Counter::default(),
            shared: Counter::default(),
            started: Counter::default(),
            ended: Family::default(),
        }
    }
}

impl Metrics {
    /// `route` is a pattern, so the labels are few and hold no id.
    pub fn answered(&self, route: &str, status: u16, time: Duration) {
        let route = ("route", route.to_owned());
        self.requests.get_or_create(&vec![route.clone(), ("status", status.to_string())]).inc();
        self.seconds.get_or_create(&vec![route]).observe(time.as_secs_f64());
    }

    pub fn submitted(&self, is_shared: bool) {
        self.submitted.inc();
        self.shared.inc_by(is_shared.into());
    }

    pub fn started(&self) {
        self.started.inc();
    }

    pub fn ended(&self, state: &str) {
        self.ended.get_or_create(&vec![("state", state.to_owned())]).inc();
    }

    /// In the OpenMetrics text format. Each gauge is a name, a description and a value.
    pub fn text(&self, gauges: &[(&str, &str, i64)]) -> String {
        let mut all = Registry::with_prefix("rulesmith");
        all.register("requests", "Requests answered", self.requests.clone());
        all.register("request_seconds", "Time until the head of the answer", self.seconds.clone());
        all.register("jobs_submitted", "Jobs accepted", self.submitted.clone());
        all.register("jobs_shared", "Jobs that joined an equal run", self.shared.clone());
        all.register("runs_started", "Job processes started", self.started.clone());
        all.register("runs_ended", "Runs that ended", self.ended.clone());
        gauges.iter().for_each(|&(name, help, value)| all.register(name, help, ConstGauge::new(value)));
        let mut text = String::new();
        _ = prometheus_client::encoding::text::encode(&mut text, &all);
        text
    }
}

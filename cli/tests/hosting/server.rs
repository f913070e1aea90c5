//! Servers and workers as processes, and a client that holds each reply to the API's description.

use std::fs;
use std::io::{BufRead, BufReader};
use std::ops::Deref;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::NamedTempFile;
use ureq::http::{HeaderMap, Request};

use crate::store::Store;
use crate::until;

pub const SITE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../server/tests/site");

pub static DESCRIPTION: LazyLock<Value> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../../server/openapi.json")).unwrap());

pub fn rulesmith(words: &str, store: &Store) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rulesmith"));
    command.args(words.split_whitespace()).args(store.flags()).env("NO_COLOR", "1");
    command
}

pub fn signal(process: u32, signal: Signal) {
    kill_process(Pid::from_raw(process as i32).unwrap(), signal).unwrap();
}

/// A live process's parent.
pub fn parent(process: u32) -> Option<u32> {
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
    fields.next().filter(|&state| state != "Z").and(fields.next())?.parse().ok()
}

/// Dropping it is `kill -9`.
pub struct Process {
    child: Child,
    log: NamedTempFile,
    greeting: String,
}

impl Process {
    fn start(mut command: Command) -> Self {
        let log = NamedTempFile::new().unwrap();
        let child = command.stdout(Stdio::piped()).stderr(log.reopen().unwrap()).spawn().unwrap();
        let mut process = Self { child, log, greeting: String::new() };
        BufReader::new(process.child.stdout.take().unwrap()).read_line(&mut process.greeting).unwrap();
        assert!(!process.greeting.is_empty(), "it did not start");
        process
    }

    pub fn worker(store: &Store, flags: &str) -> Self {
        Self::start(rulesmith(&format!("worker --workers 1 {flags}"), store))
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn log(&self) -> String {
        self.greeting.clone() + &fs::read_to_string(self.log.path()).unwrap()
    }

    /// The process of a job that this one runs.
    pub fn job(&self) -> Option<u32> {
        let mut all =
            fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        all.find(|&process| parent(process) == Some(self.id()))
    }

    /// Asks it to stop, and waits.
    pub fn stop(&mut self) {
        signal(self.id(), Signal::TERM);
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
        if std::thread::panicking() {
            eprintln!(
                "{}",
                self.log().lines().filter(|line| !line.contains("status=20")).collect::<Vec<_>>().join("\n")
            );
        }
    }
}

pub struct Server {
    pub process: Process,
    client: Client,
}

impl Server {
    pub fn start(store: &Store, flags: &str) -> Self {
        let mut command = rulesmith(&format!("serve --port 0 {flags}"), store);
        command.args(["--site", SITE]);
        let process = Process::start(command);
        let host = process.greeting.split('/').nth(2).unwrap().to_owned();
        Self { process, client: Client { host, headers: Vec::new() } }
    }
}

impl Deref for Server {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
}

impl Reply {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The status and the error's code.
    pub fn refusal(&self) -> String {
        format!("{} {}", self.status, self.json()["error"]["code"].as_str().unwrap_or("with no error"))
    }

    /// Finds the reply in the description, and checks that it has the fields and headers promised there.
    fn check(&self, method: &str, path: &str) {
        let fits = |pattern: &str| {
            let mut pairs = pattern.split('/').zip(path.split('/'));
            pattern.matches('/').count() == path.matches('/').count()
                && pairs.all(|(a, b)| a == b || a.starts_with('{'))
        };
        let route = DESCRIPTION["paths"].as_object().unwrap().iter().find(|(pattern, _)| fits(pattern));
        let Some(operation) = route.and_then(|(_, operations)| operations.get(method.to_lowercase())) else {
            return;
        };
        let resolve = |it: &'static Value| {
            it["$ref"].as_str().map_or(it, |path| DESCRIPTION.pointer(&path[1..]).unwrap())
        };
        let described = resolve(&operation["responses"][self.status.to_string()]);
        assert!(described.is_object(), "{method} {path} is not said to give {self:?}");
        let required = resolve(&described["content"]["application/json"]["schema"])["required"].as_array();
        let json = required.map(|_| self.json()).unwrap_or_default();
        assert!(
            required.into_iter().flatten().all(|name| json.get(name.as_str().unwrap()).is_some()),
            "{self:?}"
        );
        let mut headers = described["headers"].as_object().into_iter().flat_map(|it| it.keys());
        assert!(headers.all(|name| self.headers.contains_key(name)), "{self:?}");
    }
}

#[derive(Clone)]
pub struct Client {
    pub host: String,
    headers: Vec<(&'static str, String)>,
}

impl Client {
    pub fn with(&self, name: &'static str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.push((name, value.to_owned()));
        client
    }

    pub fn seat(&self, seat: &str) -> Self {
        self.with("rulesmith-seat", seat)
    }

    pub fn attempt(&self, method: &str, path: &str, body: &[u8]) -> Result<Reply, ureq::Error> {
        let config = ureq::config::Config::builder().http_status_as_error(false).proxy(None).max_redirects(0);
        let agent = config.timeout_global(Some(Duration::from_secs(60))).build().new_agent();
        let request = Request::builder().method(method).uri(format!("http://{}{path}", self.host));
        let request =
            self.headers.iter().fold(request, |request, (name, value)| request.header(*name, value));
        let (head, mut body) = agent.run(request.body(body).unwrap())?.into_parts();
        let reply =
            Reply { status: head.status.as_u16(), headers: head.headers, text: body.read_to_string()? };
        reply.check(method, path);
        Ok(reply)
    }

    pub fn send(&self, method: &str, path: &str, body: &[u8]) -> Reply {
        self.attempt(method, path, body).unwrap()
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[])
    }

    pub fn post(&self, what: &str, body: &Value) -> Reply {
        self.send("POST", &format!("/api/v1/{what}"), body.to_string().as_bytes())
    }

    /// Gives the link's path in the API, and its delete key.
    pub fn share(&self, session: &Value) -> (String, String) {
        let reply = self.post("sessions", session);
        assert_eq!(reply.status, 201, "{reply:?}");
        let [id, key] = ["id", "delete_key"].map(|name| reply.json()[name].as_str().unwrap().to_owned());
        (format!("/api/v1/sessions/{id}"), key)
    }

    pub fn unshare(&self, (path, key): &(String, String)) -> Reply {
        self.with("authorization", &format!("Bearer {key}")).send("DELETE", path, &[])
    }

    /// Gives the job's path.
    pub fn submit(&self, request: &Value) -> String {
        let reply = self.post("jobs", request);
        assert_eq!(reply.status, 202, "{reply:?}");
        format!("/api/v1/jobs/{}", reply.json()["id"].as_str().unwrap())
    }

    pub fn cancel(&self, job: &str) {
        assert_eq!(self.send("DELETE", job, &[]).status, 204);
    }

    pub fn state(&self, job: &str) -> Value {
        self.get(job).json()["state"].take()
    }

    pub fn finished(&self, job: &str) -> Value {
        let has_ended =
            |it: &Value| ["done", "failed", "cancelled"].iter().any(|state| it["state"] == *state);
        until("the job's end", || Some(self.get(job).json()).filter(has_ended))
    }

    /// All of a job's stream: each message, with its id.
    pub fn stream(&self, job: &str) -> Vec<(Option<String>, Value)> {
        let text = self.get(&format!("{job}/events")).text;
        let field =
            |message: &str, name| message.lines().find_map(|line| line.strip_prefix(name)).map(str::to_owned);
        let read = |it| Some((field(it, "id: "), serde_json::from_str(&field(it, "data: ")?).unwrap()));
        text.split("\n\n").filter_map(read).collect()
    }

    pub fn figure(&self, name: &str) -> u64 {
        let (text, start) = (self.get("/metrics").text, format!("rulesmith_{name} "));
        text.lines().find_map(|line| line.strip_prefix(&start)).map_or(0, |it| it.parse().unwrap())
    }
}

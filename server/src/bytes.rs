//! Tokens, hashes, JSON and compression.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};

/// 128 random bits, as 32 hexadecimal digits.
pub fn token() -> String {
    let mut bits = [0; 16];
    getrandom::fill(&mut bits).expect("the system has random numbers");
    hex::encode(bits)
}

pub fn is_token(text: &str) -> bool {
    text.len() == 32 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

pub fn hash(bytes: impl AsRef<[u8]>) -> String {
    hex::encode(Sha256::digest(bytes))
}

pub fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("the protocol's types are plain data")
}

pub fn pack(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::new(3));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("memory can be written")
}

pub fn unpacking(packed: &[u8]) -> impl Read {
    MultiGzDecoder::new(packed)
}

/// Only for what [`pack`] made, whose size was checked before.
pub fn unpack(packed: &[u8]) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    unpacking(packed).read_to_end(&mut bytes).map(|_| bytes)
}

/// Work on more bytes than this would hold up other requests.
pub const SMALL: usize = 64 << 10;

/// Does work on `size` bytes: at once if they are few, and else on another thread, two at a time.
pub async fn crunch<T: Send + 'static>(size: usize, work: impl FnOnce() -> T + Send + 'static) -> T {
    static THREADS: tokio::sync::Semaphore = tokio::sync::Semaphore::const_new(2);
    if size <= SMALL {
        return work();
    }
    let permit = THREADS.acquire().await;
    let done = tokio::task::spawn_blocking(move || (work(), permit).0).await;
    done.unwrap_or_else(|error| panic!("{error}"))
}

//! Lets `ServeDir` read files that are inside the binary, so that they are served just as a folder's are.

use std::borrow::Cow;
use std::future::{Ready, ready};
use std::io::{self, Cursor, SeekFrom};
use std::path::{Component, Path, PathBuf};
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::{Duration, SystemTime};

use rust_embed::EmbeddedFile;
use tokio::io::{AsyncRead, AsyncSeek, ReadBuf};
use tower_http::services::fs::{Backend, File, Metadata};

/// The functions that look up and list the files of a `rust_embed` folder.
#[derive(Clone, Copy, Debug)]
pub struct Embedded(pub fn(&str) -> Option<EmbeddedFile>, pub fn() -> Vec<String>);

impl Embedded {
    #[cfg(any(test, feature = "embed"))]
    pub fn of<Folder: rust_embed::Embed>() -> Self {
        Self(Folder::get, || Folder::iter().map(Cow::into_owned).collect())
    }

    fn find(self, path: &Path) -> io::Result<Opened> {
        let names = path.components().filter(|part| *part != Component::CurDir);
        let names: Vec<_> = names.map(|part| part.as_os_str().to_string_lossy()).collect();
        let file = self.0(&names.join("/")).ok_or(io::ErrorKind::NotFound)?;
        let stamp = Stamp { bytes: file.data.len() as u64, built: file.metadata.last_modified() };
        Ok(Opened { bytes: Cursor::new(file.data), stamp })
    }
}

impl Backend for Embedded {
    type File = Opened;
    type Metadata = Stamp;
    type OpenFuture = Ready<io::Result<Opened>>;
    type MetadataFuture = Ready<io::Result<Stamp>>;

    fn open(&self, path: PathBuf) -> Self::OpenFuture {
        ready(self.find(&path))
    }

    fn metadata(&self, path: PathBuf) -> Self::MetadataFuture {
        ready(self.find(&path).map(|file| file.stamp))
    }
}

/// What an `ETag` is made from.
#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    bytes: u64,
    /// Seconds since 1970.
    built: Option<u64>,
}

impl Metadata for Stamp {
    fn is_dir(&self) -> bool {
        false
    }

    fn modified(&self) -> io::Result<SystemTime> {
        let seconds = self.built.ok_or(io::ErrorKind::Unsupported)?;
        Ok(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds))
    }

    fn len(&self) -> u64 {
        self.bytes
    }
}

#[derive(Debug)]
pub struct Opened {
    bytes: Cursor<Cow<'static, [u8]>>,
    stamp: Stamp,
}

impl File for Opened {
    type Metadata = Stamp;
    type MetadataFuture<'a> = Ready<io::Result<Stamp>>;

    fn metadata(&self) -> Self::MetadataFuture<'_> {
        ready(Ok(self.stamp))
    }
}

impl AsyncRead for Opened {
    fn poll_read(mut self: Pin<&mut Self>, cx: &mut Context, into: &mut ReadBuf) -> Poll<io::Result<()>> {
        Pin::new(&mut self.bytes).poll_read(cx, into)
    }
}

impl AsyncSeek for Opened {
    fn start_seek(mut self: Pin<&mut Self>, position: SeekFrom) -> io::Result<()> {
        Pin::new(&mut self.bytes).start_seek(position)
    }

    fn poll_complete(mut self: Pin<&mut Self>, cx: &mut Context) -> Poll<io::Result<u64>> {
        Pin::new(&mut self.bytes).poll_complete(cx)
    }
}

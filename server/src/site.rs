//! Where the workbench's files come from.

use std::path::{Path, PathBuf};

use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use tower::ServiceExt;
use tower_http::services::ServeDir;
use tower_http::services::fs::{Backend, TokioBackend};

use crate::Error;
use crate::embedded::Embedded;

/// A built workbench: `index.html`, content-hashed files under `assets/`, and `lessons/`.
#[derive(Clone, Debug)]
pub struct Site(pub(crate) Source);

#[derive(Clone, Debug)]
pub(crate) enum Source {
    Embedded(Embedded),
    Folder(PathBuf),
}

#[cfg(feature = "embed")]
#[derive(rust_embed::Embed)]
#[folder = "$RULESMITH_EMBEDDED_SITE"]
struct Workbench;

impl Site {
    /// The workbench inside this binary, which is there only with the `embed` feature.
    pub fn embedded() -> Result<Self, Error> {
        #[cfg(feature = "embed")]
        let files = Some(Embedded(Workbench::get));
        #[cfg(not(feature = "embed"))]
        let files = None;
        files.map(|files| Self(Source::Embedded(files))).ok_or(Error::NotEmbedded)
    }

    /// A folder that is read at each request, so that it may be rebuilt while it is served.
    pub fn folder(path: &Path) -> Result<Self, Error> {
        if !path.join("index.html").is_file() {
            return Err(Error::NotASite(path.into()));
        }
        Ok(Self(Source::Folder(path.into())))
    }

    /// The file at a request's path, in the best encoding that the client accepts.
    pub(crate) async fn file(&self, request: Request) -> Response {
        match &self.0 {
            Source::Embedded(files) => read(Path::new(""), *files, request).await,
            Source::Folder(folder) => read(folder, TokioBackend, request).await,
        }
    }
}

async fn read(folder: &Path, backend: impl Backend, request: Request) -> Response {
    let files = ServeDir::with_backend(folder, backend)
        .append_index_html_on_directories(false)
        .precompressed_br()
        .precompressed_gzip();
    let Ok(response) = files.oneshot(request).await;
    response.map(Body::new)
}

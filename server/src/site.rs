//! Where the workbench's files come from.

use std::path::{Path, PathBuf};
use std::{fs, io};

use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use tower::ServiceExt;
use tower_http::services::ServeDir;
use tower_http::services::fs::{Backend, TokioBackend};

use crate::Error;
use crate::embedded::Embedded;

/// A built workbench: `index.html`, content-hashed files under `assets/`, `lessons/` and `course/`.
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
        let files = Some(Embedded::of::<Workbench>());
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

    /// Checks the path under which a site is published, and gives it with a slash at each end.
    pub fn base(path: &str) -> Result<String, String> {
        let is_plain = |it: char| it.is_ascii_alphanumeric() || "/-._~%".contains(it);
        match path.trim_matches('/') {
            "" => Ok("/".to_owned()),
            inner if inner.chars().all(is_plain) => Ok(format!("/{inner}/")),
            _ => Err("a path may have letters, digits, and any of / - . _ ~ %".to_owned()),
        }
    }

    fn bytes(&self, name: &str) -> Option<Vec<u8>> {
        match &self.0 {
            Source::Embedded(files) => files.0(name).map(|file| file.data.into_owned()),
            Source::Folder(folder) => fs::read(folder.join(name)).ok(),
        }
    }

    /// The one document, for a site that is published under `base`.
    pub(crate) fn index(&self, base: &str) -> Option<String> {
        let html = String::from_utf8(self.bytes("index.html")?).ok()?;
        Some(html.replacen(r#"<base href="/""#, &format!(r#"<base href="{base}""#), 1))
    }

    fn names(&self) -> io::Result<Vec<String>> {
        let root = match &self.0 {
            Source::Embedded(files) => return Ok(files.1()),
            Source::Folder(root) => root,
        };
        let (mut names, mut folders) = (Vec::new(), vec![String::new()]);
        while let Some(folder) = folders.pop() {
            for entry in fs::read_dir(root.join(&folder))? {
                let name = format!("{folder}{}", entry?.file_name().to_string_lossy());
                if root.join(&name).is_dir() { folders.push(name + "/") } else { names.push(name) }
            }
        }
        Ok(names)
    }

    /// Writes the site into a new or empty folder, for a host that only serves files.
    pub fn export(&self, folder: &Path, base: &str) -> Result<(), Error> {
        let write = |name: &str, bytes: &[u8]| {
            let path = folder.join(name);
            path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, bytes))
        };
        let export = || {
            if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
                return Err(io::Error::other("it is not empty"));
            }
            let index = self.index(base).ok_or(io::ErrorKind::NotFound)?;
            // Such a host has no routes, so each page's address is given a copy of the document.
            for name in self.names()?.iter().filter(|name| !name.starts_with("index.html")) {
                write(name, &self.bytes(name).ok_or(io::ErrorKind::NotFound)?)?;
                if let ["lessons", lesson, _, ..] = name.split('/').collect::<Vec<_>>()[..] {
                    write(&format!("lessons/{lesson}/index.html"), index.as_bytes())?;
                } else if let ["course", folder, "exercise.md"] = name.split('/').collect::<Vec<_>>()[..] {
                    // The address of a lesson has no number.
                    let lesson = folder.split_once('-').map_or(folder, |(_, name)| name);
                    write(&format!("course/{lesson}/index.html"), index.as_bytes())?;
                }
            }
            [
                "index.html",
                "404.html",
                "lessons/index.html",
                "course/index.html",
                "join/index.html",
                "teach/index.html",
            ]
            .iter()
            .try_for_each(|name| write(name, index.as_bytes()))
        };
        export().map_err(|cause| Error::Export { folder: folder.into(), cause })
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

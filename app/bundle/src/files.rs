//! Copying, compressing and remembering files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::Error;

/// Says which file an error is about.
pub trait Explain<T> {
    fn explain(self, verb: &str, path: &Path) -> Result<T, Error>;
}

impl<T, E: fmt::Display> Explain<T> for Result<T, E> {
    fn explain(self, verb: &str, path: &Path) -> Result<T, Error> {
        self.map_err(|cause| Error(format!("cannot {verb} {}: {cause:#}", path.display())))
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    fs::read(path).explain("read", path)
}

/// Refuses a folder whose content is not ours to delete.
pub fn check_replaceable(out: &Path) -> Result<(), Error> {
    let is_bundle = ["index.html", "assets", "lessons/index.json"].iter().all(|name| out.join(name).exists());
    if !out.exists() || is_bundle || fs::read_dir(out).explain("read", out)?.next().is_none() {
        return Ok(());
    }
    Err(Error(format!("{} holds other files; name a new or empty folder", out.display())))
}

/// Makes `to` a copy of the folder `from`.
pub fn replace(from: &Path, to: &Path) -> Result<(), Error> {
    if to.exists() {
        fs::remove_dir_all(to).explain("remove", to)?;
    }
    copy(from, to)
}

/// Copies a file, or a folder with all that is in it.
pub fn copy(from: &Path, to: &Path) -> Result<(), Error> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop).explain("copy", from);
    }
    fs::create_dir_all(to).explain("create", to)?;
    entries(from)?.iter().try_for_each(|entry| copy(entry, &to.join(entry.file_name().unwrap_or_default())))
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let paths: io::Result<_> = fs::read_dir(folder).and_then(|all| all.map(|one| Ok(one?.path())).collect());
    paths.explain("read", folder)
}

/// Does `work`, unless the file `stamp` shows that it was last done for the same `input`.
pub fn when_changed(
    stamp: &Path,
    input: &[u8],
    work: impl FnOnce() -> Result<(), Error>,
) -> Result<(), Error> {
    let digest = Sha256::digest(input);
    if fs::read(stamp).is_ok_and(|last| last == digest[..]) {
        return Ok(());
    }
    // Work that fails half way must not pass for the last work that succeeded.
    fs::write(stamp, []).explain("write", stamp)?;
    work()?;
    fs::write(stamp, digest).explain("write", stamp)
}

/// Writes `.br` and `.gz` beside each file that they make at least a tenth smaller.
pub fn compress_all(folder: &Path) -> Result<(), Error> {
    entries(folder)?.par_iter().with_max_len(1).try_for_each(|path| match path.is_dir() {
        true => compress_all(path),
        false => compress(path).explain("compress", path),
    })
}

fn compress(path: &Path) -> io::Result<()> {
    let bytes = fs::read(path)?;
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    gzip.write_all(&bytes)?;
    let gzip = gzip.finish()?;
    if gzip.len() > bytes.len() / 10 * 9 {
        return Ok(());
    }
    let mut brotli = Vec::new();
    brotli::BrotliCompress(&mut bytes.as_slice(), &mut brotli, &Default::default())?;
    fs::write(path.with_added_extension("gz"), gzip)?;
    fs::write(path.with_added_extension("br"), brotli)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_of_other_files_is_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        assert!(check_replaceable(folder.path()).is_ok());
        fs::write(folder.path().join("index.html"), "mine").unwrap();
        assert!(check_replaceable(folder.path()).unwrap_err().0.contains("holds other files"));
    }

    #[test]
    fn work_is_repeated_only_after_a_change_or_a_failure() {
        let folder = tempfile::tempdir().unwrap();
        let ran = |input: &str, result: Result<(), Error>| {
            let mut ran = false;
            let _ = when_changed(&folder.path().join("stamp"), input.as_bytes(), || {
                ran = true;
                result
            });
            ran
        };
        assert!(ran("a", Ok(())));
        assert!(!ran("a", Ok(())));
        assert!(ran("b", Err(Error("failed".into()))));
        assert!(ran("a", Ok(())));
    }

    #[test]
    fn only_files_that_shrink_get_compressed_copies() {
        let folder = tempfile::tempdir().unwrap();
        let (long, short) = (folder.path().join("long.js"), folder.path().join("short.js"));
        fs::write(&long, "again ".repeat(100)).unwrap();
        fs::write(&short, "x").unwrap();
        compress_all(folder.path()).unwrap();

        let mut restored = Vec::new();
        let packed = read(&folder.path().join("long.js.br")).unwrap();
        brotli::BrotliDecompress(&mut packed.as_slice(), &mut restored).unwrap();
        assert_eq!(restored, read(&long).unwrap());
        assert_eq!(entries(folder.path()).unwrap().len(), 4);
    }
}

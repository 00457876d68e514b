use std::path::{Path, PathBuf};

/// What can go wrong in a document app. Each reads as one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be used.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    File {
        /// What was tried, such as "read".
        action: &'static str,
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A file does not hold what it should.
    #[error("cannot understand {}: {problem}", path.display())]
    #[non_exhaustive]
    Malformed {
        /// The file or directory.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },
    /// A file is in a format that this version does not know. It has been left untouched.
    #[error("{} was written by a newer version of Quire", .0.display())]
    NewerFormat(PathBuf),
    /// Another process has the directory open.
    #[error("{} is already in use by process {pid}", path.display())]
    #[non_exhaustive]
    InUse {
        /// The directory.
        path: PathBuf,
        /// The process.
        pid: i32,
    },
    /// The compositor could not be reached, or refused a request.
    #[error("the connection to Quire failed: {0}")]
    Connection(String),
    /// A failure of the app's own.
    #[error("{0}")]
    App(String),
}

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// For `map_err`: turns what the system said about `path` into an error.
    pub fn file<E: Into<std::io::Error>>(
        action: &'static str,
        path: &Path,
    ) -> impl FnOnce(E) -> Self {
        move |cause| Self::File { action, path: path.to_owned(), cause: cause.into() }
    }

    /// `path` does not hold what it should.
    pub fn malformed(path: &Path, problem: impl ToString) -> Self {
        Self::Malformed { path: path.to_owned(), problem: problem.to_string() }
    }

    pub(crate) fn connection(cause: impl ToString) -> Self {
        Self::Connection(cause.to_string())
    }
}

/// What a handler may return: nothing, or a result. A document shows an error to the user and goes on.
pub trait Outcome: 'static {
    /// The outcome as a result.
    fn into_result(self) -> Result<()>;
}

impl Outcome for () {
    fn into_result(self) -> Result<()> {
        Ok(())
    }
}

impl Outcome for Result<()> {
    fn into_result(self) -> Result<()> {
        self
    }
}

//! The web server. It hands out the workbench's files; the engine runs in the browser.

mod embedded;
mod headers;
mod listen;
mod routes;
mod site;

pub use listen::{Error, serve};
pub use site::Site;

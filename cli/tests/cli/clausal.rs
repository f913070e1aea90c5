//! Tasks of Popper and Aleph.

//! The commands that rewrite text and import tables.

//! The editor's help, and tables.

//! Prolog's syntax.

//! Learns modal theories.

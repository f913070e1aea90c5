//! `class check`.

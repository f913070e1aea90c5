//! The words of a text, with its comments.

//! What is being explained.

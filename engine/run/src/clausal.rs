//! Popper's and Aleph's files to a task.

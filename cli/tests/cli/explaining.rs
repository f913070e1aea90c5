//! `explain`, `space` and `learn --folds`.

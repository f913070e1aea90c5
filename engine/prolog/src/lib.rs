//! Bounded top-down proof, for backgrounds that cannot be grounded.

//! Learns stochastic rules.

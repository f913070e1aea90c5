//! Learns rules over ontologies.

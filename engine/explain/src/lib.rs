//! Why an atom holds or does not, what conflicts, and why a rule was not learned.

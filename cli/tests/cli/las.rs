//! Tasks of ILASP and FastLAS.

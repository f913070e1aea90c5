//! An editor's help, from the engine's own parser.

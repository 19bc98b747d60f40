//! The messages of mistakes in the text and its grammar.

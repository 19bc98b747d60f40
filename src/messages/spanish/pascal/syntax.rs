//! Spanish for mistakes in the text and its grammar.

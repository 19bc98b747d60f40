//! The parser, by the trees and the errors that it gives.

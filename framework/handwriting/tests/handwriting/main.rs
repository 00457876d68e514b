//! The recogniser as its callers use it.

mod block_letters;
mod file;
mod reading;
mod strangers;
mod translating;

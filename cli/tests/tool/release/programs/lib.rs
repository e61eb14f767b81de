//! Programs as the first release accepted them. That release also wrote the lock beside them. Change neither.

pub mod corrected;
pub mod find;
pub mod init;
pub mod list;
pub mod search;

//! The digest of a source file, in which comments, indentation and the ends of lines do not count.

use std::path::Path;
use std::{fs, io};

/// White space to rustc. It counts for the digest, but it ends a word, so a raw string may follow.
const RARE_SPACES: [char; 5] = ['\u{85}', '\u{200e}', '\u{200f}', '\u{2028}', '\u{2029}'];

/// SHA-256, in hexadecimal.
pub fn digest(text: &str) -> String {
    hmac_sha256::Hash::hash(text.as_bytes()).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn file_digest(path: &Path) -> io::Result<String> {
    Ok(digest(&essence(&fs::read_to_string(path)?)))
}

/// A text with the same tokens. White space and comments become one space, or nothing where no token can span them.
pub fn essence(source: &str) -> String {
    let source = source.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    // Whether rustc skips such a line depends on what follows, so nothing in this file is taken for a comment.
    if source.starts_with("#!") && !source.starts_with("#![") {
        return source;
    }
    let (mut rest, mut kept, mut is_apart) = (source.as_str(), String::new(), false);
    while !rest.is_empty() {
        let gap = gap(rest);
        let (piece, after) = rest.split_at(if gap > 0 { gap } else { piece(rest) });
        let separates = |letter: char| "()[]{},;".contains(letter);
        if gap == 0 && is_apart && !kept.is_empty() && !kept.ends_with(separates) && !piece.starts_with(separates) {
            kept.push(' ');
        }
        kept += if gap == 0 { piece } else { "" };
        (rest, is_apart) = (after, gap > 0);
    }
    kept
}

/// The length of the white space or the comment at the start.
fn gap(text: &str) -> usize {
    if text.starts_with("//") {
        return text.find('\n').unwrap_or(text.len());
    } else if !text.starts_with("/*") {
        return text.bytes().take_while(u8::is_ascii_whitespace).count();
    }
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        (depth, at) = match text.as_bytes().get(at..at + 2) {
            Some(b"/*") => (depth + 1, at + 2),
            Some(b"*/") => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at
}

/// The length of the word, the literal or the sign at the start.
fn piece(text: &str) -> usize {
    let is_letter = |it: char| it.is_ascii_alphanumeric() || it == '_' || !it.is_ascii() && !RARE_SPACES.contains(&it);
    let word = |text: &str| text.find(|it| !is_letter(it)).unwrap_or(text.len());
    let mut letters = text.chars();
    // A suffix is part of its literal, and a name of its lifetime, so an `r` there starts no raw string.
    let length = match (letters.next(), letters.next(), letters.next()) {
        (Some('"'), _, _) => quoted(text, b'"'),
        (Some('\''), Some('\\'), _) => quoted(text, b'\''),
        (Some('\''), Some(letter), Some('\'')) => letter.len_utf8() + 2,
        (Some('\''), _, _) => 1,
        _ => {
            let (prefix, rest) = text.split_at(word(text));
            let hashes = rest.bytes().take_while(|byte| *byte == b'#').count();
            let Some(inside) = rest[hashes..].strip_prefix('"').filter(|_| ["r", "br", "cr"].contains(&prefix)) else {
                return text.ceil_char_boundary(prefix.len().max(1));
            };
            let end = format!("\"{}", &rest[..hashes]);
            text.len() - inside.len() + inside.find(&end).map_or(inside.len(), |at| at + end.len())
        }
    };
    length + word(&text[length..])
}

fn quoted(text: &str, quote: u8) -> usize {
    let mut at = 1;
    while let Some(&byte) = text.as_bytes().get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte == quote {
            break;
        }
    }
    at.min(text.len())
}

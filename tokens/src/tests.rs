use std::collections::BTreeMap;
use std::sync::Arc;

use proc_macro2::{TokenStream, TokenTree};

use crate::outline::Outline;
use crate::plain::{self, Policy};
use crate::remote::{Call, output_from_line, output_to_line};
use crate::seal::{Edits, Numbering, Seal, Sources, Template, essence};
use crate::warning::Warning;
use crate::*;

fn add(stream: TokenStream, tokens: &mut Vec<Token>) {
    for tree in stream {
        let token = match tree {
            TokenTree::Group(group) => {
                tokens.push(Token::from_word(&group.to_string()[..1]));
                add(group.stream(), tokens);
                Token::Close
            }
            TokenTree::Punct(sign) if sign.spacing() == proc_macro2::Spacing::Joint => {
                Token::Punct(sign.as_char(), Spacing::Joint)
            }
            TokenTree::Punct(sign) => Token::Punct(sign.as_char(), Spacing::Alone),
            TokenTree::Ident(name) => Token::Ident(name.to_string()),
            TokenTree::Literal(text) => Token::Literal(text.to_string()),
        };
        tokens.push(token);
    }
}

fn lex(source: &str) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    add(source.parse().ok()?, &mut tokens);
    Some(tokens)
}

fn input(source: &str) -> Output {
    placed(lex(source).unwrap())
}

fn words(tokens: impl IntoIterator<Item = (Token, Place)>) -> String {
    let word = |(token, _): (Token, Place)| if let Token::Punct(sign, _) = token { sign.into() } else { token.word() };
    Vec::from_iter(tokens.into_iter().map(word)).join(" ")
}

#[track_caller]
fn erases(role: Annotation, source: &str, expected: &str) {
    assert_eq!(words(plain::item(role, input(source), &Policy::Editor)), words(input(expected)));
}

const PIECES: &[&str] = &[
    " ", "\n", "a", "r", "b", "br", "c", "#", "\"", "'", "\\", "// x", "/* x", "*/", "/", "*", "1", ".", "é", "'a",
    "r#\"", "\"#", ";", "(", ")", "&", "\"x\"", "'x'", "-", ">",
];

/// No operator has a semicolon in it, so it does not matter what one touches.
fn apart(mut tokens: Vec<Token>) -> Vec<Token> {
    for at in 0..tokens.len() {
        let touches = tokens[at..].iter().take(2).any(|token| token.is_sign(';'));
        if let (Token::Punct(_, spacing), true) = (&mut tokens[at], touches) {
            *spacing = Spacing::Alone;
        }
    }
    tokens
}

#[test]
fn the_essence_of_a_text_has_its_tokens() {
    let (mut rng, mut lexed) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..60_000 {
        let source = String::from_iter((0..rng.usize(1..9)).map(|_| PIECES[rng.usize(..PIECES.len())]));
        let essence = essence(&source);
        // Documentation is a token to the lexer, and a comment here.
        if let Some(tokens) = lex(&source).filter(|tokens| !tokens.iter().any(|token| token.is("doc"))) {
            assert_eq!(lex(&essence).map(apart), Some(apart(tokens)), "{source:?} became {essence:?}");
            lexed += 1;
        }
    }
    assert!(lexed > 10_000, "{lexed}");
}

#[test]
fn layout_and_comments_do_not_count_but_strings_do() {
    assert_eq!(
        essence("f(a, b) {\n  x // y\n}"),
        essence("\u{feff}/// Doc.\r\nf(\r\n\ta,\r\n\tb /* /* c */ */) { x }")
    );
    for (one, other) in
        [("\"a // b\"", "\"a // c\""), ("\"a b\"", "\"a  b\""), ("a b", "ab"), ("'\"' // \"", "'\"' \"")]
    {
        assert_ne!(essence(one), essence(other));
    }
}

#[test]
fn a_raw_string_after_rare_white_space_hides_no_code() {
    for space in ['\u{b}', '\u{85}', '\u{200e}', '\u{200f}', '\u{2028}', '\u{2029}'] {
        let source = |limit: u8| format!(r#"f({space}r"\", "//"); const LIMIT: u8 = {limit};"#);
        assert_ne!(essence(&source(9)), essence(&source(10)), "{space:?}");
    }
}

#[test]
fn annotations_and_proofs_are_erased() {
    erases(
        Annotation::Verified,
        "() #[inline] #[tarski::requires(a)] pub fn f<T: Fn() -> S<{ N }>>(t: T) -> u8 {
            #[index(k)] #[invariant(b)] for i in s { ::tarski::proof! { c } other::proof!(d); }
            #[ensures(e)] fn inner() { #[variant(v)] loop {} }
            1
        }",
        "#[inline] pub fn f<T: Fn() -> S<{ N }>>(t: T) -> u8 {
            for i in s { {} other::proof!(d); }
            #[::tarski::verified()] #[ensures(e)] fn inner() { #[variant(v)] loop {} }
            1
        }",
    );
}

#[test]
fn a_definition_is_a_stub_and_a_trait_has_none() {
    let members = "{ const A: S = S { a: 1 }; #[spec] fn d(&self) -> u8 { 1 } #[trusted] fn t() { proof! {} } }";
    let kept = |stub: &str| format!("{{ const A: S = S {{ a: 1 }}; {stub} fn t() {{ proof! {{}} }} }}");
    let stub = kept("fn d(_: ::tarski::OnlyInFormulas) {}");
    for (head, expected) in [("impl S where for<'a> &'a S: T", stub), ("impl T for S", kept("")), ("trait T", kept(""))]
    {
        erases(Annotation::Verified, &format!("() #[invariant(x)] {head} {members}"), &format!("{head} {expected}"));
    }
    erases(Annotation::Trusted, "() impl other::S { fn f(); }", "");
}

#[test]
fn a_module_hands_its_options_to_all_but_its_tests() {
    erases(
        Annotation::Verified,
        "(bound = 2) mod m { #![allow(x)] struct S; #[inline] #[ensures(a)] fn f() {} #[spec] fn d() {}
            mod n { impl S {} } #[cfg(test)] mod t { fn g() {} } #[test] fn h() {} }",
        "mod m { #![allow(x)] struct S; #[inline] #[::tarski::verified(bound = 2)] #[ensures(a)] fn f() {}
            #[spec] fn d() {}
            mod n { #[::tarski::verified(bound = 2)] impl S {} } #[cfg(test)] mod t { fn g() {} } #[test] fn h() {} }",
    );
}

fn key(source: &str) -> String {
    Numbering::new(&Outline::new(input(source))).key(Annotation::Verified)
}

/// Published locks rest on this value.
#[test]
fn a_key_is_fixed_and_sees_all_but_documentation() {
    let source = "() #[requires(a < 1)] fn f(a: u8) -> u8 { a }";
    assert_eq!(key(source), seal::digest("verified # [ requires ( a < 1 ) ) fn f ( a : u8 ) - > u8 { a )"));
    assert_eq!(key(source), key("() /** Doc. */ #[inline] #[requires(a<1)] fn f(a: u8) -> u8 { /** Doc. */ a }"));
    assert_eq!(key("() fn f() { t.0.1; 0.5..1.5 }"), key("() fn f() { t. 0 .1; 0.5..1.5 }"));
    assert_ne!(key(source), key(&source.replace("< 1", "< 2")));
}

#[test]
fn the_edits_of_a_seal_are_applied_and_any_other_item_is_refused() {
    let source = "() fn f(a: u8) -> u8 { a + 1 }";
    let replacements = BTreeMap::from([(10, "check ( $3 ) ; __tarski_contents"), (13, "1u8"), (99, "lost")]);
    let replacements = replacements.into_iter().map(|(at, text)| (at, Template(text.to_owned()))).collect();
    let sources = Sources { conditions: [("unix".to_owned(), true)].into(), ..Sources::default() };
    let items = [(key(source), Edits { replacements, beside: Template("struct S ;".to_owned()) })].into();
    let seal = Seal { sources, widths: [32, 64].into(), items };
    assert_eq!(Seal::from_json(&seal.to_json()).as_ref(), Some(&seal));
    let policy = Policy::Sealed(vec![seal], "no reason".to_owned());
    let output = words(plain::item(Annotation::Verified, input(source), &policy));
    assert!(
        output.contains("{ check ( a ) ; const _ : ( ) = { struct S ;") && output.ends_with("a + 1u8 )"),
        "{output}"
    );
    let other = words(plain::item(Annotation::Verified, input(&source.replace('+', "-")), &policy));
    assert!(other.contains("compile_error") && other.contains("not certified: no reason"), "{other}");
}

#[test]
fn random_tokens_cause_no_panic() {
    let pieces =
        "fn impl trait mod for pub const f # ! < > - ; : = ' proof spec verified requires cfg test 1 ( [ { <( ) ) )";
    let (pieces, mut rng) = (Vec::from_iter(pieces.split(' ')), fastrand::Rng::with_seed(2));
    for round in 0..20_000 {
        let (mut tokens, mut depth) = (vec![Token::Open(Delimiter::Parenthesis), Token::Close], 0);
        for _ in 0..rng.usize(..20) {
            let token = Token::from_word(pieces[rng.usize(..pieces.len())]);
            depth += i32::from(matches!(token, Token::Open(_))) - i32::from(token == Token::Close);
            tokens.extend((depth >= 0).then_some(token));
            depth = depth.max(0);
        }
        tokens.extend((0..depth).map(|_| Token::Close));
        let role = [Annotation::Verified, Annotation::Trusted, Annotation::Spec][round % 3];
        let documented = documentation::added(role, placed(tokens.clone()), &|_| "(x)".to_owned());
        assert!(documented.len() >= tokens.len());
        quiet::quieted(documented.clone());
        plain::item(role, documented, &Policy::Sealed(vec![Seal::default()], String::new()));
    }
}

#[test]
fn a_seal_with_two_edits_of_one_token_is_refused() {
    let seal = |other: &str| {
        let items = format!(r#"{{"key": {{"replace": {{"7": "1u8", "{other}": "2u8"}}}}}}"#);
        format!(r#"{{"crate": "c", "files": {{}}, "cfg": {{}}, "imports": [], "widths": [], "items": {items}}}"#)
    };
    assert_eq!(["8", "07", "+7"].map(|other| Seal::from_json(&seal(other)).is_some()), [true, false, false]);
}

#[test]
fn deep_json_is_refused() {
    assert!(Seal::from_json(&"[".repeat(1_000_000)).is_none());
}

fn origin() -> Origin {
    let file = Arc::new(File { name: "src/a b.rs".to_owned(), path: None });
    Origin { file, start: LineColumn { line: 2, column: 4 }, end: LineColumn { line: 2, column: 7 }, hygiene: Some(3) }
}

#[test]
fn a_call_and_its_reply_survive_the_pipe() {
    let tokens = lex("r#type::<'a>(b\"x\\n\", ')', r#\"y \"z\"\"#, -1.5e3, _, é) => $x").unwrap();
    let call = Call { step: Step::Attribute(Annotation::Spec), input: tokens.clone(), origins: vec![origin()] };
    assert_eq!(Call::from_line(&call.to_line()), Some(call));
    let output = [placed(tokens), written("a :_ : b")].concat();
    assert_eq!(output_from_line(&output_to_line(&output)), Some(output));
}

#[test]
fn a_warning_shows_its_place() {
    let message = Token::raw("a \"#headline\"\na note").raw_text().unwrap().to_owned();
    assert_eq!(
        Warning { message, origin: origin(), is_for_users: false }.rendered("first\nlet abc = 1;\n", false),
        "warning: a \"#headline\"\n         a note\n --> src/a b.rs:2:5\n  |\n2 | let abc = 1;\n  |     ^^^\n\n"
    );
}

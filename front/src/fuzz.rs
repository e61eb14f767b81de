//! Random annotations and bodies get an answer, never a panic.

use proc_macro2::TokenStream;
use tarski_core::ir::{Function, Op, Sort, Term};
use tarski_core::report::{Report, Verdict};
use tarski_vcgen::hoare;

use crate::elaborate::{Elaborator, Knowledge};
use crate::model::Rules;
use crate::names::{Configuration, Invocation, Sources, Tree};
use crate::registry::Registry;
use crate::syntax::{Item, Role, limits};

const ATOMS: &str = "p x s i a b o t result 0 1 255 true None top() id() usize::MAX Point::ZERO Less vec![] return ()";
const WRAPPERS: &str = "(#) !# -# *# &# &mut~# old(#) card(#) forest(#) root(#,#) Some(#) (#,#) #[#] #.0 #.t() \
    #.star() #.len() #.index() #.succ() #.choose() #.unwrap() #.pop() #.push(#) #.min(#) #.cmp(#) #.contains(#) \
    #.contains(#,#) \
    #.update(#,#) #.insert(#) #.checked_add(#) #~as~u8 (#==#) (#<=#) (#<#) (#+#) (#-#) (#*#) (#/#) (#<<#) (#&#) (#|#) \
    (#&&#) (#=#) (#|=#) (#+=#) if~#{#}else{#} {let~x=#;#} {let~(x,i)=#;#} match~#{Some(x)=>#,_=>#} vec![#;#] \
    forall(|x:Point|#) exists(|i:usize|#) Set::empty(#) Point::new(#) {for~x~in~#{#;}} {proof!{assert!(#);}#} f(#)";
const SCRAPS: &str =
    ", ; : :: . .. => -> | || # $ ' 'a _ self Self fn let mut if else \"s\" 1.5 0x 1u7 r#fn [] {} () < >";

fn pick(rng: &mut fastrand::Rng, words: &str) -> String {
    rng.choice(Vec::from_iter(words.split_whitespace())).unwrap().replace('~', " ")
}

/// Mostly well-formed, so that it gets past the parser.
fn expression(rng: &mut fastrand::Rng, depth: u32) -> String {
    match rng.u8(..40) {
        0 => (0..rng.u8(..5)).map(|_| pick(rng, &format!("{SCRAPS} {ATOMS}")) + " ").collect(),
        roll if depth == 0 || roll < 8 => pick(rng, ATOMS),
        _ => pick(rng, WRAPPERS)
            .split('#')
            .map(str::to_owned)
            .reduce(|a, b| a + &expression(rng, depth - 1) + &b)
            .unwrap(),
    }
}

/// Stands in for the engines, which rely on each term being well-sorted.
fn check_sorts(function: &Function) -> Report {
    let groups = hoare::conditions(function).groups;
    let roots =
        groups.iter().flat_map(|group| group.obligations.iter().map(|it| it.goal).chain(group.hypotheses.clone()));
    for term in Term::subterms(roots.inspect(|root| assert_eq!(root.sort(), Sort::Bool))) {
        let sorts: Vec<Sort> = term.args().iter().map(|arg| arg.sort()).collect();
        let all = |sort| sorts.iter().all(|found| *found == sort);
        let is_array = |sort| matches!(sort, Sort::IntArray | Sort::BoolArray);
        let fits = match term.op() {
            Op::Not | Op::And | Op::Or | Op::Forall(_) => all(Sort::Bool),
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod | Op::Node | Op::Single => all(Sort::Int),
            Op::Le => all(Sort::Int) || all(Sort::Rel),
            Op::Eq => sorts[0] == sorts[1],
            Op::Ite => sorts[0] == Sort::Bool && sorts[1] == sorts[2],
            Op::Len | Op::Graph | Op::Indices => is_array(sorts[0]),
            Op::Select | Op::Store | Op::Resize => is_array(sorts[0]) && sorts[1] == Sort::Int,
            Op::Within => true,
            _ => all(Sort::Rel),
        };
        assert!(fits, "{term:?}");
    }
    Report { verdict: Verdict::Unknown, trusts: Vec::new(), diagnostics: Vec::new() }
}

/// Whether the function was lowered.
fn lowers(source: &str) -> Option<bool> {
    let tokens: TokenStream = source.parse().ok()?;
    limits::check(tokens.clone()).ok()?;
    let function: syn::ItemFn = syn::parse2(tokens.clone()).ok()?;
    let tree = Tree::load(&Invocation::default(), &mut Sources::default(), &mut Configuration::default());
    let mut registry =
        Registry::new(tree, Invocation::default(), Configuration::default(), 64, &tarski_vcgen::build::Build);
    let (item, location) =
        (Item::function(Role::Verified, TokenStream::new(), &function), registry.locate(&function.sig.ident));
    let entry = registry.register(item, function.sig.ident, "key".to_owned(), &[location]).ok()?;
    registry.raise(entry, vec![(location.scope, tokens)]);
    let knowledge = Knowledge::new(Rules::Current);
    Elaborator { registry: &registry, knowledge: &knowledge, verify: &check_sorts }.run();
    let faults = knowledge.findings.borrow()[&entry].faults.clone().finish();
    // A panic has been turned into an error, and no error may go unsaid.
    assert!(
        !format!("{faults:?}").contains("internal error") && (faults.is_ok() || knowledge.has_errors()),
        "{faults:?}"
    );
    Some(faults.is_ok())
}

#[test]
fn random_tokens_cause_no_panic_and_no_ill_sorted_term() {
    let rounds = std::env::var("TARSKI_FUZZ_ROUNDS").map_or(4000, |rounds| rounds.parse().unwrap());
    let mut accepted = 0;
    for seed in 0..rounds {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let depth = rng.u32(1..4);
        let (a, b) = (expression(rng, depth), expression(rng, depth - 1));
        let (clause, body) = match seed % 4 {
            0 => (format!("#[ensures({a})]"), String::new()),
            1 => (format!("#[ensures(({a}) == ({b}))]"), String::new()),
            2 => (String::new(), format!("#[invariant({b} != {b})] #[variant({a})] while b {{ i = 0; }}")),
            _ => (String::new(), format!("let z = {a}; {b}; proof! {{ assert!(z == z); }}")),
        };
        let parameters =
            "p: &mut Map, x: Point, s: Set, mut i: usize, a: &mut Vec<u8>, b: bool, o: Option<u8>, t: (u8, Point)";
        let source = format!("{clause} fn f({parameters}) {{ {body} }}");
        let outcome = std::panic::catch_unwind(|| lowers(&source));
        accepted += u64::from(outcome.unwrap_or_else(|_| panic!("{source}")) == Some(true));
    }
    assert!(accepted > rounds / 20 && accepted < rounds / 2, "{accepted} of {rounds} were accepted");
}

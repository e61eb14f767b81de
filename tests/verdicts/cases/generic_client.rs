//! The contracts of another crate's generic items.
use generic_library::{Small, Span, digit_of, larger};
use std::cmp::Reverse;
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(result == 7)] fn of_numbers() -> i8 { larger(-3, 7) }
#[verified] #[ensures(result == 7)] fn reversed() -> u8 { larger(Reverse(3), Reverse(7)).0 } //~ postcondition
#[verified] #[ensures(result)] fn of_floats(x: f64) -> bool { generic_library::same(x, x) } //~ postcondition
#[verified(all_sizes)] fn width(a: u8, b: u8) -> u8 { let span = Span::new(a, b); span.high() - span.low() }
#[verified] fn backwards(span: &Span<u8>) -> u8 { span.low() - span.high() } //~ overflow

struct Large(u8);
#[verified(all_sizes)] impl Small for Large { fn digit(&self) -> u8 { 99 } }
#[verified] #[ensures(result < 10)] fn of_large() -> u8 { digit_of(&Large(0)) } //~ nothing shows that `Large` keeps it

//! No pattern matches `a[k + 1]`. A clause that reads this is also stated with `k - 1` for `k`, where it reads `a[k]`.

use crate::kernel::Substitution;
use crate::kernel::logic::{Clause, Fo};

/// Of one clause.
const MOST_VARIANTS: usize = 6;

pub fn variants(clause: &Clause) -> Vec<Substitution> {
    let mut variants = vec![Substitution::new()];
    for variable in &clause.variables {
        let values = values(clause, variable);
        let with = |start: &Substitution, value: &Fo| {
            start.iter().cloned().chain((value != variable).then(|| (variable.clone(), value.clone()))).collect()
        };
        variants = variants.iter().flat_map(|start| values.iter().map(|value| with(start, value))).collect();
        variants.truncate(MOST_VARIANTS);
    }
    variants
}

/// For each index that moves in step with the variable, the value that makes that index the variable itself.
fn values(clause: &Clause, variable: &Fo) -> Vec<Fo> {
    let mut values = Vec::new();
    for literal in &clause.literals {
        literal.walk(&mut |part| {
            for index in part.args().iter().filter(|_| part.symbol().is_some()) {
                let is_fixed =
                    |rest: &Fo| rest.is_of(rest.sort()) && !clause.variables.iter().any(|it| rest.mentions(it));
                let value = match index.slope(variable).filter(|(_, rest)| is_fixed(rest)) {
                    Some((true, rest)) => variable.clone() - rest,
                    Some((false, rest)) => rest - variable.clone(),
                    None => continue,
                };
                if !values.contains(&value) {
                    values.push(value);
                }
            }
            part.mentions(variable)
        });
    }
    values.sort_by_key(|value| value != variable);
    if values.is_empty() { vec![variable.clone()] } else { values }
}

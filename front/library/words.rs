// The words of formulas that take collections. The first declaration that fits the first argument counts.

fn in_range<N: Number>(a: Sequence<N>) -> bool { a.iter().all(|v| (0..a.len()).contains(number(v))) }

fn in_range<N: Number>(a: Sequence<Option<N>>) -> bool { a.iter().flatten().all(|v| (0..a.len()).contains(number(v))) }

fn in_range<N: Number>(a: Sequence<Collection<N>>) -> bool {
    a.iter().all(|row| listing(row).iter().all(|v| (0..a.len()).contains(number(v))))
}

fn in_range<N: Number>(a: Map<N, N>) -> bool { a.values().all(|v| a.contains_key(v)) }

fn in_range<N: Number>(a: Map<N, Option<N>>) -> bool { a.values().flatten().all(|v| a.contains_key(v)) }

fn in_range<N: Number>(a: Map<N, Collection<N>>) -> bool {
    a.values().all(|row| listing(row).iter().all(|v| a.contains_key(v)))
}

fn sorted<T: PartialOrd>(a: Sequence<T>) -> bool { (0..a.len()).all(|j| (0..j).all(|i| a[i] <= a[j])) }

fn permutation<T>(a: Collection<T>, b: Collection<T>) -> bool { a.len() == b.len() && permutes(a, b) }

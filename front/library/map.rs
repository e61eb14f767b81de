// `HashMap` and `BTreeMap`. They list their keys as a set lists its members, and `self[key]` is the value of a key.

#[also(HashMap = BTreeMap, hash_map = btree_map)]
impl<K, V> HashMap<K, V> {
    fn new() -> Self { Self::default() }

    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;

    #[searches(self.len())]
    fn contains_key(&self, key: &K) -> bool { 0 < occurs(self, key) }

    #[searches(self.len())]
    fn get(&self, key: &K) -> Option<&V> { if self.contains_key(key) { Some(self[key]) } else { None } }

    #[searches(self.len())]
    fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        if self.contains_key(key) { Some(&mut self[key]) } else { None }
    }

    #[yields((&K, &V))]
    fn iter(&self) -> std::collections::hash_map::Iter<K, V> {
        items(self.len(), |k| (listing(self)[k], self[listing(self)[k]]))
    }

    #[yields((&K, &mut V))]
    fn iter_mut(&mut self) -> std::collections::hash_map::IterMut<K, V> {
        items(self.len(), |k| (listing(self)[k], &mut self[listing(self)[k]]))
    }

    #[yields(&K)]
    fn keys(&self) -> std::collections::hash_map::Keys<K, V> { items(self.len(), |k| listing(self)[k]) }

    #[yields(&V)]
    fn values(&self) -> std::collections::hash_map::Values<K, V> { items(self.len(), |k| self[listing(self)[k]]) }

    #[yields(&mut V)]
    fn values_mut(&mut self) -> std::collections::hash_map::ValuesMut<K, V> {
        items(self.len(), |k| &mut self[listing(self)[k]])
    }

    #[yields(K)]
    fn into_keys(self) -> std::collections::hash_map::IntoKeys<K, V> { items(self.len(), |k| listing(self)[k]) }

    #[yields(V)]
    fn into_values(self) -> std::collections::hash_map::IntoValues<K, V> {
        items(self.len(), |k| self[listing(self)[k]])
    }

    #[allocates]
    #[with(order: Vec<K>)]
    #[ensures(permutation(order, if self.contains_key(key) { listing(self) } else { pushed(listing(self), key) }))]
    #[becomes(relisted(stored(self, key, value), order))]
    #[searches(self.len())]
    fn insert(&mut self, key: K, value: V) -> Option<V> { self.get(key) }

    #[with(order: Vec<K>)]
    #[with(removed: V)]
    #[ensures(permutation(if self.contains_key(key) { pushed(order, key) } else { order }, self))]
    #[becomes(relisted(stored(self, key, removed), order))]
    #[searches(self.len())]
    fn remove(&mut self, key: &K) -> Option<V> { self.get(key) }

    #[with(order: Vec<K>)]
    #[with(removed: V)]
    #[ensures(permutation(if self.contains_key(key) { pushed(order, key) } else { order }, self))]
    #[becomes(relisted(stored(self, key, removed), order))]
    #[searches(self.len())]
    fn remove_entry(&mut self, key: &K) -> Option<(K, V)> {
        if self.contains_key(key) { Some((key, self[key])) } else { None }
    }

    #[becomes(Self::default())]
    fn clear(&mut self) {}
}

// Even an entry that is never filled may make room, and so change the order.
impl<K, V> HashMap<K, V> {
    #[allocates]
    fn with_capacity(capacity: usize) -> Self { Self::default() }

    #[allocates]
    #[with(order: Vec<K>)]
    #[ensures(permutation(order, self))]
    #[becomes(relisted(self, order))]
    fn entry(&mut self, key: K) -> Entry<K, V> {}
}

impl<K, V> BTreeMap<K, V> {
    #[searches(self.len())]
    fn entry(&mut self, key: K) -> Entry<K, V> {}

    #[searches(self.len())]
    fn first_key_value(&self) -> Option<(&K, &V)> { self.iter().next() }

    #[searches(self.len())]
    fn last_key_value(&self) -> Option<(&K, &V)> { self.iter().last() }

    #[with(order: Vec<K>)]
    #[ensures(permutation(if self.is_empty() { order } else { pushed(order, listing(self)[0]) }, self))]
    #[becomes(relisted(self, order))]
    #[searches(self.len())]
    fn pop_first(&mut self) -> Option<(K, V)> { self.first_key_value() }

    #[with(order: Vec<K>)]
    #[ensures(permutation(if self.is_empty() { order } else { pushed(order, listing(self)[self.len() - 1]) }, self))]
    #[becomes(relisted(self, order))]
    #[searches(self.len())]
    fn pop_last(&mut self) -> Option<(K, V)> { self.last_key_value() }
}

// Here `self` is the map, and `key` is the key of the entry.
impl<K, V> Entry<K, V> {
    #[allocates]
    #[with(order: Vec<K>)]
    #[ensures(permutation(order, if self.contains_key(key) { listing(self) } else { pushed(listing(self), key) }))]
    #[becomes(relisted(stored(self, key, if self.contains_key(key) { self[key] } else { default }), order))]
    fn or_insert(self, default: V) -> &mut V { &mut self[key] }

    #[calls(f(), if !self.contains_key(key))]
    #[allocates]
    #[with(order: Vec<K>)]
    #[ensures(permutation(order, if self.contains_key(key) { listing(self) } else { pushed(listing(self), key) }))]
    #[becomes(relisted(stored(self, key, if self.contains_key(key) { self[key] } else { f }), order))]
    fn or_insert_with(self, f: impl FnOnce() -> V) -> &mut V { &mut self[key] }

    #[allocates]
    #[with(order: Vec<K>)]
    #[ensures(permutation(order, if self.contains_key(key) { listing(self) } else { pushed(listing(self), key) }))]
    #[becomes(relisted(stored(self, key, if self.contains_key(key) { self[key] } else { V::default() }), order))]
    fn or_default(self) -> &mut V where V: Default { &mut self[key] }

    #[calls(f(&mut self[key]), if self.contains_key(key))]
    fn and_modify(self, f: impl FnOnce(&mut V)) -> Entry<K, V> {}
}

// Of two items with one key, the later one counts.
#[also(HashMap = BTreeMap)]
impl<K, V> Extend<(K, V)> for HashMap<K, V> {
    #[allocates]
    #[with(map: Self)]
    #[ensures(self.keys().all(|key| map.contains_key(key)) && more.iter().all(|(key, _)| map.contains_key(key)))]
    #[ensures(map.keys().all(|key| match more.iter().rev().find(|item| item.0 == key) {
        Some((_, value)) => map[key] == value,
        None => self.contains_key(key) && map[key] == self[key],
    }))]
    #[becomes(map)]
    #[searches(self.len() + more.len(), more.len())]
    fn extend(&mut self, more: impl IntoIterator<Item = (K, V)>) {}
}

#[also(HashMap = BTreeMap)]
#[also(FromIterator = From, from_iter = from)]
#[also(HashMap = BTreeMap, FromIterator = From, from_iter = from)]
impl<K, V> FromIterator<(K, V)> for HashMap<K, V> {
    #[allocates]
    #[with(map: Self)]
    #[ensures(map.len() <= all.len() && all.iter().all(|(key, _)| map.contains_key(key)))]
    #[ensures(map.keys().all(|key| (0..all.len()).any(|k| {
        all[k].0 == key && all[k].1 == map[key] && (k + 1..all.len()).all(|later| all[later].0 != key)
    })))]
    #[searches(all.len(), all.len())]
    fn from_iter(all: impl IntoIterator<Item = (K, V)>) -> Self { map }
}

#[also(HashMap = BTreeMap, hash_map = btree_map)]
impl<K, V> IntoIterator for HashMap<K, V> {
    #[yields((K, V))]
    fn into_iter(self) -> std::collections::hash_map::IntoIter<K, V> {
        items(self.len(), |k| (listing(self)[k], self[listing(self)[k]]))
    }
}

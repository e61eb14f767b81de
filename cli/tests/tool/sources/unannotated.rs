pub fn half(x: u8) -> u8 {
    x / 2
}

pub fn first(a: &[u8]) -> u8 {
    a[0]
}

pub fn first_of_two(x: u8) -> u8 {
    first(&[x, half(x)])
}

pub fn mean(a: f64, b: f64) -> f64 {
    (a + b) / 2.0
}

pub fn spread(a: f64) -> f64 {
    mean(a, a)
}

pub fn risky(a: &[u8], text: &str) -> usize {
    let _ = unsafe { a.get_unchecked(0) };
    text.trim().len()
}

pub struct Stack<T> {
    items: Vec<T>,
}

impl<T: PartialEq> Stack<T> {
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    pub fn holds(&self, wanted: &T) -> bool {
        for item in &self.items {
            if item == wanted {
                return true;
            }
        }
        false
    }
}

#[cfg(test)]
fn only_in_tests() {}

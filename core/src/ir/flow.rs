//! Where the ways through a body meet: after an `If`, and at the end of a block.

use super::Label;

/// What a forward walk knows on one way through a body. `None` stands for a place that no way reaches.
pub trait Join: Sized {
    /// What is known if one of the two ways was taken.
    fn join(self, other: Self) -> Self;

    fn either(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        match (first, second) {
            (Some(first), Some(second)) => Some(first.join(second)),
            (first, second) => first.or(second),
        }
    }
}

/// The blocks around a place, from the outermost, each with the ways that have jumped to its end.
pub struct Blocks<Way>(Vec<(Label, Vec<Way>)>);

impl<Way> Default for Blocks<Way> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Way: Join> Blocks<Way> {
    pub fn open(&mut self, label: Label) {
        self.0.push((label, Vec::new()));
    }

    /// The way waits at the end of the innermost block with this label, and goes no further here.
    pub fn exit(&mut self, label: Label, way: Way) -> Option<Way> {
        self.0.iter_mut().rfind(|block| block.0 == label)?.1.push(way);
        None
    }

    /// Ends the innermost block, whose body has led to `end`. Later ways share more of their past, so they are joined
    /// first.
    pub fn close(&mut self, end: Option<Way>) -> Option<Way> {
        let jumps = self.0.pop().into_iter().flat_map(|(_, jumps)| jumps);
        jumps.rfold(end, |later, jump| Way::either(Some(jump), later))
    }
}

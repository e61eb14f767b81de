//! The checks that the arguments of a function, and what a trusted one hands back, live on one universe.
//!
//! The seals in published locks call these by name, so names and signatures must stay as they are.

use crate::{Map, Point, Rel, Set};

/// What a value says about the universe.
#[derive(Clone, Copy)]
pub enum Extent {
    Any,
    /// It has this many nodes.
    Size(usize),
    /// It has this node.
    Node(Point),
}

#[doc(hidden)]
pub trait Measured {
    fn extent(&self) -> Extent;
}

macro_rules! measured_by_size {
    ($($container:ty),*) => {$(
        impl Measured for $container {
            #[inline]
            fn extent(&self) -> Extent {
                Extent::Size(self.size())
            }
        }
    )*};
}

measured_by_size!(Set, Map, Rel);

impl Measured for Point {
    #[inline]
    fn extent(&self) -> Extent {
        Extent::Node(*self)
    }
}

/// A parameter from which a function makes its first container.
impl Measured for usize {
    #[inline]
    fn extent(&self) -> Extent {
        Extent::Size(*self)
    }
}

impl<T: Measured> Measured for &T {
    #[inline]
    fn extent(&self) -> Extent {
        T::extent(self)
    }
}

impl<T: Measured> Measured for &mut T {
    #[inline]
    fn extent(&self) -> Extent {
        T::extent(self)
    }
}

#[inline]
pub fn if_present<T>(value: &Option<T>, extent: impl FnOnce(&T) -> Extent) -> Extent {
    value.as_ref().map_or(Extent::Any, extent)
}

/// What the entries of a collection say together. Panics if they disagree.
#[track_caller]
pub fn each<'a, T: 'a>(entries: impl Iterator<Item = &'a T>, extent: impl Fn(&T) -> Extent) -> Extent {
    let mut all = Extent::Any;
    for entry in entries {
        all = match (all, extent(entry)) {
            (Extent::Any, only) | (only, Extent::Any) => only,
            (Extent::Node(x), Extent::Node(y)) => Extent::Node(x.max(y)),
            (Extent::Size(size), Extent::Size(other)) => {
                assert!(other == size, "mixed sizes: a collection holds values of {size} and of {other} nodes");
                all
            }
            (Extent::Size(size), Extent::Node(x)) | (Extent::Node(x), Extent::Size(size)) => {
                assert!(x.index() < size, "a collection holds point {x}, outside its universe of {size} nodes");
                Extent::Size(size)
            }
        };
    }
    all
}

/// What the arguments say together. Panics if they disagree.
#[inline]
#[track_caller]
pub fn enter<const N: usize>(function: &str, arguments: [Extent; N]) -> Extent {
    let Some(size) =
        arguments.iter().find_map(|extent| if let Extent::Size(size) = extent { Some(*size) } else { None })
    else {
        let nodes = arguments.iter().filter_map(|extent| if let Extent::Node(x) = extent { Some(*x) } else { None });
        return nodes.max_by_key(|x| x.index()).map_or(Extent::Any, Extent::Node);
    };
    assert!(
        u32::try_from(size).is_ok(),
        "`{function}` was asked for {size} nodes, but a universe has at most {}",
        u32::MAX
    );
    for extent in arguments {
        match extent {
            Extent::Size(other) => {
                assert!(other == size, "mixed sizes: `{function}` was given values of {size} and of {other} nodes")
            }
            Extent::Node(x) => {
                assert!(x.index() < size, "`{function}` was given point {x}, outside a universe of {size} nodes")
            }
            Extent::Any => {}
        }
    }
    Extent::Size(size)
}

/// Runs the body of a trusted function, so that a `return` in it leads to [`leave`].
#[inline]
pub fn run<R>(body: impl FnOnce() -> R) -> R {
    body()
}

/// Panics unless the outputs of a trusted function live on one universe, which is that of its arguments if they fix
/// one.
#[inline]
#[track_caller]
pub fn leave<const N: usize>(function: &str, arguments: Extent, outputs: [Extent; N]) {
    let size = |extent: &Extent| if let Extent::Size(size) = extent { Some(*size) } else { None };
    let Some(size) = size(&arguments).or_else(|| outputs.iter().find_map(size)) else { return };
    for extent in outputs {
        match extent {
            Extent::Size(other) => {
                assert!(
                    other == size,
                    "trusted `{function}` has yielded a value of {other} nodes in a universe of {size}"
                )
            }
            Extent::Node(x) => {
                assert!(
                    x.index() < size,
                    "trusted `{function}` has yielded point {x}, outside a universe of {size} nodes"
                )
            }
            Extent::Any => {}
        }
    }
}

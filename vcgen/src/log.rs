//! `TARSKI_LOG`. A general subscriber would add several crates to every user's build, and only events are needed.

use std::fmt::{self, Write as _};
use std::io::Write as _;

use tracing::field::Field;
use tracing::level_filters::LevelFilter;
use tracing::{Event, Metadata, Subscriber, span};

/// From now on, sends the events that `TARSKI_LOG` selects to standard error, unless the program has a subscriber.
pub fn start() {
    if let Some(filter) = std::env::var("TARSKI_LOG").ok().filter(|filter| !filter.is_empty()) {
        let _ = tracing::subscriber::set_global_default(Log::new(&filter));
    }
}

/// Prefixes of targets with their levels, longest first.
struct Log(Vec<(String, LevelFilter)>);

impl Log {
    /// From directives `level`, `target` and `target=level`, with commas between them.
    fn new(filter: &str) -> Self {
        let directive = |text: &str| match (text.split_once('='), text.parse()) {
            (Some((target, level)), _) => (target.to_owned(), level.parse().unwrap_or(LevelFilter::TRACE)),
            (None, Ok(level)) => (String::new(), level),
            (None, Err(_)) => (text.to_owned(), LevelFilter::TRACE),
        };
        let mut directives: Vec<_> = filter.split(',').map(str::trim).map(directive).collect();
        directives.sort_by_key(|(target, _)| std::cmp::Reverse(target.len()));
        Self(directives)
    }

    fn level(&self, target: &str) -> LevelFilter {
        self.0.iter().find(|(prefix, _)| target.starts_with(prefix)).map_or(LevelFilter::OFF, |&(_, level)| level)
    }
}

impl Subscriber for Log {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.is_event() && *metadata.level() <= self.level(metadata.target())
    }

    fn event(&self, event: &Event<'_>) {
        let mut line = format!("{} {}:", event.metadata().level(), event.metadata().target());
        event.record(&mut |field: &Field, value: &dyn fmt::Debug| {
            let _ = match field.name() {
                "message" => write!(line, " {value:?}"),
                name => write!(line, " {name}={value:?}"),
            };
        });
        let _ = std::io::stderr().write_all((line + "\n").as_bytes());
    }

    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}

    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}

    fn enter(&self, _: &span::Id) {}

    fn exit(&self, _: &span::Id) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_matching_target_sets_the_level() {
        let log = Log::new("warn, tarski_vcgen::driver=debug,tarski_vcgen::prover");
        assert_eq!(log.level("tarski_vcgen::driver::policy"), LevelFilter::DEBUG);
        assert_eq!(log.level("tarski_vcgen::prover"), LevelFilter::TRACE);
        assert_eq!(log.level("tarski_vcgen::store"), LevelFilter::WARN);
        assert_eq!(Log::new("other=info").level("tarski_vcgen"), LevelFilter::OFF);
    }
}

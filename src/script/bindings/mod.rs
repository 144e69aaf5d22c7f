//! The script functions, by topic. Each doc comment is the function's help, and its example is a test.

mod analysis;
mod builders;
mod chance;
mod clustering;
mod columns;
mod files;
mod graphs;
mod groups;
mod pictures;
mod pooling;
mod samples;
mod saved;
mod scripting;
mod seeds;
mod tables;

use std::sync::LazyLock;

use super::registry::{Function, Topic};

/// The topics, in the order of the reference.
pub(super) fn topics() -> &'static [Topic] {
    static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| {
        vec![
            files::topic(),
            graphs::topic(),
            builders::topic(),
            pooling::topic(),
            clustering::topic(),
            groups::topic(),
            seeds::topic(),
            analysis::topic(),
            samples::topic(),
            chance::topic(),
            saved::topic(),
            pictures::topic(),
            tables::topic(),
            columns::topic(),
            scripting::topic(),
        ]
    });
    &TOPICS
}

/// Every function of every topic.
pub(super) fn all() -> impl Iterator<Item = &'static Function> + Clone {
    topics().iter().flat_map(|topic| &topic.functions)
}

/// Whether `function` may call script code, or reach the session, without being given a closure.
pub(super) fn uses_engine(function: &Function) -> bool {
    let mut scripting = topics()
        .iter()
        .filter(|topic| topic.title == scripting::TITLE);
    scripting.any(|topic| {
        topic
            .functions
            .iter()
            .any(|other| other.name == function.name)
    })
}

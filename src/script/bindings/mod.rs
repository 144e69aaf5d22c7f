//! The script functions, by topic. Each doc comment is the function's help, and its example is a test.

mod builders;
mod clustering;
mod columns;
mod files;
mod graphs;
mod pictures;
mod scripting;
mod tables;

use super::registry::Topic;

pub(super) fn topics() -> Vec<Topic> {
    let topics = [
        files::topic,
        graphs::topic,
        builders::topic,
        clustering::topic,
        pictures::topic,
        tables::topic,
        columns::topic,
        scripting::topic,
    ];
    topics.map(|topic| topic()).into()
}

//! Rich display in evcxr, which calls `evcxr_display` on a cell's last value and reads standard output.

use super::display::forms;
use crate::cluster::clustering::Clustering;
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::labelled;
use crate::picture::Picture;
use crate::script::output::Output;
use crate::script::session::Session;
use crate::script::values::value::Value;
use crate::table::Table;
use crate::text::markers::without_markers;

impl Value {
    /// Shows the value in an evcxr notebook: a table as HTML, a picture as SVG, and any as text.
    pub fn evcxr_display(&self) {
        for (mime_type, content) in forms(self) {
            evcxr_runtime::mime_type(mime_type).text(without_markers(&content));
        }
    }
}

macro_rules! displays {
    ($($type:ty),*) => {$(
        impl $type {
            /// Shows it in an evcxr notebook.
            pub fn evcxr_display(&self) {
                Value::from(self.clone()).evcxr_display();
            }
        }
    )*};
}
displays!(Table, Graph, Hypergraph, Clustering, Picture);

impl Session {
    /// A session that prints to standard output, and gives notes on standard error.
    pub fn new() -> Self {
        Self::with_output(|output| match output {
            Output::Print(text) => println!("{}", without_markers(&text)),
            Output::Note(text) => eprintln!("{}", labelled(&text)),
            Output::Display(value) if std::env::var_os("EVCXR_IS_RUNTIME").is_some() => {
                value.evcxr_display()
            }
            Output::Display(value) => println!("{value}"),
        })
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

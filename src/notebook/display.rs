//! A value in the forms that notebooks show.

use crate::cluster::clustering::Clustering;
use crate::formats::output::escape;
use crate::picture::Picture;
use crate::script::values::value::Value;
use crate::table::Table;

const ROWS: usize = 21;

fn html(table: &Table) -> String {
    let columns = table.preview(ROWS);
    let row = |tag: &str, cell: &dyn Fn(&crate::table::render::Preview) -> String| {
        let cells = columns.iter().map(|column| {
            format!(
                "<{tag} style=\"text-align:{}\">{}</{tag}>",
                if column.is_numeric { "right" } else { "left" },
                cell(column)
            )
        });
        format!("<tr>{}</tr>", cells.collect::<String>())
    };
    let head = row("th", &|column| {
        format!(
            "{}<br><small style=\"font-weight:normal\">{}</small>",
            text(&column.name),
            column.type_name
        )
    });
    let body = (0..columns.first().map_or(0, |column| column.cells.len()))
        .map(|i| row("td", &|column| text(&column.cells[i])));
    let (body, shape) = (body.collect::<String>(), table.shape());
    format!(
        "<div><table><thead>{head}</thead><tbody>{body}</tbody></table><small>{shape}</small></div>"
    )
}

/// Notebooks typeset what stands between dollars or after a backslash, but not within `code`.
fn text(cell: &str) -> String {
    if cell.contains(['$', '\\']) {
        format!("<code>{}</code>", escape(cell))
    } else {
        escape(cell)
    }
}

/// The value's content by MIME type: always plain text, and HTML or SVG where there is some.
pub(super) fn forms(value: &Value) -> Vec<(&'static str, String)> {
    let mut forms = vec![("text/plain", value.to_string())];
    if let Some(table) = value.as_table() {
        forms.push(("text/html", html(&table)));
    } else if let Ok(picture) = Picture::try_from(value.clone()) {
        forms.push(("image/svg+xml", picture.svg().to_owned()));
    } else if let Ok(found) = Clustering::try_from(value.clone())
        && let Ok(best) = found.clusters().and_then(|clusters| clusters.slice(0, 5))
    {
        forms.push((
            "text/html",
            format!(
                "<p>{}. The best:</p>{}",
                escape(&found.to_string()),
                html(&best)
            ),
        ));
    }
    forms
}

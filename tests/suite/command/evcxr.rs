//! What a Rust notebook would show, from the lines that evcxr reads. `tests/python` runs the real one.

use std::collections::HashMap;

use hcscript::Session;

use crate::support::assert_has;

const TEST: &str = "command::evcxr::every_value_of_a_cell_is_shown";

fn cell() {
    let mut session = Session::new();
    let script = "let found = hypergraph(graph([[1, 1], [1, 2], [`2-Sep`, `TP53`]])).cluster();
        display(table(#{ first: [1] })); display(found.plot(0)); display(`<b>`);
        table(#{ last: [`EVCXR_END_CONTENT`] })";
    session.eval(script).unwrap().evcxr_display();
    session.eval("let x = 1;").unwrap().evcxr_display();
}

#[test]
fn every_value_of_a_cell_is_shown() {
    if std::env::var_os("EVCXR_IS_RUNTIME").is_some() {
        return cell();
    }
    let output = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["--exact", TEST, "--nocapture"])
        .env("EVCXR_IS_RUNTIME", "1")
        .output()
        .unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{errors}");
    assert_has(&printed, &["note: graph: dropped 1 self-loop"]);
    assert!(errors.starts_with("warning: ") && errors.lines().count() == 1);

    // As in evcxr, a later content replaces an earlier one of the same type.
    let mut contents = HashMap::new();
    for block in printed.split("EVCXR_BEGIN_CONTENT ").skip(1) {
        let (content, _) = block.split_once("\nEVCXR_END_CONTENT").unwrap();
        let (mime_type, content) = content.split_once('\n').unwrap();
        contents.insert(mime_type, content);
    }
    let html = contents["text/html"];
    let parts = [
        ">first<",
        "<img src=\"data:image/svg",
        "&lt;b&gt;",
        ">last<",
    ];
    assert_has(html, &parts);
    assert!(parts.map(|part| html.find(part)).is_sorted());
    assert_eq!(html.matches("<table>").count(), 2);
    assert!(html.ends_with("1 column</small></div>"));
    assert_has(contents["text/plain"], &["first", "<b>", "last"]);
}

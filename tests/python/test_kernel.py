"""The Rhai kernel, through real Jupyter clients."""

import json
import queue
import socket
import subprocess
import sys
import time

import jupyter_kernel_test
import nbclient
import nbformat
import pytest
from jupyter_client.manager import start_new_kernel

from support import AWKWARD, ROOT

pytestmark = pytest.mark.usefixtures("jupyter")


class TestProtocol(jupyter_kernel_test.KernelTests):
    kernel_name = "hcscript"
    language_name = "rhai"
    file_extension = ".rhai"
    code_hello_world = 'print("hello, world")'
    code_stderr = "graph([[1, 1]]);"
    completion_samples = ({"text": "read_hy", "matches": {"read_hypergraph"}},)
    complete_code_samples = ("1", "let a = [1, 2];", "fn f(x) {\nx\n}")
    incomplete_code_samples = ("fn f(x) {", "let a = [1,", "`open", "1 +")
    invalid_code_samples = ("let 1 = 2;",)
    code_generate_error = 'throw "stop"'
    code_execute_result = ({"code": "6 * 7", "result": "42"},)
    code_display_data = ({"code": "display(table([[1]]))", "mime": "text/html"},)
    code_inspect_sample = "cliques"
    supported_history_operations = ("tail",)


@pytest.fixture
def kernel():
    manager, client = start_new_kernel(kernel_name="hcscript")
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel()


def execute(client, code, watch=lambda message: None):
    messages = []

    def hook(message):
        messages.append(message)
        watch(message)

    return client.execute_interactive(code, output_hook=hook, timeout=60)["content"], messages


def result(client, code):
    _, messages = execute(client, code)
    return next(m["content"]["data"] for m in messages if m["msg_type"] == "execute_result")


def test_the_example_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "rhai.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=60)
    summary, clusters, picture, enriched, charts, report = (c.outputs for c in notebook.cells if c.cell_type == "code")
    assert "133 directed hyperedges" in summary[-1].data["text/plain"]
    assert "5 rows, 9 columns" in clusters[0].data["text/html"]
    assert "4.3859" in clusters[0].data["text/plain"]
    assert "Cluster 0: 46 hyperedges" in picture[0].data["image/svg+xml"]
    assert all(f"module {i}" in enriched[-1].data["text/html"] for i in range(1, 6))
    assert all("image/svg+xml" in chart.data for chart in charts) and len(charts) == 2
    assert report[0].text == "wrote alignment.html\n" and (tmp_path / "alignment.html").exists()


def test_interrupts_and_errors_keep_the_variables(kernel):
    manager, client = kernel
    reply, _ = execute(client, "let kept = 21; fn twice(x) { 2 * x } missing")
    assert reply["status"] == "error" and "^" in reply["traceback"][0]
    # Each is interrupted once it has shown something, which proves that printing and progress stream.
    endless = "hypergraph(geometric_graph(60000, 0.008, 1)).cluster(#{ tolerance: 1e-15, max_iterations: 1e9 })"
    waits = [(f'print("going"); {wait}', "going") for wait in ["loop {}", "sleep(1000)"]]
    for code, sign in [*waits, ("loop { print(1) }", "4 MiB"), (endless, "clustering")]:

        def interrupt(message, sign=sign):
            if message["msg_type"] in ("stream", "display_data") and sign in str(message["content"]):
                manager.interrupt_kernel()

        assert execute(client, code, interrupt)[0]["ename"] == "Interrupted"
        assert result(client, "twice(kept)")["text/plain"] == "42"


def test_the_kernel_ends_when_jupyter_dies():
    code = "import os, jupyter_client as j; k = j.manager.start_new_kernel(kernel_name='hcscript'); os._exit(7)"
    # The kernel inherits the pipes, so this returns only once it has ended too.
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60, check=False).returncode == 7


def test_an_error_aborts_the_cells_queued_behind_it(kernel):
    _, client = kernel
    for code in ["sleep(0.2); throw 1", "let after = 1;"]:
        client.execute(code)
    assert [client.get_shell_msg(timeout=10)["content"]["status"] for _ in range(2)] == ["error", "aborted"]
    assert result(client, 'is_def_var("after")')["text/plain"] == "false"


def test_completion_and_help(kernel):
    _, client = kernel
    execute(
        client, 'let h = hypergraph([[1, 2]]); let found = h.cluster(); let t = table(#{ "gène": [1], size: [2] });'
    )
    for code, wanted in [
        ("fo", ["for", "found"]),
        ("h.c", ["cluster", "components"]),
        ("h.cluster().plot_", ["plot_overlap", "plot_scores"]),
        ("h.cluster(#{ p: 2, min_", ["min_edges", "min_nodes", "min_score"]),
        ('"🧬"; t["g', ["gène"]),
        ('found.clusters.sort("s', ["score"]),
        ("t.filter(|row| row.si", ["size"]),
        ('t["size"].me', ["mean", "median"]),
    ]:
        reply = client.complete(code, reply=True, timeout=10)["content"]
        assert reply["matches"] == wanted
        assert wanted[0].startswith(code[reply["cursor_start"] : reply["cursor_end"]])
    for code, wanted in [
        ("h.cluster(", "min_edges"),
        ("h.cluster()", "min_edges"),
        ("t.write", "parquet"),
        ("h", "1 hyperedge"),
    ]:
        assert wanted in client.inspect(code, reply=True, timeout=10)["content"]["data"]["text/plain"]


def test_tables_are_escaped_and_cut_short(kernel, page):
    _, client = kernel
    page.set_content(result(client, f"table(#{{ name: {json.dumps(AWKWARD, ensure_ascii=False)} }})")["text/html"])
    assert page.locator("td").all_inner_texts() == AWKWARD
    page.set_content(result(client, "geometric_graph(5000, 0.001, 1).nodes")["text/html"])
    assert page.locator("tbody tr").count() == 22 and "5,000 rows, 3 columns" in page.inner_text("body")


def test_a_wrong_signature_is_ignored_and_only_the_given_address_is_bound(kernel):
    manager, client = kernel
    key, client.session.key = client.session.key, b"wrong"
    client.execute("let forged = 1;")
    time.sleep(0.2)
    client.session.key = key
    with pytest.raises(queue.Empty):
        client.get_shell_msg(timeout=0.5)
    assert result(client, 'is_def_var("forged")')["text/plain"] == "false"
    # A port that the kernel had taken on all addresses could not be bound on another.
    assert manager.ip == "127.0.0.1"
    for port in manager.ports:
        with socket.socket() as probe:
            probe.bind(("127.0.0.2", port))

"""The Rhai kernel, through real Jupyter clients."""

import json
import os
import queue
import re
import socket
import subprocess
import sys
import time

import jupyter_kernel_test
import nbclient
import nbformat
import pytest
import zmq
from jupyter_client.manager import KernelManager, start_new_kernel

from support import AWKWARD, ROOT, capped

pytestmark = pytest.mark.usefixtures("jupyter")


class TestProtocol(jupyter_kernel_test.KernelTests):
    kernel_name = "hcscript"
    language_name = "rhai"
    file_extension = ".rhai"
    code_hello_world = 'print("hello, world")'
    code_stderr = 'graph([["2-Sep", "TP53"]]);'
    completion_samples = ({"text": "read_hy", "matches": {"read_hypergraph"}},)
    complete_code_samples = ("1", "let a = [1, 2];", "fn f(x) {\nx\n}", "?cliques")
    incomplete_code_samples = ("fn f(x) {", "let a = [1,", "`open", "1 +")
    invalid_code_samples = ("let 1 = 2;",)
    code_generate_error = 'throw "stop"'
    code_execute_result = ({"code": "6 * 7", "result": "42"},)
    code_display_data = ({"code": "display(table([[1]]))", "mime": "text/html"},)
    code_inspect_sample = "cliques"
    code_page_something = "?cliques"
    code_history_pattern = "6 ? *"
    supported_history_operations = ("tail", "range", "search")


@pytest.fixture
def kernel():
    manager = KernelManager(kernel_name="hcscript")
    manager.kernel_spec.argv = capped(*manager.kernel_spec.argv)
    manager.start_kernel()
    client = manager.client()
    client.start_channels()
    client.wait_for_ready(timeout=60)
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


def send(client, channel, kind, **content):
    """Sends a message with no field but those given."""
    message = client.session.msg(kind, content)
    channel.send(message)
    return message["header"]["msg_id"]


def published(client, request):
    """What the kernel publishes in answer to a request, which must lie between busy and idle."""
    messages = []
    while not messages or messages[-1]["content"].get("execution_state") != "idle":
        message = client.get_iopub_msg(timeout=10)
        if message["parent_header"].get("msg_id") == request:
            messages.append(message)
    assert messages[0]["content"] == {"execution_state": "busy"}
    return {message["msg_type"]: message["content"] for message in messages[1:-1]}


def ask(client, kind, **content):
    send(client, client.shell_channel, kind, **content)
    return client.get_shell_msg(timeout=10)["content"]


def test_jupyter_run_runs_a_script(tmp_path):
    (tmp_path / "s.rhai").write_text("print(6 * 7);")
    command = [sys.executable, "-m", "jupyter", "run", "--kernel=hcscript", "s.rhai"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=60, check=True).stdout == b"42\n"


def test_control_requests_are_enclosed_in_busy_and_idle(kernel):
    _, client = kernel
    for kind in ["interrupt", "kernel_info", "shutdown"]:
        published(client, send(client, client.control_channel, f"{kind}_request"))
        reply = client.get_control_msg(timeout=10)
        assert (reply["msg_type"], reply["content"]["status"]) == (f"{kind}_reply", "ok")


def test_an_interrupt_on_the_shell_channel_stops_a_cell_and_other_requests_wait(kernel):
    _, client = kernel
    client.execute("loop {}")
    client.complete("read_hy")
    send(client, client.shell_channel, "interrupt_request")
    interrupt, cell, completion = (client.get_shell_msg(timeout=10) for _ in range(3))
    assert interrupt["msg_type"] == "interrupt_reply"
    assert cell["content"]["ename"] == "Interrupted"
    assert completion["content"]["matches"] == ["read_hypergraph"]


def test_optional_fields_may_be_left_out(kernel):
    _, client = kernel
    for count, code in enumerate(["let a = 1;", "a + 1", "a + 1"], start=1):
        assert ask(client, "execute_request", code=code)["execution_count"] == count
    assert ask(client, "execute_request", code="0", store_history=False)["execution_count"] == 3
    for fields, numbers in [
        ({"hist_access_type": "tail"}, [1, 2, 3]),
        ({"hist_access_type": "tail", "n": 1}, [3]),
        ({"hist_access_type": "range", "start": 2}, [2, 3]),
        ({"hist_access_type": "range", "session": 0, "start": 1, "stop": 3}, [1, 2]),
        ({"hist_access_type": "range", "session": -1}, []),
        ({"hist_access_type": "search", "pattern": "a + *"}, [2, 3]),
        ({"hist_access_type": "search", "pattern": "*a*", "unique": True}, [1, 3]),
    ]:
        assert [entry[1] for entry in ask(client, "history_request", **fields)["history"]] == numbers
    history = ask(client, "history_request", hist_access_type="range", stop=3, output=True)["history"]
    assert [entry[2] for entry in history] == [["let a = 1;", None], ["a + 1", "2"]]
    assert ask(client, "inspect_request", code="cliques", cursor_pos=2)["found"]
    assert ask(client, "comm_info_request")["comms"] == {}
    assert ask(client, "unheard_of_request")["status"] == "error"


def test_user_expressions_are_evaluated_after_the_cell_and_in_silence(kernel):
    _, client = kernel
    request = client.execute("let a = 2;", user_expressions={"good": "print(a); a * 3", "bad": "b"})
    values = client.get_shell_msg(timeout=10)["content"]["user_expressions"]
    assert values["good"] == {"status": "ok", "data": {"text/plain": "6"}, "metadata": {}}
    assert values["bad"]["status"] == "error" and "no variable" in values["bad"]["evalue"]
    assert list(published(client, request)) == ["execute_input"]


def test_an_unknown_comm_is_closed(kernel):
    _, client = kernel
    request = send(client, client.shell_channel, "comm_open", comm_id="7", target_name="widgets", data={})
    assert published(client, request) == {"comm_close": {"comm_id": "7", "data": {}}}
    assert ask(client, "kernel_info_request")["implementation"] == "hcscript"


def test_the_heartbeat_echoes(kernel):
    manager, _ = kernel
    with zmq.Context() as context, context.socket(zmq.REQ) as heart:
        heart.connect(f"tcp://{manager.ip}:{manager.hb_port}")
        heart.send(b"any bytes \xff")
        assert heart.poll(10_000) and heart.recv() == b"any bytes \xff"


def test_a_question_mark_gives_help(kernel):
    _, client = kernel
    execute(client, "let h = hypergraph([[1, 2]]);")
    for code, wanted in [
        ("?cliques", "Example:"),
        ("h.cluster?", "min_edges"),
        ("? Table.write\n", "parquet"),
        ("?h", "1 hyperedge"),
        ("?", "Builders"),
    ]:
        (page,) = execute(client, code)[0]["payload"]
        assert wanted in page["data"]["text/plain"]
    assert 'try "unique"' in execute(client, "?distinct")[0]["traceback"][0]


def test_only_warnings_go_to_standard_error(kernel):
    _, client = kernel
    _, messages = execute(client, 'for i in 0..3 { graph([[1, 1], ["2-Sep", "TP53"]]); }')
    note, warning = (message["content"] for message in messages if message["msg_type"] == "stream")
    assert note == {"name": "stdout", "text": "note: graph: dropped 1 self-loop\n"}
    assert warning["name"] == "stderr" and re.fullmatch("warning: .*Excel.*\n", warning["text"])


def test_the_example_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "rhai.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=60)
    summary, clusters, picture, enriched, charts, report = (c.outputs for c in notebook.cells if c.cell_type == "code")
    assert "133 directed hyperedges" in summary[-1].data["text/plain"]
    assert "5 rows, 10 columns" in clusters[0].data["text/html"]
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


def test_a_call_that_never_looks_for_an_interrupt_is_left_behind(kernel, tmp_path):
    manager, client = kernel
    pipe = tmp_path / "links.tsv"
    os.mkfifo(pipe)
    client.execute(f"let kept = 21; read_table({json.dumps(str(pipe))})")
    # This opens once the call has, which then waits for bytes that do not come.
    with pipe.open("w"):
        manager.interrupt_kernel()
        assert client.get_shell_msg(timeout=60)["content"]["ename"] == "Interrupted"
        assert result(client, "2 * kept")["text/plain"] == "42"


def test_every_function_works_on_the_thread_that_can_be_left_behind(tmp_path):
    examples = re.findall(r"```rhai\n(.*?)```", (ROOT / "docs/reference.md").read_text(), re.DOTALL)
    assert len(examples) > 100
    manager, client = start_new_kernel(kernel_name="hcscript", cwd=tmp_path)
    try:
        assert [example for example in examples if execute(client, example)[0]["status"] != "ok"] == []
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


@pytest.mark.parametrize("use", ["print(text)", "display(text); display(text)", "text", "throw text"])
def test_one_long_text_is_cut_at_the_cap(kernel, use):
    _, messages = execute(kernel[1], f'let text = "大野"; for i in 0..21 {{ text += text; }} {use}')
    shown = [m["content"] for m in messages if m["msg_type"] in ("stream", "display_data", "execute_result", "error")]
    (text,) = (content.get("text") or content.get("evalue") or content["data"]["text/plain"] for content in shown)
    assert text.endswith("the rest is not shown]\n") and abs(len(text.encode()) - (4 << 20)) < 100


def test_a_cell_displays_a_thousand_values_at_most(kernel):
    _, messages = execute(kernel[1], "for i in 0..5000 { display(i) }")
    shown = [m["content"]["data"]["text/plain"] for m in messages if m["msg_type"] == "display_data"]
    assert shown == [*map(str, range(1000)), "[this cell has shown 1000 values; the rest are not shown]"]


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
        ("h.com", ["communities", "components"]),
        ("h.cluster().plot_s", ["plot_scores"]),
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

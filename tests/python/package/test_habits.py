"""Exceptions, warnings, logging, threads, Ctrl-C, progress and display."""

import logging
import os
import pickle
import pty
import subprocess
import sys
import threading
import warnings

import pandas as pd
import pytest

import hcscript as hc

# It would run for years.
ENDLESS = "hc.cliques(hc.geometric_graph(300, 2, 1), 12, max_edges=1e18)"


def test_errors_have_the_scripts_text_and_their_facts(tmp_path):
    (tmp_path / "links.tsv").write_text("source\ttarget\tweight\na\tb\t1\nb\tc\t-2\n")
    with pytest.raises(hc.DataError, match=r"links.tsv, line 3: the weight -2 is negative\nhint: ") as caught:
        hc.read_graph(tmp_path / "links.tsv")
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert (error.path, error.line, error.cause) == (tmp_path / "links.tsv", 3, "the weight -2 is negative")
        assert isinstance(error, hc.Error) and isinstance(error, ValueError)
    with pytest.raises(OSError, match=r"missing\.tsv") as caught:
        hc.read_graph(tmp_path / "missing.tsv")
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), hc.FileError)
    with pytest.raises(hc.LimitError, match="max_edges"):
        hc.cliques(hc.geometric_graph(30, 2, 1), 3, max_edges=10)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda h: h.modules(min_egdes=2), 'unknown option "min_egdes" of modules\nhint: try "min_edges"'),
        (lambda h: h.modules(p=None), "option p must be a number, got None"),
        (lambda h: h.modules(p=[1]), "got a list"),
        (lambda h: h.modules(2), r"call modules\(\), with options as keywords"),
        (lambda h: h.components(top=1), "takes no options"),
        (lambda h: h.modules(p=object()), "a value of type object"),
        (lambda h: hc.cliques(h, 3), "`graph` must be a Graph, got a Hypergraph"),
        (lambda h: hc.cliques(h, 3, k=3), r"call cliques\(graph, k\)"),
        (lambda h: hc.hypergraph("edges.txt"), "must be a list or a Graph or a DataFrame, got the string"),
        (lambda h: hc.graph([("a", "\udc80")]), "not valid Unicode"),
        (lambda h: hc.graph(pd.DataFrame([[1, 2]], columns=["a", "a"])), "two columns are called 'a'"),
        (lambda h: hc.tuples([(1, 2), (3,)], [0, 1]), "row 1 has 1 cells"),
        (lambda h: hc.correlation_graph([("a", 1, 2, 3)], min=-0.5), "hint: absolute=True links"),
        (lambda h: hc.Graph(), "made only by functions"),
        (lambda h: pickle.dumps(h.modules().plot(0)), "Picture cannot be pickled"),
    ],
)
def test_a_wrong_argument_is_named_in_pythons_words(call, words):
    with pytest.raises(hc.ArgumentError, match=words):
        call(hc.hypergraph([[1, 2]]))


def test_a_list_that_holds_itself_is_refused():
    edges = []
    edges.append(edges)
    with pytest.raises(hc.LimitError, match="nested"):
        hc.hypergraph(edges)


def test_warnings_point_to_the_callers_line_and_notes_are_logged(caplog):
    with caplog.at_level(logging.INFO, "hcscript"), pytest.warns(hc.ResultWarning, match="^graph: .*Excel") as caught:
        hc.graph([(1, 1), ("2-Sep", "TP53")])
    assert [warning.filename for warning in caught] == [__file__]
    assert caplog.record_tuples == [("hcscript", logging.INFO, "graph: dropped 1 self-loop")]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        hc.graph([(1, 1)], name="warning")
        with pytest.raises(hc.ResultWarning):
            hc.graph([("2-Sep", "TP53")])


@pytest.mark.parametrize("work", [ENDLESS, "hc.run('loop.rhai')"])
def test_other_threads_work_during_a_long_call_and_ctrl_c_stops_it(tmp_path, work):
    (tmp_path / "loop.rhai").write_text("loop {}")
    program = f"""
import os, signal, threading, time, hcscript as hc
def meanwhile():
    time.sleep(0.5)
    print(hc.graph([(1, 2)]).num_links)
    os.kill(os.getpid(), signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    threading.Thread(target=meanwhile).start()
    {work}
except KeyboardInterrupt:
    print(hc.hypergraph([(1, 2), (3, 4)]).modules().num_clusters)
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("1\n2\n", "")


def test_rhai_cells_go_on_after_ctrl_c_in_a_call_that_cannot_stop(tmp_path):
    os.mkfifo(tmp_path / "links.tsv")
    program = """
import os, signal, threading, IPython
def meanwhile():
    os.open("links.tsv", os.O_WRONLY)
    os.kill(os.getpid(), signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
shell = IPython.InteractiveShell()
shell.run_line_magic("load_ext", "hcscript")
try:
    threading.Thread(target=meanwhile).start()
    shell.run_cell_magic("rhai", "", 'let kept = 21; read_table("links.tsv")')
except KeyboardInterrupt:
    print(shell.run_cell_magic("rhai", "", "2 * kept"))
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("42\n", "")


def test_a_terminal_shows_progress():
    ours, theirs = pty.openpty()
    with subprocess.Popen([sys.executable, "-c", f"import hcscript as hc; {ENDLESS}"], stderr=theirs) as job:
        os.close(theirs)
        try:
            shown = b""
            while b" s\x1b[K" not in shown:
                shown += os.read(ours, 1000)
        finally:
            job.kill()
            os.close(ours)
    assert shown.startswith(b"\r")


def test_threads_share_a_value(aligned):
    results = []
    threads = [threading.Thread(target=lambda: results.append(aligned.modules().nodes)) for _ in range(6)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(results) == 6 and all(nodes.equals(results[0]) for nodes in results)


def test_values_display_with_names_as_text():
    found = hc.hypergraph([["<img src=x>", "b"]]).modules()
    assert repr(found).startswith("Clustering") and "<table>" in found._repr_mimebundle_()["text/html"]
    svg = found.plot(0)._repr_mimebundle_()["image/svg+xml"]
    assert "&lt;img src=x&gt;" in svg and "<img" not in svg

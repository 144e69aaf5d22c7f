"""interrupts.py COMMAND TRIPLES FOLDER prints each long call, and the seconds that a kernel takes to answer its interrupt."""

import json
import sys
import time

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import KernelManager

command, triples, folder = sys.argv[1:]

SETUP = f"""
    let path = {json.dumps(triples)};
    let t = read_table(path);
    let h = tuples(t, [0, 1, 2]);
    let g = graph(t.select([0, 1]));
    let found = h.components();
    let wide = t.head(800000);
    let picture = hypergraph(geometric_graph(2000, 0.06, 1).rewire(1)).components().plot(0, #{{ max_nodes: 2000, max_links: 20000 }});
"""

CALLS = [
    "read_graph(path, #{ source: 0, target: 1 })",
    "tuples(t, [0, 1, 2])",
    "combine([g, g, g])",
    "g.rewire(1)",
    "g.links",
    "h.shuffle(1)",
    "h.pairs()",
    "h.cluster()",
    "h.cluster(#{ method: `exact` })",
    "h.modules()",
    "h.hierarchy()",
    "h.communities()",
    "found.significance()",
    "found.links",
    "found.plot(0)",
    "found.write(`found.hcs`)",
    "found.write_report(`report.html`)",
    "t.sort([1, 2])",
    "t.join(t.unique([1]), [1])",
    "t[1].replace_all(`(a)(1+)`, `$2$1`)",
    "t.filter(|row| row[0] == `u1`)",
    "g.write(`links.graphml`)",
    "t.write(`t.parquet`)",
    "wide.write(`wide.xlsx`)",
    "picture.write(`picture.png`)",
]

# An interrupt comes after each of these seconds, as long as the call lasts.
MOMENTS = [0.2, 1.0, 3.0]

manager = KernelManager()
manager._kernel_spec = KernelSpec(argv=[command, "kernel", "start", "{connection_file}"], interrupt_mode="message")
manager.start_kernel(cwd=folder)
client = manager.blocking_client()
client.start_channels()
client.wait_for_ready(60)
reply = client.execute(SETUP, reply=True)["content"]
assert reply["status"] == "ok", reply

for call in CALLS:
    delays = []
    for moment in MOMENTS:
        client.execute(f"{call};")
        time.sleep(moment)
        if client.shell_channel.msg_ready():
            reply = client.get_shell_msg()["content"]
            assert reply["status"] == "ok", reply
            break
        start = time.perf_counter()
        manager.interrupt_kernel()
        client.get_shell_msg()
        delays.append(time.perf_counter() - start)
    print(call, max(delays, default=0), sep="\t")
manager.shutdown_kernel(now=True)

"""How the command ends when a batch system stops it."""

import signal
import subprocess
import time

from support import HCSCRIPT, capped


def test_sigterm_leaves_no_temporary_file(tmp_path):
    script = 'let links = geometric_graph(1500, 2.0, 1).links; loop { links.write("out/links.csv.gz"); }'
    (tmp_path / "script.rhai").write_text(script)
    with subprocess.Popen(capped(HCSCRIPT, "run", "script.rhai"), cwd=tmp_path) as job:
        while not list(tmp_path.glob("out/.hcscript-*")):
            assert job.poll() is None
            time.sleep(0.01)
        job.terminate()
    assert job.returncode == 128 + signal.SIGTERM
    assert not list(tmp_path.glob("out/.hcscript-*"))

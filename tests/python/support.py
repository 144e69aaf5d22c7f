import os
import shutil
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT.parent / "shared" / "data"
HCSCRIPT = os.environ.get("HCSCRIPT", str(ROOT / "target" / "release" / "hcscript"))
YEAST_HUMAN = {
    key: str(DATA / "yeast-human" / name)
    for key, name in [("first", "Xu.txt"), ("second", "Yu.txt"), ("map", "Z_ortho_yeast_human.txt")]
}
AWKWARD = ["<img src=x>", '"]]>', "</script><script>alert(1)</script>", "$x$", "007", "SEPT2", "=1+1", "大野"]


def settings(values):
    return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]


def chromium(playwright):
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]
    return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


def capped(*command):
    """`command` with its address space limited to 4 GB, as batch systems do."""
    return ["sh", "-c", 'ulimit -v 4000000 && exec "$@"', "sh", *map(str, command)]

"""PNG files are put together from bands, so zlib checks them, and Chromium that the bands fit."""

import base64
import struct
import subprocess
import zlib

from support import HCSCRIPT

SCRIPT = """
    let picture = hypergraph(geometric_graph(30, 0.4, 1)).components().plot(0);
    picture.write(param("name") + ".png");
    picture.write("picture.svg");"""

# The mean difference in grey, from 0 to 255, between two images that are drawn at one small size.
DIFFERENCE = """async (sources) => {
    const [a, b] = await Promise.all(sources.map(async (src) => {
        const image = Object.assign(new Image(), { src });
        await image.decode();
        const large = new OffscreenCanvas(1600, 1600).getContext("2d");
        large.drawImage(image, 0, 0, 1600, 1600);
        const sums = new Array(400).fill(0);
        large.getImageData(0, 0, 1600, 1600).data.forEach((value, i) => {
            if (i % 4 === 1) sums[Math.floor(i / 4 / 1600 / 80) * 20 + Math.floor(((i / 4) % 1600) / 80)] += value / 6400;
        });
        return sums;
    }));
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    return { apart: mean(a.map((value, i) => Math.abs(value - b[i]))), ink: 255 - mean(b) };
}"""


def chunks_of(png):
    chunks, at = {}, 8
    while at < len(png):
        (length,) = struct.unpack_from(">I", png, at)
        body = png[at + 4 : at + 8 + length]
        assert struct.unpack_from(">I", png, at + 8 + length) == (zlib.crc32(body),)
        chunks[body[:4]] = chunks.get(body[:4], b"") + body[4:]
        at += length + 12
    return chunks


def test_a_png_is_sound_shows_its_svg_and_is_the_same_on_any_threads(tmp_path, page):
    (tmp_path / "draw.rhai").write_text(SCRIPT)
    for threads in ["1", "3"]:
        command = [HCSCRIPT, "run", "draw.rhai", "--set", f"name={threads}", "--threads", threads]
        subprocess.run(command, cwd=tmp_path, check=True)
    png = (tmp_path / "1.png").read_bytes()
    assert png == (tmp_path / "3.png").read_bytes()
    chunks = chunks_of(png)
    width, height = struct.unpack_from(">II", chunks[b"IHDR"])
    assert height > 512 and len(zlib.decompress(chunks[b"IDAT"])) == height * (1 + 3 * width)

    files = [("png", png), ("svg+xml", (tmp_path / "picture.svg").read_bytes())]
    found = page.evaluate(
        DIFFERENCE, [f"data:image/{kind};base64,{base64.b64encode(data).decode()}" for kind, data in files]
    )
    assert found["apart"] < found["ink"] / 3

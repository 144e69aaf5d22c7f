"""The report and the pictures, in headless Chromium."""

import csv
import json
import subprocess
from pathlib import Path

from playwright.sync_api import expect

from support import AWKWARD, HCSCRIPT, ROOT, YEAST_HUMAN, settings

# The pairs of texts that overlap, and the texts that leave the picture, in the browser's own font.
COLLISIONS = """(svg) => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
    const pairs = texts.flatMap(([a, box], i) => texts.slice(0, i).filter(([, other]) => meet(box, other)).map(([b]) => [a, b]));
    return [...pairs, ...texts.filter(([, box]) => box.left < frame.left || box.right > frame.right).map(([text]) => text)];
}"""

THREE_GROUPS = """
    let links = [["a0", "b0"], ["a1", "tail"]];
    for (name, size) in ["c", "b", "a"] { for i in 0..size + 5 { for j in 0..i { links.push([name + i, name + j]); } } }
    let found = hypergraph(links).modules().keep([1, 2]).with_labels(table([["c0", "=CDC7"]]));
    let enriched = table(
        [[2, "GO:1", "DNA replication", 5, 1e-9, 1e-8], [1, "GO:2", "DNA repair", 1, 0.04, 0.3]],
        ["cluster", "set", "name", "hits", "p_value", "q_value"]);
    let chance = table([[1, 0.5], [2, 0.01]], ["cluster", "p_value"]);
    found.write_report("r.html", #{ enrichment: enriched, significance: chance });"""


def downloaded(page, button):
    with page.expect_download() as download:
        button.click()
    return Path(download.value.path()).read_bytes()


def test_searching_mcm2_leads_to_cluster_19(page, tmp_path):
    subprocess.run([HCSCRIPT, "run", ROOT / "scripts" / "align.rhai", *settings(YEAST_HUMAN)], cwd=tmp_path, check=True)
    page.goto((tmp_path / "align-results" / "report.html").as_uri())
    expect(page.locator("dl")).to_contain_text("Xu.txt")
    expect(page.locator("#charts svg")).to_have_count(2)
    expect(page.locator("#picture")).to_contain_text("PUP1")
    first = page.locator("#clusters tbody tr").first
    page.get_by_role("button", name="hyperedges").click()
    expect(first).to_have_attribute("data-cluster", "0")
    page.get_by_role("button", name="hyperedges").click()
    page.set_viewport_size({"width": 1000, "height": 600})
    first.click()
    expect(page.locator("#figures")).to_contain_text("hyperedges 1 ")
    expect(page.locator("#heading")).to_be_in_viewport()

    page.fill("#search", "mcm2")
    expect(first).to_have_attribute("data-cluster", "19")
    expect(page.locator("#picture")).to_contain_text("Cluster 19: 19 hyperedges")
    expect(page.locator("#members .hit")).to_have_count(2)
    expect(page.locator("#members")).to_contain_text("CDC7")
    page.fill("#search", "no such protein")
    expect(page.locator("#status")).to_contain_text("0 clusters")
    expect(page.locator("#detail")).to_be_hidden()


def test_no_texts_collide_in_the_browser(page, run, tmp_path):
    run(f"""
        let found = interologs(read_graph("{YEAST_HUMAN["first"]}"), read_graph("{YEAST_HUMAN["second"]}"), read_map("{YEAST_HUMAN["map"]}")).cluster();
        let pictures = [found.plot(0), found.plot(48), found.plot(48, #{{ layout: "stress" }}), found.plot_map(), found.plot_scores()];
        pictures.for_each(|i| this.write(`${{i}}.svg`));""")
    page.set_viewport_size({"width": 2000, "height": 2000})
    for i in range(5):
        page.set_content((tmp_path / f"{i}.svg").read_text())
        assert page.locator("svg").evaluate(COLLISIONS) == []


def test_the_map_leads_to_clusters_and_the_search_to_significant_sets(page, run, tmp_path):
    run(THREE_GROUPS)
    page.goto((tmp_path / "r.html").as_uri())
    rows = page.locator("#clusters tbody tr")
    expect(page.locator("#enrichment")).to_contain_text("No set has a q-value of at most 0.05")
    page.locator('#map [data-cluster="2"] circle').click(force=True)
    expect(page.locator("#heading")).to_have_text("Cluster 2: DNA replication")
    expect(page.locator("#picture")).to_contain_text("=CDC7")
    expect(page.locator("#members h3")).to_have_text("Nodes (5)")
    page.get_by_role("button", name="p-value").click()
    expect(rows.first).to_contain_text("0.010DNA replication")
    for query, count in [("dna rep", 1), ("GO:1", 1), ("repair", 0), ("c0", 1), ("cdc", 1), ("", 2)]:
        page.fill("#search", query)
        expect(rows).to_have_count(count)


def test_hovering_zooming_and_downloading(page, run, tmp_path):
    run(THREE_GROUPS)
    page.goto((tmp_path / "r.html").as_uri())
    picture = page.locator("#picture")
    picture.locator("[data-node] circle").first.hover()
    expect(picture.locator("[data-ends]")).to_have_count(15)
    expect(picture.locator("[data-ends].picked")).to_have_count(5)

    def view():
        return picture.locator("svg").evaluate("(svg) => svg.viewBox.baseVal.width")

    whole = view()
    picture.get_by_role("button", name="+").click()
    assert view() < 0.7 * whole
    svg = downloaded(page, picture.get_by_role("button", name="SVG")).decode()
    assert "Cluster 1: " in svg and f'viewBox="0 0 {whole} ' in svg
    picture.get_by_role("button", name="Fit").click()
    assert view() == whole
    assert downloaded(page, picture.get_by_role("button", name="PNG")).startswith(b"\x89PNG")

    page.fill("#search", "cdc7")
    table = downloaded(page, page.locator("#download")).decode("utf-8-sig")
    (row,) = csv.DictReader(table.splitlines())
    assert (row["cluster"], row["name"], row["p_value"]) == ("2", "DNA replication", "0.01")
    assert row["leading_nodes"].startswith("'=CDC7")


def test_names_are_plain_text(page, run, tmp_path):
    run(f"""
        let names = {json.dumps(AWKWARD, ensure_ascii=False)};
        let found = hypergraph(graph(names.map(|name| ["hub", name]), #{{ name: names[0], kind: names[1] }})).cluster();
        let enriched = found.enrich(table([[names[0], "hub"]]));
        found.write_report("r.html", #{{ title: names[2], enrichment: enriched, max_q_value: 1.0 }});""")
    page.goto((tmp_path / "r.html").as_uri())
    expect(page.locator("h1")).to_have_text(AWKWARD[2])
    expect(page.locator("#enrichment td").first).to_have_text(AWKWARD[0])
    expect(page.locator("#map")).to_contain_text(AWKWARD[0])
    for name in AWKWARD:
        expect(page.locator("#members")).to_contain_text(name)
        expect(page.locator("#picture")).to_contain_text(name[:20])
    expect(page.locator("img")).to_have_count(0)


def test_fourteen_thousand_clusters_stay_usable(page, run, tmp_path):
    run("""
        let edges = [];
        for i in 0..14000 { for j in 0..6 { edges.push([`user${i}`, `item${i}-${j}`, `tag${i}-${j % 2}`]); } }
        hypergraph(edges).cluster().write_report("r.html");""")
    assert (tmp_path / "r.html").stat().st_size < 15e6
    page.goto((tmp_path / "r.html").as_uri())
    expect(page.locator("#page")).to_have_text("Page 1 of 700")
    page.get_by_role("button", name="Next").click()
    page.locator("#clusters tbody tr").first.click()
    expect(page.locator("#picture")).to_contain_text("Cluster 20:")
    page.fill("#search", "item13999-5")
    expect(page.locator("#picture")).to_contain_text("user13999")
    assert page.locator("*").count() < 5000

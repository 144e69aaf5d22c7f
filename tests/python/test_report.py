"""The report, in headless Chromium."""

import json
import subprocess

from playwright.sync_api import expect

from support import AWKWARD, HCSCRIPT, ROOT, YEAST_HUMAN, settings


def test_searching_mcm2_leads_to_cluster_19(page, tmp_path):
    subprocess.run([HCSCRIPT, "run", ROOT / "scripts" / "align.rhai", *settings(YEAST_HUMAN)], cwd=tmp_path, check=True)
    page.goto((tmp_path / "align-results" / "report.html").as_uri())
    expect(page.locator("dl")).to_contain_text("Xu.txt")
    expect(page.locator("#charts svg")).to_have_count(2)
    first = page.locator("#clusters tbody tr").first
    page.get_by_role("button", name="edges").click()
    expect(first.locator("td").nth(3)).to_have_text("367")
    page.get_by_role("button", name="edges").click()
    expect(first.locator("td").nth(3)).to_have_text("1")
    page.set_viewport_size({"width": 1000, "height": 600})
    first.click()
    expect(page.locator("#heading")).to_be_in_viewport()

    page.fill("#search", "mcm2")
    expect(first).to_have_attribute("data-cluster", "19")
    expect(page.locator("#picture")).to_contain_text("Cluster 19: 19 hyperedges")
    expect(page.locator("#members .hit")).to_have_count(2)
    expect(page.locator("#members")).to_contain_text("CDC7")
    page.fill("#search", "no such protein")
    expect(page.locator("#status")).to_contain_text("0 clusters")
    expect(page.locator("#detail")).to_be_hidden()


def test_names_are_plain_text(page, run, tmp_path):
    run(f"""
        let names = {json.dumps(AWKWARD, ensure_ascii=False)};
        let found = hypergraph(graph(names.map(|name| ["hub", name]), #{{ name: names[0], kind: names[1] }})).cluster();
        found.write_report("r.html", #{{ title: names[2], enrichment: found.enrich(table([[names[0], "hub"]])) }});""")
    page.goto((tmp_path / "r.html").as_uri())
    expect(page.locator("h1")).to_have_text(AWKWARD[2])
    expect(page.locator("#enrichment td").first).to_have_text(AWKWARD[0])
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

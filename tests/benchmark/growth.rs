//! How the time grows on shapes of data that have cost more than their size, on one thread.

use crate::measure::{Bench, script_of};
use crate::report::{Target, figure, header, row};

/// Scripts that make an input of size `n`.
const SHAPES: &str = "
    fn wide(n) {
        let state = 1;
        let edges = [];
        for i in 0..n {
            let edge = [];
            for j in 0..(20 + i * 7919 % 380) {
                state = state * 48271 % 2147483647;
                edge.push(state % (10 * n));
            }
            edges.push(edge);
        }
        hypergraph(edges)
    }
    fn windows(n) {
        let edges = [];
        for i in 0..n { edges.push([i, i + 1, i + 2, i + 3, i + 4]); }
        hypergraph(edges)
    }
    fn chain(n) {
        let links = [];
        for i in 0..n { links.push([i, i + 1, 1.0 + 1.0 * i / n]); }
        hypergraph(graph(links))
    }
    fn network(n) { geometric_graph(n, (3.0 / n).sqrt(), 1) }
    fn pairs(n) { hypergraph(network(n)) }
    fn columns(n) { table(#{ i: [1] }).sample(n, 1, #{ with_replacement: true }).transpose() }
";

pub fn growth(bench: &Bench) {
    let time = |shape: &str, size: usize, work: &str| {
        bench
            .time(&format!("{SHAPES} let x = {shape}({size});"), work, 1)
            .seconds
    };
    header(&["Work", "Input", "Sizes", "Seconds", "Ratio", "Target"]);
    for (work, shape, sizes, most) in [
        ("x.modules()", "wide", [500, 5000], 15.0),
        // The 500 all fall into one module in the first pass, and the larger two do not.
        ("x.modules()", "wide", [3000, 30_000], 15.0),
        ("x.modules()", "windows", [5000, 50_000], 15.0),
        ("x.modules()", "chain", [10_000, 20_000], 2.5),
        ("x.rewire(1)", "network", [20_000, 200_000], 15.0),
        ("x.shuffle(1)", "pairs", [20_000, 200_000], 15.0),
        ("pool([x, x])", "pairs", [20_000, 200_000], 15.0),
        ("x.join(x, 0)", "columns", [2000, 20_000], 15.0),
    ] {
        let [small, large] = sizes.map(|size| time(shape, size, work));
        let seconds = format!("{}, {}", figure(small), figure(large));
        let ratio = large / small;
        row(&[
            &format!("`{work}`"),
            shape,
            &format!("{sizes:?}"),
            &seconds,
            &figure(ratio),
            &Target::AtMost(most).judge(ratio),
        ]);
    }

    header(&["Work", "Seconds", "Target"]);
    let picture = "hypergraph(geometric_graph(2000, 0.06, 1).rewire(1)).components().plot(0, #{ max_nodes: 2000, max_links: 20000 })";
    let png = bench.time(
        &format!("let picture = {picture};"),
        "picture.write(out + `large.png`)",
        1,
    );
    for (work, seconds, most) in [
        (
            "`communities` of 500 wide hyperedges",
            time("wide", 500, "x.communities()"),
            0.5,
        ),
        ("A PNG of 2,000 nodes and 20,000 links", png.seconds, 3.0),
    ] {
        row(&[work, &figure(seconds), &Target::AtMost(most).judge(seconds)]);
    }

    header(&["Work", "1 thread s", "2 threads s", "Target for the ratio"]);
    for (work, input, call) in [
        (
            "`modules` of IntAct's human network",
            "hypergraph(read_graph(data + `intact/human.s.tsv`))",
            "h.modules()",
        ),
        (
            "`communities` of Walmart's trips",
            script_of("walmart-trips"),
            "h.communities()",
        ),
    ] {
        let [one, two] = [1, 2].map(|threads| {
            bench
                .time(&format!("let h = {input};"), call, threads)
                .seconds
        });
        row(&[
            work,
            &figure(one),
            &figure(two),
            &Target::AtLeast(1.5).judge(one / two),
        ]);
    }
}

// Few rows, but each gets a list of all its cluster's nodes.
fn names(n) { let all = []; for i in 0..n { all.push(`g${i}`); } all }
let nodes = table(#{ node: names(20000) }).with_column("cluster", 0);
nodes.join(nodes.group_by("cluster").list("node"), "cluster");

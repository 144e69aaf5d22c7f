fn names(n) { let all = []; for i in 0..n { all.push(`g${i}`); } all }
hypergraph([names(14000)]).pairs();

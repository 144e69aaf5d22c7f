fn names(n) { let all = []; for i in 0..n { all.push(`g${i}`); } all }
table(names(20000).map(|name| { let row = #{}; row[name] = 1; row }));

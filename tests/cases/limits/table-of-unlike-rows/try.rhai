fn names(n) { let all = []; for i in 0..n { all.push(`g${i}`); } all }
table(names(30000).map(|name| { let row = #{}; row[name] = 1; row }));

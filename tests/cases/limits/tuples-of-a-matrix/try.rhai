fn names(n) { let all = []; for i in 0..n { all.push(`g${i}`); } all }
let wide = table([names(20000)]);
tuples(wide, wide.columns);

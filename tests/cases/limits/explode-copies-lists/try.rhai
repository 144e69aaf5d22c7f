fn names(n) { let all = []; for i in 0..n { all.push(`g${i}`); } all }
table(#{ sources: [names(20000)], targets: [names(20000)] }).explode("sources");

fn names(n) { let all = []; for i in 0..n { all.push(`g${i}`); } all }
table(#{ nodes: [names(20000)] }).sample(20000, 1, #{ with_replacement: true });

parent(g1,g2). parent(g2,g3). parent(g3,g4). parent(g4,g5).
parent(g5,g6). parent(g6,g7). parent(g7,g8).
% expect: ancestor(g1,g8)
% expect: ancestor(g3,g5)
% expect: not ancestor(g4,g4)
% expect: not ancestor(g8,g1)

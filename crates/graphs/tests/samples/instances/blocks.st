3 2
start:
1 2 0
3 4 5
goal:
0 1 2
3 4 5

greedy: {}

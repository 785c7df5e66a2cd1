# Generated in the paper's ranges, at the 20 sizes of its Tables 3-5.
families: [paper]
sizes: [
  [5, 1], [5, 2], [5, 3], [6, 1], [6, 2], [6, 3], [7, 1], [7, 2], [7, 3], [8, 1],
  [8, 2], [8, 3], [9, 1], [9, 2], [9, 3], [10, 3], [10, 4], [10, 5], [15, 3], [15, 4],
]

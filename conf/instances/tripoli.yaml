# Generated in the paper's ranges, at the sizes of its Table 6. The port's inputs are unpublished.
families: [paper]
sizes: [[5, 2], [6, 2], [6, 3], [8, 1], [8, 2], [8, 3]]

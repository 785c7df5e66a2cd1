# The families for one crane, from sizes that can be proved to a whole ship.
families: [paper, crane, balanced, truck, guarded, stacked]
sizes: [[15, 4], [30, 4], [50, 5], [200, 5], [1000, 5]]

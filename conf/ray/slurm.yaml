# Inside a Slurm allocation: Ray is started on all its nodes, with the cores that were granted.
address: slurm
wait_seconds: 600  # for all nodes to join

"""A Ray head with one core at the given address, until its standard input closes."""

import sys

from qcyt.experiment.execution.cluster import offline_ray

if __name__ == "__main__":
    with offline_ray():
        from ray.cluster_utils import Cluster

        # Ray would take over a minute to give up on a silent node.
        patience = {"health_check_timeout_ms": 5000, "health_check_failure_threshold": 3}
        head = {"node_ip_address": sys.argv[1], "num_cpus": 1, "_system_config": patience}
        print(Cluster(initialize_head=True, head_node_args=head).address, flush=True)
        sys.stdin.read()

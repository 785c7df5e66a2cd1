# Ray is started on this machine, on loopback only.
address: null
cpus: null  # default: all cores

# Joins the Ray cluster that this machine is a node of.
address: auto
wait_seconds: 600  # for a node that is wide enough, when nothing else can run

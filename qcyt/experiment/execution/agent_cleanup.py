"""Ends the given processes once its standard input closes, as it does when the driver dies.

After a SIGKILL of the driver, Ray's agents would otherwise wait a minute for their dead peers.
"""

import sys
from contextlib import suppress

import psutil

if __name__ == "__main__":
    processes = []
    for pid in sys.argv[1:]:
        with suppress(psutil.Error):
            processes.append(psutil.Process(int(pid)))
    sys.stdin.read()
    for process in processes:
        with suppress(psutil.Error):
            process.kill()  # psutil first makes sure that the id has not passed to another

from qcyt.cli import main

main()

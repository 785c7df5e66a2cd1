"""Makes results/reference: the paper's experiment, and every solver on every family.

Run it from the repository's root. It takes about 20 minutes on two cores, and resumes.
"""

import shutil
import subprocess
import sys
from pathlib import Path

import qcyt

REFERENCE = Path("results/reference")
README_FIGURE = REFERENCE / "comparison" / "report" / "figures" / "convergence.png"

for experiment in ("paper", "tripoli", "comparison"):
    dataset = qcyt.run(experiment=experiment, output=REFERENCE / experiment)
    for command in ("verify", "report"):
        subprocess.run([sys.executable, "-m", "qcyt", command, dataset.folder], check=True)
shutil.copyfile(README_FIGURE, "docs/convergence.png")

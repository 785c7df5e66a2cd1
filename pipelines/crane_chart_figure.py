"""Draws docs/crane-chart.png, the README's picture of the example ship. Run it from the root."""

from pathlib import Path

import qcyt
from qcyt.planning.charts.crane_chart import crane_chart
from qcyt.planning.charts.style import save, styled

ship = qcyt.read("examples/data/arrival.edi", cranes=2)
schedule = qcyt.solve(ship, time_limit=1).schedule

with styled():
    save(crane_chart(ship, schedule, width=7), Path("docs/crane-chart.png"))

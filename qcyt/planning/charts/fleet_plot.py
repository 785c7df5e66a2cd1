"""Finish time against the number of trucks."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from qcyt.formats.files.safe_text import printable
from qcyt.planning.fleet_sizing import FleetSize, smallest_sufficient
from qcyt.problem.instance import Instance


def fleet_plot(instance: Instance, sizes: list[FleetSize]) -> Figure:
    unit, unit_name = (3600, " (hours)") if instance.cells else (1, "")
    trucks, enough = [size.trucks for size in sizes], smallest_sufficient(sizes)
    figure = Figure(figsize=(6.5, 3.8))
    axes = figure.add_subplot(xlabel="trucks", ylabel=f"finish time{unit_name}")
    axes.plot(trucks, [size.makespan / unit for size in sizes], "o-", color="#0b5a94", label="plan")
    bounds = [size.lower_bound / unit for size in sizes]
    axes.plot(trucks, bounds, "--", color="#777777", label="lower bound")
    label = f"{enough.trucks} trucks: the fewest within 1% of the best"
    axes.plot(
        enough.trucks,
        enough.makespan / unit,
        "o",
        ms=13,
        mfc="none",
        mew=2,
        color="#d55e00",
        label=label,
    )
    cranes = f", {instance.cranes} cranes" * (instance.cranes > 1)
    axes.set_title(printable(instance.name) + cranes, fontweight="bold")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_ylim(0, 1.08 * sizes[0].makespan / unit or 1)
    axes.grid()
    axes.legend()
    return figure

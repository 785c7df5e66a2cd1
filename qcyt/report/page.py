"""The report as one page that needs no other file and no network."""

import json
import shlex
from base64 import b64encode
from collections.abc import Sequence

import jinja2
import yaml

from qcyt.dataset.dataset import reader_of
from qcyt.report.contents import Report
from qcyt.report.figures.captioned import CaptionedFigure

_MAX_ROWS = 2000


def page(report: Report, pictures: Sequence[tuple[CaptionedFigure, bytes]]) -> str:
    dataset, runs = report.scores.dataset, report.scores.runs
    config = reader_of(dataset).sweeps[-1]["config"] if reader_of(dataset).sweeps else {}
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("qcyt.report"), autoescape=True, trim_blocks=True
    )
    return templates.get_template("page.html").render(
        report=report,
        name=config.get("name", dataset.folder.name),
        runs=len(runs),
        instances=runs["instance_id"].nunique(),
        generated=report.scores.all_generated,
        # As images, so that nothing in a figure can act on the page.
        pictures=[(captioned, b64encode(svg).decode()) for captioned, svg in pictures],
        max_rows=_MAX_ROWS,
        folder=shlex.quote(dataset.folder.resolve().name),
        commands=len(reader_of(dataset).sweeps),
        config=yaml.safe_dump(config, sort_keys=False, allow_unicode=True, default_flow_style=None),
        hardware=sorted(set(runs["hardware"])),
        software=[json.loads(versions) for versions in sorted(set(runs["software"]))],
    )

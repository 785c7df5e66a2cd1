"""Bringing a folder of format 1 to format 2, by steps that may each be the last.

Files are replaced one by one, and the manifest last. Until then every run is of one crane, so
qcyt 1.0 may still read the folder and add to it. From then on it refuses the folder.
"""

import logging

from qcyt.dataset.layout import (
    CRANE_COLUMNS,
    FORMAT,
    Layout,
    lacks_cranes,
    read_part,
    reading_part,
    write_json,
    write_part,
)

log = logging.getLogger("qcyt")


def migrate(layout: Layout) -> None:
    """Needs the writer's lock. It goes by the files, as an old one may be copied in at any time."""
    manifest = layout.read_manifest()
    # Plain pandas takes its columns from the first file, so it sees none that is only half filled.
    for path in reversed(layout.run_files()):
        with reading_part(path) as file:
            if not lacks_cranes(file):
                continue
            rows = file.read()  # with any column that its owner has added
        added = read_part(path, CRANE_COLUMNS)
        for name in CRANE_COLUMNS:
            rows = rows.append_column(added.field(name), added[name])
        write_part(rows, path)
    if manifest["format"] != FORMAT:
        for draft in layout.folder.glob(".draft-*.json"):
            draft.unlink()
        write_json(layout.manifest, manifest | {"format": FORMAT})
        log.warning("%s is now of format %s, which qcyt 1.0 cannot open", layout.folder, FORMAT)

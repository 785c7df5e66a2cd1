"""How objects show themselves in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape


def html_table(headings: Sequence[str], rows: Iterable[Iterable[object]], note: str = "") -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    table = f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>"
    # Or notebooks would read dollar signs in users' text as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}{escape(note)}</div>'

"""A run's verdicts, as text and for a notebook. The program words them."""

from __future__ import annotations

from html import escape
from pathlib import Path
from typing import Any

HEADER = {"case": "case", "solver": "solver", "verdict": "verdict", "finding": "main finding"}
MOST_ROWS = 40
# Each can be read on a light page and on a dark one.
COLOURS = {"good": "#1a8f68", "warn": "#b07800", "off": "#b455aa", "bad": "#e0443a"}
LEFT = "text-align:left"
PARAGRAPH = "margin:0.3em 0;white-space:pre-wrap"


def shown_rows(wording: dict[str, Any]) -> tuple[list[dict[str, Any]], list[str]]:
    """The table's rows, and the lines below it."""
    rows = [row for row in wording["rows"] if row["shown"]]
    more = [f"`verdicts` has {len(rows) - MOST_ROWS} more rows."] if len(rows) > MOST_ROWS else []
    return rows[:MOST_ROWS], more + wording["below"]


def as_text(wording: dict[str, Any], report: Path) -> str:
    rows, below = shown_rows(wording)
    widths = {key: max(len(row[key]) for row in [HEADER, *rows]) for key in HEADER}
    table = ["".join(f"  {row[key]:{width}}" for key, width in widths.items()).rstrip() for row in [HEADER, *rows]]
    return "\n".join([*wording["above"], *(["", *table, ""] if rows else []), *below, f"Report: {report}"])


def row_html(row: dict[str, Any], tag: str) -> str:
    colour = COLOURS.get(row.get("tone", ""), "inherit")
    styles = {key: f"{LEFT};color:{colour};font-weight:600" if key == "verdict" else LEFT for key in HEADER}
    cells = "".join(f'<{tag} style="{style}">{escape(row[key])}</{tag}>' for key, style in styles.items())
    return f"<tr>{cells}</tr>"


def paragraphs(lines: list[str]) -> str:
    return "".join(f'<p style="{PARAGRAPH}">{escape(line)}</p>' for line in lines)


def report_html(report: Path, page: str) -> str:
    # Otherwise the report's links to its own sections would lead to the notebook's address.
    page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
    return (
        f'<details open><summary style="cursor:pointer">Report: {escape(str(report))}</summary>'
        '<iframe title="Report" sandbox="allow-scripts allow-downloads" '
        f'style="width:100%;height:560px;box-sizing:border-box;border:1px solid #8884" srcdoc="{escape(page)}">'
        "</iframe></details>"
    )


def as_html(wording: dict[str, Any], report: Path, page: str | None) -> str:
    rows, below = shown_rows(wording)
    first, *others = wording["above"]
    body = "".join(row_html(row, "td") for row in rows)
    table = f'<table style="margin:0.6em 0"><thead>{row_html(HEADER, "th")}</thead><tbody>{body}</tbody></table>'
    return (
        # The classes keep a dollar sign in a name from being typeset.
        '<div class="tex2jax_ignore mathjax_ignore">'
        f'<div style="border-left:4px solid {COLOURS[wording["tone"]]};padding-left:0.8em;margin-bottom:0.6em">'
        f"<strong>{paragraphs([first])}</strong>{paragraphs(others)}{table if rows else ''}{paragraphs(below)}</div>"
        f"{report_html(report, page) if page else ''}</div>"
    )

"""Shows a result's fields to a person."""

from __future__ import annotations

from dataclasses import dataclass, fields
from html import escape
from typing import Any

MAX_LISTED = 10


@dataclass(frozen=True)
class Summary:
    """A result that prints a line for each field, and in a notebook a table."""

    def __str__(self) -> str:
        width = max(len(name) for name, _ in self._lines())
        return "\n".join(f"{name:<{width}}  {text}" for name, text in self._lines())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        row = (
            "<tr><th style='text-align: left'>{}</th><td style='text-align: left; overflow-wrap: anywhere'>{}</td></tr>"
        )
        rows = "".join(row.format(name, escape(text)) for name, text in self._lines())
        return f"<table class='tex2jax_ignore mathjax_ignore'>{rows}</table>"

    def _lines(self) -> list[tuple[str, str]]:
        values = ((field.name, getattr(self, field.name)) for field in fields(self))
        return [(name.replace("_", " "), _text(name, value)) for name, value in values if value is not None]


def _text(name: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) and not name.endswith("_id"):
        return f"{value:,}"
    if isinstance(value, tuple):
        return " to ".join(map(str, value))
    if isinstance(value, list):
        more = f" and {len(value) - MAX_LISTED:,} more" if len(value) > MAX_LISTED else ""
        return ", ".join(_text(name, item) for item in value[:MAX_LISTED]) + more or "none"
    return str(value)

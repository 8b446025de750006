"""The page of the command's `--report`, in a notebook or in a file."""

import html
import os
from dataclasses import dataclass
from pathlib import Path


@dataclass(repr=False)
class Report:
    """A page without scripts, which loads nothing. A notebook shows it when it is the value of a cell."""

    html: str

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # In a frame, the page's styles and the notebook's leave each other alone.
        style = "width: 100%; height: 48em; border: 0"
        return f'<iframe title="flowpart report" sandbox style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'

    def __repr__(self) -> str:
        return "Report(show it in a notebook, or call save(path))"

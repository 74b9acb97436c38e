"""Reads a result folder. pandas and xarray are imported late, as they take a while."""

from __future__ import annotations

import html
import json
import os
import re
import shutil
import tempfile
import warnings
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from medley import _arviz
from medley._errors import MedleyError, MedleyWarning
from medley._pipeline import absolute

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

FORMAT_VERSION = 1
TEXT_COLUMNS = {
    "stations": ["name", "field"], "rejected": ["name"], "notes": ["note"], "events": ["set"],
    "results": ["label", "cause", "doubts"], "field-maps": ["field"], "profiles": ["parameter"],
}
FIELD_FILES = {"estimates": "analysis.nc", "smoothed": "smoothed.nc", "forecast": "forecast.nc"}


def load(folder: str | os.PathLike[str]) -> Result:
    """Opens the folder of a finished run, fit, simulation, sweep or analysis."""
    path = absolute(folder) / "summary.json"
    try:
        summary = json.loads(path.read_text(encoding="utf-8"))
        version = summary["format_version"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise MedleyError(f"{path} is not the summary of a finished run: {error}") from None
    if version > FORMAT_VERSION:
        raise MedleyError(f"{path} has format_version {version}; use a newer Medley")
    return Result(path.parent, summary)


def load_temporary(folder: Path) -> Result:
    """Opens a folder that is deleted with its result."""
    result = load(folder)
    result._is_temporary = True
    weakref.finalize(result, shutil.rmtree, folder, ignore_errors=True)
    return result


def _unpack(files: dict[str, bytes]) -> Result:
    folder = Path(tempfile.mkdtemp(prefix="medley-"))
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return load_temporary(folder)


class Result:
    """A result folder. Each of its tables is an attribute, such as estimates or forecast."""

    def __init__(self, folder: Path, summary: dict[str, Any]) -> None:
        self.folder = folder
        self.summary = summary
        self._is_temporary = False

    def __reduce__(self) -> tuple[Callable[..., Result], tuple[object, ...]]:
        """A pickle carries a temporary folder's files, as from the worker of a process pool."""
        if not self._is_temporary:
            return Result, (self.folder, self.summary)
        files = (path for path in self.folder.rglob("*") if path.is_file())
        return _unpack, ({str(path.relative_to(self.folder)): path.read_bytes() for path in files},)

    @property
    def tables(self) -> list[str]:
        """The names of its tables."""
        return sorted(path.stem for path in self.folder.glob("*.csv"))

    def table(self, name: str) -> pd.DataFrame:
        """Reads a table, with the columns of its file. Real dates become timestamps in UTC."""
        import pandas as pd

        if name not in self.tables:
            raise MedleyError(f"there is no table {name!r}, only: {', '.join(self.tables)}")
        texts = ["group", *TEXT_COLUMNS.get(name, [])]
        frame = pd.read_csv(
            self.folder / f"{name}.csv", dtype=dict.fromkeys(texts, str), low_memory=False,
            keep_default_na=False, na_values=[""], float_precision="round_trip",
        ).rename(columns=_unguarded)
        for column in frame.select_dtypes(exclude=["number", "bool"]):
            frame[column] = frame[column].map(_unguarded, na_action="ignore")
        if "unix_time" in frame and "calendar" not in self.summary:
            microseconds = (frame.pop("unix_time") * 1e6).round().astype("int64")
            frame["time"] = microseconds.to_numpy().astype("datetime64[us]")
        return frame

    @property
    def estimates(self) -> pd.DataFrame:
        """Each variable's mean and deviation at each observation time."""
        return self.table("estimates")

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_") or name == "folder":
            raise AttributeError(name)
        if name not in self.tables:
            raise AttributeError(f"there is no table {name!r}, only: {', '.join(self.tables)}")
        return self.table(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    @property
    def posterior(self) -> xr.Dataset:
        """A fit's draws by chain and draw. Each repeat is a chain, unless it is a twin's."""
        return self._draws("posterior")

    @property
    def prior(self) -> xr.Dataset:
        """As many draws from a fit's prior."""
        return self._draws("prior")

    @property
    def optimum(self) -> pd.DataFrame:
        """The best values of maximum likelihood, by parameter and by group if there are any."""
        import pandas as pd

        if "starts" not in self.tables:
            raise MedleyError("only a fit by maximum-likelihood has an optimum")
        # The shared parameters have an empty group.
        parts = {"": self.summary, **self.summary.get("groups", {})}
        rows = [
            {"group": group, "parameter": name, **figures}
            for group, part in parts.items()
            for name, figures in part.get("optimum", {}).get("parameters", {}).items()
        ]
        keys = ["group", "parameter"] if self.summary.get("by") else ["parameter"]
        frame = pd.DataFrame(rows, columns=[*keys, "value", "sd", "lower", "upper"])
        return frame.set_index(keys).astype(float)

    def _draws(self, name: str) -> xr.Dataset:
        if "optimum" in self.summary:
            raise MedleyError("maximum likelihood has no draws; see optimum, starts and profiles")
        frame = self.table(name)
        repeats = frame.pop("repeat")
        chains = repeats.rename("chain") - 1
        others = [frame.pop("group")] if self.summary.get("by") else []
        if self._has_repeats_of_other_data():
            chains, others = chains * 0, [*others, repeats]
        draws = frame.groupby([chains, *others]).cumcount().rename("draw")
        return frame.set_index([chains, draws, *others]).to_xarray()

    def _has_repeats_of_other_data(self) -> bool:
        """Each repeat of a twin experiment has its own truth and readings."""
        pipeline = (self.folder / "pipeline.yaml").read_text(encoding="utf-8")
        return len(self.summary["repeats"]) > 1 and "\ntwin:" in pipeline

    def to_arviz(self, *, group: str | None = None, repeat: int | None = None) -> xr.DataTree:
        """Returns a fit as ArviZ takes it, or one of its groups or repeats."""
        import xarray as xr

        if not hasattr(xr, "DataTree"):
            raise MedleyError("to_arviz needs xarray 2024.10 or later, as ArviZ does")
        return xr.DataTree.from_dict(self._arviz_groups(group, repeat))

    def _arviz_groups(self, group: str | None, repeat: int | None) -> dict[str, xr.Dataset]:
        if self.summary["kind"] != "fit" or "posterior" not in self.tables:
            raise MedleyError(f"{self.folder} has no draws of a posterior; use medley.fit")
        if repeat is None and self._has_repeats_of_other_data():
            raise MedleyError(
                "a twin's repeats have different data, so they are no chains of one posterior."
                " Choose one, as in to_arviz(repeat=1)"
            )
        names = {"posterior", "prior", "chains", "pointwise"}.intersection(self.tables)
        tables = {name: self.table(name) for name in names}
        for key, wanted in (("group", None if group is None else str(group)), ("repeat", repeat)):
            if wanted is not None:
                if wanted not in set(tables["posterior"].get(key, [])):
                    raise MedleyError(f"the fit has no {key} {wanted!r}")
                tables = {name: each[each[key] == wanted] for name, each in tables.items()}
        doubts: list[str] = []
        groups = _arviz.groups(tables, self.summary, doubts.append)
        for doubt in doubts:
            warnings.warn(doubt, MedleyWarning, stacklevel=3)
        return groups

    def to_xarray(self, table: str = "estimates") -> xr.Dataset:
        """Returns a table and its fields by time, and by group and repeat if there are several."""
        import xarray as xr

        parts = []
        fields = self.folder / FIELD_FILES.get(table, "none")
        if fields.is_file():
            parts.append(xr.load_dataset(fields))
        if table in self.tables or not parts:
            frame = self.table(table)
            if "repeat" in frame and frame["repeat"].nunique() == 1:
                del frame["repeat"]
            keys = [key for key in ("case", "group", "repeat", "time") if key in frame]
            if not keys or frame.duplicated(keys).any():
                raise MedleyError(f"{table} has several rows at a time; use table({table!r})")
            parts.append(frame.set_index(keys).to_xarray())
        # A table rounds its times to 12 digits.
        return xr.merge(parts, join="override", combine_attrs="drop_conflicts")

    def __repr__(self) -> str:
        verdict = self.summary.get("verdict", {}).get("text", "")
        return f"<medley {self.summary['kind']} in {self.folder}> {verdict}".strip()

    def _repr_html_(self) -> str | None:
        report = self.folder / "report.html"
        if not report.is_file():
            return None
        return (
            '<iframe sandbox="allow-scripts allow-downloads" title="Medley report"'
            ' style="width: 100%; height: 720px; border: 1px solid #d8dee4; resize: vertical"'
            f' srcdoc="{html.escape(report.read_text(encoding="utf-8"))}"></iframe>'
        )


def _unguarded(text: object) -> object:
    """Drops the quote that keeps a spreadsheet from running a text as a formula."""
    return re.sub(r"^'(?=[-=+@\t\r])", "", text) if isinstance(text, str) else text

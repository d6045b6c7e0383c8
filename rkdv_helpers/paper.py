"""The errors printed in the paper, as comparison data, and the runs that recompute them.

The printed numbers are from C. Jiang, J. Cui, W. Cai and Y. Wang, "A novel linearized and
momentum-preserving Fourier pseudo-spectral scheme for the Rosenau-Korteweg de Vries equation".
"""

from dataclasses import dataclass
from typing import NamedTuple

from . import problems
from ._arguments import integer
from .convergence import Study, convergence_study
from .lcfd import LCFD
from .lcnmp import LCNMP
from .scheme import Scheme

SCHEMES: dict[str, Scheme] = {"LCN-MP": LCNMP(), "LC-FD": LCFD()}


class Tolerance(NamedTuple):
    """How closely a printed error can be met, and how many of our digits are worth showing."""

    factor: float
    digits: int
    label: str


ALL_DIGITS = Tolerance(1 + 1e-4, 5, "to 1e-4")
SOME_ROUND_OFF = Tolerance(1 + 2e-3, 3, "to 2e-3")
FLOOR = Tolerance(1.5, 2, "to a factor 1.5")  # errors near 5e-11, partly the paper's round-off


class Entry(NamedTuple):
    """One printed maximum-norm error at t = 1."""

    n: int
    dt: float
    printed: float
    tolerance: Tolerance = ALL_DIGITS

    def matches(self, computed: float) -> bool:
        """Return whether `computed` is within this entry's tolerance of the printed error."""
        return bool(1 / self.tolerance.factor <= computed / self.printed <= self.tolerance.factor)


class Table(NamedTuple):
    """One of the paper's tables: its problem, and its entries for each scheme."""

    title: str
    problem: problems.Problem
    entries: dict[str, list[Entry]]


TABLES = {
    1: Table(
        "1D soliton, refining the time step",
        problems.soliton(),
        {
            "LCN-MP": [
                Entry(1024, 0.1, 2.8001e-05),
                Entry(1024, 0.05, 6.9585e-06),
                Entry(1024, 0.025, 1.7341e-06),
                Entry(1024, 0.0125, 4.3281e-07),
            ]
        },
    ),
    2: Table(
        "1D soliton, refining the grid",
        problems.soliton(),
        {
            "LCN-MP": [
                Entry(16, 1e-5, 1.7538e-02),
                Entry(32, 1e-5, 4.2655e-04),
                Entry(64, 1e-5, 2.3645e-08, SOME_ROUND_OFF),
                Entry(128, 1e-5, 6.1330e-11, FLOOR),
                Entry(256, 1e-5, 6.2242e-11, FLOOR),
            ]
        },
    ),
    3: Table(
        "1D soliton, against finite differences",
        problems.soliton(),
        {
            "LCN-MP": [
                Entry(1000, 0.01, 2.7688e-07),
                Entry(2000, 0.005, 6.9176e-08),
                Entry(4000, 0.0025, 1.7289e-08),
            ],
            "LC-FD": [
                Entry(1000, 0.01, 1.8893e-05),
                Entry(2000, 0.005, 4.7232e-06),
                Entry(4000, 0.0025, 1.1809e-06),
            ],
        },
    ),
    4: Table(
        "2D Example 1, refining the time step",
        problems.example_1(),
        {
            "LCN-MP": [
                Entry(100, 0.1, 4.6227e-03),
                Entry(100, 0.05, 1.1709e-03),
                Entry(100, 0.025, 2.9464e-04),
                Entry(100, 0.0125, 7.3903e-05),
            ]
        },
    ),
    5: Table(
        "2D Example 1, refining the grid",
        problems.example_1(),
        {
            "LCN-MP": [
                Entry(4, 1e-5, 7.9657e-05),
                Entry(8, 1e-5, 5.8725e-11, FLOOR),
                Entry(16, 1e-5, 5.2181e-11, FLOOR),
            ]
        },
    ),
    6: Table(
        "2D Example 1, against finite differences",
        problems.example_1(),
        {
            "LCN-MP": [
                Entry(8, 0.01, 4.6817e-05),
                Entry(16, 0.005, 1.1719e-05),
                Entry(32, 0.0025, 2.9615e-06),
            ],
            "LC-FD": [
                Entry(8, 0.01, 6.8370e-02),
                Entry(16, 0.005, 1.6365e-02),
                Entry(32, 0.0025, 4.0997e-03),
            ],
        },
    ),
}


@dataclass(frozen=True)
class Comparison:
    """Computed errors for table `number`, one `Study` per scheme. Print it to see both columns."""

    number: int
    studies: dict[str, Study]

    def _rows(self) -> list[tuple[str, Entry, float, str]]:
        rows = []
        for name, entries in TABLES[self.number].entries.items():
            study = self.studies[name]
            rates = ["-", *(f"{rate:z.2f}" for rate in study.rates)]
            rows += [(name, *row) for row in zip(entries, study.errors, rates, strict=True)]
        return rows

    @property
    def matches(self) -> bool:
        """Whether every computed error is within its tolerance of the printed one."""
        return all(entry.matches(error) for _, entry, error, _ in self._rows())

    def __str__(self) -> str:
        layout = "{:<7}{:>5}{:>8}  {:<12}{:<12}{:>5}  {}"
        lines = [
            f"Table {self.number}: {TABLES[self.number].title}",
            layout.format("scheme", "N", "tau", "paper", "computed", "rate", "agreement"),
        ]
        for name, entry, error, rate in self._rows():
            verdict = entry.tolerance.label if entry.matches(error) else "MISMATCH"
            errors = f"{entry.printed:.4e}", f"{error:.{entry.tolerance.digits - 1}e}"
            lines.append(layout.format(name, entry.n, f"{entry.dt:g}", *errors, rate, verdict))
        return "\n".join(lines)


def reproduce(table: int) -> Comparison:
    """Run every experiment of the paper's Table 1 to 6 afresh, at the paper's parameters."""
    _, problem, entries = TABLES[integer("table", table, least=1, most=len(TABLES))]
    studies = {
        name: convergence_study(
            problem, [row.n for row in rows], [row.dt for row in rows], scheme=SCHEMES[name]
        )
        for name, rows in entries.items()
    }
    return Comparison(table, studies)

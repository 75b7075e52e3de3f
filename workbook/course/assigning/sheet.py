"""An instructor's sheet, tried in every way that needs no roster."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from nbformat import NotebookNode

from ..sheets.files import files_in
from ..sheets.markup import varying
from ..sheets.practice import practice_sheet
from .assignment import RECORD
from .data_files import Files, data_files
from .key_kernels import KeyKernels
from .keys import personal, work_out
from .master import read_sheet
from .variants import draws

KEY_TRIALS = 4  # sets of numbers to try, if the solution misses its own checks
MEND_RANGES = "Work out each right value from the numbers that vary, or narrow their ranges."


@dataclass(frozen=True)
class Proof:
    """What grading found against a sheet."""

    missed: list[str]
    """By the key."""
    leaked: list[str]
    """To the blank handout."""
    doubts: list[str]


Prover = Callable[[NotebookNode, Mapping[str, Path]], Proof]  # of a key that has been worked out


@dataclass(frozen=True)
class Sheet:
    master: NotebookNode
    public: Files
    private: Files
    notes: list[str]

    @classmethod
    def read(cls, path: Path, only: Sequence[int] = (), data: Sequence[Path] = ()) -> "Sheet":
        master, notes = read_sheet(path, only)
        public, private = data_files(master, path.parent, data)
        stored = stored_data(path)
        return cls(master, public | stored[0], private | stored[1], notes)

    def prove(self, kernels: KeyKernels, prover: Prover) -> list[str]:
        """Raise if the sheet cannot be assigned, and otherwise return any doubts."""
        key = personal(self.master, {})
        try:
            work_out(key, self.public | self.private, kernels)
            practice_sheet(key)
        except (ValueError, SyntaxError) as error:
            lost = "FileNotFound" in str(error) or "No such file" in str(error)
            remedy = " Put that file beside the sheet, or name it with --data." if lost else ""
            raise ValueError(f"{error}{remedy}") from None
        proof = prover(key, self.public)
        if faults := proof.missed + proof.leaked:
            raise ValueError("\n".join(faults))
        return proof.doubts

    def try_other_numbers(self, kernels: KeyKernels) -> list[str]:
        """Work out keys as for a student. Raise if all fail, and return a doubt if some do."""
        givens, faults = varying(self.master), []
        for numbers in islice(draws(givens, "trial", "trial"), KEY_TRIALS if givens else 0):
            try:
                work_out(personal(self.master, numbers), self.public | self.private, kernels)
            except ValueError as error:
                faults.append(f"The solution fails with {numbers}. {error} {MEND_RANGES}")
        if len(faults) == KEY_TRIALS:
            raise ValueError(f"{faults[0]} Or assign it with --same-numbers.")
        return [f"{fault} A student who draws such numbers gets others." for fault in faults[:1]]


def stored_data(path: Path) -> tuple[Files, Files]:
    """The public and the private data of a solution or a key in an assignment's folder."""
    is_key = path.resolve().parent.name == "keys"
    home = path.resolve().parents[is_key]
    if (is_key or path.name == "solution.ipynb") and (home / RECORD).exists():
        return files_in(home / "data"), files_in(home / "key-data")
    return {}, {}

"""Sets up what every submission of a run has in common."""

from collections.abc import Mapping
from pathlib import Path

from .kernel import Conditions
from .limits import Limits
from .outline import Outline
from .sandbox import Sandbox


def conditions_for(
    outline: Outline, data: Mapping[str, Path], sandbox: Sandbox, limits: Limits
) -> Conditions:
    files, preload = {f"work/{name}": file for name, file in data.items()}, []
    if outline.draws:
        import matplotlib.font_manager  # it lists the fonts, which takes a kernel seconds

        lists = Path(matplotlib.get_cachedir()).glob("fontlist-*.json")
        files |= {f"home/{file.name}": file for file in lists}
        preload.append("matplotlib.pyplot")
    return Conditions(sandbox, limits, files, preload)

"""The package's shape: which way its imports point, and which names it offers."""

import ast
import inspect
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from operator import attrgetter

import pytest

import workbook as wb
from tools.book.pages import API_LINK
from tools.notebooks import ROOT
from workbook.course.sheets.files import read_notebook

PUBLIC = [*wb.__all__, *(f"{p}.{n}" for p in ("plots", "ecology") for n in getattr(wb, p).__all__)]
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in sorted(ROOT.glob("workbook/**/*.py"))
}
# The manual's table of the architecture is the rule, so the two cannot drift apart.
LAYERS = {
    layer: set(re.findall(r"`(\w+)`", allowed))
    for layer, allowed in re.findall(
        r"^\| `workbook/(?:\w+/)*?(\w+)(?:/|\.py)` \|.*\|(.*)\|$",
        (ROOT / "docs/development.md").read_text(encoding="utf-8"),
        re.MULTILINE,
    )
}


def imported_by(module):
    """The full name of all that a module imports, inside its functions too."""
    for node in ast.walk(ast.parse(SOURCES[module].read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (f"{home}.{alias.name}" for alias in node.names)


def module_of(name):
    """The module of ours that holds an imported name, or None."""
    home, _, last = name.rpartition(".")
    if home == "workbook" and last in wb.__all__:
        return getattr(wb, last).__module__
    offered = getattr(import_module(home), last, None) if home.startswith("workbook") else None
    places = (name, f"{name}.__init__") * (offered is None or inspect.ismodule(offered)) + (
        home,
        f"{home}.__init__",
    )
    return next((place for place in places if place in SOURCES), None)


def layer_of(module):
    return [part for part in module.split(".")[1:] if part in LAYERS][-1]


@pytest.fixture(scope="module")
def imports():
    """Each module's imports from the package, leaving out the front that gathers all the layers."""
    front = {"workbook.__init__", "workbook.__main__", "workbook._moved", None}
    return {m: set(map(module_of, imported_by(m))) - front for m in SOURCES if m not in front}


def test_each_layer_imports_only_the_layers_that_the_manual_allows(imports):
    assert {layer_of(module) for module in imports} == set(LAYERS)
    assert "workbook.solvers.ode.marching" in imports["workbook.solvers.ode.fixed_step"]
    strays = [
        f"{module} imports {other}"
        for module, others in imports.items()
        for other in others
        if layer_of(other) not in {layer_of(module), *LAYERS[layer_of(module)]}
    ]
    assert strays == []


def test_a_family_of_solvers_is_used_only_through_its_front(imports):
    def family(module):
        return re.match(r"(workbook\.solvers\.[a-z]+\.)?", module)[0]

    insides = [
        f"{module} imports {other}"
        for module, others in imports.items()
        for other in others
        if family(other) not in ("", family(module)) and not other.endswith("__init__")
    ]
    assert insides == []


def test_no_two_files_share_a_name():
    names = [path.name for path in SOURCES.values() if path.name != "__init__.py"]
    assert sorted(names) == sorted(set(names))


def test_analysis_holds_what_it_advertises():
    names = [name for name in wb.__all__ if ".analysis." in getattr(wb, name).__module__]
    assert {"equilibria", "jacobian", "fit", "observer_gain"} < set(names)
    assert all(getattr(wb.analysis, name) is getattr(wb, name) for name in names)


def test_no_imports_run_in_a_circle(imports):
    for graph in (LAYERS, imports):
        assert set(TopologicalSorter(graph).static_order()) == set(graph)  # or a CycleError


def test_the_solvers_need_only_numpy_and_scipy():
    solvers = [module for module in SOURCES if module.startswith("workbook.solvers.")]
    packages = {name.split(".")[0] for module in solvers for name in imported_by(module)}
    assert packages - sys.stdlib_module_names == {"numpy", "scipy", "workbook"}


def test_each_public_name_is_used_by_the_course():
    paths = [*ROOT.glob("chapters/*.ipynb"), *ROOT.glob("solutions/*.ipynb")]
    cells = [c for path in paths for c in read_notebook(path).cells if c.cell_type == "code"]
    nodes = [node for cell in cells for node in ast.walk(ast.parse(cell.source))]
    written = {ast.unparse(node) for node in nodes if isinstance(node, ast.Attribute)}
    used = {name for name in PUBLIC if f"wb.{name}" in written}
    # A result's class is used by whoever gets such a result.
    things = [attrgetter(name)(wb) for name in used]
    methods = [m for thing in things if inspect.isclass(thing) for m in vars(thing).values()]
    results = {f.__annotations__.get("return") for f in things + methods if inspect.isfunction(f)}
    returned = set(re.findall(r"\w+", repr(results)))
    assert [
        name for name in PUBLIC if name not in used and name.split(".")[-1] not in returned
    ] == []


def test_the_reference_lists_each_public_name_once_with_a_link_to_its_source():
    listed = API_LINK.findall((ROOT / "docs/reference.md").read_text(encoding="utf-8"))
    homes = {name: attrgetter(name)(wb).__module__.replace(".", "/") for name in PUBLIC}
    assert sorted(listed) == sorted((name, f"../{home}.py") for name, home in homes.items())


def test_solving_loads_no_plotting_tables_or_jupyter():
    script = (
        "import sys, workbook as wb; wb.solve_ode(lambda t, y: -y, (0, 1), 1); wb.fit; wb.expect\n"
        "print(*{'matplotlib', 'pandas', 'IPython', 'ipywidgets', 'nbformat'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_loads_and_is_documented(name):
    assert attrgetter(name)(wb).__doc__


def test_a_misspelt_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="solve_odes"):
        _ = wb.solve_odes

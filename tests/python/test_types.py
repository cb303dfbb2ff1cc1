"""mypy finds a user's slips, and the annotations that it trusts are true."""

import inspect
import re
import subprocess
import sys
import typing

import pytest

import entcap
from entcap import _keywords

RIGHT = """
import entcap

network = entcap.read("grid:3x3", p=0.6, q=0.9).copy(channels=2)
asked: entcap.QuestionKeywords = {"measure": "bb84", "fidelity": 0.99}
result = entcap.capacity(network, "sample", samples=1000, seed=2, risk=0.01, **asked)
if result.interval is not None and result.stop == "time-limit":
    width: float = result.interval.high - result.interval.low
rate = result.demands[0].rate or 0.0
routing = entcap.route(network, [1] * 12, policy="greedy", slots=2)
routing.write_picture("routing.svg", crop=True)
ends = routing.swaps[0].from_, routing.paths[0].nodes[-1]
slope: float = entcap.upgrades(network, "exact", threads=1).links[0].dC_dp
entcap.upgrades(network).write_picture("upgrades.pdf", shade="channels")
settled: bool = entcap.plan("chain:3", 0.5, "length_scale", q=0.9, time_limit=5).settled
rates: list[float] = entcap.region(network, demands=[(0, 1), (2, 3)]).corners[0].rates
loss: float = entcap.evaluate(network, lambda network, snapshot: [], gap=0.1).worst[0].loss
files = entcap.export(network, "models", snapshots="all", form="paths", format="mps").files
reason: str = entcap.collect("models").unsettled[0].reason
swept = [(point.settings.q, point.capacity) for point in entcap.run("sweep.yaml").points]
"""

# Each line follows the program above, and has one fault, of this code.
WRONG = {
    'entcap.read("grid:3x3", chanels=2)': "call-arg",
    'entcap.parse("", chanels=2)': "call-arg",
    "entcap.from_networkx(None, chanels=2)": "call-arg",
    "network.copy(chanels=2)": "call-arg",
    "entcap.capacity(network, timelimit=3)": "call-arg",
    "entcap.route(network, slot=2)": "call-arg",
    "entcap.upgrades(network, gap=0.1)": "call-arg",
    "entcap.plan(network, 1, sead=2)": "call-arg",
    "entcap.region(network, demand=[])": "call-arg",
    'entcap.evaluate(network, "local", sample=9)': "call-arg",
    'entcap.export(network, "a.lp", max_hop=2)': "call-arg",
    "entcap.snapshot_model(network, max_hop=2)": "call-arg",
    "entcap.draw_snapshots(network, 9, slot=2)": "call-arg",
    "entcap.route_many(network, [], slot=2)": "call-arg",
    'routing.write_picture("a.svg", corp=True)': "call-arg",
    'entcap.capacity(network, "exakt")': "arg-type",
    'entcap.capacity(network, measure="bb85")': "arg-type",
    'entcap.capacity(network, p="high")': "arg-type",
    'entcap.evaluate(network, "gready")': "arg-type",
    'entcap.plan(network, 1, "channel")': "arg-type",
    'result.stop == "time_limit"': "comparison-overlap",
    'network.add_lnik("a", "b", 0.5)': "attr-defined",
    "result.to_dcit()": "attr-defined",
    "result.capacty": "attr-defined",
    "result.capacty = 1": "attr-defined",
    "result.demands[0].rat": "attr-defined",
    "routing.swaps[0].nod": "attr-defined",
    "entcap.upgrades(network).links[0].dc_dp": "attr-defined",
    'entcap.run("a.yaml").points[0].capacty': "attr-defined",
    "result.capacity + 1": "operator",
}


def test_mypy_passes_a_right_program_and_finds_each_slip(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "right.py").write_text(RIGHT)
    (tmp_path / "wrong.py").write_text(RIGHT + "\n".join(WRONG))
    # As a user runs it: away from the project's settings, on the package that Python imports.
    report = subprocess.run([sys.executable, "-m", "mypy", "--strict", "right.py", "wrong.py"],
                            cwd=tmp_path, capture_output=True, text=True).stdout
    first = RIGHT.count("\n") + 1
    assert re.findall(r"^(\S+): error: .*\[(.*)\]$", report, re.M) == [
        (f"wrong.py:{line}", code) for line, code in enumerate(WRONG.values(), first)], report


def test_help_and_the_signature_list_every_keyword():
    parameters = inspect.signature(entcap.capacity).parameters
    assert list(parameters)[:2] == ["network", "method"]
    for key in ("channels", "measure", "time_limit", "risk"):
        assert parameters[key].kind is inspect.Parameter.KEYWORD_ONLY
        assert f"\n{key} " in entcap.capacity.__doc__
    assert "measure" not in inspect.signature(entcap.read).parameters
    with pytest.raises(TypeError, match="'measure'"):
        entcap.read("chain:3", measure="bb84")


@pytest.mark.parametrize("choices, call", [
    (_keywords.Method, lambda name: entcap.capacity("chain:3", name, q=1)),
    (_keywords.PolicyName, lambda name: entcap.capacity("chain:3", policy=name, q=1)),
    (_keywords.Solver, lambda name: entcap.capacity("chain:3", solver=name, q=1)),
    (_keywords.Measure, lambda name: entcap.capacity("chain:3", measure=name, q=1)),
    (_keywords.Objective, lambda name: entcap.capacity("chain:3", objective=name, q=1)),
    (_keywords.Varied, lambda name: entcap.plan("chain:3", 1, name, q=1)),
    (_keywords.Form, lambda name: entcap.snapshot_model("chain:3", form=name, q=1)),
    (_keywords.Format, lambda name: entcap.export("chain:3", "", snapshots="all", format=name, q=1)),
])
def test_the_choices_are_the_librarys(choices, call):
    with pytest.raises(entcap.InputError, match="one of") as caught:
        call("?")
    listed = re.search(r"one of ([\w|-]+)", str(caught.value))[1].split("|")
    assert set(listed) == {name.replace("_", "-") for name in typing.get_args(choices)}


def fits(value, hint, seen):
    """Whether the value is of that type. `seen` gets the class of each record in it."""
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Union:
        return any(fits(value, argument, seen) for argument in arguments)
    if origin is typing.Literal:
        return value in arguments
    if origin is list:
        return isinstance(value, list) and all(fits(item, arguments[0], seen) for item in value)
    if hint is typing.Any:
        return True
    if type(value) is hint and isinstance(value, entcap.Record):
        check_fields(value, seen)
    return isinstance(value, (int, float) if hint is float else hint)


def check_fields(record, seen):
    hints = {name: hint for name, hint in typing.get_type_hints(type(record)).items()
             if not name.startswith("_")}
    swept = {"waxman.seed"}
    assert {"from_" if key == "from" else key for key in record.to_dict()} - swept <= hints.keys()
    for name, hint in hints.items():
        if (type(record), name) == (entcap.Cut, "total"):
            assert type(record.total) is hint and record.total.unit is None
        else:
            assert fits(getattr(record, name), hint, seen), (type(record), name)
    seen.add(type(record))


@pytest.mark.filterwarnings("ignore::entcap.EntcapWarning")
def test_results_have_the_fields_that_their_classes_declare(tmp_path):
    noisy = entcap.read("grid:2x2", p=0.6, q=0.9, fidelity=0.99)
    two = noisy.copy(demands=[("r0c0", "r1c1"), ("r0c1", "r1c0")])
    asked = dict(measure="bb84", slot_time=0.001)
    results = [
        entcap.capacity(two, objective="fair"), entcap.capacity(noisy, "bounds"),
        entcap.capacity(two, "sample", samples=500, policy="greedy", **asked),
        entcap.route(noisy, slots=2, coherence=50, **asked), entcap.evaluate(two, lambda *_: []),
        entcap.upgrades(noisy), entcap.upgrades(noisy, "sample", samples=500, **asked),
        entcap.plan(noisy, 1), entcap.plan(noisy, 9, "q"), entcap.region(two, **asked),
        entcap.region(two, "sample", samples=500), entcap.export(noisy, tmp_path / "one.lp"),
        entcap.export(noisy, tmp_path / "all", snapshots="all"), entcap.collect(tmp_path / "all"),
        entcap.snapshot_model(noisy)[0].solve(), entcap.ceilings(noisy, **asked),
        entcap.run({"network": two, "set": {"objective": "fair"}}),
        entcap.run({"network": noisy}, dry_run=True),
        entcap.capacity(noisy, "sample", time_limit=0), entcap.upgrades(noisy, time_limit=0),
        entcap.evaluate(noisy, "local", time_limit=0), entcap.region(two, time_limit=0),
        entcap.run({"network": "waxman:5", "set": {"q": 0.9}, "sweep": {"waxman.seed": [1, 2]},
                    "average": ["waxman.seed"], "method": "sample", "samples": 500})]
    seen = set()
    for result in results:
        check_fields(result, seen)
    public = [getattr(entcap, name) for name in entcap.__all__]
    assert seen == {kind for kind in public if inspect.isclass(kind)
                    and issubclass(kind, entcap.Record)} - {entcap.Record}

"""The package's keywords are those of the library's table of settings."""

import typing

import pytest

import entcap
from entcap import _core, _keywords

SETTINGS = {row["name"]: row for row in _core.settings()}

# `demands` also takes a list, and a result shows its own rows and picture.
NO_KEYWORDS = {"demand", "top", "shade"}


@pytest.fixture(name="calls")
def calls_by_command(tmp_path):
    def on_chain(function, *arguments):
        return lambda **given: function("chain:3,q=1", *arguments, **given)

    def export(**given):
        if "snapshot" in given:
            return entcap.export("chain:3,q=1", tmp_path / "model.lp", **given)
        return entcap.export("chain:3,q=1", tmp_path / "models", **{"snapshots": "all", **given})

    return {
        "capacity": on_chain(entcap.capacity),
        "ceilings": on_chain(entcap.ceilings),
        "route": on_chain(entcap.route),
        "upgrades": on_chain(entcap.upgrades),
        "region": on_chain(entcap.region),
        "convert": on_chain(entcap.read),
        "plan": lambda **given: entcap.plan("chain:3,q=1", **{"reach": 0.1, **given}),
        "export": export,
        "collect": lambda **given: entcap.collect(tmp_path, **given),
    }


def test_a_row_has_its_type_range_unit_and_commands():
    lifetime = SETTINGS["lifetime"]
    assert (lifetime["type"], lifetime["least"], lifetime["unit"]) == ("time", 0, "slots")
    assert lifetime["is_open"] and lifetime["most"] == float("inf")
    assert lifetime["commands"]["route"] == lifetime["help"] and "run" not in lifetime["commands"]
    assert SETTINGS["objective"]["choices"] == ["total", "fair"]


@pytest.mark.parametrize("name, literal", [
    ("method", "Method"), ("policy", "PolicyName"), ("solver", "Solver"), ("measure", "Measure"),
    ("objective", "Objective"), ("vary", "Varied"), ("form", "Form"), ("format", "Format"),
    ("heralding", "Heralding"),
])
def test_the_typed_choices_are_the_tables(name, literal):
    typed = {word.replace("_", "-") for word in typing.get_args(getattr(_keywords, literal))}
    assert typed == set(SETTINGS[name]["choices"])


@pytest.mark.parametrize("name", sorted(SETTINGS.keys() - NO_KEYWORDS))
def test_each_setting_reaches_the_library_from_its_commands(calls, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # This is no number, no name and no file that can be read or written.
    given = {name: "nonsense/nonsense"}
    if name == "checkpoint":
        given["method"] = "sample"
    for command in SETTINGS[name]["commands"].keys() & calls.keys():
        with pytest.raises((entcap.InputError, entcap.Error)) as caught:
            calls[command](**given)
        caught.match("nonsense|`channels` is what the plan varies")


@pytest.mark.parametrize("name", sorted(SETTINGS))
def test_a_function_takes_no_setting_that_its_command_lacks(calls, name):
    # The question is passed whole, and export's `snapshots` is a selection.
    allowed = {"objective": {"route", "region"}, "snapshots": {"export"}}.get(name, set())
    for command in calls.keys() - SETTINGS[name]["commands"].keys() - allowed:
        with pytest.raises(TypeError, match="unexpected keyword"):
            calls[command](**{name: 1})


def test_messages_name_keywords_and_leave_other_text_alone():
    with pytest.warns(entcap.EntcapWarning, match='`samples` has no effect with `method="exact"`'):
        entcap.capacity("chain:3,q=1", "exact", samples=5)
    with pytest.raises(entcap.InputError, match="one of .*, but got 'it's --p'"):
        entcap.capacity("chain:3,q=1", "it's --p")

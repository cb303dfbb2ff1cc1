"""A program of release 1325a0d runs, and its files load. program.py derives the values."""

import pickle
import re
import runpy
import shutil
from pathlib import Path

import pytest
from pytest import approx

import entcap

RELEASE = Path(__file__).resolve().parents[1] / "compatibility/release-1325a0d"


@pytest.fixture(params=["as stored", "pickled again"])
def old(request):
    objects = pickle.loads((RELEASE / "objects.pickle").read_bytes())
    return objects if request.param == "as stored" else pickle.loads(pickle.dumps(objects))


def test_the_program_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(RELEASE / "program.py"), run_name="__main__")


def test_networks_keep_their_nodes_and_take_overrides(old):
    assert entcap.capacity(old["chain"]).capacity == approx(0.18)
    assert entcap.capacity(old["chain"], channels=2).capacity == approx(0.468)
    assert [demand[:2] for demand in old["fork"].demands] == [(1, 3), (2, 3)]
    assert entcap.capacity(old["fork"]).capacity == approx(0.504)
    assert entcap.capacity(old["fibre"]).capacity == approx(0.1)
    assert entcap.capacity(old["fibre"], length_scale=2).capacity == approx(0.01)


def test_a_model_solves_and_its_solution_values_expressions(old):
    assert old["model"].solve().objective == approx(1.458)
    assert old["solution"][old["model"].objective] == approx(1.458)


def test_results_keep_their_fields_and_their_text(old):
    assert old["fair"].demands[1].rate == approx(0.252) and "0.252" in str(old["fair"])
    assert 0.504 in old["sample"].interval and old["sample"].samples == 2000
    assert [path.value for path in old["routing"]] == approx([0.729, 0.729])
    assert old["upgrades"].links[0].dC_dp == approx(0.45)
    assert old["evaluation"].worst[0].best.paths[0].nodes == [2, "hub", 3]
    assert old["plan"].value == 2 and old["plan"].result.capacity == approx(0.468)
    assert old["region"].corners[0].rates == approx([0.216, 0.288])
    assert list(old["experiment"].to_dataframe()["capacity"]) == approx([0.225, 0.9])
    assert isinstance(old["error"], entcap.InputError)


def test_parts_get_their_classes_and_equal_new_ones(old):
    assert isinstance(old["upgrades"].links[0], entcap.LinkUpgrade)
    assert old["upgrades"].links[0].fidelity_jump is None
    assert old["swap"] == entcap.route(old["chain"]).swaps[0]


def test_results_still_draw_themselves(old):
    for drawn in (old["routing"], old["upgrades"], old["region"], old["evaluation"].worst[0].best):
        assert "<svg" in drawn.to_svg()


def test_a_checkpoint_resumes(tmp_path):
    file = shutil.copy(RELEASE / "checkpoints/measure.checkpoint", tmp_path)
    job = dict(p=0.6, q=0.9, fidelity=0.99, measure="bb84")
    sample = dict(job, samples=50_000, confidence=0.999999, checkpoint=file)
    assert entcap.capacity("grid:4x5", "sample", time_limit=0, **sample).samples == 32_736
    finished = entcap.capacity("grid:4x5", "sample", **sample)
    assert finished.samples == 50_000
    assert entcap.capacity("grid:4x5", "exact", **job).capacity in finished.interval


def test_a_journal_is_reused_and_a_manifest_collected(tmp_path):
    folder = shutil.copytree(RELEASE / "results", tmp_path / "results")
    points = entcap.run(RELEASE / "experiment.yaml", folder).points
    assert points[0].capacity == approx(0.504)
    # The recorded duration serves as a serial number: a new computation has another.
    journal = (RELEASE / "results/points.journal").read_text()
    stored = re.findall(r'"seconds":([^,]+)', journal)
    assert sorted(point.seconds for point in points) == sorted(map(float, stored))
    assert entcap.collect(RELEASE / "models").capacity == approx(points[4].capacity)

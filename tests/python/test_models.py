import itertools
import pickle
import random
import subprocess

import numpy
import pytest

import entcap


def knapsack(seed):
    draw = random.Random(seed)
    weights, worths = ([draw.randint(1, 20) for _ in range(8)] for _ in range(2))
    model = entcap.Model("knapsack")
    taken = [model.add_binary(f"item {i}") for i in range(8)]
    model.add_constraint(40 >= sum(w * x for w, x in zip(numpy.array(weights), taken)), "weight")
    model.add_constraint(entcap.Constraint(entcap.quicksum(taken) / 2, 1, 2))
    model.maximize(3 - entcap.quicksum(-x * w for w, x in zip(worths, taken)))
    best = max(3 + numpy.dot(worths, x) for x in itertools.product((0, 1), repeat=8)
               if numpy.dot(weights, x) <= 40 and 2 <= sum(x) <= 4)
    return model, best


@pytest.mark.parametrize("seed", range(5))
def test_operators_build_what_a_brute_force_solves(seed):
    model, best = knapsack(seed)
    solution = model.solve()
    assert (solution.status, solution.objective) == ("optimal", pytest.approx(best))
    assert solution[model.objective] == pytest.approx(best)
    assert model.violations(solution.values) == [] != model.violations({})
    assert pickle.loads(pickle.dumps(model)).solve(start=solution.values).objective == best
    assert pickle.loads(pickle.dumps(solution)) == solution


def test_a_written_model_is_solved_by_cbc(tmp_path):
    model, best = knapsack(9)
    model.write(tmp_path / "k.lp")
    subprocess.run(["cbc", "k.lp", "solve", "solution", "k.sol"], cwd=tmp_path, check=True,
                   capture_output=True)
    assert float((tmp_path / "k.sol").read_text().split("\n")[0].split()[-1]) == best


def test_mistakes_are_refused():
    model, other = entcap.Model(), entcap.Model()
    x, y = model.add_continuous("x", 0, 4), other.add_integer("y")
    assert repr((x - 1) ** 2 <= 3) == "x*x - 2*x - 2 <= 0"
    with pytest.raises(TypeError, match="neither true nor false"):
        model.add_constraint(1 <= x <= 3)
    for mistake in (lambda: x + y, lambda: x * x * x, lambda: other.maximize(x),
                    lambda: model.add_constraint(x <= float("nan"))):
        with pytest.raises(ValueError):
            mistake()
    model.add_constraint(x == 5)
    with pytest.raises(ValueError, match="infeasible"):
        model.solve()[x]


def test_a_snapshots_model_has_its_capacity(nsfnet):
    for form in ("milp", "paths"):
        model, factor = entcap.snapshot_model(nsfnet, form=form)
        assert model.solve().objective / factor == pytest.approx(entcap.route(nsfnet).capacity)

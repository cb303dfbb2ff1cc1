"""The Python package beside C++ and beside a plain networkx loop, on NSFNet.

Usage, after scripts/test: PYTHONPATH=build/python python3 bench/python.py build/bench/bench_bulk
"""

import math
import random
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable

import networkx

import entcap

NSFNET = entcap.read(Path(__file__).parents[1] / "configs/networks/nsfnet.yaml")


def best_seconds(work: Callable[[], object]) -> float:
    def seconds() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start
    return min(seconds() for _ in range(9))


def greedy_value(graph: networkx.Graph) -> float:
    """Takes the path of highest gain until none is left. This is at most the optimum."""
    total = 0.0
    while networkx.has_path(graph, NSFNET.source, NSFNET.target):
        loss, path = networkx.bidirectional_dijkstra(graph, NSFNET.source, NSFNET.target)
        total += math.exp(-loss)
        graph.remove_edges_from(zip(path, path[1:]))
    return total


def networkx_loop() -> tuple[float, int]:
    """Samples until the 95% interval is within 1%."""
    half_loss = {node: 0 if node in NSFNET.demands[0][:2] else -math.log(NSFNET.node(node).q) / 2
                 for node in NSFNET.nodes}
    links = [(link.u, link.v, half_loss[link.u] + half_loss[link.v], link.p) for link in NSFNET.links]
    draw = random.Random(1).random
    count, total, squares = 0, 0.0, 0.0
    while count < 1000 or 1.96 * math.sqrt(squares - total * total / count) > 0.01 * total:
        graph = networkx.Graph()
        graph.add_nodes_from(NSFNET.nodes)
        graph.add_weighted_edges_from(link[:3] for link in links if draw() < link[3])
        value = greedy_value(graph)
        count, total, squares = count + 1, total + value, squares + value * value
    return total / count, count


def main() -> None:
    rows = entcap.draw_snapshots(NSFNET, 100_000).astype(int)
    in_cpp = float(subprocess.check_output([sys.argv[1]]))
    in_python = best_seconds(lambda: entcap.route_many(NSFNET, rows, threads=1))
    exact = best_seconds(lambda: entcap.capacity(NSFNET))
    start = time.perf_counter()
    mean, count = networkx_loop()
    print("| Task | Time |\n| --- | --- |")
    print(f"| 100,000 snapshots in C++, one thread | {1000 * in_cpp:.1f} ms |")
    print(f"| The same from a NumPy array of int64 | {1000 * in_python:.1f} ms |")
    print(f"| `entcap.capacity`: {entcap.capacity(NSFNET).capacity:.6f}, exact "
          f"| {1000 * exact:.1f} ms |")
    print(f"| A networkx loop with greedy routing: {mean:.4f} ± 1%, from {count:,} snapshots "
          f"| {time.perf_counter() - start:.1f} s |")


if __name__ == "__main__":
    main()

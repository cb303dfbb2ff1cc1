"""The package beside the interpreter's own life: its versions and its exit."""

import subprocess
import sys

import pytest

import entcap


def test_optional_fields_need_no_annotations_in_the_class_dict():
    class Lazy(type):
        """As every class is from Python 3.14 on."""

        __annotations__ = property(lambda cls: {"rare": int})

    record = Lazy("Result", (entcap.Record,), {})._of({})
    assert record.rare is None
    with pytest.raises(AttributeError):
        record.unknown


# Deleting `last` at the exit wakes the thread when Python is already shutting down.
DAEMON = """
import os, sys, threading, entcap
started, given = threading.Event(), dict(p=0.6, q=0.9, time_limit=500)
wake, waker = os.pipe()

class Last:
    def __del__(self, write=os.write, waker=waker, give_way=os.sched_yield):
        write(waker, b"x")
        for _ in range(10000):
            give_way()

def blocked(*arguments):
    started.set()
    os.read(wake, 1)
    return []

def again_and_again(call):
    while True:
        try:
            call()
        except entcap.InputError:
            pass
        started.set()

sys.last = Last()
threading.Thread(target=lambda: {}, daemon=True).start()
started.wait()
sys.exit(7)
"""


@pytest.mark.parametrize("call", [
    "entcap.capacity('grid:12x12', 'sample', progress=lambda share: started.set(), **given)",
    "entcap.capacity('grid:12x12', 'sample', progress=blocked, **given)",
    "entcap.evaluate('grid:3x3', blocked, **given)",
    "again_and_again(lambda: entcap.route('grid:3x3', p=0.6, q=0.9))",
    "again_and_again(lambda: entcap.read('grid:3x3', p=6))"])
def test_python_exits_cleanly_with_a_call_in_flight(call):
    ended = subprocess.run([sys.executable, "-c", DAEMON.format(call)], capture_output=True)
    assert (ended.returncode, ended.stderr) == (7, b"")

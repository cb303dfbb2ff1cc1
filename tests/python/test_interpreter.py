"""The package beside the interpreter's own life: its versions and its exit."""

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

import json
import random

import numpy as np
import pytest

from qcyt.formats.instances.long_rows import whole_numbers


def read(text):
    return whole_numbers(np.frombuffer(text.encode(), np.uint8)).tolist()


@pytest.mark.parametrize("gap", [",", ", ", " ,\r\n\t"])
def test_plain_numbers_read_as_json_reads_them(gap):
    chance = random.Random(0)
    text = gap.join(str(chance.randrange(10 ** chance.randint(0, 15))) for _ in range(500)) + " "
    assert read(text) == json.loads(f"[{text}]")


@pytest.mark.parametrize("odd", ["1.5", "-1", "1e3", "null", '"7"', "[1]", "1" * 16, "9" * 40])
def test_anything_else_is_left_to_the_general_reader(odd):
    assert read(f"1,{odd},2") == read(f"1,{odd}") == []

import json
from pathlib import Path

import pytest

from backnumber.cli.common import print_json


@pytest.mark.parametrize("text", ["", 'a "b"\\\n\x1b\x7f\x9b', "café “ĳ” 𝔄", "caf\udce9.xml"])
def test_json_is_ascii_and_keeps_any_file_name(capsys, text):
    document = {text: [text, 1, 0.5, None, (), {}], "file": Path(text)}
    print_json(document)
    assert capsys.readouterr().out == json.dumps(document, indent=2, default=str) + "\n"

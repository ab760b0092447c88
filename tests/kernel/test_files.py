from pathlib import Path

import pytest

from naejin.kernel.errors import InputError
from naejin.kernel.files import read_text, staged


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("기둥 고정하중", "cp949"),
        ("보", "cp949"),
        ("기둥", "utf-8"),
        ("기둥", "utf-8-sig"),
        ("기둥", "utf-16"),
        ("기둥", "utf-16-le"),
        ("混凝土 自重 恒载", "gbk"),
        ("Diseño de vigas Ø25", "cp1252"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_is_read_however_it_was_saved(tmp_path, words, encoding, line_end):
    path = tmp_path / "model.mgt"
    path.write_bytes(f"*UNIT{line_end}NAME={words}{line_end}".encode(encoding))
    assert read_text(path)[0] == f"*UNIT\nNAME={words}\n"


def test_a_wrong_encoding_names_the_line(tmp_path):
    path = tmp_path / "model.mgt"
    path.write_bytes("a\nb\n기둥".encode("cp949"))
    with pytest.raises(InputError, match="line 3: the text is not valid utf-8"):
        read_text(path, "utf-8")


def write(folder, inputs=(), fail=False):
    with staged(folder, inputs) as scratch:
        (scratch / "a").write_text("new")
        (scratch / "b").write_text("new")
        if fail:
            raise RuntimeError


def test_a_failed_write_leaves_earlier_results(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(RuntimeError):
        write(tmp_path, fail=True)
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"a": "old"}


def test_an_input_is_never_overwritten(tmp_path):
    (tmp_path / "b").write_text("old")
    with pytest.raises(InputError, match="never overwritten"):
        write(tmp_path, [tmp_path / "b"])
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"b": "old"}


def test_a_result_that_is_open_elsewhere_stops_all_writing(tmp_path, monkeypatch):
    for name in "ab":
        (tmp_path / name).write_text("old")
    really_open = Path.open

    def open_unless_locked(path, mode="r", *args, **kwargs):
        if path == tmp_path / "b" and mode == "r+b":
            raise PermissionError(13, "Permission denied")
        return really_open(path, mode, *args, **kwargs)

    monkeypatch.setattr(Path, "open", open_unless_locked)
    with pytest.raises(InputError, match=r"open in another program.*Close it in Excel"):
        write(tmp_path)
    assert (tmp_path / "a").read_text() == "old"


def test_a_stray_byte_in_korean_utf8_is_named_and_not_read_as_a_code_page(tmp_path):
    (tmp_path / "a.csv").write_bytes("기둥\n고정하중\n".encode() + b"caf\xe9\n")
    with pytest.raises(InputError, match="line 3: the text is not valid utf-8"):
        read_text(tmp_path / "a.csv")

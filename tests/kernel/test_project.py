import pytest

from naejin.kernel import InputError, evaluate

GOOD = """format = 1

[building]
model = "model.mgt"
built = 1985
grade = "I"

[site]
zone = "I"
soil = "S4"

[evaluation]
procedures = ["preliminary"]
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "built",
            "biult",
            r"line 5, building.biult: 'biult' is not a known key. Did you mean 'built'",
        ),
        ("[site]", "[sight]", r"line 8.*Did you mean 'site'"),
        ('"S4"', '"S9"', r"line 10, site.soil: 'S9' cannot be used"),
        ("1985", "nan", r"line 5, building.built"),
        ('"S4"', '"S4"\nfa = true', "line 11, site.fa: True cannot be used"),
        ("1985", "2199", r"line 5.*dated after"),
        ("built = 1985", "", r"line 3, building.built: the year of construction is missing"),
        ('grade = "I"', "", "the seismic grade is missing"),
        ('zone = "I"', 'zone = "I"\nplace = "제주시"', "line 9.*lies in zone II"),
        ('"S4"', '"S4"\nbedrock_depth_m = 10\nshear_wave_ms = 300', "line 10.*give S2, not S4"),
        ('"S4"', '"S6"', "site response analysis"),
        ("preliminary", "prelimnary", "line 13.*Did you mean 'preliminary'"),
        ("procedures", "objectives = [2400]\nprocedures", "line 13.*two or more"),
        ("procedures", 'plugins = ["acme"]\nprocedures', "'acme' is not installed"),
        ("format = 1", "format = 2", "line 1.*format 2 is unknown"),
        ("format = 1", "", "format is not given"),
        ('"model.mgt"', '"C:\\models\\a.mgt"', "line 4: this is not valid TOML"),
        ('nary"]\n', "", "line 13: this is not valid TOML"),
        ("", "", "line 4, building.model: there is no file"),
        (GOOD, "", "the file is empty"),
        (
            'nary"]\n',
            'nary"]\n[[detailed.neighbours]]\ndirection = "x"\ngap_mm = 1\nheight_m = 1\n'
            '[[detailed.neighbours]]\ndirection = "z"\ngap_mm = 1\nheight_m = 1\n',
            "line 19, detailed.neighbours.2.direction",
        ),
    ],
)
def test_bad_input_names_the_line_and_the_remedy(tmp_path, old, new, message):
    path = tmp_path / "project.toml"
    path.write_text(GOOD.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(InputError, match=message) as caught:
        evaluate(path)
    assert caught.value.file == str(path)

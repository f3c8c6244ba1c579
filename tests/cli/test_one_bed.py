"""`forward` and `solve` say how they understood the bed."""

import pytest

FORWARD = "forward --sonde A16inM --rm 1 --rt 20"


def test_a_bare_thickness_beside_inches_is_warned_of_and_echoed(run):
    result = run(FORWARD, "--hole 6in --thickness 7 --shoulder 10")
    assert "Warning: thickness 7 has no unit" in result.err and "Write 7ft or 7m" in result.err
    assert "Bed: thickness 7 m (22.97 ft), hole 0.1524 m (6 in)" in result.err
    assert result.out.startswith("A16inM") and result.out.count("\n") == 1


@pytest.mark.parametrize(
    ("options", "is_warned"),
    [
        ("--hole 6in --ri 5 --di 2", True),
        ("--hole 6in --zone 5:2", True),
        ("--hole 0.2 --mandrel 2in --ri 5 --di 2", True),
        ("--hole 6in --ri 5 --di 2m", False),
        ("--hole 200mm --ri 5 --di 2", False),
    ],
)
def test_json_has_the_warning_but_no_echo(run, options, is_warned):
    result = run(FORWARD, options, "--json")
    assert result.json["readings"] and "hole 0" not in result.err
    assert ("Write 2in or 2m" in result.err) == is_warned


def test_solve_echoes_the_bed_even_if_it_refuses_it(run):
    result = run("solve --reading A16inM=9 --hole 6in --rm 1 --thickness 7 --di 30in")
    assert result.refuses("shoulder", "thickness 7 has no unit", "di 0.762 m (30 in)")

import pytest

from ifccheck.export.quantities import effect_unit, values_text


@pytest.mark.parametrize(
    ("symbol", "value", "shown"),
    [
        ("N_Ed", -93_600, "-93.6 kN"),
        ("N_cr", 12_345_678, "12346 kN"),
        ("M_y_Ed", -1e-9, "0 kNm"),
        ("f_y", 355e6, "355 N/mm²"),
        ("A", 53.81e-4, "53.81 cm²"),
        ("W_y", 628.4e-6, "628.4 cm³"),
        ("I_z", 603.8e-8, "603.8 cm⁴"),
        ("I_w", 125_900e-12, "125900 cm⁶"),
        ("L_cr", 4.0, "4 m"),
        ("w", 0.01234, "12.34 mm"),
        ("z_g", 0.15, "150 mm"),
        ("f", 0.97, "0.97"),
        ("lambda_bar", 1.13864, "1.139"),
        ("C_1", 1.127, "1.127"),
        ("k_yy", 1.05, "1.05"),
        ("class", 2.0, "2"),
    ],
)
def test_the_symbol_tells_the_unit(symbol, value, shown):
    assert values_text({symbol: value}).replace("\xa0", " ") == f"{symbol} = {shown}"


@pytest.mark.parametrize("unit", ["", "°C"])
def test_an_effect_in_another_unit_is_left_as_it_is(unit):
    assert effect_unit(unit) == (unit, 1)

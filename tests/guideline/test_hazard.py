import pytest

from naejin.kernel import calculate
from naejin.plugins.guideline.hazard import site_spectrum, soil_class
from naejin.plugins.guideline.objectives import OBJECTIVES
from naejin.plugins.guideline.settings import Site
from naejin.plugins.guideline.zones import zone_of


def test_the_masonry_case_study_s_spectrum():
    (result,) = calculate("spectrum", [{"s": 0.19, "soil": "S3", "return_period": 1000}])
    assert (round(result.values["sxs_g"], 3), round(result.values["sx1_g"], 3)) == (0.481, 0.204)


# Tables 2.2.4 and 2.2.5, at S = 0.1 or less, 0.2 and 0.3.
@pytest.mark.parametrize(
    ("soil", "fa", "fv"),
    [
        ("S1", (1.12, 1.12, 1.12), (0.84, 0.84, 0.84)),
        ("S2", (1.4, 1.4, 1.3), (1.5, 1.4, 1.3)),
        ("S3", (1.7, 1.5, 1.3), (1.7, 1.6, 1.5)),
        ("S4", (1.6, 1.4, 1.2), (2.2, 2.0, 1.8)),
        ("S5", (1.8, 1.3, 1.3), (3.0, 2.7, 2.4)),
    ],
)
def test_site_factors(soil, fa, fv):
    known_depth = {"bedrock_depth_m": 30} if soil == "S5" else {}
    spectra = [
        site_spectrum(Site(zone="II", soil=soil, s=s, **known_depth), years)
        for s, years in ((None, 500), (0.2, 2400), (0.3, 2400))
    ]
    assert [spectrum.fa for spectrum in spectra] == pytest.approx(fa)
    assert [spectrum.fv for spectrum in spectra] == pytest.approx(fv)


def test_return_periods():
    site = Site(zone="I", soil="S4")
    greatest = 2.5 * 0.22 * 1.36
    assert site_spectrum(site, 2400).sxs == pytest.approx(greatest)
    assert site_spectrum(site, 1400).sxs == pytest.approx(0.8 * greatest)
    assert site_spectrum(site, 100).sxs == pytest.approx(2.5 * 0.11 * 0.57 * 1.6)


def test_a_map_value_has_a_floor():
    site = Site(zone="I", soil="S1", s=0.1)
    assert site_spectrum(site, 2400).s == pytest.approx(0.176)
    assert site_spectrum(site, 50).s == pytest.approx(0.8 * 0.11 * 0.4)


def test_adjustments():
    stiff = site_spectrum(Site(zone="I", bedrock_depth_m=30, shear_wave_ms=360), 2400)
    assert (stiff.soil, stiff.fa, stiff.fv) == (
        "S4",
        pytest.approx(1.36),
        pytest.approx(0.8 * 1.96),
    )
    unknown_depth = site_spectrum(Site(zone="I", soil="S5"), 2400)
    assert (unknown_depth.fa, unknown_depth.fv) == pytest.approx((1.1 * 1.3, 1.1 * 2.64))
    unknown = site_spectrum(Site(zone="I"), 2400)
    assert (unknown.fa, unknown.fv) == pytest.approx((1.46, 1.1 * 2.64))


def test_the_four_branches():
    spectrum = site_spectrum(Site(zone="I", s=0.2, soil="S2"), 2400)  # 0.7 g, 0.28 g, Ts = 0.4 s
    expected = [0.28, 0.49, 0.7, 0.7, 0.28, 0.28 * 5 / 100]
    assert spectrum.sa([0, 0.04, 0.08, 0.4, 1, 10]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("depth", "speed", "soil"),
    [
        (2.9, 100, "S1"),
        (3, 260, "S2"),
        (20, 259, "S3"),
        (20.1, 180, "S4"),
        (49, 179, "S5"),
        (10, 120, "S5"),
        (50, 400, "S6"),
    ],
)
def test_soil_classes(depth, speed, soil):
    assert soil_class(depth, speed) == soil


@pytest.mark.parametrize(
    ("place", "zone"),
    [
        ("서울특별시 종로구 제주로 1", "I"),
        ("경상남도 고성군", "I"),
        ("강원특별자치도 고성군", "II"),
        ("강원도 강릉시", "I"),
        ("춘천", "II"),
        ("제주특별자치도 서귀포시", "II"),
        ("포항시 북구", "I"),
        ("Sokcho-si, Gangwon-do", "II"),
        ("Daegu", "I"),
        ("서울 양천구", "I"),
    ],
)
def test_zones(place, zone):
    assert zone_of(place) == zone


@pytest.mark.parametrize("place", ["고성군", "강원도", "Atlantis"])
def test_a_place_that_does_not_settle_the_zone_is_refused(place):
    with pytest.raises(ValueError, match="does not settle"):
        zone_of(place)


def test_objectives_by_grade():
    found = {
        g: [(o.return_period, o.level, o.divisor) for o in own] for g, own in OBJECTIVES.items()
    }
    assert found == {
        "special": [(2400, "LS", 1), (1000, "IO", 1)],
        "I": [(2400, "CP", 1.2), (1400, "LS", 1), (100, "IO", 1)],
        "II": [(2400, "CP", 1), (1000, "LS", 1), (50, "IO", 1)],
    }


@pytest.mark.parametrize(("soil", "slow"), [("S2", 259), ("S3", 120), ("S4", 179)])
def test_a_soil_class_that_the_wave_speed_belies_is_refused(soil, slow):
    assert site_spectrum(Site(zone="I", soil=soil, shear_wave_ms=slow + 1), 2400).soil == soil
    with pytest.raises(ValueError, match="does not fit"):
        site_spectrum(Site(zone="I", soil=soil, shear_wave_ms=slow), 2400)


@pytest.mark.parametrize("years", [50, 100, 1000, 2400])
@pytest.mark.parametrize("zone", ["I", "II"])
def test_an_unknown_soil_is_no_kinder_than_any_class(zone, years):
    periods = [k / 200 for k in range(400)]
    unknown = site_spectrum(Site(zone=zone), years).sa(periods)
    for soil in ("S1", "S2", "S3", "S4", "S5"):
        assert all(unknown >= site_spectrum(Site(zone=zone, soil=soil), years).sa(periods) - 1e-12)


def test_an_unknown_soil_rises_as_the_class_that_governs():
    # On S3, SXS = 2.5 x 0.22 x 1.46 and SX1 = 0.22 x 1.58.
    assert site_spectrum(Site(zone="I"), 2400).t0 == pytest.approx(0.2 * 0.3476 / 0.803)

"""The seismic zone of a place, by table 2.2.1."""

import re
import unicodedata

from naejin.plugins.guideline.settings import Zone

_GANGWON = {"강원", "gangwon"}
_SOUTH_GANGWON = """영월 정선 삼척 강릉 동해 원주 태백
    yeongwol jeongseon samcheok gangneung donghae wonju taebaek"""
_NORTH_GANGWON = """홍천 철원 화천 횡성 평창 양구 인제 양양 춘천 속초
    hongcheon cheorwon hwacheon hoengseong pyeongchang yanggu inje yangyang chuncheon sokcho"""
_JEJU = "제주 서귀포 jeju seogwipo"
_PROVINCES = """서울 인천 대전 부산 대구 울산 광주 세종 경기 충북 충남 경북 경남 전북 전남
    충청북 충청남 경상북 경상남 전라북 전라남
    seoul incheon daejeon busan daegu ulsan gwangju sejong gyeonggi chungbuk chungnam gyeongbuk
    gyeongnam jeonbuk jeonnam chungcheongbuk chungcheongnam gyeongsangbuk gyeongsangnam jeollabuk
    jeollanam"""
# Large cities that people name without their province.
_CITIES = """수원 성남 고양 용인 부천 안산 안양 화성 평택 청주 충주 천안 아산 전주 군산 익산 목포
    여수 순천 포항 경주 구미 안동 창원 김해 진주 양산
    suwon seongnam goyang yongin bucheon ansan anyang hwaseong pyeongtaek cheongju chungju cheonan
    asan jeonju gunsan iksan mokpo yeosu suncheon pohang gyeongju gumi andong changwon gimhae jinju
    yangsan"""
# There is one in each zone.
_GOSEONG = {"고성", "goseong"}
_SUFFIX = re.compile(r"(특별자치도|특별자치시|특별시|광역시|도|시|군|-do|-si|-gun)$")


def zone_of(place: str) -> Zone:
    """Raises ValueError where the name is unknown or fits both zones."""
    tokens = re.split(r"[\s,]+", unicodedata.normalize("NFKC", place).lower())
    names = {*tokens, *(_SUFFIX.sub("", token) for token in tokens)}
    if names & set(_PROVINCES.split()) and not names & (_GANGWON | set(_JEJU.split())):
        return "I"
    first = names & set(f"{_PROVINCES} {_SOUTH_GANGWON} {_CITIES}".split())
    second = names & set(f"{_NORTH_GANGWON} {_JEJU}".split())
    if names & _GANGWON:
        second |= names & _GOSEONG
    if bool(first) == bool(second):
        raise ValueError(f"'{place}' does not settle the zone: name the province and the city")
    return "I" if first else "II"

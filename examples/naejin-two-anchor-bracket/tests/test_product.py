from two_anchor_bracket import naejin_fasteners

from naejin.plugins.fasteners.testing import check_product


def test_the_product_is_sound():
    for product in naejin_fasteners():
        check_product(product)

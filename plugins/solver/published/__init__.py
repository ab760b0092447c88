"""Problems with published answers, for `naejin verify`."""

"""The preliminary evaluation of chapter 3."""

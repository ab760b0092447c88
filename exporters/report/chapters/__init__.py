"""What the report says, in the order of the guideline's appendix B."""

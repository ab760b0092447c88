"""The linear dynamic procedure of section 4.2.5."""

"""What the two linear procedures share: section 4.2."""

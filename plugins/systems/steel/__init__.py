"""What the steel systems share: grades, sections, strengths and the tables of chapter 7."""

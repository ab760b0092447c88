"""What members are like: stiffness, strengths, failure modes, m-factors and hinges."""

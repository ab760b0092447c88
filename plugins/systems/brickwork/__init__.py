"""What infill walls and bearing walls of masonry share: inputs, strengths and inertia."""

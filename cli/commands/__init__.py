"""One module for each command, holding a `command`. Heavy imports go inside it."""

"""What the pushover and the time history share: hinges, eq. 4.3.2 and the verdict."""

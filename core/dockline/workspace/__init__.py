"""What the dashboard keeps between clicks: saved work, each browser's desk, and background jobs."""

"""From tables to the parts of a scenario: retailers, windows, depot, fleet and settings."""

"""From cells to values: text, numbers and times as planners write them."""

"""What `exact` and `lagrangian` share: both build routes backwards, one stop at a time."""

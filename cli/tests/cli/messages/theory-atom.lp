&sum { x } <= 3.

row(1..n).

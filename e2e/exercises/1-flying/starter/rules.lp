% Say which birds fly.

"""Model generators and oracles that the tests share."""

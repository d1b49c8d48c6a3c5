"""What the plant makes."""

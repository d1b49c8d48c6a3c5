"""The aggregate plan: periods ahead, by ranked goals."""

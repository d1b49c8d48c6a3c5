"""What a newcomer does next: the demo mill's tour, and the way to a first plan."""

"""What no plan can beat: lower bounds, and exact solutions of small problems."""

"""Class lists: `reader` finds the people in a file, and `recognition` finds their accounts."""

"""What every connection shares, on both sides: framing, order, limits and clean-up."""

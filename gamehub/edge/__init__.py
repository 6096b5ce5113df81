"""What every listener shares: framing, order, limits, back-pressure and clean-up."""

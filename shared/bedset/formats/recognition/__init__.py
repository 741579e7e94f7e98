"""What a curve measures, from its mnemonic, unit, description and values together."""

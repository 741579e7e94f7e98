"""[petrophysics]: porosity, saturation, permeability and pay."""

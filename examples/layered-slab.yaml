# Particles strike three layers, 30 mean free paths in all. The materials are illustrative.
problem: reliability/shielding
layers:
  - { thickness: 10, crossSection: 1.2, absorption: 0.1 }
  - { thickness: 2, crossSection: 3, absorption: 0.8 }
  - { thickness: 30, crossSection: 0.4, absorption: 0.3 }
source: normal

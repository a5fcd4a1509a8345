export const shieldingTemplate = `# The chance that a particle released inside a shield escapes through its surface.
problem: reliability/shielding
absorption: 0.5 # the chance that a collision absorbs the particle
depth: 300 # from the release to the surface, in mean free paths
# weight: omega2 # or omega1, or W
# method: tilt # or plain
# For a finite slab, give layers in place of the fields above:
# layers:
#   - { thickness: 10, crossSection: 1.2, absorption: 0.3 }
`;

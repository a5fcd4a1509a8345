# A repairable system that is up while enough of its components work.
problem: reliability/availability
components: # in order of repair priority; rates are per hour here
  - { count: 4, failureRate: 1.0e-4, repairRate: 0.1 }
  - { count: 2, failureRate: 5.0e-4, repairRate: 0.25 }
# For equal components, give a number, with failureRate and repairRate beside it.
required: 3 # how many must work
crews: 2 # repairs at once; leave it out for no limit

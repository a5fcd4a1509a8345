export const intervalTemplate = `# A confidence interval for the mean time between failures of an air conditioner (Proschan 1963).
problem: bootstrap/interval

# A data file, such as failures.csv, or columns written out.
data:
  hours: [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487]

statistic: mean # or median, variance, sd, correlation, and others
columns: [hours]

method: bca # or tilting, percentile, bc, standard, corrected-standard
level: 0.95
`;

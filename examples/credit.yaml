# The tail of a synthetic portfolio of 60 loans in four sectors.
# Add --write contributions=contributions.csv to see who makes up the shortfall.
problem: finance/credit
portfolio: credit-portfolio.csv
assetCorrelation: { energy: 0.24, retail: 0.12, property: 0.2, industry: 0.16 }
sectorCorrelation: 0.5
thresholds: [300, 500, 700]
levels: [0.999, 0.9999]

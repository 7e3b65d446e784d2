# What the package's checks need. See CONTRIBUTING.md.
channels: [conda-forge]
dependencies: [python=3.12, gymnasium, numpy, pandas, pandas-stubs, ruff, mypy, pytest, pip, hatchling,
  scipy, statsmodels, pyarrow-core, libparquet, bidsschematools, liblsl]

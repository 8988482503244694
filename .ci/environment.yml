# The tools of .ci/python. The linter and the type checker are pinned, since each new version finds new things.
channels: [conda-forge, nodefaults]
dependencies:
  - python=3.12
  - numpy>=2
  - pip
  - pytest
  - matplotlib-base
  - nbclient
  - ipykernel
  - ruff=0.16
  - mypy=1.20

name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The checks of the packages clone this repository.
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run

  # What a user of another system does: the quick tests, the tool, the C library and the Python package.
  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Tests
        run: dotnet test
      - name: Tool
        if: ${{ !cancelled() }}
        run: |
          dotnet pack
          dotnet tool install GpuBim.Cli --source artifacts --tool-path tool
          tool/gpubim validate
          tool/gpubim pair --kappa 4 --psi 45 --separation 0.01 --charges 1,2 --plot pair.png | grep ' 1\.876577'
      - name: C library
        if: ${{ !cancelled() }}
        run: |
          dotnet publish src/GpuBim.Native -c Release -o lib
          gcc tests/native/library_test.c -Ilib -Llib -lgpubim -Wl,-rpath,"$PWD/lib" -lm -pthread -o lib/library_test
          lib/library_test
      - name: Python package
        if: ${{ !cancelled() }}
        run: |
          python -m pip install ./python pytest matplotlib nbclient ipykernel
          python -m pytest python/tests

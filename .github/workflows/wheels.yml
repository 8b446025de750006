name: wheels

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.x
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - uses: ilammy/msvc-dev-cmd@v1
        if: runner.os == 'Windows'

      # python/pyproject.toml has the settings. On Linux it builds in a manylinux container.
      - run: pipx run --spec "cibuildwheel==4.4.*" cibuildwheel python --output-dir dist

      - name: Test the wheel in a fresh environment
        run: deno task test:python python/tests/test_installing.py
        env:
          FLOWPART_TEST_WHEELS: dist
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}
          path: dist/*.whl

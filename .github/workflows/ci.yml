name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test-and-build:
    strategy:
      fail-fast: false
      matrix:
        # The older Ubuntu, so that the programs run with older C libraries too.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt && rustup default 1.95.0
      - uses: Swatinem/rust-cache@v2
      - run: .ci/run
        if: runner.os == 'Linux'
      - run: cargo test --locked --workspace
        if: runner.os != 'Linux'
      - run: scripts/package
      - uses: actions/upload-artifact@v4
        with:
          name: pbscope-${{ runner.os }}
          path: target/dist/*

name: CI

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

# Builds are for the runner's own CPU, which varies, so they are not cached.
env:
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          # The baseline's counts are from another system, so its commit is counted again.
          fetch-depth: 0
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - run: .ci/run

  macos:
    runs-on: macos-15
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo test --locked --release --workspace

  docker:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
      - run: docker build --build-arg NATIVE=1 --tag phfbench .
      - run: docker run --rm --volume "$RUNNER_TEMP/results:/results" phfbench reproduce --scale smoke --out /results/smoke
      - run: test -s "$RUNNER_TEMP/results/smoke/claims.csv"

  regress:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - name: Compare with the base branch
        shell: bash
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: scripts/regress "$BASE" --format markdown | tee --append "$GITHUB_STEP_SUMMARY"

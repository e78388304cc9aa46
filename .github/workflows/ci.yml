name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-22.04
    timeout-minutes: 40
    steps:
      # The comparison with the release needs its commit.
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: .ci/run

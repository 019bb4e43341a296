name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    # As root on Debian, `.ci/run` installs Chromium and Firefox itself. Ubuntu's apt has only snaps.
    container:
      image: node:20-bookworm
      # The browsers need more shared memory than Docker gives, and someone to reap their children.
      options: --init --shm-size 2g
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false

      # Firefox refuses to run as root in a home that belongs to another user, as GitHub's does.
      - run: HOME=/root bash .ci/run

      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-results
          path: test-results
          if-no-files-found: ignore

name: Desktop application

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build-and-try:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, app: release/linux-unpacked/dunlin, display: xvfb-run -a }
          - { os: macos-latest, app: release/mac-arm64/Dunlin.app/Contents/MacOS/Dunlin }
          - { os: windows-latest, app: release/win-unpacked/Dunlin.exe }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci
      - name: Build the installers
        run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      - name: Give the sandbox helper the rights that the deb's installer gives it
        if: runner.os == 'Linux'
        run: sudo chown root release/linux-unpacked/chrome-sandbox && sudo chmod 4755 release/linux-unpacked/chrome-sandbox
      - name: Run the main journeys in the packaged application
        run: test -e "$DUNLIN_APP" && ${{ matrix.display }} npx vitest run test/e2e/main-job.test.ts -t Electron
        env:
          DUNLIN_APP: ${{ github.workspace }}/${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: dunlin-${{ matrix.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe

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
          - {
              os: ubuntu-latest,
              app: release/linux-unpacked/dunlin,
              display: 'xvfb-run -a -s "-screen 0 1600x1000x24"',
            }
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
      - name: Run the packaged command line, and the main journeys in the packaged application
        run: ${{ matrix.display }} .ci/journeys ${{ matrix.app }}
      - name: Install the deb, use it and remove it
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y desktop-file-utils shared-mime-info xdotool
          sudo .ci/try-deb release/*.deb
      - name: Install on Windows, and find the command on the path
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process (Get-Item release/*.exe) -ArgumentList /S -Wait
          $env:Path = [Environment]::GetEnvironmentVariable('Path', 'Machine')
          dunlin verify assets/examples/majority.pop
      - uses: actions/upload-artifact@v4
        with:
          name: dunlin-${{ matrix.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe

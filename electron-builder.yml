appId: org.dunlin.workbench
productName: Dunlin
directories:
  output: release
  buildResources: assets/installers
icon: assets/icon.png
files:
  - dist/{main,renderer}/**
  - assets/examples/**
  - assets/icon.png
  - package.json
  # Electron is its own Node.
  - '!node_modules/node/**'
  # Only this system's binaries are shipped, without what they were built from.
  - '!node_modules/better-sqlite3/{build,deps,src}/**'
  - '!node_modules/better-sqlite3/prebuilds/!(${platform}-${arch}).node'
  - '!node_modules/@resvg/*-musl/**'
  - '!node_modules/node-addon-api/**'
electronLanguages: [en, en-US]
# SQLite and the PNG renderer ship Node-API binaries, which fit Electron as they are.
npmRebuild: false
# Worker threads and Z3's own threads load real files, and a .wasm is not unpacked unless it is named.
asarUnpack:
  - dist/main/**
  - node_modules/**
afterPack: assets/installers/after-pack.js
afterAllArtifactBuild: assets/installers/after-build.js
electronFuses:
  # The command line is Electron run as Node.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: pop
    name: Population protocol
    description: Population protocol
    mimeType: text/x-population-protocol
    role: Editor
linux:
  target: AppImage
  category: Science
mac:
  target: dmg
  category: public.app-category.education
win:
  target: nsis
nsis:
  # File associations are only registered by an installation for all users.
  perMachine: true
  oneClick: false
  include: assets/installers/installer.nsh

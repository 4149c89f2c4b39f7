appId: org.dunlin.workbench
productName: Dunlin
directories:
  output: release
icon: assets/icon.png
files:
  - dist/**
  - assets/**
  - package.json
  # Electron is its own Node.
  - '!node_modules/node/**'
  - '!node_modules/better-sqlite3/{deps,src}/**'
# SQLite and the PNG renderer ship Node-API binaries, which fit Electron as they are.
npmRebuild: false
# Worker threads and Z3's own threads load real files, and a .wasm is not unpacked unless it is named.
asarUnpack:
  - dist/main/**
  - node_modules/**
electronFuses:
  runAsNode: false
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
extraMetadata:
  # A .deb must name a homepage and a maintainer. Whoever publishes one replaces these.
  homepage: https://dunlin.invalid
linux:
  target: [AppImage, deb]
  category: Science
  maintainer: The Dunlin authors
mac:
  target: dmg
  category: public.app-category.education
win:
  target: nsis
nsis:
  # File associations are only registered by an installation for all users.
  perMachine: true
  oneClick: false

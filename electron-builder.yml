appId: org.reckon.workbench
productName: Reckon
directories:
  output: release
  buildResources: resources
icon: resources/icon.png

# Everything but better-sqlite3, DuckDB and Z3 is bundled into dist, and those ship their binaries.
npmRebuild: false
files:
  - dist/{node,renderer,resources}/**
  - "!dist/node/{*.bench.js,command/**,reckon.*,importModule.cjs,library.*}"
  - "!node_modules/better-sqlite3/{deps,src,build}"
  - "!node_modules/better-sqlite3/prebuilds/!(${platform}-${arch}).node"
  - "!node_modules/node-addon-api"
  # Of Z3, only the WebAssembly and its loader are used.
  - "!node_modules/z3-solver/build/!(z3-built.js|z3-built.wasm)"
  - "!node_modules/async-mutex"
  - "!node_modules/tslib"
  - "!node_modules/@duckdb/node-bindings-!(${platform}-${arch})"
# Native code is loaded from a real file.
asarUnpack:
  - dist/node/*.node
  - node_modules/better-sqlite3/prebuilds/*
  - node_modules/@duckdb/node-bindings-*/*
electronLanguages: [en-US]

electronFuses:
  runAsNode: false
  enableCookieEncryption: false # there are no cookies, and it would ask for the keyring
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true # flipping a fuse voids the signature, which Apple Silicon needs

fileAssociations:
  - ext: reckon
    name: Reckon project
    mimeType: application/x-reckon
  - ext: arl
    name: Reckon ruleset
    mimeType: text/x-reckon-arl

linux:
  executableName: reckon-workbench
  category: Science
  maintainer: The Reckon authors
  target: [AppImage, deb]
mac:
  category: public.app-category.productivity
  target: dmg
win:
  target: nsis
nsis:
  perMachine: true # file associations need it
publish: null

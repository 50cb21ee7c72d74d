packages:
  - packages/*
  - examples/*
  - test

# Nothing here needs an install script. Prisma's would download a schema engine that is never run.
ignoredBuiltDependencies:
  - "@prisma/engines"
  - esbuild
  - prisma
saveExact: true

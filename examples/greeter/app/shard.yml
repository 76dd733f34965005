name: app
version: 0.1.0

targets:
  hello:
    main: src/hello.cr

dependencies:
  greeting:
    path: ../shards/greeting
    version: ~> 1.0
